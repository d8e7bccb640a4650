/** What a dispatcher saw, as the condition that the service checks before it stores an action. */

/** @import {Change, Condition, Subject, Values} from "../../shared/types.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Crew, Job} from "../types.js" */

/** A job must not be ended or merged away over a change to any of these. */
export const JOB_FIELDS = ["state", "customers", "urgent", "wire_down", "hazard", "note", "address", "blocked_by"];

/** @type {Subject[]} */
const SUBJECTS = ["jobs", "crews", "switches"];

/** @param {Values} values @param {string[]} fields */
const picked = (values, fields) => Object.fromEntries(fields.map((field) => [field, values[field] ?? null]));

/** The jobs are still open, and these fields are as they were. @param {Job[]} jobs @param {string[]} fields */
export function jobsSeen(jobs, fields = []) {
  /** @param {Job} job A component's row has the customers behind it, which are no field of its job. */
  const valuesOf = (job) => ({ ...job, open: true, customers: job.state ? null : job.customers });
  const named = ["open", "ending", "merged_into", ...fields];
  return { jobs: Object.fromEntries(jobs.map((job) => [job.id, picked(valuesOf(job), named)])) };
}

/** No job is open under this id. Naming all its fields lets an undo see what others add. @param {string} id */
export const noJobSeen = (id) => ({ jobs: { [id]: picked({}, ["open", "merged_into", ...JOB_FIELDS]) } });

/** @param {Crew[]} crews @param {string[]} fields */
export function crewsSeen(crews, fields) {
  /** @param {Crew} crew */
  const valuesOf = (crew) => ({
    ...crew,
    listed: true,
    pinned_to: crew.pinned && crew.component,
    working_at: crew.status === "working" && crew.component,
  });
  return { crews: Object.fromEntries(crews.map((crew) => [crew.id, picked(valuesOf(crew), ["listed", ...fields])])) };
}

/** @param {LiveRecovery} recovery @param {string} id @param {string[]} fields */
export function switchSeen(recovery, id, fields) {
  const tags = recovery.tagsOn(id).map(({ crew, reason }) => ({ crew, reason }));
  const values = { open: recovery.isOpen(id), tripped_since: recovery.unexplainedTripOf(id)?.since, tags };
  return { switches: { [id]: picked(values, fields) } };
}

/** The same condition, with the newer values. @param {Condition} seen @param {Change[]} changes */
export function withChanges(seen, changes) {
  const newer = structuredClone(seen);
  for (const { subject, id, field, now } of changes) {
    const values = subject === "recovery" ? newer.recovery : newer[subject]?.[id ?? ""];
    if (values && field in values) values[field] = now;
  }
  return newer;
}

/** Where both name a field, the second's value holds. @param {Condition} first @param {Condition} second */
export function allOf(first, second) {
  /** @type {Condition} */
  const all = { ...first, ...second };
  for (const subject of SUBJECTS.filter((each) => first[each] && second[each])) {
    const entries = Object.entries(second[subject] ?? {});
    const joined = entries.map(([id, values]) => [id, { ...first[subject]?.[id], ...values }]);
    all[subject] = { ...first[subject], ...Object.fromEntries(joined) };
  }
  return all;
}
