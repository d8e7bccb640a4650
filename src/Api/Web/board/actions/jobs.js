/** What a dispatcher does to open jobs, one or many at a time. */

import { fromLocalText } from "../../shared/time.js";
import { few } from "../../shared/words.js";
import { amend, link } from "./amendment.js";
import { complete } from "./completion.js";
import { REASON, requireToCome, textField, timeField } from "./fields.js";
import { eventsFor, names, summary } from "./job-sets.js";
import { merge } from "./merger.js";
import { pin } from "./pin.js";
import { allOf, JOB_FIELDS, jobsSeen, noJobSeen } from "./conditions.js";

/** @import {Board} from "../board.js" */
/** @import {Command, Job, Lookup} from "../types.js" */

/** @param {Board} board @param {Job[]} jobs */
function toggleUrgent({ actions }, jobs) {
  const urgent = !jobs.every((job) => job.urgent);
  const changed = jobs.filter((job) => !job.urgent === urgent);
  const question = urgent
    ? {
        title: `Is ${names(changed)} a danger to life?`,
        text: `${summary(changed)}\nUrgent work takes the nearest crews off other jobs, even if they are on site.`,
        verb: "Mark urgent",
      }
    : { title: `Is ${names(changed)} no longer urgent?`, text: summary(changed), verb: "Not urgent" };
  actions.confirmWithPreview(question, () => ({
    done: urgent ? `Marked ${names(changed)} as urgent.` : `Took the urgent mark off ${names(changed)}.`,
    events: eventsFor(changed, "job.amended", { urgent }),
    seen: jobsSeen(changed, ["urgent", "wire_down", "hazard"]),
    undo: eventsFor(changed, "job.amended", { urgent: !urgent }),
  }));
}

/** @param {Job} job */
const blockAsItWas = ({ id: component, blocked_by: reason, blocked_until: until }) =>
  reason === undefined ? { type: "repair.unblocked", component } : { type: "repair.blocked", component, reason, until };

/** @param {Board} board @param {Job[]} jobs @param {string} [crew] The one that reports it. */
export function block({ actions, recovery }, jobs, crew) {
  const open = jobs.filter((job) => job.blocked_by === undefined);
  const reason = {
    ...textField("reason", "Why?", "", { required: true }),
    shortcuts: ["No access", "No parts", "Unsafe"],
  };
  const fields = [reason, timeField(recovery, "until", "It lifts itself at, if known")];
  const question = { title: `Block ${names(open)}`, text: summary(open), verb: "Block", fields };
  actions.confirmWithPreview(question, (answers, changes) => {
    requireToCome(recovery, answers.until);
    const until = fromLocalText(answers.until) ?? undefined;
    return {
      done: `Blocked ${names(open)}.`,
      events: eventsFor(open, "repair.blocked", { reason: answers.reason, crew, until }),
      seen: jobsSeen(open, ["blocked_by", "blocked_until"]),
      undo: open.map((job) => blockAsItWas(changes.newer("jobs", job))),
    };
  });
}

/** @param {Board} board @param {Job[]} jobs */
export function unblock({ actions }, jobs) {
  const reasons = few([...new Set(jobs.map((job) => job.blocked_by ?? ""))]);
  const question = { title: `Can crews work on ${names(jobs)} again?`, text: `Blocked: ${reasons}`, verb: "Unblock" };
  actions.confirmWithPreview(question, (_, changes) => ({
    done: `Unblocked ${names(jobs)}.`,
    events: eventsFor(jobs, "repair.unblocked"),
    seen: jobsSeen(jobs, ["blocked_by", "blocked_until"]),
    undo: jobs.map((job) => blockAsItWas(changes.newer("jobs", job))),
  }));
}

/** @param {Board} board @param {Job[]} jobs */
function cancel({ actions }, jobs) {
  const question = { title: `Was ${names(jobs)} a false alarm?`, text: summary(jobs), fields: [REASON] };
  actions.confirmWithPreview({ ...question, verb: "Cancel the job" }, ({ reason }) => ({
    done: `Cancelled ${names(jobs)}.`,
    events: eventsFor(jobs, "job.cancelled", { reason }),
    seen: jobsSeen(jobs, JOB_FIELDS),
    undo: eventsFor(jobs, "job.reopened"),
  }));
}

const ENDINGS = { completed: "repair.completed", cancelled: "job.cancelled", merged: "job.merged" };

/** @param {Board} board @param {Lookup} found */
export function reopen({ actions }, { component, ending, merged_into }) {
  const question = { title: `Reopen ${component}`, text: `It was ${ending}. Its customers count as out all along.` };
  actions.confirmWithPreview({ ...question, verb: "Reopen", fields: [REASON] }, ({ reason }) => ({
    done: `Reopened ${component}.`,
    events: [{ type: "job.reopened", component, reason }],
    seen: allOf(noJobSeen(component), { jobs: { [component]: { ending, merged_into } } }),
    undo: [{ type: ENDINGS[ending ?? "completed"], component, into: merged_into ?? undefined }],
  }));
}

/** @param {Board} board @param {Job[]} jobs @returns {Command[]} */
export function jobCommands(board, jobs) {
  const [only] = jobs.length === 1 ? jobs : [];
  const areBlocked = jobs.every((job) => job.blocked_by !== undefined);
  const commands = [
    only && { label: "Pin a crew", key: "p", run: () => pin(board, only) },
    only && { label: "Amend", key: "e", run: () => amend(board, only) },
    { label: "Link", key: "l", run: () => link(board, jobs) },
    { label: "Merge", key: "m", run: () => merge(board, jobs) },
    { label: "Cancel", key: "c", run: () => cancel(board, jobs) },
    { label: "Done", key: "d", run: () => complete(board, jobs) },
    { label: areBlocked ? "Unblock" : "Block", key: "b", run: () => (areBlocked ? unblock : block)(board, jobs) },
    {
      label: jobs.every((job) => job.urgent) ? "Not urgent" : "Urgent",
      key: "u",
      run: () => toggleUrgent(board, jobs),
    },
  ];
  return commands.filter((command) => !!command);
}
