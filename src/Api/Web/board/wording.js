/** How the board says what a job, a crew or an event is. The lists, the details and the printouts share it. */

import { materialsText } from "../shared/records.js";
import { fullTime, shortTime, withLocalTimes } from "../shared/time.js";
import { count, few, joined, number, duration, WIRE_DOWN } from "../shared/words.js";

/** @import {Material} from "../shared/types.js" */
/** @import {Crew, EventRow, Hidden, Job, Outage, Scope, Tag, Told} from "./types.js" */

/** Is its order a job, and no switch, patrol or guard? @param {Crew} crew */
export const isOnJob = ({ component, open, task }) => component !== undefined && open === undefined && !task;

/** @param {Crew} crew @param {number} now */
function offDutyStatus({ available, available_from: from, available_until: until }, now) {
  if (available) return from ? `Arrives ${shortTime(from, now)}` : "Resting";
  return until && Date.parse(until) <= now ? "Has left" : "Stood down";
}

/** @param {Crew} crew @param {number} now */
export function crewStatus(crew, now) {
  if (crew.status === "off_duty") return offDutyStatus(crew, now);
  if (crew.status === "standing_by") return "Standing by";
  if (crew.status === "working") return "On site";

  // A patrol or a guard reports no arrival.
  if (crew.task && crew.accepted && Date.parse(crew.arrives_at ?? "") <= now) return `On ${crew.task}`;
  if (crew.arrives_at && Date.parse(crew.arrives_at) < now - 60_000) return "Due on site";
  return crew.accepted ? "On its way" : "Sent";
}

/** A crew that has left a job is easily taken to be clear of it. Empty if there is no such job. @param {Crew} crew */
export function stillOnLine({ on_line: jobs = [], component }) {
  const left = jobs.filter((job) => job !== component);
  return left.length > 0 ? `not clear of ${left.join(", ")}` : "";
}

/** @param {Job} job */
export const dangersOf = (job) => joined(job.wire_down && WIRE_DOWN, job.hazard && `⚠ ${job.hazard}`);

/** @param {Tag} tag */
export const tagText = ({ crew, reason }) => `${crew ? `Crew ${crew}` : "The office"}: ${reason}`;

/** @param {boolean} open */
export const positionText = (open) => (open ? "open" : "closed");

/** @param {boolean} open */
export const moveVerb = (open) => (open ? "Open" : "Close");

/** @param {Crew} crew */
export function crewTask({ component = "", open, task }) {
  if (task === "patrol") return `Patrol from ${component}`;
  if (task === "guard") return `Guard ${component}`;
  return open === undefined ? component : `${moveVerb(open)} ${component}`;
}

/** Its order, within a sentence. @param {Crew} crew */
export function orderText({ component = "", task }) {
  if (task === "guard") return `the guard post at ${component}`;
  return task === "patrol" ? `the patrol from ${component}` : component;
}

/** Whom a time is set for, within a sentence. @param {Scope} scope */
export const scopeText = ({ component, area }) => component ?? (area ? `the area ${area}` : "everyone");

/** What its customers are told, for a list. Empty for nothing. @param {Told} told @param {number} now */
export const toldText = ({ tell_customers: time, is_set: isSet, assessing }, now) =>
  assessing ? "Assessing" : shortTime(time, now) + (isSet ? " (set)" : "");

/** The same, for a caller. @param {Told} told */
export function tellText({ tell_customers: time, assessing }) {
  if (assessing) return "Tell customers: we are assessing the damage";
  return time ? `Tell customers: back by ${fullTime(time)}` : "";
}

/** Why no crew may go yet. Empty if one may. @param {Job} job @param {number} now */
export function holdText({ blocked_by: reason, blocked_until: until, not_before: notBefore }, now) {
  const block = reason !== undefined && `Blocked${until ? ` until ${shortTime(until, now)}` : ""}: ${reason}`;
  return joined(block, notBefore && `Not before ${shortTime(notBefore, now)}`);
}

/** A belief is never rounded to a certainty. @param {number} chance */
export function chanceText(chance) {
  if (chance < 0.01) return "<1%";
  return chance > 0.99 ? ">99%" : `${Math.round(100 * chance)}%`;
}

/** Who is looking for its damage. @param {Outage} outage */
export const outageStatus = ({ crews }) => few(crews) || "None yet";

/** How far the search for damage has come. @param {Hidden} hidden */
export function searchText({ customers_out: { p10, p50, p90 }, km_patrolled: done, km_to_patrol: left }) {
  const km = (/** @type {number} */ length) => `${length < 10 ? length : number(length)} km`;
  const spread = p10 < p90 ? `, likely ${number(p10)} to ${number(p90)}` : "";
  return (
    `Damage not yet found cuts off about ${count(p50, "customer")}${spread}. ` +
    `${km(done)} patrolled, ${km(left)} to go.`
  );
}

export const NOT_FOUND_YET = "The damage has not been found yet, so the time may change.";

/** @param {Job} job @param {number} now */
export function jobStatus(job, now) {
  const crewText = (/** @type {Crew} */ crew) =>
    `${crew.id} ${crewStatus(crew, now).toLowerCase()}${crew.pinned ? ", pinned" : ""}`;
  const repair = joined(holdText(job, now), job.blocked_by === undefined && job.crews.map(crewText).join("; "));
  const waiting = [...job.refusals, job.obstacle].filter(Boolean).join(". ") || "Waiting";
  return joined(repair || waiting, job.guard && `guard ${job.guard.id}`);
}

/** @type {Record<string, string | undefined>} */
const EVENTS = {
  "outage.reported": "Reported",
  "damage.reported": "Damage reported",
  "job.amended": "Amended",
  "job.cancelled": "Cancelled",
  "job.merged": "Merged",
  "job.reopened": "Reopened",
  "repair.started": "On site",
  "repair.estimated": "Time left",
  "repair.completed": "Done",
  "repair.blocked": "Blocked",
  "repair.unblocked": "Unblocked",
  "assignment.changed": "Sent",
  "assignment.accepted": "On its way",
  "assignment.declined": "Declined",
  "assignment.pinned": "Pinned",
  "assignment.unpinned": "Unpinned",
  "crew.available": "On duty",
  "crew.unavailable": "Stood down",
  "crew.clear": "Clear of the line",
  "switch.operated": "Switched",
  "switch.blocked": "Tagged",
  "switch.unblocked": "Tag lifted",
  "device.tripped": "Tripped",
  "patrol.completed": "Patrolled",
  "estimate.set": "Time for customers",
  "estimates.withheld": "Estimates",
  "power.lost": "No power",
  "power.confirmed": "Has power",
  "power.batch": "Reports from customers and meters",
};

/** @param {string} name */
export const sentenceCase = (name) => name.replace(/[._]/g, " ").replace(/^./, (letter) => letter.toUpperCase());

/** The source of the events that take an action back. */
export const UNDO = "board-undo";

/** @param {EventRow} event */
export const eventName = ({ type, source }) => (source === UNDO ? "Undo: " : "") + (EVENTS[type] ?? sentenceCase(type));

/** @param {Record<string, string>} attributes */
export const attributesText = (attributes) =>
  Object.entries(attributes)
    .map(([name, value]) => `${name}: ${value}`)
    .join("; ");

/** @param {string} name @param {unknown} value */
function fieldText(name, value) {
  const label = name.replaceAll("_", " ");
  if (name === "open") return value ? "opened" : "closed";
  if (name === "remaining_hours") return duration(Number(value));
  if (name === "reason") return String(value);
  if (name === "withheld") return value ? "withheld" : "given out again";
  if (value === true) return label;
  if (value && name === "materials") return `materials ${materialsText(/** @type {Material[]} */ (value))}`;
  if (value && name === "attributes") return attributesText(/** @type {Record<string, string>} */ (value));
  return value === null || value === false ? `${label} cleared` : `${label} ${withLocalTimes(String(value))}`;
}

/** All that an event said, but for its job and its place. @param {EventRow} event */
export const eventFields = ({ data }) =>
  Object.entries(data ?? {})
    .filter(([name]) => !["component", "lat", "lon", "x_km", "y_km"].includes(name))
    .map(([name, value]) => fieldText(name, value))
    .join(", ");
