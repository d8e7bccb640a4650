import { newId, Refusal, report } from "../shared/api.js";

/** @import {FieldEvent} from "../shared/types.js" */

/** @typedef {{key: string, madeAt: number, event: FieldEvent, refused?: string}} Kept */

/** These pass, and the report is sent again. Any other 4xx will be the same tomorrow. */
const PASSING = [401, 408, 429];

/**
 * Reports wait on the phone until the service has stored them. Each has its id and time from the moment of the tap, so
 * one that is
 * sent twice takes effect once. Each has its own key, so two tabs cannot overwrite one another's.
 */
export class Outbox {
  #isSending = false;

  /** How far the service's clock is ahead of the phone's. */
  aheadMs = 0;

  /** @param {string} recovery @param {string} crew @param {(sent?: FieldEvent) => void} onChange */
  constructor(recovery, crew, onChange) {
    this.recovery = recovery;
    this.prefix = `recovery.report ${JSON.stringify([recovery, crew])} `;
    this.onChange = onChange;
    setInterval(() => this.send(), 3000);
    addEventListener("online", () => this.send());
    addEventListener("storage", () => onChange());
  }

  /** The oldest first. @returns {Kept[]} */
  all() {
    return Object.keys(localStorage)
      .filter((key) => key.startsWith(this.prefix))
      .map((key) => /** @type {Kept} */ (JSON.parse(localStorage.getItem(key) ?? "")))
      .sort((one, other) => one.madeAt - other.madeAt);
  }

  /** @param {FieldEvent} event @param {boolean} isDated False on event time, where the phone's clock means nothing. */
  add(event, isDated) {
    const [id, madeAt] = [newId(), Math.max(Date.now() + this.aheadMs, ...this.all().map((kept) => kept.madeAt)) + 1];
    this.#keep({
      key: this.prefix + id,
      madeAt,
      event: { ...event, id, source: "crew-page", time: isDated ? new Date(madeAt).toISOString() : undefined },
    });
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
    for (let next; (next = this.all().find((kept) => !kept.refused));) {
      try {
        await report(this.recovery, next.event);
        this.remove(next.key, next.event);
      } catch (error) {
        if (!(error instanceof Refusal) || error.status >= 500 || PASSING.includes(error.status)) break;
        this.#keep({ ...next, refused: error.message });
      }
    }
    this.#isSending = false;
  }

  /** @param {Kept} kept */
  #keep(kept) {
    localStorage.setItem(kept.key, JSON.stringify(kept));
    this.onChange();
  }
}
