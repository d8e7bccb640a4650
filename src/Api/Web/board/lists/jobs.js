import { HOUR_MS, zoneName } from "../../shared/time.js";
import { joined, number, duration } from "../../shared/words.js";
import { dangersOf, jobStatus, toldText } from "../wording.js";
import { natural } from "./sorting.js";

/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Job} from "../types.js" */
/** @import {Layout} from "./data-table.js" */
/** @import {Source} from "./table-panel.js" */

/** More than any count of customers. */
const TIER = 1e10;

/** @param {Job} job */
const isBlocked = (job) => job.blocked_by !== undefined;

/** @param {Job} job */
const isDeclined = (job) => job.refusals.length > 0 && job.crews.length === 0;

/** Urgent work and wires down, then what a person must free, then the largest outages. @param {Job} job */
function attention(job) {
  const stuck = isBlocked(job) || isDeclined(job) ? TIER : 0;
  return -(job.urgent ? 2 * TIER : stuck) - job.customers;
}

/** @param {Job} job */
function urgencyOf(job) {
  if (job.urgent) return "urgent";
  return isBlocked(job) || isDeclined(job) ? "stuck" : "";
}

/** @param {Job} job */
const remarks = (job) => joined(dangersOf(job), job.address, job.note, job.state && `${job.state} damage`, job.skill);

/** @param {LiveRecovery} recovery @returns {Layout<Job> & Source<Job>} */
export const jobTable = (recovery) => ({
  label: "Jobs",
  kind: "job",
  hint: "Id, address, note or crew",
  empty: "No job is open.",
  rows: () => recovery.shownJobs(),
  searched: (job) => [
    job.id,
    remarks(job),
    job.area,
    job.blocked_by,
    ...job.refusals,
    ...job.crews.map((crew) => crew.id),
  ],
  filters: {
    All: () => true,
    Waiting: (job) => job.crews.length === 0,
    "With a crew": (job) => job.crews.length > 0,
    Urgent: (job) => !!job.urgent,
    "Wire down": (job) => !!job.wire_down,
    Blocked: isBlocked,
    "Waits for a time": (job) => !!(job.blocked_until ?? job.not_before),
    Declined: (job) => job.refusals.length > 0,
    "No crew can go": (job) => job.obstacle !== undefined,
    "With a hazard": (job) => job.hazard !== undefined,
    "Found by a crew": (job) => !!job.found_by_crew,
  },
  usualKey: attention,
  classOf: (job) => `${urgencyOf(job)}${job.hazard ? " hazardous" : ""}`,
  columns: [
    { name: "id", label: () => "Job", text: (job) => job.id, sortKey: (job) => natural(job.id) },
    {
      name: "figure customers",
      label: () => "Customers",
      text: (job) => number(job.customers),
      sortKey: (job) => job.customers,
      isLargestFirst: true,
    },
    {
      name: "status",
      label: () => "Status",
      text: (job) => joined(job.wire_down ? "Wire down" : job.urgent && "Urgent", jobStatus(job, recovery.now)),
      sortKey: (job) => jobStatus(job, recovery.now),
    },
    { name: "figure extra", label: () => "Queue", text: (job) => String(job.rank ?? ""), sortKey: (job) => job.rank },
    {
      name: "time",
      label: () => `Back by (${zoneName(recovery.now)})`,
      text: (job) => toldText(job, recovery.now),
      sortKey: (job) => job.tell_customers,
    },
    {
      name: "figure extra",
      label: () => "Out for",
      text: (job) => duration((recovery.now - Date.parse(job.opened_at)) / HOUR_MS),
      sortKey: (job) => Date.parse(job.opened_at),
    },
    { name: "remarks", label: () => "Address, notes", text: remarks, sortKey: (job) => job.address?.toLowerCase() },
  ],
});
