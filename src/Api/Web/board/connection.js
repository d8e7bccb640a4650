import { Refusal, routeOf } from "../shared/api.js";
import { byId, reloadOnceNoFormIsOpen, setText } from "../shared/dom.js";
import { needsToken, showFailure } from "../shared/sign-in.js";
import { EventStream } from "../shared/stream.js";
import { fullTime } from "../shared/time.js";
import { LiveRecovery } from "./live-recovery.js";

/** @import {Board} from "./board.js" */
/** @import {Network, Status} from "./types.js" */

/** A plan is always a moment behind its event. Only a longer wait is news. */
const BEHIND_MS = 3000;

/** What a dispatcher should know about the plan in force. @param {Status} status @param {boolean} isBehind */
function planTrouble({ closed, fallback, policy }, isBehind) {
  if (isBehind) return "The plan is behind the latest reports. Assignments may be about to change.";
  if (closed) return "This recovery is closed.";
  if (!fallback) return "";
  if (policy === "hold") return `Crews only keep their jobs. Pin them to send them on. ${fallback}`;
  return `This plan follows the simple ratio rule. ${fallback}`;
}

/** Keeps the board up to date, and says so when it is not. */
export class Connection {
  /** @type {Board | null} */
  #board = null;
  #isLive = false;
  #isSignedOut = false;
  #heardAt = 0;
  #behindSince = Infinity;
  #aheadMs = 0;
  /** That of the network that the page has loaded. @type {number | undefined} */
  #networkVersion;

  /**
   * @param {string} id
   * @param {Network} network
   * @param {(recovery: LiveRecovery) => Board} open Called with the first view.
   */
  constructor(id, network, open) {
    this.network = network;
    this.open = open;
    new EventStream(
      `${routeOf(id)}/stream?view=desk`,
      (name, data) => this.#hear(name, JSON.parse(data)),
      (error) => this.#lose(error),
    );
    setInterval(() => this.#drawTrouble(), 500);
  }

  /** @param {string} name @param {unknown} data */
  #hear(name, data) {
    if (name === "now") {
      this.#aheadMs = Date.parse(String(data)) - Date.now();
      return;
    }

    const before = this.#board?.recovery.status;
    byId("notice").hidden = true;
    byId("board").hidden = false;
    this.#board?.recovery.update(data, name === "desk");
    this.#board ??= this.open(new LiveRecovery(this.network, data));
    const { recovery } = this.#board;
    this.#networkVersion ??= recovery.status.network_version;
    if (this.#networkVersion !== recovery.status.network_version) {
      byId("board").hidden = true;
      reloadOnceNoFormIsOpen();
      return;
    }
    recovery.aheadMs = this.#aheadMs;
    this.#isLive = true;
    this.#noteLag(before, recovery.status);
    this.#board.draw();
    this.#drawTrouble();
  }

  /** @param {Status | undefined} before @param {Status} status */
  #noteLag(before, { epoch, plan_epoch }) {
    if (plan_epoch === epoch) this.#behindSince = Infinity;
    else if (plan_epoch !== before?.plan_epoch) this.#behindSince = Date.now();
    else this.#behindSince = Math.min(this.#behindSince, Date.now());
  }

  /** @param {unknown} error */
  #lose(error) {
    if (this.#isLive) this.#heardAt = Date.now();
    this.#isLive = false;
    this.#isSignedOut = needsToken(error);
    if (!this.#board || this.#isSignedOut || (error instanceof Refusal && error.status === 404)) {
      byId("board").hidden = true;
      showFailure(error);
    }
    this.#drawTrouble();
  }

  /** @param {Board} board */
  #lossText({ features }) {
    const stale = `This is how things stood on ${fullTime(this.#heardAt)}.`;
    if (this.#isSignedOut) return `Signed out. ${stale}`;
    return features.is_drill
      ? "Disconnected. The service stops when a drill ends, and its terminal then has the result."
      : `Disconnected. ${stale} Trying again…`;
  }

  #drawTrouble() {
    if (!this.#board) return;
    const isBehind = Date.now() - this.#behindSince > BEHIND_MS;
    const live = isBehind ? "◐ Plan behind" : "● Live";
    const lost = this.#isSignedOut ? "✕ Signed out" : "✕ Disconnected";
    const trouble = this.#isLive ? planTrouble(this.#board.recovery.status, isBehind) : this.#lossText(this.#board);
    setText(byId("link"), this.#isLive ? live : lost);
    setText(byId("trouble"), trouble);
    byId("link").classList.toggle("bad", !this.#isLive || isBehind);
    byId("board").classList.toggle("stale", !this.#isLive);
  }
}
