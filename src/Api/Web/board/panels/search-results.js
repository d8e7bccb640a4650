/** What Look up has found, where it is not sure which one the caller means. */

import { h, quiet } from "../../shared/dom.js";
import { joined, number } from "../../shared/words.js";
import { reference, row } from "./rows.js";

/** @import {Child} from "../../shared/dom.js" */
/** @import {Kind, Selection} from "../selection.js" */
/** @import {Callers} from "../types.js" */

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

/** @param {Selection} selection @param {Callers} callers @returns {Child[]} */
function customersOf(selection, { hits, total }) {
  const rows = hits.map(({ meter, address, account, phone, reported_at }) =>
    row(
      [reference(selection, "caller", meter, address ?? `Meter ${meter}`)],
      joined(account && `account ${account}`, phone, address && `meter ${meter}`, reported_at && "has reported"),
    ),
  );
  return [
    h("h3", {}, "Customers"),
    h("ul", { className: "rows" }, ...rows),
    total > hits.length && quiet(`These are the first ${hits.length} of ${number(total)}.`),
  ];
}

/**
 * The one sure match, if there is one. A customer's details have their own ticket.
 * @param {Search} search @param {Callers | null} callers @returns {{kind: Kind, id: string} | null}
 */
export function meantBy(search, callers) {
  if (!callers?.total) return search.meant === null ? null : { kind: "job", id: search.meant };
  const isAlone = search.hits.every((hit) => hit.component === callers.hits[0].ticket);
  return callers.meant !== null && isAlone ? { kind: "caller", id: callers.meant } : null;
}

/** @param {Search} search @param {Callers | null} callers */
function adviceFor({ total, hits, near_total }, callers) {
  if (total > hits.length || (callers && callers.total > callers.hits.length)) return "Add a word to find fewer.";
  if (callers?.total === 0 && total === 0) return "No customer or job has these words. Try the account or the phone.";
  if (total > 0 || callers?.total) return "Check the address with the caller before you give a time.";
  return near_total > 0
    ? "No ticket has this address."
    : "No job has these words. The caller may still be without power: try the street alone, or report a ticket.";
}

/**
 * @param {Selection} selection @param {string} q @param {Search} search
 * @param {Callers | null} callers Null where the case has no meters.
 * @returns {{title: string, content: Child[]}}
 */
export function searchResults(selection, q, search, callers) {
  const { total, hits, near_total, near } = search;
  const nearby = [
    h("h3", {}, "Near: only the street matches"),
    quiet("Their times may not hold for the caller."),
    ...listOf(selection, near, near_total),
  ];
  return {
    title: `${number(total + (callers?.total ?? 0))} found for ${q}`,
    content: [
      quiet(adviceFor(search, callers)),
      ...(callers?.total ? [...customersOf(selection, callers), total > 0 && h("h3", {}, "Jobs and components")] : []),
      ...listOf(selection, hits, total),
      ...(near_total > 0 ? nearby : []),
    ],
  };
}
