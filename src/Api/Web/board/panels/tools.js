/** The top bar's menus and its search. */

import { button, byId, fill, h } from "../../shared/dom.js";
import { addCrews } from "../actions/crews.js";
import { changeSettings, closeOrReopen } from "../actions/recovery.js";
import { startRecovery } from "../actions/start-recovery.js";
import { reportDamage, reportTicket } from "../actions/reports.js";
import { reportSwitch } from "../actions/switches.js";
import { showKeys } from "../keys.js";
import { printHandover } from "../print/handover.js";
import { showStaffing } from "./staffing.js";

/** @import {Board} from "../board.js" */
/** @import {Command} from "../types.js" */

const FIND_CALLERS = "Look up an address, account, phone, meter or job";

/** @param {string} label @param {() => (Command | false)[]} commandsOf Asked each time that it opens. */
function menu(label, commandsOf) {
  const list = h("div", { className: "menu", popover: "auto", onclick: () => list.hidePopover() });
  const opener = h("button", { popoverTargetElement: list }, label);
  opener.onclick = () => {
    const { bottom, right } = opener.getBoundingClientRect();
    fill(list, ...commandsOf().map((command) => command && button(command.label, command.run)));
    list.style.inset = `${bottom + 4}px ${Math.max(0, innerWidth - right)}px auto auto`;
  };
  return [opener, list];
}

/** @param {Board} board */
export function drawTools(board) {
  const { recovery } = board;
  const news = () => [
    board.mayAct && { label: "Report a ticket", run: () => reportTicket(board) },
    board.mayAct && recovery.network.ids.length > 0 && { label: "Report damage", run: () => reportDamage(board) },
    board.mayAct && recovery.devices.size > 0 && { label: "Report a switch", run: () => reportSwitch(board) },
    board.mayAct && { label: "Add crews", run: () => addCrews(board) },
    { label: "Start a recovery", run: startRecovery },
  ];
  const more = () => [
    { label: "More crews, or fewer", run: () => showStaffing(board) },
    board.mayAct && { label: "Settings", run: () => changeSettings(board) },
    { label: recovery.status.closed ? "Reopen the recovery" : "Close the recovery", run: () => closeOrReopen(board) },
  ];
  byId("tools").prepend(
    ...(board.isDispatcher ? [...menu("New", news), ...menu("Recovery", more)] : []),
    button("Print handover", () => printHandover(recovery)),
    button("Keys", () => showKeys(board)),
  );

  const find = /** @type {HTMLFormElement} */ (byId("find"));
  find.hidden = false;
  if (recovery.status.has_meters) find.querySelector("input")?.setAttribute("placeholder", FIND_CALLERS);
  find.onsubmit = (event) => {
    event.preventDefault();
    const words = String(new FormData(find).get("q")).trim();
    if (words) void board.details.search(words);
  };
}
