/** Takes an action back, and with it what the plan that followed did to crews. */

import { postEvents } from "../../shared/api.js";
import { few } from "../../shared/words.js";
import { UNDO } from "../wording.js";
import { allOf, crewsSeen } from "./conditions.js";

/** @import {FieldEvent, Stored} from "../../shared/types.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Crew} from "../types.js" */
/** @import {Action} from "./action-runner.js" */

const WAIT_FOR_PLAN_MS = 5000;

/**
 * The events that put a crew back on the job that it held, as far as it had come with it. A pin that is taken off again
 * leaves the crew there.
 * @param {Crew} crew @returns {FieldEvent[]}
 */
function backToJob({ id: crew, component, status, accepted, pinned }) {
  const events = [
    { type: "assignment.pinned", crew, component },
    accepted && { type: "assignment.accepted", crew, component },
    status === "working" && { type: "repair.started", crew, component },
    !pinned && { type: "assignment.unpinned", crew },
  ];
  return events.filter((event) => !!event);
}

/** @param {Crew} crew */
const holdsJob = ({ component, open, status }) =>
  component !== undefined && open === undefined && status !== "off_duty";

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

    // One that cannot go back even now was moved by some other report that the same plan followed.
    this.#moved = planned.then(() => crewsBefore.filter((was) => this.#isAway(was) && this.#canGoBack(was)));
  }

  /** It holds only while what the action has left is unchanged. @returns {Promise<Action>} */
  async opposite() {
    const away = (await this.#moved).filter((was) => this.#isAway(was));
    const back = away.filter((was) => this.#canGoBack(was));
    const staying = away.filter((was) => !back.includes(was)).map((was) => `${was.id} to ${was.component}`);
    const asTheyAre = back.flatMap((was) => this.recovery.crews.get(was.id) ?? []);
    const sentences = [
      `Undone: ${this.action.done}`,
      back.length > 0 && `Sent back: ${few(back.map((was) => `${was.id} to ${was.component}`))}.`,
      staying.length > 0 && `Not sent back, since things have moved on: ${few(staying)}.`,
    ];
    const { undo = [] } = this.action;
    const events = [...(Array.isArray(undo) ? undo : undo()), ...back.flatMap(backToJob)];
    return {
      done: sentences.filter(Boolean).join(" "),
      events: events.map((event) => ({ ...event, source: UNDO })),
      seen: allOf(crewsSeen(asTheyAre, ["available", "pinned_to", "working_at"]), this.values),
    };
  }

  /** Once the undo is stored. One that stays for want of a connection can be dismissed by hand. */
  async dismissFalseAlerts() {
    const alerts = this.action.raisedByUndo?.() ?? [];
    const events = alerts.map(({ kind, component }) => ({ type: "alert.dismissed", kind, component, source: UNDO }));
    if (events.length > 0) await postEvents(this.recovery.status.id, events).catch(() => {});
  }

  /** @param {Crew} was */
  #isAway(was) {
    return holdsJob(was) && this.recovery.crews.get(was.id)?.component !== was.component;
  }

  /** @param {string} type @param {"crew" | "component"} field @param {string | undefined} id */
  #did(type, field, id) {
    return this.action.events.some((event) => event.type === type && event[field] === id);
  }

  /** Only the action itself may stand in the way. @param {Crew} was */
  #canGoBack(was) {
    const crew = this.recovery.crews.get(was.id);
    const isOffDuty = (!crew || crew.status === "off_duty") && !this.#did("crew.unavailable", "crew", was.id);
    const hasDeclined = crew?.declined?.[String(was.component)] && !this.#did("assignment.declined", "crew", was.id);
    return !isOffDuty && !hasDeclined && !(crew && this.#isBound(crew)) && this.#hasRoom(String(was.component));
  }

  /** Is it at work, or pinned by somebody else? @param {Crew} crew */
  #isBound({ id, status, pinned, component }) {
    const isOwnPin =
      this.#did("assignment.pinned", "crew", id) && this.#did("assignment.pinned", "component", component);
    return status === "working" || (!!pinned && !isOwnPin);
  }

  /** @param {string} id */
  #hasRoom(id) {
    const job = this.recovery.jobs.get(id);
    if (!job)
      return ["repair.completed", "job.cancelled", "job.merged"].some((type) => this.#did(type, "component", id));
    if (job.blocked_by !== undefined) return this.#did("repair.blocked", "component", id);
    return job.crews.filter((crew) => this.#isBound(crew)).length < (job.crews_needed ?? 1);
  }
}
