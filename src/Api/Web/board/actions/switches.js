/** Records what has been done to switches, fuses and protective devices. The board moves none. */

import { keepCurrent } from "../../shared/dialog.js";
import { quiet, setText } from "../../shared/dom.js";
import { noDevice, unknownComponent, warningsOfMove } from "../../shared/switch-check.js";
import { Warnings } from "../../shared/warnings.js";
import { Refresher } from "../refresher.js";
import { showNote } from "../note.js";
import { positionText } from "../wording.js";
import { confirmPatrol } from "./clearances.js";
import { textField } from "./fields.js";
import { switchSeen } from "./conditions.js";
import { isDue, latestReport, planText, whyWithdrawn } from "./step-status.js";
import { tagCommands } from "./tags.js";

/** @import {Alert} from "../../shared/types.js" */
/** @import {Board} from "../board.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Command} from "../types.js" */
/** @import {Action} from "./action-runner.js" */

const CHECK_EVERY_MS = 500;

const POSITION = ["open", "tripped_since"];

const CONSENT = "It has been moved all the same";

/** @param {LiveRecovery} recovery @param {string} component */
function asItStands(recovery, component) {
  if (recovery.hasUnexplainedTrip(component)) return [{ type: "device.tripped", component }];
  return [{ type: "switch.operated", component, open: recovery.isOpen(component) }];
}

/**
 * Taking back an opening records a closing, and so is checked as one. But nothing was closed onto a fault.
 * @param {LiveRecovery} recovery
 * @param {string} component
 * @returns {Pick<Action, "undo" | "raisedByUndo" | "warningsOfUndo">}
 */
function undoOfMove(recovery, component) {
  if (recovery.isOpen(component)) return { undo: asItStands(recovery, component) };
  const isOwn = (/** @type {Alert} */ alert) => alert.kind === "closed_onto_fault" && alert.component === component;
  const hadAlert = Object.values(recovery.view.alerts).some(isOwn);
  return {
    undo: asItStands(recovery, component),
    raisedByUndo: () => (hadAlert ? [] : Object.values(recovery.view.alerts).filter(isOwn)),
    async warningsOfUndo() {
      const warnings = recovery.isOpen(component) ? await warningsOfMove(recovery.status.id, component, false) : [];
      const meaning = `Undo records ${component} as closed. Go on only if it was never opened.`;
      return warnings.length > 0 ? [meaning, ...warnings] : [];
    },
  };
}

/**
 * @param {LiveRecovery} recovery
 * @param {string} component
 * @param {boolean} open
 * @param {string} [crew]
 * @returns {Action}
 */
const moved = (recovery, component, open, crew) => ({
  done: `Recorded ${component} as ${positionText(open)}.`,
  events: [{ type: "switch.operated", component, open, crew }],
  seen: switchSeen(recovery, component, POSITION),
  ...undoOfMove(recovery, component),
});

/**
 * For a device that was open already, no event takes a trip back.
 * @param {LiveRecovery} recovery @param {string} component
 */
const tripped = (recovery, component) => ({
  done: `Recorded ${component} as tripped.`,
  events: [{ type: "device.tripped", component }],
  seen: switchSeen(recovery, component, POSITION),
  ...(!recovery.isOpen(component) && undoOfMove(recovery, component)),
});

/**
 * The dialog follows the plan and the field for as long as it is open.
 * @param {Board} board
 * @param {string} component
 * @param {boolean} open
 * @param {string} [crew] The one that reports it.
 */
export function confirmMove({ recovery, actions }, component, open, crew) {
  const move = { component, open };
  const plan = quiet("");
  const warnings = new Warnings(CONSENT);
  let wasDue = false;
  let report = "";
  /** @type {string[]} */
  let dangers = [];

  function draw() {
    wasDue ||= isDue(recovery, move);
    const isWithdrawn = wasDue && !isDue(recovery, move);
    report = isWithdrawn ? report || latestReport(recovery) : "";
    const withdrawal = isWithdrawn ? [`This step is withdrawn. ${whyWithdrawn(recovery, move, report)}`] : [];
    setText(plan, planText(recovery, move));
    warnings.show([...withdrawal, ...dangers]);
  }

  async function check() {
    dangers = await warningsOfMove(recovery.status.id, component, open);
    draw();
  }

  const title = `Has ${component} been ${open ? "opened" : "closed"}?`;
  const question = { title, body: [plan, warnings.element], verb: `It is ${positionText(open)}` };
  const dialog = actions.confirm(question, async () => {
    await check();
    warnings.requireConsent();
    return moved(recovery, component, open, crew);
  });

  // A refusal is shown when the dialog is answered.
  const refresher = new Refresher(CHECK_EVERY_MS, () => check().catch(() => {}));
  keepCurrent(dialog, () => {
    draw();
    refresher.ask(String(recovery.status.position));
  });
}

/** For any device that has moved, proposed or not. @param {Board} board @param {string} [device] */
export function reportSwitch({ recovery, actions }, device) {
  const warnings = new Warnings(CONSENT);
  const fields = [
    {
      ...textField("component", "Switch, fuse or protective device", device, { required: true }),
      hints: [...recovery.devices],
    },
    { name: "stands", label: "It now stands", choices: ["open", "closed", "tripped"] },
  ];
  const question = { title: "Report a switch", body: [warnings.element], verb: "Report", fields };
  const dialog = actions.confirm(question, async ({ component, stands }) => {
    if (!recovery.indexes.has(component)) throw unknownComponent(component);
    if (!recovery.devices.has(component)) throw noDevice(component);
    if (stands === "tripped") return tripped(recovery, component);
    const open = stands === "open";
    warnings.show(await warningsOfMove(recovery.status.id, component, open));
    warnings.requireConsent();
    return moved(recovery, component, open);
  });
  warnings.forgetOnEdit(dialog);
}

/** @param {Board} board @param {string} component */
function confirmTrip({ recovery, actions }, component) {
  const text = "Its zone then stays dead until it has been patrolled, or its damage has been found and repaired.";
  actions.confirm({ title: `Has ${component} tripped?`, text, verb: "It has tripped" }, () =>
    tripped(recovery, component),
  );
}

/** @param {Board} board @param {string} component @returns {Command[]} */
export function switchCommands(board, component) {
  const { recovery } = board;
  if (!recovery.devices.has(component)) return [];
  const open = !recovery.isOpen(component);
  return [
    { label: open ? "It was opened" : "It was closed", run: () => confirmMove(board, component, open) },
    recovery.hasUnexplainedTrip(component)
      ? { label: "Patrolled, nothing found", run: () => confirmPatrol(board, component) }
      : { label: "It tripped", run: () => confirmTrip(board, component) },
    ...tagCommands(board, component),
  ];
}

/** @param {Board} board */
export function confirmNextStep(board) {
  const [step] = board.recovery.switching.steps;
  if (step) confirmMove(board, step.component, step.open);
  else showNote("No switching step is proposed.");
}
