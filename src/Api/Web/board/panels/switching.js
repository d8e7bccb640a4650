import { bold, button, byId, h, setText, renderList, badge } from "../../shared/dom.js";
import { shortTime, withLocalTimes } from "../../shared/time.js";
import { joined, number } from "../../shared/words.js";
import { confirmClear, confirmPatrol } from "../actions/clearances.js";
import { confirmMove } from "../actions/switches.js";
import { blockSwitch, holderOf, liftTag, unblockSwitch } from "../actions/tags.js";
import { chanceText, moveVerb, tagText } from "../wording.js";
import { reference, references, row } from "./rows.js";

/** @import {Board} from "../board.js" */
/** @import {BlockedSwitch, HeldStep, Step, Trip} from "../types.js" */

/** From here on a risk is shown in red. It is half of that at which a closing is usually held. */
const NOTABLE_RISK = 0.05;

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
    !!step.urgent && badge("! Urgent", true),
    badge(step.by === "remote" ? "Remote" : `By ${step.by}`),
    step.restores > 0 && badge(`Restores ${number(step.restores)}`),
    step.interrupts > 0 && badge(`Interrupts ${number(step.interrupts)}`, true),
    step.risk !== undefined && badge(`Risk of unseen damage ${chanceText(step.risk)}`, step.risk >= NOTABLE_RISK),
    !step.checked && badge("Not checked by load flow", true),
  ];
  const buttons = [
    step.step === 1 && button("Confirm", () => confirmMove(board, about, open), { about, primary: true }),
    button("Block", () => blockSwitch(board, about), { about }),
  ];
  const note = joined(`${step.reason} Due ${shortTime(step.expected_at, board.recovery.now)}`, loadFlow(step));
  const made = row(heading, note, board.mayAct ? buttons : []);
  made.classList.toggle("urgent", !!step.urgent);
  return made;
}

/** @param {Board} board @param {HeldStep} held */
function heldRow(board, { component, open, restores, waits_for: awaited, crews, reason }) {
  const { selection } = board;
  const heading = [
    bold(`Held: ${moveVerb(open)} `),
    reference(selection, "job", component),
    restores > 0 && badge(`Would restore ${number(restores)}`),
  ];
  const whom = references(selection, awaited, (id) => (crews.includes(id) ? "crew" : "job"));
  const buttons = crews.map((crew) =>
    button(`${crew} is clear`, () => confirmClear(board, crew), { about: component }),
  );
  const made = row(heading, withLocalTimes(reason), board.mayAct ? buttons : []);
  made.querySelector("p")?.after(h("p", {}, "Waits for ", whom));
  made.className = "held";
  return made;
}

/** @param {Board} board @param {Trip} trip */
function tripRow(board, { component: about, since }) {
  const heading = [reference(board.selection, "job", about), badge("Tripped", true)];
  const note = `Since ${shortTime(since, board.recovery.now)}, with no known cause.`;
  const patrolled = button("Patrolled, nothing found", () => confirmPatrol(board, about), { about });
  return row(heading, note, board.mayAct ? [patrolled] : []);
}

/** @param {Board} board @param {BlockedSwitch} blocked */
function blockedRow(board, { component: about, tags }) {
  const heading = [reference(board.selection, "job", about), badge("Blocked", true)];
  const unblock = button("Unblock", () => unblockSwitch(board, about), { about });
  const made = row(heading, "", board.mayAct ? [unblock] : []);
  for (const each of tags) {
    const lift = button("Lift tag", () => liftTag(board, about, each), { about: `${about} ${holderOf(each)}` });
    const text = joined(tagText(each), shortTime(each.since, board.recovery.now));
    made.firstElementChild?.append(h("p", { className: "quiet" }, `${text} `, board.mayAct && lift));
  }
  return made;
}

/** @param {Board} board */
export function drawSwitching(board) {
  const { recovery, mayAct } = board;
  byId("switching-tab").hidden = !recovery.view.switching;
  document.body.classList.toggle("has-zones", !!recovery.view.switching);

  const { steps, held, trips, blocked } = recovery.switching;
  const largestFirst = [...held].sort((one, other) => other.restores - one.restores);
  const rows = [
    ...steps.map((shown) => ({ shown, mayAct, draw: () => stepRow(board, shown) })),
    ...largestFirst.map((shown) => ({ shown, mayAct, draw: () => heldRow(board, shown) })),
    ...trips.map((shown) => ({ shown, mayAct, draw: () => tripRow(board, shown) })),
    ...blocked.map((shown) => ({ shown, mayAct, draw: () => blockedRow(board, shown) })),
  ];
  setText(byId("step-count"), joined(number(steps.length), held.length > 0 && `${number(held.length)} held`));
  byId("step-count").classList.toggle(
    "bad",
    steps.some((step) => step.urgent),
  );
  renderList(byId("steps"), rows, ({ draw }) => draw());
}
