import { newId, Refusal, report } from "../shared/api.js";
import { token } from "../shared/tokens.js";

/** @import {FieldEvent} from "../shared/types.js" */

/**
 * @typedef {object} Kept
 * @property {string} key
 * @property {number} madeAt
 * @property {FieldEvent} event
 * @property {string} [link] Tells which link it was tapped under.
 * @property {number} [heldUntil] Until then it can be undone.
 * @property {string} [refused] Why it was not stored.
 * @property {number} [status] That of the refusal.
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

/** @param {Kept} kept */
const isUnanswered = (kept) => !kept.refused && !kept.warning;

/** It was tapped under an earlier link, perhaps by whoever found the phone. It waits for a yes. @param {Kept} kept */
export const isInDoubt = (kept) => isUnanswered(kept) && kept.link !== undefined && kept.link !== currentLink();

/** It goes as soon as it can. @param {Kept} kept */
export const isUnsent = (kept) => isUnanswered(kept) && !isInDoubt(kept);

/** @param {Kept} kept */
export const isHeld = (kept) => (kept.heldUntil ?? 0) > Date.now();

/** The oldest first. @param {string} prefix @returns {Kept[]} */
const keptUnder = (prefix) =>
  Object.keys(localStorage)
    .filter((key) => key.startsWith(prefix))
    .map((key) => /** @type {Kept} */ (JSON.parse(localStorage.getItem(key) ?? "")))
    .sort((one, other) => one.madeAt - other.madeAt);

/** Once the link has ended: drops the reports that are stored, and puts in doubt and gives those that wait. */
export function doubtKeptReports() {
  const all = keptUnder(PREFIX);
  all.filter((kept) => kept.warning).forEach((kept) => localStorage.removeItem(kept.key));
  const waiting = all.filter(isUnanswered);
  for (const kept of waiting) {
    localStorage.setItem(kept.key, JSON.stringify({ ...kept, link: ENDED_LINK, heldUntil: undefined }));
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

  /** The oldest first. @returns {Kept[]} */
  all() {
    return keptUnder(this.prefix);
  }

  /** Only the latest report can be undone. @param {FieldEvent} event */
  add(event) {
    this.#release();
    const id = newId();
    const madeAt = Math.max(Date.now(), ...this.all().map((kept) => kept.madeAt + 1));
    const heldUntil = Date.now() + UNDO_MS;
    const link = currentLink();
    this.#keep({ key: this.prefix + id, madeAt, link, heldUntil, event: { ...event, id, source: "crew-page" } });
    setTimeout(() => this.#release(this.prefix + id), UNDO_MS);
  }

  /** @param {string} key */
  undo(key) {
    if (this.all().some((kept) => kept.key === key && isHeld(kept))) this.remove(key);
  }

  /**
   * A refused report keeps its time, unless a wrong clock had put that in the future.
   * @param {Kept} kept @param {string | undefined} now
   */
  sendAgain(kept, now) {
    const isAhead = Date.parse(String(kept.event.time)) > Date.parse(now ?? "");
    const event = isAhead ? { ...kept.event, time: now } : kept.event;
    this.#keep({ ...kept, link: currentLink(), refused: undefined, event });
    void this.send();
  }

  /** All at once, so that they keep their order: damage must go before the patrol that found it. */
  sendThoseInDoubt() {
    const doubted = this.all().filter(isInDoubt);
    doubted.forEach((kept) => this.#keep({ ...kept, link: currentLink() }));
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

  /** @param {Kept} kept @returns {Promise<boolean>} False if it must be tried again. */
  async #deliver(kept) {
    try {
      const warning = (await report(this.recovery, [kept.event])).warnings.join(" ");
      if (warning) this.#keep({ ...kept, warning }, kept.event);
      else this.remove(kept.key, kept.event);
    } catch (error) {
      if (!(error instanceof Refusal) || error.status >= 500 || PASSING.includes(error.status)) {
        this.onChange();
        return false;
      }
      this.#keep({ ...kept, refused: error.message, status: error.status });
    }
    return true;
  }

  /** @param {string} [key] Without one, all are let go. */
  #release(key) {
    const held = this.all().filter((kept) => kept.heldUntil && (!key || kept.key === key));
    held.forEach((kept) => this.#keep({ ...kept, heldUntil: undefined }));
    void this.send();
  }

  /** @param {Kept} kept @param {FieldEvent} [sent] */
  #keep(kept, sent) {
    localStorage.setItem(kept.key, JSON.stringify(kept));
    this.onChange(sent);
  }
}
