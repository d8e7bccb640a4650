/** Records what has been done to switches, fuses and protective devices. The board moves none. */

import { keepCurrent } from "../../shared/dialog.js";
import { quiet, say } from "../../shared/dom.js";
import { noDevice, unknownComponent, warningsOfMove } from "../../shared/switch-check.js";
import { Warnings } from "../../shared/warnings.js";
import { Refresher } from "../refresher.js";
import { positionText } from "../wording.js";
import { confirmPatrol } from "./clearances.js";
import { text } from "./fields.js";
import { switchSeen } from "./seen.js";
import { isDue, latestReport, planText, whyWithdrawn } from "./step-status.js";
import { tagCommands } from "./tags.js";

/** @import {Alert} from "../../shared/types.js" */
/** @import {Board} from "../board.js" */
/** @import {Desk} from "../desk.js" */
/** @import {Command} from "../types.js" */
/** @import {Action} from "./action-log.js" */

const CHECK_EVERY_MS = 500;

const POSITION = ["open", "tripped_since"];

const CONSENT = "It has been moved all the same";

/** @param {Desk} desk @param {string} component */
function asItStands(desk, component) {
  if (desk.hasUnexplainedTrip(component)) return [{ type: "device.tripped", component }];
  return [{ type: "switch.operated", component, open: desk.isOpen(component) }];
}

/**
 * Taking back an opening records a closing, and so is checked as one. But nothing was closed onto a fault.
 * @param {Desk} desk @param {string} component @returns {Pick<Action, "undo" | "raisedByUndo" | "warningsOfUndo">}
 */
function undoOfMove(desk, component) {
  if (desk.isOpen(component)) return { undo: asItStands(desk, component) };
  const isOwn = (/** @type {Alert} */ alert) => alert.kind === "closed_onto_fault" && alert.component === component;
  const hadAlert = Object.values(desk.view.alerts).some(isOwn);
  return {
    undo: asItStands(desk, component),
    raisedByUndo: () => (hadAlert ? [] : Object.values(desk.view.alerts).filter(isOwn)),
    async warningsOfUndo() {
      const warnings = desk.isOpen(component) ? await warningsOfMove(desk.status.id, component, false) : [];
      const meaning = `Undo records ${component} as closed. Go on only if it was never opened.`;
      return warnings.length > 0 ? [meaning, ...warnings] : [];
    },
  };
}

/** @param {Desk} desk @param {string} component @param {boolean} open @param {string} [crew] @returns {Action} */
const moved = (desk, component, open, crew) => ({
  done: `Recorded ${component} as ${positionText(open)}.`,
  events: [{ type: "switch.operated", component, open, crew }],
  seen: switchSeen(desk, component, POSITION),
  ...undoOfMove(desk, component),
});

/** For a device that was open already, no event takes a trip back. @param {Desk} desk @param {string} component */
const tripped = (desk, component) => ({
  done: `Recorded ${component} as tripped.`,
  events: [{ type: "device.tripped", component }],
  seen: switchSeen(desk, component, POSITION),
  ...(!desk.isOpen(component) && undoOfMove(desk, component)),
});

/**
 * The dialog follows the plan and the field for as long as it is open.
 * @param {Board} board
 * @param {string} component
 * @param {boolean} open
 * @param {string} [crew] The one that reports it.
 */
export function confirmMove({ desk, actions }, component, open, crew) {
  const move = { component, open };
  const plan = quiet("");
  const warnings = new Warnings(CONSENT);
  let wasDue = false;
  let report = "";
  /** @type {string[]} */
  let dangers = [];

  function draw() {
    wasDue ||= isDue(desk, move);
    const isWithdrawn = wasDue && !isDue(desk, move);
    report = isWithdrawn ? report || latestReport(desk) : "";
    const withdrawal = isWithdrawn ? [`This step is withdrawn. ${whyWithdrawn(desk, move, report)}`] : [];
    say(plan, planText(desk, move));
    warnings.show([...withdrawal, ...dangers]);
  }

  async function check() {
    dangers = await warningsOfMove(desk.status.id, component, open);
    draw();
  }

  const title = `Has ${component} been ${open ? "opened" : "closed"}?`;
  const question = { title, body: [plan, warnings.element], verb: `It is ${positionText(open)}` };
  const dialog = actions.confirm(question, async () => {
    await check();
    warnings.requireConsent();
    return moved(desk, component, open, crew);
  });

  // A refusal is shown when the dialog is answered.
  const refresher = new Refresher(CHECK_EVERY_MS, () => check().catch(() => {}));
  keepCurrent(dialog, () => {
    draw();
    refresher.ask(String(desk.status.position));
  });
}

/** For any device that has moved, proposed or not. @param {Board} board @param {string} [device] */
export function reportSwitch({ desk, actions }, device) {
  const warnings = new Warnings(CONSENT);
  const fields = [
    { ...text("component", "Switch, fuse or protective device", device, { required: true }), hints: [...desk.devices] },
    { name: "stands", label: "It now stands", choices: ["open", "closed", "tripped"] },
  ];
  const question = { title: "Report a switch", body: [warnings.element], verb: "Report", fields };
  const dialog = actions.confirm(question, async ({ component, stands }) => {
    if (!desk.indexes.has(component)) throw unknownComponent(component);
    if (!desk.devices.has(component)) throw noDevice(component);
    if (stands === "tripped") return tripped(desk, component);
    const open = stands === "open";
    warnings.show(await warningsOfMove(desk.status.id, component, open));
    warnings.requireConsent();
    return moved(desk, component, open);
  });
  warnings.forgetOnEdit(dialog);
}

/** @param {Board} board @param {string} component */
function confirmTrip({ desk, actions }, component) {
  const text = "Its zone then stays dead until it has been patrolled, or its damage has been found and repaired.";
  actions.confirm({ title: `Has ${component} tripped?`, text, verb: "It has tripped" }, () => tripped(desk, component));
}

/** @param {Board} board @param {string} component @returns {Command[]} */
export function switchCommands(board, component) {
  const { desk } = board;
  if (!desk.devices.has(component)) return [];
  const open = !desk.isOpen(component);
  return [
    { label: open ? "It was opened" : "It was closed", run: () => confirmMove(board, component, open) },
    desk.hasUnexplainedTrip(component)
      ? { label: "Patrolled, nothing found", run: () => confirmPatrol(board, component) }
      : { label: "It tripped", run: () => confirmTrip(board, component) },
    ...tagCommands(board, component),
  ];
}

/** @param {Board} board */
export function confirmNextStep(board) {
  const [step] = board.desk.switching.steps;
  if (step) confirmMove(board, step.component, step.open);
}
