/** What a dispatcher can do about each kind of alert. */

import { request, routeOf, UserError, withQuery } from "../../shared/api.js";
import { showError } from "../../shared/dialog.js";
import { withLocalTimes } from "../../shared/time.js";
import { count } from "../../shared/words.js";
import { showNote } from "../note.js";
import { amend, link } from "./amendment.js";
import { confirmClear, confirmPatrol } from "./clearances.js";
import { addCrews, amendCrew, standDown } from "./crews.js";
import { connectGenerator } from "./generators.js";
import { reopen, unblock } from "./jobs.js";
import { merge } from "./merger.js";
import { pin, sendAnother } from "./pin.js";
import { accept, timeLeft } from "./radio.js";
import { setTime } from "./set-times.js";
import { confirmNextStep, reportSwitch } from "./switches.js";

/** @import {Alert} from "../../shared/types.js" */
/** @import {Board} from "../board.js" */
/** @import {AlertRow, Command, Job, Lookup} from "../types.js" */

/** The board's own kind, for the proposed steps that wait for a person. */
export const STEPS_WAITING = "steps_waiting";

/** Only switching ends the steps that wait. @param {AlertRow} alert */
export const canDismiss = (alert) => !alert.needs_crews_word && alert.kind !== STEPS_WAITING;

/** @param {Alert} alert */
const dismissal = ({ kind, component, crew }) => ({ type: "alert.dismissed", kind, component, crew });

/** @param {Board} board @param {AlertRow} alert @param {AlertRow[]} [standsFor] If its row is that of several. */
export function dismiss({ actions }, alert, standsFor = [alert]) {
  const action = { done: `Dismissed: ${withLocalTimes(alert.text)}`, events: standsFor.map(dismissal) };
  if (!alert.is_of_line) return actions.run(action);
  const text = `${withLocalTimes(alert.text)}\nDismissing only hides this. It clears no crew, and releases no closing.`;
  return actions.confirm({ title: "Dismiss an alert on safety?", text, verb: "Dismiss" }, () => action);
}

/** It names each alert, so that those which come after the press stay. @param {Board} board @param {string} kind */
export function dismissAll({ actions, recovery }, kind) {
  const idsNow = () => Object.keys(recovery.view.alerts).filter((id) => recovery.view.alerts[id].kind === kind);
  const which = (/** @type {number} */ total) => count(total, `${kind.replaceAll("_", " ")} alert`);
  const seen = new Set(idsNow());
  actions.confirm({ title: `Dismiss ${which(seen.size)}?`, verb: "Dismiss" }, () => {
    const left = idsNow().filter((id) => seen.has(id));
    if (left.length === 0) throw new UserError("They have all ended meanwhile. Go back.");
    return { done: `Dismissed ${which(left.length)}.`, events: left.map((id) => dismissal(recovery.view.alerts[id])) };
  });
}

/** @param {Board} board @param {string} component */
async function lookUpAndReopen(board, component) {
  try {
    /** @type {Lookup} */
    const found = await request(withQuery(`${routeOf(board.recovery.status.id)}/lookup`, { component }));
    if (found.ending) reopen(board, found);
    else showNote(`${component} is open already.`);
  } catch (error) {
    showError(error);
  }
}

/** @param {Board} board @param {string | undefined} component @returns {Command | undefined} */
function history(board, component) {
  if (!component) return undefined;
  function run() {
    board.selection.set("job", [String(component)]);
    showNote(`Details shows ${component}, with its history at the end.`);
  }
  return { label: "History", run };
}

/**
 * No crew can be pinned to a blocked job.
 * @param {Board} board @param {Job | undefined} job @param {string} label @param {string} [asked] A crew.
 * @returns {Command | undefined}
 */
function remedyForNoCrew(board, job, label, asked) {
  if (!job) return undefined;
  if (job.blocked_by !== undefined) return { label: "Unblock", run: () => unblock(board, [job]) };
  if (board.recovery.crews.size === 0) return { label: "Add crews", run: () => addCrews(board) };
  return { label, run: () => pin(board, job, { asked }) };
}

/**
 * Takes back the block or the ending that the alert doubts, while that still stands.
 * @param {Board} board @param {AlertRow} alert @returns {Command | undefined}
 */
function remedyForDoubtfulReport(board, { component = "", is_about_block, is_about_ending }) {
  const job = board.recovery.jobs.get(component);
  if (job && is_about_block) return { label: "Unblock", run: () => unblock(board, [job]) };
  return is_about_ending && { label: "Reopen", run: () => lookUpAndReopen(board, component) };
}

/** @param {Board} board @param {Job | undefined} job @returns {Command} */
function remedyForWireDown(board, job) {
  const isUnplaced = job && !job.state && !job.at;
  if (board.recovery.switching.steps[0]?.urgent) return { label: "Confirm", run: () => confirmNextStep(board) };
  if (isUnplaced) return { label: "Name its line", run: () => link(board, [job]) };
  return { label: "Report a switch", run: () => reportSwitch(board) };
}

/**
 * The one thing that most often ends it.
 * @param {Board} board @param {AlertRow} alert @returns {Command | undefined}
 */
function remedyFor(board, alert) {
  const { kind, component, crew: crewId, into } = alert;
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
      return remedyForNoCrew(board, job, "Pin again", crewId);
    case "unfinished_work":
    case "urgent_without_crew":
      return remedyForNoCrew(board, job, "Pin a crew");
    case "no_crew":
      return job?.refusals.length
        ? remedyForNoCrew(board, job, "Pin a crew")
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
    case "promise_at_risk":
      return component
        ? { label: "Change the time", run: () => setTime(board, { component }) }
        : { label: "See set times", run: () => board.side.open("told") };
    case "backup_running_out":
      return component ? { label: "Report a generator", run: () => connectGenerator(board, component) } : undefined;
    case "long_hours":
      return crew && { label: "Stand down", run: () => standDown(board, [crew]) };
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
      return remedyForDoubtfulReport(board, alert);
    default:
      return undefined;
  }
}

/** @param {Board} board @param {AlertRow} alert @returns {Command[]} */
export function remediesFor(board, alert) {
  const silent = alert.kind === "not_accepted" && board.recovery.crews.get(alert.crew ?? "");
  const commands = [
    remedyFor(board, alert) ?? history(board, alert.component),
    silent && { label: "Send another", run: () => sendAnother(board, silent) },
  ];
  return commands.filter((command) => !!command);
}
