/** Asks for a job's cause and materials. No answer is needed, so the question never holds a report up. */

import { button, h } from "../shared/dom.js";
import { CAUSES, PARTS } from "../shared/records.js";
import { SETTLE_MS } from "./change.js";

/** @param {string} legend @param {HTMLElement[]} buttons */
const group = (legend, buttons) =>
  h("fieldset", {}, h("legend", {}, legend), h("div", { className: "buttons" }, ...buttons));

export class RecordChoices {
  /** @type {string | undefined} */
  #cause;
  /** @type {Map<string, number>} */
  #quantities = new Map();
  #causes = CAUSES.map((cause) => button(cause, () => this.#choose(cause)));
  #parts = PARTS.map((part) => button(part, () => this.#add(part)));
  #clear = button("Clear materials", () => this.#clearParts());

  /** @param {boolean} isOfPower The parts on offer are those of power lines. */
  constructor(isOfPower) {
    this.element = h(
      "div",
      { className: "record" },
      group("Cause, if you know it", this.#causes),
      isOfPower && group("Materials: a tap for each", [...this.#parts, this.#clear]),
    );
    this.#draw();

    // The second half of a double tap must not give an answer.
    this.element.style.pointerEvents = "none";
    setTimeout(() => (this.element.style.pointerEvents = ""), SETTLE_MS);
  }

  /** As the fields of a completion. */
  get fields() {
    const materials = [...this.#quantities].map(([item, quantity]) => ({ item, quantity }));
    return { cause: this.#cause, materials: materials.length > 0 ? materials : undefined };
  }

  /** A second tap takes it back. @param {string} cause */
  #choose(cause) {
    this.#cause = this.#cause === cause ? undefined : cause;
    this.#draw();
  }

  /** @param {string} part */
  #add(part) {
    this.#quantities.set(part, (this.#quantities.get(part) ?? 0) + 1);
    this.#draw();
  }

  #clearParts() {
    this.#quantities.clear();
    this.#draw();
  }

  #draw() {
    CAUSES.forEach((cause, index) => (this.#causes[index].ariaPressed = String(cause === this.#cause)));
    PARTS.forEach((part, index) => {
      const quantity = this.#quantities.get(part);
      this.#parts[index].textContent = quantity ? `${part} ×${quantity}` : part;
      this.#parts[index].ariaPressed = String(!!quantity);
    });
    this.#clear.disabled = this.#quantities.size === 0;
  }
}
