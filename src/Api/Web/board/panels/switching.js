import { bold, button, byId, say, show, tag } from "../../shared/dom.js";
import { shortTime } from "../../shared/time.js";
import { joined, number } from "../../shared/words.js";
import { blockSwitch, confirmMove, unblockSwitch } from "../actions/switches.js";
import { moveVerb } from "../wording.js";
import { reference, row } from "./rows.js";

/** @import {Board} from "../board.js" */
/** @import {Step} from "../types.js" */

/** @param {Step} step */
const loadFlow = ({ min_voltage_pu: voltage, max_loading: loading }) =>
  joined(
    voltage !== undefined && `${voltage.toFixed(3)} pu`,
    loading !== undefined && `${number(100 * loading)}% loading`,
  );

/**
 * Only the first can be confirmed, since each is safe only after those before it.
 * @param {Board} board
 * @param {Step} step
 */
function stepRow(board, step) {
  const { component: about, open } = step;
  const heading = [
    bold(`${step.step}. ${moveVerb(open)} `),
    reference(board.selection, "job", about),
    tag(step.by === "remote" ? "Remote" : `By ${step.by}`),
    step.restores > 0 && tag(`Restores ${number(step.restores)}`),
    step.interrupts > 0 && tag(`Interrupts ${number(step.interrupts)}`, true),
    !step.checked && tag("Not checked by load flow", true),
  ];
  const buttons = [
    step.step === 1 && button("Confirm", () => confirmMove(board, about, open), { about, primary: true }),
    button("Block", () => blockSwitch(board, about), { about }),
  ];
  const note = joined(`${step.reason} Due ${shortTime(step.expected_at, board.desk.now)}`, loadFlow(step));
  return row(heading, note, board.mayAct ? buttons : []);
}

/** @param {Board} board @param {{component: string, reason: string}} blocked */
const blockedRow = (board, blocked) =>
  row([reference(board.selection, "job", blocked.component), tag("Blocked", true)], blocked.reason, [
    board.mayAct && button("Unblock", () => unblockSwitch(board, blocked), { about: blocked.component }),
  ]);

/** @param {Board} board */
export function drawSwitching(board) {
  const { switching } = board.desk.view;
  byId("switching-tab").hidden = !switching;
  document.body.classList.toggle("has-zones", !!switching);
  if (!switching) return;

  const { mayAct } = board;
  const rows = [
    ...switching.steps.map((step) => ({ step, mayAct })),
    ...switching.blocked.map((blocked) => ({ blocked, mayAct })),
  ];
  say(byId("step-count"), number(switching.steps.length));
  show(byId("steps"), rows, (item) => ("step" in item ? stepRow(board, item.step) : blockedRow(board, item.blocked)));
}
