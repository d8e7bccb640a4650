/** What a dispatcher can do about each kind of alert. */

import { request, routeOf, withQuery } from "../../shared/api.js";
import { showError } from "../../shared/dialog.js";
import { withLocalTimes } from "../../shared/time.js";
import { count } from "../../shared/words.js";
import { amend, link } from "./amendment.js";
import { confirmClear, confirmPatrol } from "./clearances.js";
import { addCrews, amendCrew } from "./crews.js";
import { reopen, unblock } from "./jobs.js";
import { merge } from "./merger.js";
import { pin, sendAnother } from "./pin.js";
import { accept, timeLeft } from "./radio.js";
import { confirmNextStep, reportSwitch } from "./switches.js";

/** @import {Alert} from "../../shared/types.js" */
/** @import {Board} from "../board.js" */
/** @import {Command, Job, Lookup} from "../types.js" */

/** The board's own kind, for the proposed steps that wait for a person. */
export const STEPS_WAITING = "steps_waiting";

/** These stand for a danger that stays when they are dismissed. */
export const OF_THE_LINE = [
  "crew_on_live_line",
  "live_wire_down",
  "closed_onto_fault",
  "danger_on_ended_job",
  "crew_not_clear",
  "clear_needed",
  "unexplained_trip",
];

/** Only a crew's word ends the one, and only switching the other. @param {Alert} alert */
export const canDismiss = ({ kind }) => kind !== "crew_not_clear" && kind !== STEPS_WAITING;

/** @param {Alert} alert */
const dismissal = ({ kind, component, crew }) => ({ type: "alert.dismissed", kind, component, crew });

/** @param {Board} board @param {Alert} alert */
export function dismiss({ actions }, alert) {
  const action = { done: `Dismissed: ${withLocalTimes(alert.text)}`, events: [dismissal(alert)] };
  if (!OF_THE_LINE.includes(alert.kind)) return actions.run(action);
  const text = `${withLocalTimes(alert.text)}\nDismissing only hides this. It clears no crew, and releases no closing.`;
  return actions.confirm({ title: "Dismiss an alert on safety?", text, verb: "Dismiss" }, () => action);
}

/** @param {Board} board @param {string} kind @param {number} total */
export function dismissAll({ actions }, kind, total) {
  const which = count(total, `${kind.replaceAll("_", " ")} alert`);
  actions.confirm({ title: `Dismiss ${which}?`, verb: "Dismiss" }, () => ({
    done: `Dismissed ${which}.`,
    events: [{ type: "alert.dismissed", kind }],
  }));
}

/** @param {Board} board @param {string} component */
async function lookUpAndReopen(board, component) {
  /** @type {Promise<Lookup>} */
  const found = request(withQuery(`${routeOf(board.recovery.status.id)}/lookup`, { component }));
  await found.then((job) => (job.ending ? reopen(board, job) : board.selection.set("job", [component])), showError);
}

/** @param {Board} board @param {Job | undefined} job @returns {Command} */
function remedyForWireDown(board, job) {
  const isUnplaced = job && !job.state && !job.at;
  if (board.recovery.switching.steps[0]?.urgent) return { label: "Confirm", run: () => confirmNextStep(board) };
  if (isUnplaced) return { label: "Name its line", run: () => link(board, [job]) };
  return { label: "Report a switch", run: () => reportSwitch(board) };
}

/** The one thing that most often ends it. @param {Board} board @param {Alert} alert @returns {Command | undefined} */
function remedyFor(board, { kind, component, crew: crewId, into }) {
  const job = board.recovery.jobs.get(component ?? "");
  const crew = board.recovery.crews.get(crewId ?? "");
  switch (kind) {
    case "crew_on_live_line":
    case "crew_not_clear":
    case "clear_needed":
      return crewId ? { label: "It is clear", run: () => confirmClear(board, crewId, component) } : undefined;
    case "unexplained_trip":
      return component ? { label: "Patrolled, nothing found", run: () => confirmPatrol(board, component) } : undefined;
    case "live_wire_down":
      return remedyForWireDown(board, job);
    case "closed_onto_fault":
      return { label: "Report a switch", run: () => reportSwitch(board, component) };
    case "loop_closed":
    case "limit_broken":
      return { label: "Report a switch", run: () => reportSwitch(board) };
    case "pin_ended":
      return job && { label: "Pin again", run: () => pin(board, job, { asked: crewId }) };
    case "unfinished_work":
    case "urgent_without_crew":
      return job && { label: "Pin a crew", run: () => pin(board, job) };
    case "no_crew":
      return job?.refusals.length
        ? { label: "Pin a crew", run: () => pin(board, job) }
        : { label: "Add crews", run: () => addCrews(board) };
    case "not_accepted":
      return crew && { label: "On its way", run: () => accept(board, crew) };
    case STEPS_WAITING:
    case "switching_overdue":
      return { label: "Confirm", run: () => confirmNextStep(board) };
    case "overrun":
      return job && { label: "Time left", run: () => timeLeft(board, job) };
    case "old_block":
      return job && { label: "Unblock", run: () => unblock(board, [job]) };
    case "far_place":
      return job
        ? { label: "Correct", run: () => amend(board, job) }
        : crew && { label: "Correct", run: () => amendCrew(board, crew) };
    case "circular_link":
    case "unknown_link":
      return job && { label: "Correct", run: () => link(board, [job]) };
    case "possible_duplicate":
      return job && { label: "Merge", run: () => merge(board, [job], into) };
    case "danger_on_ended_job":
    case "held_by_another":
      if (job?.blocked_by !== undefined) return { label: "Unblock", run: () => unblock(board, [job]) };
      return component ? { label: "Reopen", run: () => lookUpAndReopen(board, component) } : undefined;
    default:
      return component ? { label: "History", run: () => board.selection.set("job", [component]) } : undefined;
  }
}

/** @param {Board} board @param {Alert} alert @returns {Command[]} */
export function remediesFor(board, alert) {
  const silent = alert.kind === "not_accepted" && board.recovery.crews.get(alert.crew ?? "");
  const commands = [
    remedyFor(board, alert),
    silent && { label: "Send another", run: () => sendAnother(board, silent) },
  ];
  return commands.filter((command) => !!command);
}
