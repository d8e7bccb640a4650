import { callerCommands, loadCommands } from "../actions/calls.js";
import { confirmPatrolDone } from "../actions/clearances.js";
import { addCrews, crewCommands } from "../actions/crews.js";
import { generatorCommands } from "../actions/generators.js";
import { jobCommands, reopen } from "../actions/jobs.js";
import { radioCommands } from "../actions/radio.js";
import { closeRoad, openRoad, reportDamage, reportTicket } from "../actions/reports.js";
import { setTime } from "../actions/set-times.js";
import { switchCommands } from "../actions/switches.js";
import { printWorkOrders } from "../print/work-order.js";

/** @import {Board} from "../board.js" */
/** @import {Command, Lookup} from "../types.js" */
/** @import {Loaded} from "./details.js" */

/** Where damage may be hidden. @param {Board} board @param {Lookup | undefined} found @returns {(Command | false)[]} */
function forHidden(board, found) {
  if (!found?.prediction) return [];
  const { component, customers, prediction } = found;

  // A trip has a button of its own for this.
  const mayBePatrolled = prediction.zone === component && !board.recovery.hasUnexplainedTrip(component);
  return [
    ...(customers > 0 ? loadCommands(board, component) : []),
    mayBePatrolled && { label: "Patrol done", run: () => confirmPatrolDone(board, component) },
  ];
}

/** @param {Board} board @param {Lookup | undefined} found @returns {(Command | false | null | undefined)[]} */
function forJobs(board, found) {
  const { recovery, selection } = board;
  const jobs = selection.ids.flatMap((id) => recovery.jobs.get(id) ?? []);
  const [only] = selection.ids.length === 1 ? selection.ids : [];
  const ofSwitch = only ? switchCommands(board, only) : [];
  const ofTime = !!only && { label: "Set time", run: () => setTime(board, { component: only }) };
  if (jobs.length > 0) return [...jobCommands(board, jobs), ofTime, ...ofSwitch, ...forHidden(board, found)];
  return [
    found?.has_power === false && ofTime,
    ...forHidden(board, found),
    found?.ending && { label: "Reopen", key: "o", run: () => reopen(board, found) },
    recovery.indexes.has(only) && { label: "Report damage", run: () => reportDamage(board, only) },
    recovery.indexes.has(only) && {
      label: "Report a ticket here",
      key: "n",
      run: () => reportTicket(board, recovery.placeOf(only), only),
    },
    ...ofSwitch,
  ];
}

/** @param {Board} board @returns {(Command | false | null)[]} */
function forPlace(board) {
  const { place, line } = board.selection;
  return [
    place && { label: "Report a ticket here", key: "n", run: () => reportTicket(board, place, line) },
    place && { label: "Add crews here", run: () => addCrews(board, place) },
    board.recovery.status.has_roads && place && { label: "Close the road here", run: () => closeRoad(board, place) },
  ];
}

/**
 * What can be done with the selection. For one crew, a second group has what it may say by radio.
 * @param {Board} board @param {Loaded} loaded @returns {Command[][]}
 */
export function commandsFor(board, { job: found, customer, orders }) {
  const { recovery, selection, mayAct } = board;
  if (selection.kind === "crew" && selection.ids.length > 0) {
    const crews = selection.ids.flatMap((id) => recovery.crews.get(id) ?? []);
    if (crews.length === 0) return [];
    const print = { label: "Print work order", key: "w", run: () => printWorkOrders(recovery, crews) };
    const radio = mayAct && crews.length === 1 ? radioCommands(board, crews[0], orders) : [];
    return [[...(mayAct ? crewCommands(board, crews) : []), print], ...(radio.length > 0 ? [radio] : [])];
  }
  if (!mayAct) return [];

  const road = recovery.view.closures[selection.ids[0]]?.road;
  const device = selection.ids.length === 1 && recovery.outages.get(selection.ids[0])?.device;
  const commands = {
    job: () => [...forJobs(board, found), ...generatorCommands(board, found)],
    crew: () => [],
    outage: () => [!!device && { label: "Set time", run: () => setTime(board, { component: device }) }],
    caller: () => (customer ? callerCommands(board, customer) : []),
    place: () => forPlace(board),
    closure: () => [road && { label: "Open the road", run: () => openRoad(board, road) }],
  }[selection.kind]();
  return [commands.filter((command) => !!command)];
}
