import { byId, fill, h } from "../../shared/dom.js";

/** @import {Child} from "../../shared/dom.js" */

/** On paper this stands in place of the board. @param {Child[]} pages */
export function print(pages) {
  fill(byId("print"), ...pages);
  addEventListener("afterprint", () => fill(byId("print")), { once: true });
  window.print();
}

/**
 * Nothing, if it has no rows.
 * @param {string} title
 * @param {string[]} headings
 * @param {(string | undefined)[][]} rows
 */
export const table = (title, headings, rows) =>
  rows.length > 0 &&
  h(
    "table",
    {},
    h("caption", {}, title),
    h("thead", {}, h("tr", {}, ...headings.map((heading) => h("th", {}, heading)))),
    h("tbody", {}, ...rows.map((cells) => h("tr", {}, ...cells.map((cell) => h("td", {}, cell))))),
  );

/** Lines to fill in by hand. @param {string[]} labels */
export const blanks = (labels) => h("div", { className: "blanks" }, ...labels.map((label) => h("p", {}, label)));
