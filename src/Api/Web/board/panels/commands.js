import { addCrews, crewCommands } from "../actions/crews.js";
import { jobCommands, reopen } from "../actions/jobs.js";
import { radioCommands } from "../actions/radio.js";
import { closeRoad, openRoad, reportDamage, reportTicket } from "../actions/reports.js";
import { switchCommands } from "../actions/switches.js";
import { printWorkOrders } from "../print/work-order.js";

/** @import {Board} from "../board.js" */
/** @import {Command, Lookup} from "../types.js" */

/** @param {Board} board @param {Lookup | undefined} found @returns {(Command | false | null | undefined)[]} */
function forJobs(board, found) {
  const { desk, selection } = board;
  const jobs = selection.ids.flatMap((id) => desk.jobs.get(id) ?? []);
  const [only] = selection.ids.length === 1 ? selection.ids : [];
  const ofSwitch = only ? switchCommands(board, only) : [];
  if (jobs.length > 0) return [...jobCommands(board, jobs), ...ofSwitch];
  return [
    found?.ending && { label: "Reopen", key: "o", run: () => reopen(board, found) },
    desk.indexes.has(only) && { label: "Report damage", run: () => reportDamage(board, only) },
    desk.indexes.has(only) && {
      label: "Report a ticket here",
      key: "n",
      run: () => reportTicket(board, desk.placeOf(only), only),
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
    board.desk.status.has_roads && place && { label: "Close the road here", run: () => closeRoad(board, place) },
  ];
}

/**
 * What can be done with the selection. For one crew, a second group has what it may say by radio.
 * @param {Board} board @param {Lookup | undefined} found @returns {Command[][]}
 */
export function commandsFor(board, found) {
  const { desk, selection, mayAct } = board;
  if (selection.kind === "crew" && selection.ids.length > 0) {
    const crews = selection.ids.flatMap((id) => desk.crews.get(id) ?? []);
    const print = { label: "Print work order", key: "w", run: () => printWorkOrders(desk, crews) };
    const radio = mayAct && crews.length === 1 ? radioCommands(board, crews[0]) : [];
    return [[...(mayAct ? crewCommands(board, crews) : []), print], ...(radio.length > 0 ? [radio] : [])];
  }
  if (!mayAct) return [];

  const road = desk.view.closures[selection.ids[0]]?.road;
  const commands = {
    job: () => forJobs(board, found),
    crew: () => [],
    place: () => forPlace(board),
    closure: () => [road && { label: "Open the road", run: () => openRoad(board, road) }],
  }[selection.kind]();
  return [commands.filter((command) => !!command)];
}
