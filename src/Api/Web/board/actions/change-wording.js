/** Says what somebody else has changed. */

import { materialsText } from "../../shared/records.js";
import { fullTime, localText, shortTime } from "../../shared/time.js";
import { joined, placeText } from "../../shared/words.js";
import { eventName, positionText, tagText } from "../wording.js";

/** @import {Change, Material, Place} from "../../shared/types.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Tag} from "../types.js" */

/** @type {Record<string, string | undefined>} */
const LABELS = {
  state: "damage",
  repair_hours: "hours of work",
  remaining_hours: "hours left",
  after: "jobs to do first",
  at: "line",
  parent: "parent ticket",
};

const TIMES = ["not_before", "available_from", "available_until"];

/** For these a sentence reads better than a value. @type {Record<string, ((now: unknown) => string) | undefined>} */
const SENTENCES = {
  "jobs urgent": (now) => (now ? "is now urgent" : "is no longer urgent"),
  "jobs wire_down": (now) => (now ? "now has a wire down" : "no longer has a wire down"),
  "jobs blocked_by": (now) => (now ? `is now blocked: ${now}` : "is no longer blocked"),
  "jobs blocked_until": (now) => (now ? `is now blocked until ${fullTime(String(now))}` : "has no end to a block"),
  "crews listed": (now) => (now ? "is on the list already" : "has been removed"),
  "crews available": (now) => (now ? "is back on duty" : "has stood down"),
  "crews component": (now) => (now ? `is now sent to ${now}` : "has no job any more"),
  "crews pinned_to": (now) => (now ? `is now pinned to ${now}` : "is no longer pinned"),
  "crews working_at": (now) => (now ? `is now on site at ${now}` : "is no longer on site"),
  "crews on_line": (now) => (valueText("", now) ? `may now be on the line at ${valueText("", now)}` : "is clear"),
  "switches open": (now) => `has been recorded as ${positionText(!!now)}`,
  "switches tripped_since": (now) => (now ? `tripped on ${fullTime(String(now))}` : "has no unexplained trip any more"),
  "switches tags": (now) => `has other tags now. ${/** @type {Tag[]} */ (now).map(tagText).join("; ") || "None hangs"}`,
  "recovery estimates_withheld": (now) => (now ? "has its estimates withheld" : "gives its estimates out again"),
  "recovery set_times": () => "has other set times now. Set times lists them",
  "recovery closed": (now) => (now ? "has been closed" : "has been reopened"),
};

/** As a form has it. @param {string} field @param {unknown} value */
export function valueText(field, value) {
  if (field === "place") return placeText(/** @type {Place | null} */ (value));
  if (field === "materials") return materialsText(/** @type {Material[] | null} */ (value));
  if (TIMES.includes(field)) return localText(/** @type {string | null} */ (value));
  return Array.isArray(value) ? value.join(", ") : String(value === false ? "" : (value ?? ""));
}

/** @param {Change} change */
export function changeText({ subject, id, field, seen, now }) {
  const name = id ?? "The recovery";
  const sentence = SENTENCES[`${subject} ${field}`];
  if (sentence) return `${name} ${sentence(now)}.`;
  const label = LABELS[field] ?? field.replaceAll("_", " ");
  const quoted = (/** @type {unknown} */ value) => (valueText(field, value) ? `“${valueText(field, value)}”` : "empty");
  return `${name}, ${label}: now ${quoted(now)}. It was ${quoted(seen)}.`;
}

/** @param {Change[]} changes All of one job, which has opened or ended. */
export function endingText(changes) {
  const [{ id }] = changes;
  const nowOf = (/** @type {string} */ field) => changes.find((change) => change.field === field)?.now;
  if (nowOf("merged_into")) return `${id} has been merged into ${nowOf("merged_into")}.`;
  if (nowOf("ending")) return `${id} has been ${nowOf("ending")}.`;
  return nowOf("open") ? `${id} is open already.` : `${id} is no longer open.`;
}

/**
 * The latest recent event that may have made the change. Empty if there is none.
 * @param {LiveRecovery} recovery @param {Change} change
 */
export function authorText(recovery, { subject, id, field }) {
  const key = subject === "crews" ? "crew" : "component";
  const family = ["set_times", "estimates_withheld"].includes(field) ? "estimate" : "recovery.";
  const about = Object.values(recovery.view.recent)
    .filter((event) => (id === null ? event.type.startsWith(family) : event.data?.[key] === id))
    .sort((one, other) => other.sequence - one.sequence);
  const event = about.find(({ data }) => data && field in data) ?? about[0];
  return event ? joined(eventName(event), event.by && `by ${event.by}`, shortTime(event.time, recovery.now)) : "";
}
