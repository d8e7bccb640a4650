/** What Look up has found, where it is not sure which one the caller means. */

import { h, quiet } from "../../shared/dom.js";
import { joined, number } from "../../shared/words.js";
import { reference, row } from "./rows.js";

/** @import {Child} from "../../shared/dom.js" */
/** @import {Selection} from "../selection.js" */

/**
 * @typedef {{component: string, kind: string, is_open: boolean, address: string | null, note: string | null}} Hit
 * @typedef {{total: number, hits: Hit[], meant: string | null, near_total: number, near: Hit[]}} Search
 */

/** @param {Selection} selection @param {Hit[]} hits @param {number} total @returns {Child[]} */
function listOf(selection, hits, total) {
  const rows = hits.map(({ component, kind, is_open, address, note }) =>
    row([reference(selection, "job", component)], joined(address, kind, is_open ? "open" : "no open job", note)),
  );
  return [
    h("ul", { className: "rows" }, ...rows),
    total > hits.length && quiet(`These are the first ${hits.length} of ${number(total)}.`),
  ];
}

/** @param {Search} search */
function adviceFor({ total, hits, near_total }) {
  if (total > hits.length) return "Add a word to find fewer.";
  if (total > 0) return "Check the address with the caller before you give a time.";
  return near_total > 0
    ? "No ticket has this address."
    : "No job has these words. The caller may still be without power: try the street alone, or report a ticket.";
}

/**
 * @param {Selection} selection @param {string} q @param {Search} search
 * @returns {{title: string, content: Child[]}}
 */
export function searchResults(selection, q, search) {
  const { total, hits, near_total, near } = search;
  const nearby = [
    h("h3", {}, "Near: only the street matches"),
    quiet("Their times may not hold for the caller."),
    ...listOf(selection, near, near_total),
  ];
  return {
    title: `${number(total)} found for ${q}`,
    content: [quiet(adviceFor(search)), ...listOf(selection, hits, total), ...(near_total > 0 ? nearby : [])],
  };
}
