import { UserError } from "./api.js";
import { h, renderList } from "./dom.js";

/**
 * The warnings in a dialog. What has happened in the field must be reported however unsafe it is, so they stop no
 * report. They only ask for a tick, and for a new one when they change.
 */
export class Warnings {
  element = h("div", { className: "warnings", role: "alert" });

  /** @param {string} consent The words beside the tick. */
  constructor(consent) {
    this.consent = consent;
  }

  /** @param {string[]} sentences */
  show(sentences) {
    renderList(this.element, sentences.length > 0 ? [sentences] : [], () =>
      h(
        "div",
        {},
        ...sentences.map((sentence) => h("p", {}, sentence)),
        h("label", {}, this.consent, h("input", { type: "checkbox" })),
      ),
    );
  }

  /** Warnings about one answer do not hold for another. @param {HTMLDialogElement} dialog */
  forgetOnEdit(dialog) {
    dialog.oninput = ({ target }) => {
      if (!this.element.contains(/** @type {Node} */ (target))) this.show([]);
    };
  }

  requireConsent() {
    if (this.element.querySelector("input:not(:checked)")) {
      throw new UserError("Not sent. Read the warning, and tick its box to send this all the same.");
    }
  }
}
