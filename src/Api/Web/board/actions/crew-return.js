/** Sends crews back to their jobs after an undo, as far as that can be done. The undo stands either way. */

import { count, few } from "../../shared/words.js";

/** @import {FieldEvent, RefusedEvent} from "../../shared/types.js" */
/** @import {Crew} from "../types.js" */
/** @import {Action} from "./action-runner.js" */

const MOST_NAMED = 3;

/** By the code of a pin's refusal. @type {Record<string, ((job: string | undefined) => string) | undefined>} */
const OBSTACLES = {
  unknown_crew: () => "it is not on the list",
  job_not_open: (job) => `${job} is no longer open`,
  job_blocked: (job) => `${job} is blocked`,
  crew_off_duty: () => "it is off duty",
  skill_missing: (job) => `it lacks the skill for ${job}`,
  other_crew_pinned: (job) => `another crew is pinned to ${job}`,
};

/**
 * Takes a pinned crew as far as it had come with its job. A pin that is taken off again leaves the crew there.
 * @param {Crew} was @returns {FieldEvent[]}
 */
function progressOf({ id: crew, component, status, accepted, pinned }) {
  const events = [
    accepted && { type: "assignment.accepted", crew, component },
    status === "working" && { type: "repair.started", crew, component },
    !pinned && { type: "assignment.unpinned", crew },
  ];
  return events.filter((event) => !!event);
}

/** The crews of one undo, each as it was before the action. */
export class CrewReturn {
  /** @type {Crew[]} */
  going = [];
  /** A sentence for each of the others. @type {string[]} */
  #staying = [];

  /** @param {Crew} was @param {string | null} obstacle What keeps it where it is. */
  add(was, obstacle) {
    if (obstacle) this.#staying.push(`${was.id} was not sent back, because ${obstacle}.`);
    else this.going.push(was);
  }

  /** They go with the undo's own events, so that no plan comes between. @returns {FieldEvent[]} */
  pins() {
    return this.going.map(({ id: crew, component }) => ({ type: "assignment.pinned", crew, component }));
  }

  /** Leaves the crews whose pins are refused. @param {RefusedEvent[]} refused @param {number} firstPin Its index. */
  leave(refused, firstPin) {
    const tried = this.going;
    this.going = [];
    tried.forEach((was, index) => {
      const refusal = refused.find((event) => event.index === firstPin + index && !event.changed);
      const obstacle = refusal && (OBSTACLES[refusal.code ?? ""]?.(was.component) ?? "the service refused it");
      this.add(was, obstacle ?? null);
    });
  }

  /**
   * It follows once the pins are stored: a start at a job that the crew did not get would clear it of its present line.
   * @returns {Pick<Action, "events" | "seen">}
   */
  progress() {
    const pins = this.going.map(({ id, component }) => [id, { pinned_to: component }]);
    return { events: this.going.flatMap(progressOf), seen: { crews: Object.fromEntries(pins) } };
  }

  /** What has come of the undo. A crew that stays is the news, and so comes at once. @param {string} done */
  outcome(done) {
    const unnamed = this.#staying.length - MOST_NAMED;
    const sentences = [
      this.#staying.length > 0 ? "Undone." : `Undone: ${done}`,
      ...this.#staying.slice(0, MOST_NAMED),
      unnamed > 0 && `Nor ${unnamed === 1 ? "was" : "were"} ${count(unnamed, "other crew")}.`,
      this.going.length > 0 && `Sent back: ${few(this.going.map((was) => `${was.id} to ${was.component}`))}.`,
    ];
    return sentences.filter(Boolean).join(" ");
  }

  /** Why no crew goes. */
  get obstacles() {
    return this.#staying.slice(0, MOST_NAMED).join(" ");
  }
}
