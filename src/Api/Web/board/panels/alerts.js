import { button, byId, h, setText, renderList } from "../../shared/dom.js";
import { HOUR_MS, withLocalTimes } from "../../shared/time.js";
import { count, joined, number, duration } from "../../shared/words.js";
import { canDismiss, dismiss, dismissAll, remediesFor, STEPS_WAITING } from "../actions/alerts.js";
import { VirtualList } from "../lists/virtual-list.js";
import { sorted } from "../lists/sorting.js";
import { showNote } from "../note.js";
import { moveVerb, sentenceCase } from "../wording.js";

/** @import {Board} from "../board.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {AlertRow} from "../types.js" */

/** @typedef {AlertRow & {id: string, standsFor?: AlertRow[]}} Row */

const ROW_HEIGHT = 62;

/** The steps that wait come before all else that is routine. */
const ORDER = ["life", "safety", STEPS_WAITING, "routine", "hint"];

/** @param {AlertRow} alert */
export const isOfSafety = ({ severity }) => severity === "life" || severity === "safety";

/** With no crew at all, every job has the same alert. @param {Row[]} rows @returns {Row[]} */
function withOneForNoCrews(rows) {
  const same = rows.filter((alert) => alert.kind === "no_crew");
  if (same.length < 2) return rows;
  const text = `There are no crews for ${count(same.length, "job")}.`;
  const forAll = { ...same[0], id: "no crews", component: undefined, text, standsFor: same };
  return [forAll, ...rows.filter(({ kind }) => kind !== "no_crew")];
}

/** Steps need a person long before the service finds one overdue. @param {LiveRecovery} recovery @returns {Row[]} */
function waitingSteps({ view, switching: { steps } }) {
  const isOverdue = Object.values(view.alerts).some((alert) => alert.kind === "switching_overdue");
  if (steps.length === 0 || isOverdue) return [];
  const [{ component, open, expected_at: since }] = steps;
  const text = `${count(steps.length, "switching step")} to confirm. Next: ${moveVerb(open)} ${component}.`;
  return [{ id: STEPS_WAITING, kind: STEPS_WAITING, severity: "routine", component, since, text }];
}

/** @param {AlertRow} alert */
const tier = ({ kind, severity }) => ORDER.indexOf(kind === STEPS_WAITING ? kind : severity);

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
    byId("dismiss-all").onclick = () => dismissAll(board, this.#kinds.value);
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

  /** @param {Row} row */
  #isBeingDismissed(row) {
    const dismissals = this.board.actions.held.filter(({ type }) => type === "alert.dismissed");
    return (row.standsFor ?? [row]).every((alert) =>
      dismissals.some(
        ({ kind, component, crew }) => kind === alert.kind && component === alert.component && crew === alert.crew,
      ),
    );
  }

  /** The row was drawn a moment ago. @param {AlertRow} alert @param {string} label */
  #runRemedy(alert, label) {
    const remedy = remediesFor(this.board, alert).find((each) => each.label === label);
    if (remedy) remedy.run();
    else showNote(`“${label}” no longer applies to that alert.`);
  }

  /** @param {AlertRow[]} all */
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
      const buttons = [
        ...remedies.map((label) => button(label, () => this.#runRemedy(alert, label), { about })),
        board.mayAct && canDismiss(alert) && button("Dismiss", () => dismiss(board, alert, alert.standsFor), { about }),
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

  /** @param {AlertRow} alert */
  #select({ component, into, crew }) {
    if (component) this.board.selection.set("job", into ? [component, into] : [component]);
    else if (crew) this.board.selection.set("crew", [crew]);
  }
}
