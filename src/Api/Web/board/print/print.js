import { bold, byId, fill, h } from "../../shared/dom.js";
import { joined, number, placeText } from "../../shared/words.js";

/** @import {Child} from "../../shared/dom.js" */
/** @import {Place} from "../../shared/types.js" */
/** @import {ClosedRoad} from "../types.js" */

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
 * @param {number} [total] How many there are in all. A table that has fewer rows says so, at its top and its end.
 */
export function table(title, headings, rows, total = rows.length) {
  const isCut = total > rows.length;
  const rest = `Not on this sheet: ${number(total - rows.length)} more. See the board.`;
  return (
    total > 0 &&
    h(
      "table",
      {},
      h("caption", {}, isCut ? `${title} (${number(rows.length)} of ${number(total)})` : title),
      h("thead", {}, h("tr", {}, ...headings.map((heading) => h("th", {}, heading)))),
      h(
        "tbody",
        {},
        ...rows.map((cells) => h("tr", {}, ...cells.map((cell) => h("td", {}, cell)))),
        isCut && h("tr", {}, h("td", { colSpan: headings.length }, bold(rest))),
      ),
    )
  );
}

/** The roads have no names. @param {ClosedRoad} road @param {Place} place A point of it. */
export const roadText = (road, place) =>
  joined(
    road.way && `Way ${road.way}`,
    road.radius_m ? `within ${number(road.radius_m)} m of ${placeText(road)}` : `at ${placeText(place)}`,
  );

/** Lines to fill in by hand. @param {string[]} labels */
export const blanks = (labels) => h("div", { className: "blanks" }, ...labels.map((label) => h("p", {}, label)));
