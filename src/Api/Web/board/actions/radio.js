/** What a dispatcher records for a crew that reports by radio. */

import { isOnJob, orderText } from "../wording.js";
import { confirmClear, confirmPatrolDone } from "./clearances.js";
import { complete } from "./completion.js";
import { numberField, REASON } from "./fields.js";
import { block } from "./jobs.js";
import { crewsSeen, jobsSeen } from "./conditions.js";
import { reportDamage } from "./reports.js";
import { confirmMove } from "./switches.js";

/** @import {Orders} from "../../shared/types.js" */
/** @import {Board} from "../board.js" */
/** @import {Command, Crew, Job} from "../types.js" */

/** @param {Board} board @param {Crew} crew */
export const accept = ({ actions }, crew) =>
  actions.run({
    done: `${crew.id} is on its way to ${orderText(crew)}.`,
    events: [{ type: "assignment.accepted", crew: crew.id, component: crew.component }],
  });

/** @param {Board} board @param {Crew} crew */
const arrive = ({ actions }, { id: crew, component }) =>
  actions.run({ done: `${crew} is on site at ${component}.`, events: [{ type: "repair.started", crew, component }] });

/** @param {Board} board @param {Job} job */
export function timeLeft({ actions }, job) {
  const fields = [numberField("remaining_hours", "Hours of work left", undefined, { required: true })];
  actions.confirm({ title: `Time left at ${job.id}`, verb: "Report", fields }, ({ remaining_hours }) => ({
    done: `${job.id} has ${remaining_hours} h left.`,
    events: [{ type: "repair.estimated", component: job.id, remaining_hours }],
    seen: jobsSeen([job], ["remaining_hours"]),
  }));
}

/** @param {Board} board @param {Crew} crew */
function decline({ actions }, crew) {
  const { id, component } = crew;
  const question = { title: `${id} declines ${orderText(crew)}`, verb: "Report", fields: [REASON] };
  actions.confirmWithPreview(question, ({ reason }) => ({
    done: `${id} declined ${orderText(crew)}.`,
    events: [{ type: "assignment.declined", crew: id, component, reason }],
    seen: crewsSeen([crew], ["pinned_to", "working_at"]),

    // Sending the crew back ends its refusal. No pin sends one back to a switch, a patrol or a guard post.
    undo: isOnJob(crew) ? [] : undefined,
  }));
}

/**
 * What the crew may say by radio.
 * @param {Board} board @param {Crew} crew @param {Orders} [orders] Once they have loaded. @returns {Command[]}
 */
export function radioCommands(board, crew, orders) {
  const { component, open } = crew;
  const job = board.recovery.jobOf(crew);
  const ofLine = crew.on_line
    ? [{ label: "Clear of the line", key: "x", run: () => confirmClear(board, crew.id) }]
    : [];
  if (component === undefined) return ofLine;
  const isOnPatrol = crew.task === "patrol";
  const spans = orders?.patrol?.spans.map((span) => span.component);
  const commands = [
    { label: "On its way", key: "y", run: () => accept(board, crew) },
    job && { label: "On site", key: "o", run: () => arrive(board, crew) },
    job && { label: "Time left", key: "t", run: () => timeLeft(board, job) },
    job && { label: "Blocked", key: "b", run: () => block(board, [job], crew.id) },
    job && { label: "Done", key: "d", run: () => complete(board, [job], crew.id) },
    open !== undefined && {
      label: open ? "Opened" : "Closed",
      key: "d",
      run: () => confirmMove(board, component, open, crew.id),
    },
    isOnPatrol && { label: "Found damage", key: "b", run: () => reportDamage(board, undefined, spans) },
    isOnPatrol && { label: "Patrol done", key: "d", run: () => confirmPatrolDone(board, component, crew.id) },
    { label: "Declines", key: "c", run: () => decline(board, crew) },
    ...ofLine,
  ];
  return commands.filter((command) => !!command);
}
