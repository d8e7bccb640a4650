import { newId, Refusal, postEvents } from "../shared/api.js";
import { token } from "../shared/tokens.js";

/** @import {FieldEvent} from "../shared/types.js" */

/**
 * @typedef {object} QueuedReport
 * @property {string} key
 * @property {number} madeAt
 * @property {FieldEvent} event
 * @property {string} [link] Tells which link it was tapped under.
 * @property {number} [heldUntil] Until then it can be undone.
 * @property {string} [refused] Why it was not stored.
 * @property {string} [code] That of the refusal, if it has one.
 * @property {string} [warning] It was stored, but did not do all that was meant.
 */

/** These refuse no report for good. Any other 4xx will be the same tomorrow. */
const PASSING = [401, 408, 429];

const UNDO_MS = 6000;
const RETRY_MS = 3000;

const PREFIX = "recovery.report ";

/** In place of a link that the service has turned down. */
const ENDED_LINK = "ended";

/** The end of a token's signature tells it from any other, and opens nothing. */
const currentLink = () => token()?.slice(-12) ?? "";

/** @param {QueuedReport} queued */
const isUnanswered = (queued) => !queued.refused && !queued.warning;

/**
 * It was tapped under an earlier link, perhaps by whoever found the phone. It waits for a yes.
 * @param {QueuedReport} queued
 */
export const isInDoubt = (queued) => isUnanswered(queued) && queued.link !== undefined && queued.link !== currentLink();

/** It goes as soon as it can. @param {QueuedReport} queued */
export const isUnsent = (queued) => isUnanswered(queued) && !isInDoubt(queued);

/** @param {QueuedReport} queued */
export const isHeld = (queued) => (queued.heldUntil ?? 0) > Date.now();

/** The oldest first. @param {string} prefix @returns {QueuedReport[]} */
const queuedUnder = (prefix) =>
  Object.keys(localStorage)
    .filter((key) => key.startsWith(prefix))
    .map((key) => /** @type {QueuedReport} */ (JSON.parse(localStorage.getItem(key) ?? "")))
    .sort((one, other) => one.madeAt - other.madeAt);

/** Once the link has ended: drops the reports that are stored, and puts in doubt and gives those that wait. */
export function doubtQueuedReports() {
  const all = queuedUnder(PREFIX);
  all.filter((queued) => queued.warning).forEach((queued) => localStorage.removeItem(queued.key));
  const waiting = all.filter(isUnanswered);
  for (const queued of waiting) {
    localStorage.setItem(queued.key, JSON.stringify({ ...queued, link: ENDED_LINK, heldUntil: undefined }));
  }
  return waiting;
}

/**
 * Reports wait on the phone until the service has stored them. Each has its id and time from the moment of the tap, so
 * one that is sent twice takes effect once. Each has its own key, so two tabs cannot overwrite one another's.
 */
export class Outbox {
  #isSending = false;

  /** @param {string} recovery @param {string} crew @param {(sent?: FieldEvent) => void} onChange */
  constructor(recovery, crew, onChange) {
    this.recovery = recovery;
    this.prefix = `${PREFIX}${JSON.stringify([recovery, crew])} `;
    this.onChange = onChange;
    setInterval(() => this.send(), RETRY_MS);
    addEventListener("online", () => this.send());
    addEventListener("storage", () => onChange());

    // A phone that goes into a pocket runs no timers.
    document.addEventListener("visibilitychange", () => document.hidden && this.#release());
  }

  /** The oldest first. @returns {QueuedReport[]} */
  all() {
    return queuedUnder(this.prefix);
  }

  /** Only the latest report can be undone. @param {FieldEvent} event */
  add(event) {
    this.#release();
    const id = newId();
    const madeAt = Math.max(Date.now(), ...this.all().map((queued) => queued.madeAt + 1));
    const heldUntil = Date.now() + UNDO_MS;
    const link = currentLink();
    this.#keep({ key: this.prefix + id, madeAt, link, heldUntil, event: { ...event, id, source: "crew-page" } });
    setTimeout(() => this.#release(this.prefix + id), UNDO_MS);
  }

  /** @param {string} key */
  undo(key) {
    if (this.all().some((queued) => queued.key === key && isHeld(queued))) this.remove(key);
  }

  /**
   * A refused report keeps its time, unless a wrong clock had put that in the future.
   * @param {QueuedReport} queued @param {string | undefined} now
   */
  sendAgain(queued, now) {
    const isAhead = Date.parse(String(queued.event.time)) > Date.parse(now ?? "");
    const event = isAhead ? { ...queued.event, time: now } : queued.event;
    this.#keep({ ...queued, link: currentLink(), refused: undefined, event });
    void this.send();
  }

  /** All at once, so that they keep their order: damage must go before the patrol that found it. */
  sendThoseInDoubt() {
    const doubted = this.all().filter(isInDoubt);
    doubted.forEach((queued) => this.#keep({ ...queued, link: currentLink() }));
    void this.send();
  }

  /** @param {string} key @param {FieldEvent} [sent] */
  remove(key, sent) {
    localStorage.removeItem(key);
    this.onChange(sent);
  }

  async send() {
    if (this.#isSending) return;
    this.#isSending = true;
    let next = this.all().find(isUnsent);
    while (next && !isHeld(next) && (await this.#deliver(next))) next = this.all().find(isUnsent);
    this.#isSending = false;
  }

  /** @param {QueuedReport} queued @returns {Promise<boolean>} False if it must be tried again. */
  async #deliver(queued) {
    try {
      const warning = (await postEvents(this.recovery, [queued.event])).warnings.join(" ");
      if (warning) this.#keep({ ...queued, warning }, queued.event);
      else this.remove(queued.key, queued.event);
    } catch (error) {
      if (!(error instanceof Refusal) || error.status >= 500 || PASSING.includes(error.status)) {
        this.onChange();
        return false;
      }
      this.#keep({ ...queued, refused: error.message, code: error.events[0]?.code });
    }
    return true;
  }

  /** @param {string} [key] Without one, all are let go. */
  #release(key) {
    const held = this.all().filter((queued) => queued.heldUntil && (!key || queued.key === key));
    held.forEach((queued) => this.#keep({ ...queued, heldUntil: undefined }));
    void this.send();
  }

  /** @param {QueuedReport} queued @param {FieldEvent} [sent] */
  #keep(queued, sent) {
    localStorage.setItem(queued.key, JSON.stringify(queued));
    this.onChange(sent);
  }
}
