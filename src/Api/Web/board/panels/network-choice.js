/** The choice of a network, in a case that has several. */

import { byId, fill, h, setText } from "../../shared/dom.js";

/** @import {Board} from "../board.js" */

const SUPPLIED = new Map([
  ["", "Live or in service"],
  ["power", "Power"],
]);

/** @param {Board} board */
export function offerNetworks(board) {
  const { recovery } = board;
  if (!recovery.network.networks) return;
  const picker = /** @type {HTMLSelectElement} */ (byId("networks"));
  const names = [...new Set(["power", ...recovery.network.networks])].sort();
  const options = names.map((name) => h("option", { value: name }, name));
  fill(picker, h("option", { value: "" }, "All networks"), ...options).hidden = false;

  /** @param {string} name */
  function show(name) {
    recovery.shownNetwork = name;
    setText(byId("legend-on"), SUPPLIED.get(name) ?? "In service");
    setText(byId("legend-off"), name === "power" ? "Dark" : "Out");
  }

  show("");
  picker.onchange = () => {
    show(picker.value);
    board.draw();
    board.lists.jobs.draw(true);
  };
}
