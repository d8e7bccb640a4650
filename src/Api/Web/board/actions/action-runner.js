import { explain, UserError, newId } from "../../shared/api.js";
import { latestOf, timeOfTap } from "../../shared/clock.js";
import { answersOf, ask, keepCurrent } from "../../shared/dialog.js";
import { byId, setText } from "../../shared/dom.js";
import { withLocalTimes } from "../../shared/time.js";
import { showNote } from "../note.js";
import { Refresher } from "../refresher.js";
import { Conflict, Submission } from "./submission.js";
import { Undoable } from "./undo.js";

/** @import {Answers, Question} from "../../shared/dialog.js" */
/** @import {Alert, Condition, FieldEvent, Stored} from "../../shared/types.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {ChangeList} from "./change-list.js" */
/** @import {Reversal} from "./undo.js" */

/**
 * @typedef {object} Action
 * @property {string} done What the status line says afterwards.
 * @property {FieldEvent[]} events
 * @property {Condition} [seen] What it relies on. It is not stored over a change to that, and neither is its undo.
 * @property {boolean} [isEditing] The dialog's fields have the names of the values that were seen.
 * @property {FieldEvent[] | (() => FieldEvent[])} [undo] The events that take it back. An action with none is held for
 *   a moment instead.
 * @property {() => Promise<string[]>} [warningsOfUndo] With any, the undo needs a tick.
 * @property {() => Alert[]} [raisedByUndo] The alerts that tell of no real event, and are dismissed after it.
 * @property {() => HTMLDialogElement | undefined} [askInsteadOfUndo] Opens a dialog where an undo needs an answer.
 *
 * @typedef {(answers: Answers, changes: ChangeList) => Action | Promise<Action>} ActionOf
 */

const HOLD_MS = 4000;

/** Later than this, others may have built on the action, so undoing it is asked twice. */
const FRESH_MS = 60_000;

/** The next form must begin from what was stored. A board that is far behind does not hold it up for longer. */
const WAIT_FOR_VIEW_MS = 2000;

const PREVIEW_EVERY_MS = 1000;
const MOST_WARNINGS = 8;

/** The answers would leave everything as it is. */
export class NothingChanged extends UserError {
  constructor() {
    super("Nothing is changed.");
  }
}

/** @param {unknown} error @param {Submission} submission */
function failureOf(error, submission) {
  if (submission.isInDoubt) return "Not known to be stored";
  return error instanceof Conflict ? "Not sent yet" : "Not stored";
}

/** @param {Action} action @param {Stored} answer */
function showRefusedPart({ done }, { refused }) {
  if (refused.length === 0) return;
  const causes = [...new Set(refused.map(({ cause }) => withLocalTimes(cause)))].slice(0, MOST_WARNINGS);
  ask({ title: `Stored in part: ${done}`, text: ["All is stored but for this.", ...causes].join("\n") });
}

/** Sends what a dispatcher does, says what came of it in the status line, and can undo the last of it. */
export class ActionRunner {
  /** @type {Undoable | null} */
  #last = null;
  /** @type {{action: Action, submission: Submission, timer: number} | null} */
  #held = null;
  /** @type {string | undefined} */
  #lastTap;

  /** @param {LiveRecovery} recovery @param {() => void} onChange */
  constructor(recovery, onChange) {
    this.recovery = recovery;
    this.onChange = onChange;
    byId("undo").onclick = () => this.undo();
    document.addEventListener("visibilitychange", () => document.hidden && this.#release());
  }

  /** The events that wait to be sent. */
  get held() {
    return this.#held?.action.events ?? [];
  }

  /** Asks first. @param {Question} question @param {ActionOf} actionOf */
  confirm(question, actionOf) {
    return this.#ask(question, actionOf, new Submission(this.recovery, newId()));
  }

  /**
   * Asks first, and shows what the answers would do while they are given.
   * @param {Question} question @param {ActionOf} actionOf It is called at any time, so it must change nothing.
   */
  confirmWithPreview(question, actionOf) {
    const submission = new Submission(this.recovery, newId());
    const dialog = this.#ask(question, actionOf, submission);
    const actionSoFar = async () => actionOf(answersOf(dialog), submission.changes);

    // What is wrong with the answers, or with the service, is said when the dialog is answered.
    const refresher = new Refresher(PREVIEW_EVERY_MS, async () => {
      if (dialog.open) await submission.look(await actionSoFar().catch(() => null)).catch(() => {});
    });
    keepCurrent(dialog, () => refresher.ask(String(this.recovery.status.epoch)));
    dialog.addEventListener("input", () => refresher.ask(String(this.recovery.status.epoch), true));
    return dialog;
  }

  /** Without asking. @param {Action} action */
  run(action) {
    const submission = new Submission(this.recovery, newId());
    return this.#tryOrAsk(action.done, submission, () => this.#perform(action, submission));
  }

  undo() {
    if (this.#held) {
      clearTimeout(this.#held.timer);
      const { done } = this.#held.action;
      this.#held = null;
      this.#say(`Undone: ${done}`);
      return;
    }

    const last = this.#last;
    if (!last) return showNote("There is nothing to undo.");
    if (last.action.askInsteadOfUndo?.()) return;
    const submission = new Submission(this.recovery, newId());
    const attempt = this.#undoing(last, submission);
    if (Date.now() - last.at <= FRESH_MS) {
      void this.#tryOrAsk(`Undo: ${last.action.done}`, submission, attempt);
      return;
    }
    const text = `${last.action.done} That was a while ago, and things may have moved on.`;
    this.#askAgain({ title: "Undo this?", text, verb: "Undo" }, submission, attempt);
  }

  /** @param {Question} question @param {ActionOf} actionOf @param {Submission} submission */
  #ask(question, actionOf, submission) {
    /** @returns {Promise<void>} */
    const answer = async () => {
      submission.changes.accept();
      try {
        const action = await actionOf(answersOf(dialog), submission.changes);
        await submission.approve(action);
        await this.#perform(action, submission);
      } catch (error) {
        if (error instanceof Conflict && submission.changes.isAgreed) return answer();
        if (!(error instanceof NothingChanged) || submission.changes.accepted.length === 0) throw error;
        this.#last = null;
        this.#say("Their change stands. Nothing was sent.");
      }
    };
    const dialog = ask({ ...question, foot: [...(question.foot ?? []), ...submission.elements] }, answer);
    return dialog;
  }

  /** @param {Undoable} last @param {Submission} submission */
  #undoing(last, submission) {
    /** The same events are sent again after a lost reply. @type {Reversal | null} */
    let reversal = null;
    return async () => {
      this.#last = null;
      try {
        if (!reversal) submission.warn((await last.action.warningsOfUndo?.()) ?? []);
        reversal ??= await last.reversal(submission);
        if (reversal.action.events.length === 0) return this.#say(`Nothing was undone. ${reversal.crews.obstacles}`);
        const { action, answer } = await last.carryOut(reversal, submission, (...what) => this.#send(...what));
        this.#sayOutcome(action, answer);
      } catch (error) {
        reversal = submission.isInDoubt ? reversal : null;
        this.#last ??= last;
        throw error;
      }
    };
  }

  /**
   * Dated by the click, what is held loses to what happens while it waits. It is later than the one held before it,
   * even if event time stands still: a crew is clear only by a report that is later than its start.
   * @param {Action} action
   */
  #dated(action) {
    const { aheadMs, status } = this.recovery;
    const known = { aheadMs, eventTime: status.as_of, lastTap: latestOf(status.as_of, this.#lastTap) };
    const time = timeOfTap(known, status.clock);
    this.#lastTap = time;
    return { ...action, isEditing: false, events: action.events.map((event) => ({ ...event, time })) };
  }

  /** @param {Action} action @param {Submission} submission */
  async #perform(action, submission) {
    await this.#release();
    if (!action.undo) {
      this.#held = { action: this.#dated(action), submission, timer: setTimeout(() => this.#release(), HOLD_MS) };
      this.#last = null;
      this.#say(`${action.done} Sending in a moment…`);
      return;
    }

    const crewsBefore = [...this.recovery.crews.values()];
    const answer = await this.#send(action, submission);
    const didNothing = answer.without_effect === action.events.length;

    // The opposite of an event that was refused would undo something else.
    const canUndo = !didNothing && answer.refused.length === 0;
    this.#last = canUndo ? new Undoable(this.recovery, action, crewsBefore, answer) : null;
    this.#sayOutcome(action, answer);
  }

  async #release() {
    if (!this.#held) return;
    const { action, submission, timer } = this.#held;
    clearTimeout(timer);
    this.#held = null;
    await this.#tryOrAsk(action.done, submission, async () => {
      const answer = await this.#send(action, submission);
      if (!this.#last && !this.#held) this.#say(this.#outcomeOf(action, answer));
      showRefusedPart(action, answer);
    });
  }

  /** @param {string} what @param {Submission} submission @param {() => Promise<void>} attempt */
  async #tryOrAsk(what, submission, attempt) {
    try {
      await attempt();
    } catch (error) {
      const title = `${failureOf(error, submission)}: ${what}`;
      const question = error instanceof Conflict ? { verb: "Send it" } : { text: explain(error), verb: "Try again" };
      this.#say(title);
      this.#askAgain({ title, ...question }, submission, attempt);
    }
  }

  /** @param {Question} question @param {Submission} submission @param {() => Promise<void>} attempt */
  #askAgain(question, submission, attempt) {
    ask({ ...question, foot: submission.elements }, () => {
      submission.changes.accept();
      return attempt();
    });
  }

  /** @param {Action} action @param {Submission} submission */
  async #send(action, submission) {
    const answer = await submission.send(action);
    await this.recovery.until((status) => status.epoch >= answer.epoch, WAIT_FOR_VIEW_MS);
    const news = [...new Set(answer.warnings.map(withLocalTimes))].filter((warning) => !submission.hasShown(warning));
    const text = news.slice(0, MOST_WARNINGS).join("\n");
    if (text) ask({ title: "Stored, with a warning", text });
    return answer;
  }

  /** @param {Action} action @param {Stored} answer */
  #sayOutcome(action, answer) {
    this.#say(this.#outcomeOf(action, answer));
    showRefusedPart(action, answer);
  }

  /** @param {Action} action @param {Stored} answer */
  #outcomeOf({ done, events }, { without_effect: idle = 0, warnings: [why = ""], refused }) {
    if (refused.length > 0) return withLocalTimes(`Only in part: ${done} ${refused[0].cause}`);
    if (idle === 0) return done;
    return withLocalTimes(
      idle < events.length ? `Only in part: ${done} ${why}` : `Stored, but it had no effect. ${why}`,
    );
  }

  /** @param {string} text */
  #say(text) {
    setText(byId("last-action"), text);
    showNote("");
    byId("undo").hidden = !this.#last && !this.#held;
    this.onChange();
  }
}
