/** Takes an action back, and with it what the plan that followed did to crews. */

import { explain, newId, postEvents } from "../../shared/api.js";
import { few } from "../../shared/words.js";
import { isOnJob, UNDO } from "../wording.js";
import { allOf, crewsSeen } from "./conditions.js";
import { CrewReturn } from "./crew-return.js";
import { Conflict, Submission } from "./submission.js";

/** @import {FieldEvent, Stored} from "../../shared/types.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Crew} from "../types.js" */
/** @import {Action} from "./action-runner.js" */

/**
 * @typedef {{events: FieldEvent[], crews: CrewReturn, action: Action}} Reversal The action has those events, which are
 *   the undo's own, and then the crews' pins.
 * @typedef {(action: Action, submission: Submission) => Promise<Stored>} Send
 */

const WAIT_FOR_PLAN_MS = 5000;

/** @param {Crew} crew */
const holdsJob = (crew) => isOnJob(crew) && crew.status !== "off_duty";

/** @param {FieldEvent[]} events */
const markedAsUndo = (events) => events.map((event) => ({ ...event, source: UNDO }));

/** An action that has been stored. */
export class Undoable {
  at = Date.now();
  /** The crews that it has taken off their jobs, as they were before. @type {Promise<Crew[]>} */
  #moved;

  /** @param {LiveRecovery} recovery @param {Action} action @param {Crew[]} crewsBefore @param {Stored} answer */
  constructor(recovery, action, crewsBefore, answer) {
    this.recovery = recovery;
    this.action = action;
    this.values = answer.values ?? {};
    const planned = recovery.until((status) => (status.plan_epoch ?? 0) >= answer.epoch, WAIT_FOR_PLAN_MS);

    // Unless the action pinned it, one that must be left alone even now was moved by some other report.
    /** @param {Crew} was */
    const isMovedByAction = (was) => this.#did("assignment.pinned", "crew", was.id) || !this.#whyLeftAlone(was);
    this.#moved = planned.then(() => crewsBefore.filter((was) => this.#isAway(was) && isMovedByAction(was)));
  }

  /**
   * It holds only while what the action has left is unchanged. The service says which crews can go back.
   * @param {Submission} submission @returns {Promise<Reversal>}
   */
  async reversal(submission) {
    const crews = new CrewReturn();
    const away = (await this.#moved).filter((was) => this.#isAway(was));
    away.forEach((was) => crews.add(was, this.#whyLeftAlone(was)));
    const { undo = [] } = this.action;
    const events = Array.isArray(undo) ? undo : undo();
    if (crews.going.length > 0) {
      const preview = await submission.preview({ ...this.#actionOf(events, crews), seen: undefined });
      crews.leave(preview.refused, events.length);
    }
    return { events, crews, action: this.#actionOf(events, crews) };
  }

  /**
   * Throws only if the undo itself is not known to be stored.
   * @param {Reversal} reversal @param {Submission} submission @param {Send} send
   * @returns {Promise<{action: Action, answer: Stored}>} Of the answer's refusals, only those of the undo itself.
   */
  async carryOut({ events, crews, action }, submission, send) {
    const answer = await send(action, submission);
    crews.leave(answer.refused, events.length);
    const trouble = await this.#restoreProgress(crews, send);
    await this.#dismissFalseAlerts();
    return {
      action: { ...action, done: `${crews.outcome(this.action.done)} ${trouble}`.trim() },
      answer: { ...answer, refused: answer.refused.filter(({ index }) => index < events.length) },
    };
  }

  /** @param {FieldEvent[]} events @param {CrewReturn} crews @returns {Action} */
  #actionOf(events, crews) {
    const asTheyAre = crews.going.flatMap((was) => this.recovery.crews.get(was.id) ?? []);
    return {
      done: "Undone.",
      events: markedAsUndo([...events, ...crews.pins()]),
      seen: allOf(crewsSeen(asTheyAre, ["available", "pinned_to", "working_at"]), this.values),
    };
  }

  /** @param {CrewReturn} crews @param {Send} send @returns {Promise<string>} What went wrong, if anything did. */
  async #restoreProgress(crews, send) {
    const { events, seen } = crews.progress();
    if (events.length === 0) return "";
    try {
      await send({ done: "Undone.", events: markedAsUndo(events), seen }, new Submission(this.recovery, newId()));
      return "";
    } catch (error) {
      const cause = error instanceof Conflict ? "Somebody has changed a pin meanwhile." : explain(error);
      return `Check ${few(crews.going.map((was) => was.id))}, which may still be pinned. ${cause}`;
    }
  }

  /** One that stays for want of a connection can be dismissed by hand. */
  async #dismissFalseAlerts() {
    const alerts = this.action.raisedByUndo?.() ?? [];
    const events = alerts.map(({ kind, component }) => ({ type: "alert.dismissed", kind, component }));
    if (events.length > 0) await postEvents(this.recovery.status.id, markedAsUndo(events)).catch(() => {});
  }

  /** @param {Crew} was */
  #isAway(was) {
    const now = this.recovery.crews.get(was.id);
    return holdsJob(was) && (now?.component !== was.component || !!now?.task);
  }

  /** @param {string} type @param {"crew" | "component"} field @param {string | undefined} id */
  #did(type, field, id) {
    return this.action.events.some((event) => event.type === type && event[field] === id);
  }

  /**
   * A pin would override what others have done since, which an undo must not. Null if nothing is in the way.
   * @param {Crew} was
   */
  #whyLeftAlone({ id, component = "" }) {
    const crew = this.recovery.crews.get(id);
    const job = this.recovery.jobs.get(component);
    const bound = job?.crews.filter((other) => this.#isBound(other)) ?? [];
    if (crew?.declined?.[component] !== undefined && !this.#did("assignment.declined", "crew", id)) {
      return `it has declined ${component}`;
    }
    if (crew && this.#isBound(crew)) {
      return `it is ${crew.status === "working" ? "on site at" : "pinned to"} ${crew.component}`;
    }
    return bound.length >= (job?.crews_needed ?? 1) ? `${bound[0].id} has ${component} now` : null;
  }

  /** Is it at work, or pinned by somebody else? @param {Crew} crew */
  #isBound({ id, status, pinned, component }) {
    const isOwnPin =
      this.#did("assignment.pinned", "crew", id) && this.#did("assignment.pinned", "component", component);
    return status === "working" || (!!pinned && !isOwnPin);
  }
}
