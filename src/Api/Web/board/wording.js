/** How the board says what a job, a crew or an event is. The lists, the details and the printouts share it. */

import { count, few, joined, number, duration, WIRE_DOWN } from "../shared/words.js";

/** @import {Crew, EventRow, Hidden, Job, Outage, Tag} from "./types.js" */

/** Is its order a job, and neither a switch nor a patrol? @param {Crew} crew */
export const isOnJob = ({ component, open, task }) => component !== undefined && open === undefined && !task;

/** @param {Crew} crew @param {number} now */
export function crewStatus(crew, now) {
  if (crew.status === "off_duty") return crew.available ? "Resting" : "Stood down";
  if (crew.status === "standing_by") return "Standing by";
  if (crew.status === "working") return "On site";

  // A patrol reports no arrival.
  if (crew.task === "patrol" && crew.accepted && Date.parse(crew.arrives_at ?? "") <= now) return "On patrol";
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
  return open === undefined ? component : `${moveVerb(open)} ${component}`;
}

/** Its order, within a sentence. @param {Crew} crew */
export const orderText = ({ component = "", task }) => (task === "patrol" ? `the patrol from ${component}` : component);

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
  if (job.blocked_by !== undefined) return `Blocked: ${job.blocked_by}`;
  if (job.crews.length > 0) {
    const pinned = (/** @type {Crew} */ crew) => (crew.pinned ? ", pinned" : "");
    return job.crews.map((crew) => `${crew.id} ${crewStatus(crew, now).toLowerCase()}${pinned(crew)}`).join("; ");
  }
  return [...job.refusals, job.obstacle].filter(Boolean).join(". ") || "Waiting";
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

/** @param {string} name @param {unknown} value */
function fieldText(name, value) {
  const label = name.replaceAll("_", " ");
  if (name === "open") return value ? "opened" : "closed";
  if (name === "remaining_hours") return duration(Number(value));
  if (name === "reason") return String(value);
  if (value === true) return label;
  return value === null || value === false ? `${label} cleared` : `${label} ${value}`;
}

/** All that an event said, but for its job and its place. @param {EventRow} event */
export const eventFields = ({ data }) =>
  Object.entries(data ?? {})
    .filter(([name]) => !["component", "lat", "lon", "x_km", "y_km"].includes(name))
    .map(([name, value]) => fieldText(name, value))
    .join(", ");
