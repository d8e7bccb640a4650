/** What a dispatcher records for a crew that reports by radio. */

import { confirmClear } from "./clearances.js";
import { complete } from "./completion.js";
import { numberField, REASON } from "./fields.js";
import { block } from "./jobs.js";
import { crewsSeen, jobsSeen } from "./conditions.js";
import { confirmMove } from "./switches.js";

/** @import {Board} from "../board.js" */
/** @import {Command, Crew, Job} from "../types.js" */

/** @param {Board} board @param {Crew} crew */
export const accept = ({ actions }, { id: crew, component }) =>
  actions.run({
    done: `${crew} is on its way to ${component}.`,
    events: [{ type: "assignment.accepted", crew, component }],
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
  const question = { title: `${id} declines ${component}`, verb: "Report", fields: [REASON] };
  actions.confirmWithPreview(question, ({ reason }) => ({
    done: `${id} declined ${component}.`,
    events: [{ type: "assignment.declined", crew: id, component, reason }],
    seen: crewsSeen([crew], ["pinned_to", "working_at"]),

    // Sending the crew back ends its refusal. No pin sends one back to a switch.
    undo: crew.open === undefined ? [] : undefined,
  }));
}

/** What the crew may say by radio. @param {Board} board @param {Crew} crew @returns {Command[]} */
export function radioCommands(board, crew) {
  const { component, open } = crew;
  const job = board.recovery.jobOf(crew);
  const ofLine = crew.on_line
    ? [{ label: "Clear of the line", key: "x", run: () => confirmClear(board, crew.id) }]
    : [];
  if (component === undefined) return ofLine;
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
    { label: "Declines", key: "c", run: () => decline(board, crew) },
    ...ofLine,
  ];
  return commands.filter((command) => !!command);
}
