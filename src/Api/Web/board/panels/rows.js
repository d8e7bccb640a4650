/** The rows that the side panels and the details have in common. */

import { button, h, quiet } from "../../shared/dom.js";

/** @import {Child} from "../../shared/dom.js" */
/** @import {Kind, Selection} from "../selection.js" */

/** @param {Child[]} heading @param {string} note @param {Child[]} [buttons] */
export const row = (heading, note, buttons = []) =>
  h(
    "li",
    {},
    h("div", { className: "what" }, h("p", {}, ...heading), !!note && quiet(note)),
    h("div", { className: "buttons" }, ...buttons),
  );

/** An id that selects what it names. @param {Selection} selection @param {Kind} kind @param {string} id */
export const reference = (selection, kind, id, label = id) =>
  Object.assign(
    button(label, () => selection.set(kind, [id])),
    { className: "reference" },
  );
