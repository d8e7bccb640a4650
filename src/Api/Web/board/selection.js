/** @import {Place} from "../shared/types.js" */

/**
 * @typedef {"job" | "crew" | "outage" | "caller" | "closure" | "place"} Kind A job may also be a finished ticket, or
 *   any component. A caller's id is their meter's.
 */

/** What the dispatcher has picked. The lists, the map and the details all show this one. */
export class Selection {
  /** @type {Kind} */
  kind = "job";
  /** @type {string[]} */
  ids = [];
  /** @type {Place | null} */
  place = null;
  /** The line on which that place lies. @type {string | undefined} */
  line;
  /** @type {((origin: unknown) => void)[]} */
  #listeners = [];

  /** @param {Kind} kind @param {string[]} ids @param {unknown} [origin] The view that has it in sight already. */
  set(kind, ids, origin) {
    this.kind = kind;
    this.ids = ids;
    this.#listeners.forEach((listener) => listener(origin));
  }

  /** @param {Place} place @param {string | undefined} line @param {unknown} origin */
  setPlace(place, line, origin) {
    this.line = line;
    this.place = place;
    this.set("place", [], origin);
  }

  /** Adds them, or takes them out if all are in. @param {Kind} kind @param {string[]} ids @param {unknown} origin */
  toggle(kind, ids, origin) {
    const picked = this.of(kind);
    const change = ids.every((id) => picked.has(id)) ? "delete" : "add";
    ids.forEach((id) => picked[change](id));
    this.set(kind, [...picked], origin);
  }

  clear() {
    this.set("job", []);
  }

  /** @param {Kind} kind */
  of(kind) {
    return new Set(kind === this.kind ? this.ids : []);
  }

  /** @param {(origin: unknown) => void} listener */
  onChange(listener) {
    this.#listeners.push(listener);
  }
}
