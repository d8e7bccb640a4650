/** Records what has been done to switches. The board moves none. */

import { Mistake } from "../../shared/api.js";
import { count } from "../../shared/words.js";
import { REASON, text } from "./fields.js";

/** @import {Board} from "../board.js" */
/** @import {Command} from "../types.js" */
/** @import {Action} from "./action-log.js" */

/** @param {boolean} open */
const position = (open) => (open ? "open" : "closed");

/** @param {Board} board @param {string} component */
const isOpen = ({ desk }, component) => desk.view.open.includes(desk.indexes.get(component) ?? -1);

/** @param {Board} board @param {string} component @param {boolean} open @param {string} [crew] @returns {Action} */
const moved = (board, component, open, crew) => ({
  done: `Recorded ${component} as ${position(open)}.`,
  events: [{ type: "switch.operated", component, open, crew }],
  undo: [{ type: "switch.operated", component, open: isOpen(board, component) }],
});

/**
 * @param {Board} board
 * @param {string} component
 * @param {boolean} open
 * @param {string} [crew] The one that reports it.
 */
export function confirmMove(board, component, open, crew) {
  const step = board.desk.view.switching?.steps.find((each) => each.component === component && each.open === open);
  const lines = [
    step?.step === 1 ? step.reason : "It is not this switch's turn. Record it only if it has been moved.",
    !!step?.interrupts && `It interrupts ${count(step.interrupts, "customer")}.`,
    step?.checked === false && "It has not been checked by load flow.",
  ];
  const question = {
    title: `Has ${component} been ${open ? "opened" : "closed"}?`,
    text: lines.filter(Boolean).join("\n"),
    verb: `It is ${position(open)}`,
  };
  board.actions.confirm(question, () => moved(board, component, open, crew));
}

/** For any switch that was moved, proposed or not. @param {Board} board */
export function reportSwitch(board) {
  const fields = [
    { ...text("component", "Switch", "", { required: true }), hints: [...board.desk.switches] },
    { name: "stands", label: "It now stands", choices: ["open", "closed"] },
  ];
  board.actions.confirm({ title: "Report a switch", verb: "Report", fields }, ({ component, stands }) => {
    if (!board.desk.indexes.has(component)) throw new Mistake(`The network has no ${component}.`);
    return moved(board, component, stands === "open");
  });
}

/** @param {Board} board @param {string} component */
export function blockSwitch({ actions }, component) {
  actions.confirm({ title: `Keep ${component} out of all plans?`, verb: "Block", fields: [REASON] }, (answers) => ({
    done: `Blocked switch ${component}.`,
    events: [{ type: "switch.blocked", component, ...answers }],
    undo: [{ type: "switch.unblocked", component }],
  }));
}

/** @param {Board} board @param {{component: string, reason: string}} blocked */
export function unblockSwitch({ actions }, { component, reason }) {
  actions.confirm({ title: `May plans move ${component} again?`, text: `Blocked: ${reason}`, verb: "Unblock" }, () => ({
    done: `Unblocked switch ${component}.`,
    events: [{ type: "switch.unblocked", component }],
    undo: [{ type: "switch.blocked", component, reason }],
  }));
}

/** @param {Board} board @param {string} component @returns {Command[]} */
export function switchCommands(board, component) {
  if (!board.desk.switches.has(component)) return [];
  const open = !isOpen(board, component);
  const blocked = board.desk.view.switching?.blocked.find((each) => each.component === component);
  return [
    { label: open ? "It was opened" : "It was closed", run: () => confirmMove(board, component, open) },
    blocked
      ? { label: "Unblock switch", run: () => unblockSwitch(board, blocked) }
      : { label: "Block switch", run: () => blockSwitch(board, component) },
  ];
}

/** @param {Board} board */
export function confirmNextStep(board) {
  const [step] = board.desk.view.switching?.steps ?? [];
  if (step) confirmMove(board, step.component, step.open);
}
