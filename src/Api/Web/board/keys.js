/** The keyboard. What is selected has keys of its own, which its buttons show. */

import { ask } from "../shared/dialog.js";
import { byId, termList } from "../shared/dom.js";
import { reportTicket } from "./actions/reports.js";
import { confirmNextStep } from "./actions/switches.js";

/** @import {Board} from "./board.js" */
/** @import {Command} from "./types.js" */

/** @param {Board} board @returns {Command[]} */
function boardCommands(board) {
  const { lists, drill, mayAct } = board;
  const commands = [
    {
      key: "f",
      label: "Look up a job, ticket, load, address or crew. Escape leaves the box",
      run: () => byId("find").querySelector("input")?.select(),
    },
    { key: "/", label: "Search the list. Enter selects its first row", run: () => lists.current.search.select() },
    { key: "1", label: "Jobs", run: () => lists.open("jobs") },
    { key: "2", label: "Crews", run: () => lists.open("crews") },
    { key: "3", label: "Timeline", run: () => lists.open("timeline") },
    board.recovery.view.predictions && { key: "4", label: "Outages", run: () => lists.open("outages") },
    { key: "j", label: "Next row", run: () => lists.current.table.move(1) },
    { key: "k", label: "Previous row", run: () => lists.current.table.move(-1) },
    { key: "a", label: "Go to the first alert's action", run: () => board.alerts.focus() },
    { key: "g", label: "Go from a job to its crew, or from a crew to its job", run: () => board.details.goAcross() },
    mayAct && { key: "n", label: "Report a ticket", run: () => reportTicket(board) },
    mayAct && { key: "s", label: "Confirm the next switching step", run: () => confirmNextStep(board) },
    board.isDispatcher && { key: "z", label: "Undo", run: () => board.actions.undo() },
    drill && { key: ".", label: "Pause the drill, or go on", run: () => drill.togglePause() },
    { key: "Escape", label: "Select nothing", run: () => board.selection.clear() },
    { key: "?", label: "These keys", run: () => showKeys(board) },
  ];
  return commands.filter((command) => !!command);
}

/** @param {Board} board */
export function showKeys(board) {
  const list = termList([
    ...boardCommands(board).map(({ key = "", label }) => /** @type {[string, string]} */ ([key, label])),
    ["↑ ↓", "Move in the list. With Shift, select several"],
    ["Ctrl+A", "Select every row that the list shows"],
  ]);
  ask({ title: "Keys", text: "Each button of a selected job or crew also shows its key.", body: [list], isWide: true });
}

/** @param {EventTarget | null} target @param {string} key */
const takesKey = (target, key) =>
  (target instanceof HTMLInputElement && target.type !== "checkbox") ||
  (target instanceof HTMLSelectElement && !".?".includes(key));

/** @param {Board} board */
export function listenToKeys(board) {
  addEventListener("keydown", (event) => {
    const { target, key } = event;
    if (event.defaultPrevented || event.altKey || byId("board").hidden || document.querySelector("dialog")) return;
    if (takesKey(target, key)) {
      if (key === "Escape") board.lists.current.table.element.focus();
      return;
    }
    if ((event.ctrlKey || event.metaKey) && key !== "z") return;
    const typed = key.length === 1 ? key.toLowerCase() : key;
    const command = [...board.details.commands().flat(), ...boardCommands(board)].find((each) => each.key === typed);
    if (!command) return;
    event.preventDefault();

    // A key that is held down moves through a list, and does nothing else twice.
    if (!event.repeat || typed === "j" || typed === "k") command.run();
  });
}
