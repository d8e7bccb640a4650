import { UserError } from "../shared/api.js";
import { h, setText } from "../shared/dom.js";
import { accuracyText, fixText, isExact, locate, placeOf } from "./fix.js";

/** @import {Orders} from "../shared/types.js" */

/** @typedef {"here" | "job" | "address"} Where */

const LOCATE_AGAIN_MS = 3000;

/**
 * Asks where new damage is. Until the crew chooses, it is at the address if one is typed, and else at an exact fix. It
 * is at the crew's job only if the crew says so.
 */
export class DamagePlace {
  /** @type {Where | null} */
  #chosen = null;
  /** Undefined until the phone has answered. @type {GeolocationPosition | null | undefined} */
  #fix;
  /** @type {Map<Where, HTMLInputElement>} */
  #radios = new Map();
  #status = h("p", { role: "status" });
  #address = h("input", { name: "address", autocomplete: "off", oninput: () => this.#type() });

  /** @param {Orders} orders */
  constructor(orders) {
    this.orders = orders;
    const { component, open, task, place, line } = orders;

    // A phone's place on the globe means nothing to a network on a plane.
    this.mayLocate = place?.x_km === undefined;
    const hasSite = component !== null && typeof open !== "boolean" && !task && !!(place ?? line);
    this.element = h(
      "fieldset",
      {},
      h("legend", {}, "Where is it?"),
      this.mayLocate && this.#option("here", "Where I stand"),
      hasSite && this.#option("job", `At my job ${component}${line ? ", on its line" : ""}`),
      this.#option("address", "At this address"),
      h("label", {}, "Address or landmark", this.#address),
      this.#status,
    );
    this.#draw();
  }

  /** Keeps the fix fresh for as long as the question is on the page. */
  async follow() {
    while (this.mayLocate && this.element.isConnected) {
      if (!this.#fix || !isExact(this.#fix)) this.#fix = (await locate()) ?? this.#fix ?? null;
      this.#draw();
      await new Promise((resolve) => setTimeout(resolve, LOCATE_AGAIN_MS));
    }
  }

  /**
   * The ticket's fields, and what its note should say of a place that is not the phone's.
   * @returns {{fields: object, remark?: string}}
   */
  answer() {
    this.#draw();
    const { component, place, line, address } = this.orders;
    const where = this.#where();
    if (where === "here" && this.#exactFix) return { fields: placeOf(this.#exactFix) };
    if (where === "job") {
      const fields = { ...place, at: line ?? undefined, address: this.#typed || (address ?? undefined) };
      return { fields, remark: `At job ${component}.` };
    }
    if (where === "here") throw new UserError("The phone has no exact place now. Wait, or choose another answer.");
    if (!this.#typed) throw new UserError("Say where it is, or give the address.");
    return { fields: {}, remark: `No exact place: go by the address. ${this.#fix ? fixText(this.#fix) : ""}`.trim() };
  }

  get #typed() {
    return this.#address.value.trim();
  }

  get #exactFix() {
    return this.#fix && isExact(this.#fix) ? this.#fix : null;
  }

  /** An address that is typed afterwards is likely another place. The crew can choose its job again. */
  #type() {
    this.#chosen = this.#chosen === "job" && this.#typed ? null : this.#chosen;
    this.#draw();
  }

  /** @returns {Where | null} */
  #where() {
    if (this.#chosen) return this.#chosen;
    if (this.#typed) return "address";
    return this.#exactFix ? "here" : null;
  }

  /** @param {Where} where @param {string} label */
  #option(where, label) {
    const radio = h("input", { type: "radio", name: "where", value: where });
    radio.onclick = () => {
      this.#chosen = where;
      this.#draw();
    };
    this.#radios.set(where, radio);
    return h("label", { className: "option" }, radio, label);
  }

  #draw() {
    for (const [where, radio] of this.#radios) {
      radio.checked = where === this.#where();
      radio.disabled = where === "here" && !this.#exactFix;
    }
    setText(this.#status, this.#statusText());
  }

  #statusText() {
    const where = this.#where();
    if (where === "job") return `It is put at ${this.orders.component}.`;
    if (where === "address") return "Dispatch gets the address, and no place on the map.";
    if (!this.mayLocate) return "";
    if (this.#fix === undefined) return "Finding your place…";
    if (this.#fix === null) return "The phone gives no place.";
    return isExact(this.#fix)
      ? `Here, ${accuracyText(this.#fix)}.`
      : `The phone's place is too rough to use: ${accuracyText(this.#fix)}.`;
  }
}
