/** What a dispatcher can do about each kind of alert. */

import { request, routeOf, withQuery } from "../../shared/api.js";
import { showError } from "../../shared/dialog.js";
import { withLocalTimes } from "../../shared/time.js";
import { count } from "../../shared/words.js";
import { amend, link } from "./amendment.js";
import { accept, addCrews, amendCrew, timeLeft } from "./crews.js";
import { merge, reopen, unblock } from "./jobs.js";
import { pin } from "./pin.js";
import { confirmNextStep, reportSwitch } from "./switches.js";

/** @import {Alert} from "../../shared/types.js" */
/** @import {Board} from "../board.js" */
/** @import {Command, Lookup} from "../types.js" */

/** @param {Alert} alert */
const dismissal = ({ kind, component, crew }) => ({ type: "alert.dismissed", kind, component, crew });

/** @param {Board} board @param {Alert} alert */
export function dismiss({ actions }, alert) {
  const action = { done: `Dismissed: ${withLocalTimes(alert.text)}`, events: [dismissal(alert)] };
  if (alert.kind !== "crew_not_clear") return actions.run(action);
  const question = { title: `Has ${alert.crew} said that it is clear?`, text: alert.text, verb: "It is clear" };
  return actions.confirm(question, () => action);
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
  const found = request(withQuery(`${routeOf(board.desk.status.id)}/lookup`, { component }));
  await found.then((job) => (job.ending ? reopen(board, job) : board.selection.set("job", [component])), showError);
}

/** The one thing that most often ends it. @param {Board} board @param {Alert} alert @returns {Command | undefined} */
export function remedyFor(board, { kind, component, crew: crewId, into }) {
  const job = board.desk.jobs.get(component ?? "");
  const crew = board.desk.crews.get(crewId ?? "");
  switch (kind) {
    case "loop_closed":
    case "limit_broken":
      return { label: "Report a switch", run: () => reportSwitch(board) };
    case "urgent_without_crew":
      return job && { label: "Pin a crew", run: () => pin(board, job) };
    case "no_crew":
      return job?.refusals.length
        ? { label: "Pin a crew", run: () => pin(board, job) }
        : { label: "Add crews", run: () => addCrews(board) };
    case "not_accepted":
      return crew && { label: "On its way", run: () => accept(board, crew) };
    case "switching_overdue":
      return { label: "Confirm", run: () => confirmNextStep(board) };
    case "overrun":
      return job && { label: "Time left", run: () => timeLeft(board, job.id) };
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
    case "held_by_another":
      if (job?.blocked_by !== undefined) return { label: "Unblock", run: () => unblock(board, [job]) };
      return component ? { label: "Reopen", run: () => lookUpAndReopen(board, component) } : undefined;
    default:
      return component ? { label: "History", run: () => board.selection.set("job", [component]) } : undefined;
  }
}
