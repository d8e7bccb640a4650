import { UserError, post, Refusal, postEvents, routeOf } from "../../shared/api.js";
import { fill, h, quiet, renderList } from "../../shared/dom.js";
import { withLocalTimes } from "../../shared/time.js";
import { Warnings } from "../../shared/warnings.js";
import { number } from "../../shared/words.js";
import { ChangeList } from "./change-list.js";
import { withChanges } from "./conditions.js";

/** @import {Change, RefusedEvent, Stored} from "../../shared/types.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Action} from "./action-runner.js" */

/** @typedef {{changed: Change[], refusal: string | null, refused: RefusedEvent[], effects: string[]}} Preview */

const MOST_EFFECTS = 8;

/** Things are not as an action took them to be. Its submission shows how. */
export class Conflict extends UserError {
  constructor() {
    super("Not sent. Read what has changed.");
  }
}

/** An id is used if the reply to an earlier answer was lost. @param {RefusedEvent[]} refused */
function requireUnusedIds(refused) {
  if (refused.some((event) => event.is_id_used)) {
    throw new UserError("Your first answer was stored, without these changes. Go back, and amend it.");
  }
}

/** One action on its way to the service: what it will do, and what others have changed meanwhile. */
export class Submission {
  #effects = h("div", { className: "effects", role: "status" });
  /** @type {string[]} */
  #shown = [];
  /** A reply was lost. The preview would then take this action's own change for somebody else's. */
  #mayBeStored = false;
  #looks = 0;
  #warnings = new Warnings("Undo it all the same");
  #warningsBox = h("div", { className: "contents" });
  /** @type {string[]} */
  #warned = [];

  /** @param {LiveRecovery} recovery @param {string} id The same for each attempt, so that none takes effect twice. */
  constructor(recovery, id) {
    this.recovery = recovery;
    this.id = id;
    this.changes = new ChangeList(recovery);
    this.elements = [this.changes.element, this.#effects, this.#warningsBox];
  }

  /** Shows what it would do, while it is being filled in. @param {Action | null} action Null if there is none yet. */
  async look(action) {
    const look = ++this.#looks;
    const preview = action && !this.#mayBeStored ? await this.preview(action) : null;
    if (look === this.#looks && !this.#mayBeStored) this.#show(preview, action);
  }

  /** Throws a UserError unless the dispatcher has been shown all that it will do. @param {Action} action */
  async approve(action) {
    if (this.#mayBeStored) return;
    const known = this.#shown;
    const preview = await this.preview(action);
    this.#looks++;
    this.#show(preview, action);
    if (preview.changed.length > 0) throw new Conflict();
    if (preview.refusal) throw new UserError(withLocalTimes(preview.refusal));
    if (preview.effects.some((effect) => !known.includes(effect))) {
      throw new UserError("Not sent yet. Read what this will do, and send it again.");
    }
  }

  /** Throws a Conflict until these have been shown and ticked. @param {string[]} sentences */
  warn(sentences) {
    const isNew = sentences.some((sentence) => !this.#warned.includes(sentence));
    this.#warned = sentences;
    this.#warnings.show(sentences);
    fill(this.#warningsBox, sentences.length > 0 && this.#warnings.element);
    if (isNew) throw new Conflict();
    this.#warnings.requireConsent();
  }

  /** Has the dispatcher read all of this warning before sending? @param {string} warning */
  hasShown(warning) {
    const known = [...this.#shown.map(withLocalTimes), ...this.#warned];
    return known.reduce((rest, sentence) => rest.replace(sentence, ""), warning).trim() === "";
  }

  /** Was a reply lost, so that nobody knows what has been stored? */
  get isInDoubt() {
    return this.#mayBeStored;
  }

  /** What it would do. Nothing is stored. @param {Action} action @returns {Promise<Preview>} */
  preview(action) {
    return post(`${routeOf(this.recovery.status.id)}/preview`, this.#eventsOf(action));
  }

  /** @param {Action} action @returns {Promise<Stored>} */
  async send(action) {
    const wasInDoubt = this.#mayBeStored;
    this.#mayBeStored = true;
    try {
      const answer = await postEvents(this.recovery.status.id, this.#eventsOf(action));
      requireUnusedIds(answer.refused);
      return answer;
    } catch (error) {
      if (!(error instanceof Refusal) || error.status >= 500) throw error;
      this.#mayBeStored = wasInDoubt;
      requireUnusedIds(error.events);
      const changed = error.events.flatMap((event) => event.changed ?? []);
      this.changes.show(changed, action.isEditing);
      throw changed.length > 0 ? new Conflict() : error;
    }
  }

  /** A condition that fails on the first event stops them all. @param {Action} action */
  #eventsOf({ events, seen }) {
    const condition = seen && { if_unchanged: withChanges(seen, this.changes.accepted) };
    return events.map((event, index) => ({
      source: "board",
      ...event,
      id: `${this.id}-${index}`,
      ...(index === 0 && condition),
    }));
  }

  /** @param {Preview | null} preview @param {Action | null} action */
  #show(preview, action) {
    this.changes.show(preview?.changed ?? [], action?.isEditing);
    this.#shown = preview?.effects ?? [];
    const more = this.#shown.length - MOST_EFFECTS;
    renderList(this.#effects, this.#shown.length > 0 ? [this.#shown] : [], (effects) =>
      h(
        "div",
        {},
        ...effects.slice(0, MOST_EFFECTS).map((effect) => h("p", {}, withLocalTimes(effect))),
        more > 0 && quiet(`There are ${number(more)} more of these.`),
      ),
    );
  }
}
