import { button, byId, h, setText, renderList } from "../../shared/dom.js";
import { HOUR_MS, withLocalTimes } from "../../shared/time.js";
import { count, joined, number, duration } from "../../shared/words.js";
import { canDismiss, dismiss, dismissAll, OF_THE_LINE, remediesFor, STEPS_WAITING } from "../actions/alerts.js";
import { VirtualList } from "../lists/virtual-list.js";
import { sorted } from "../lists/sorting.js";
import { moveVerb, sentenceCase } from "../wording.js";

/** @import {Alert} from "../../shared/types.js" */
/** @import {Board} from "../board.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */

/** @typedef {Alert & {id: string}} Row */

const ROW_HEIGHT = 62;

/** Somebody may be touching a live line. */
const OF_LIFE = ["crew_on_live_line", "live_wire_down", "closed_onto_fault"];

const OF_SAFETY = [...OF_THE_LINE, "loop_closed", "limit_broken", "urgent_without_crew"];

/** A real storm has hundreds of these, and they must not bury the rest. */
export const DUPLICATE = "possible_duplicate";

/** @param {Alert} alert */
export const isOfSafety = (alert) => OF_SAFETY.includes(alert.kind);

/** With no crew at all, every job has the same alert. @param {Row[]} rows @returns {Row[]} */
function withOneForNoCrews(rows) {
  const same = rows.filter((alert) => alert.kind === "no_crew");
  if (same.length < 2) return rows;
  const text = `There are no crews for ${count(same.length, "job")}.`;
  return [{ ...same[0], id: "no crews", component: undefined, text }, ...rows.filter(({ kind }) => kind !== "no_crew")];
}

/** Steps need a person long before the service finds one overdue. @param {LiveRecovery} recovery @returns {Row[]} */
function waitingSteps({ view, switching: { steps } }) {
  const isOverdue = Object.values(view.alerts).some((alert) => alert.kind === "switching_overdue");
  if (steps.length === 0 || isOverdue) return [];
  const [{ component, open, expected_at: since }] = steps;
  const text = `${count(steps.length, "switching step")} to confirm. Next: ${moveVerb(open)} ${component}.`;
  return [{ id: STEPS_WAITING, kind: STEPS_WAITING, component, since, text }];
}

/** @param {Alert} alert */
function tier(alert) {
  if (OF_LIFE.includes(alert.kind)) return 0;
  if (isOfSafety(alert)) return 1;
  if (alert.kind === STEPS_WAITING) return 2;
  return alert.kind === DUPLICATE ? 4 : 3;
}

/** The gravest first, and among equals the oldest. @param {LiveRecovery} recovery @returns {Row[]} */
export function alertsInOrder(recovery) {
  const raised = Object.entries(recovery.view.alerts).map(([id, alert]) => ({ ...alert, id }));
  const rows = [...raised, ...waitingSteps(recovery)];
  return sorted(recovery.crews.size === 0 ? withOneForNoCrews(rows) : rows, (alert) => `${tier(alert)} ${alert.since}`);
}

/** What needs a person now. */
export class AlertList {
  #kinds = /** @type {HTMLSelectElement} */ (byId("alert-kind"));

  /** @param {Board} board */
  constructor(board) {
    this.board = board;
    /** @type {VirtualList<Row>} */
    this.list = new VirtualList(byId("alert-scroller"), byId("alerts"), ROW_HEIGHT, (rows) => this.#drawRows(rows));
    this.#kinds.onchange = () => this.draw(true);
    byId("dismiss-all").onclick = () => dismissAll(board, this.#kinds.value, this.list.rows.length);
  }

  focus() {
    this.list.scrollTo(0);
    (byId("alerts").querySelector(".buttons")?.querySelector("button") ?? byId("alert-scroller")).focus();
  }

  /** @param {boolean} [isAsked] */
  draw(isAsked) {
    const all = alertsInOrder(this.board.recovery).filter((alert) => !this.#isBeingDismissed(alert));
    const ofSafety = all.filter(isOfSafety).length;
    setText(byId("alert-count"), joined(number(all.length), ofSafety > 0 && `${number(ofSafety)} on safety`));
    byId("alert-count").classList.toggle("bad", ofSafety > 0);
    this.#drawKinds(all);

    // No filter hides an alert on safety.
    const kind = this.#kinds.value;
    this.list.set(
      all.filter((alert) => !kind || alert.kind === kind || isOfSafety(alert)),
      isAsked,
    );
    byId("dismiss-all").hidden = !kind || !this.board.mayAct;
  }

  /** @param {Alert} alert */
  #isBeingDismissed(alert) {
    const matches = (/** @type {unknown} */ given, /** @type {unknown} */ own) => given === undefined || given === own;
    return this.board.actions.held.some(
      ({ type, kind, component, crew }) =>
        type === "alert.dismissed" &&
        kind === alert.kind &&
        matches(component, alert.component) &&
        matches(crew, alert.crew),
    );
  }

  /** @param {Alert[]} all */
  #drawKinds(all) {
    const chosen = this.#kinds.value;
    const kinds = [
      "",
      ...new Set(all.filter((alert) => !isOfSafety(alert) && canDismiss(alert)).map((alert) => alert.kind)),
    ];
    renderList(this.#kinds, kinds, (value) => h("option", { value }, sentenceCase(value || "all kinds")));
    this.#kinds.value = kinds.includes(chosen) ? chosen : "";
  }

  /** @param {Row[]} rows */
  #drawRows(rows) {
    const { board } = this;
    const models = rows.map((alert) => ({
      alert,
      age: duration((board.recovery.now - Date.parse(alert.since)) / HOUR_MS),
      isGone: this.list.gone.has(alert.id),
      remedies: board.mayAct ? remediesFor(board, alert).map(({ label }) => label) : [],
    }));
    renderList(byId("alerts"), models, ({ alert, age, isGone, remedies }) => {
      const about = [alert.kind.replaceAll("_", " "), alert.component, alert.crew].filter(Boolean).join(" ");
      const text = withLocalTimes(alert.text);
      const present = (/** @type {string} */ label) => remediesFor(board, alert).find((each) => each.label === label);
      const buttons = [
        ...remedies.map((label) => button(label, () => present(label)?.run(), { about })),
        board.mayAct && canDismiss(alert) && button("Dismiss", () => dismiss(board, alert), { about }),
      ];
      return h(
        "li",
        { className: isGone ? "gone" : isOfSafety(alert) ? "urgent" : "" },
        h("span", { className: "age quiet" }, age),
        h("button", { className: "text", title: text, onclick: () => this.#select(alert) }, h("span", {}, text)),
        h("div", { className: "buttons" }, ...(isGone ? [] : buttons)),
      );
    });
  }

  /** @param {Alert} alert */
  #select({ component, into, crew }) {
    if (component) this.board.selection.set("job", into ? [component, into] : [component]);
    else if (crew) this.board.selection.set("crew", [crew]);
  }
}
