/** A changed order or a warning fills the screen, rings and buzzes until the crew answers it. It outlives a reload. */

import { button, byId, fill, h } from "../shared/dom.js";
import { reasonText, taskText } from "../shared/orders.js";
import { placeText, WIRE_DOWN } from "../shared/words.js";

/** @import {Orders} from "../shared/types.js" */

/** @typedef {{component: string | null, since: number | null, details?: string}} Seen */
/** @typedef {{headline: string, lines: (string | false | null | undefined)[], isDanger?: boolean}} News */

const RING_EVERY_MS = 8000;

/** A finger that was on its way to another button must not answer this. */
export const SETTLE_MS = 700;

/** @param {Orders} orders */
const isDue = ({ step }) => step === 1;

/** @param {Orders} orders @returns {Seen} */
export const seenOf = (orders) => ({
  component: orders.component,
  since: orders.since_epoch,
  details: JSON.stringify([
    orders.hazard,
    orders.address,
    orders.note,
    placeText(orders.place),
    orders.urgent,
    isDue(orders),
    ...(orders.wire_down ? [WIRE_DOWN] : []),
  ]),
});

/** Empty if there is nothing new. @param {Seen | null} seen @param {Orders} orders */
function headlineOf(seen, orders) {
  const now = seenOf(orders);
  if (now.component === null) return seen?.component ? "Stop: your job was taken back" : "";
  if (now.component !== seen?.component || now.since !== seen.since) return `New job: ${taskText(orders)}`;
  return (seen.details ?? now.details) === now.details ? "" : `Changed: ${taskText(orders)}`;
}

/** Null if there is nothing new. @param {Seen | null} seen @param {Orders} orders @returns {News | null} */
export function newsOf(seen, orders) {
  const headline = headlineOf(seen, orders);
  const lines = [
    !!seen?.component && seen.component !== orders.component && `You are no longer on ${seen.component}.`,
    orders.urgent && "Urgent: a danger to life.",
    orders.wire_down && WIRE_DOWN,
    orders.hazard && `⚠ Hazard: ${orders.hazard}`,
    orders.address,
    orders.note,
    (orders.component === null || typeof orders.open === "boolean" || orders.task === "patrol") && orders.reason,
    orders.task === "guard" && reasonText(orders),
  ];
  return headline ? { headline, lines } : null;
}

/** Browsers allow both only once the page has been touched. */
function ring() {
  if (!navigator.userActivation?.hasBeenActive) return;
  navigator.vibrate?.([400, 150, 400, 150, 400]);
  const audio = new AudioContext();
  const tone = new OscillatorNode(audio, { frequency: 880, type: "square" });
  tone.frequency.setValueAtTime(660, 0.25);
  tone.connect(new GainNode(audio, { gain: 0.3 })).connect(audio.destination);
  tone.onended = () => audio.close();
  tone.start();
  tone.stop(0.5);
}

export class ChangeNotice {
  #dialog = /** @type {HTMLDialogElement} */ (byId("changed"));
  #shown = "";

  constructor() {
    setInterval(() => this.#dialog.open && ring(), RING_EVERY_MS);

    // A phone's back gesture closes a dialog, and is no answer.
    this.#dialog.onclose = () => this.#shown && !this.#dialog.open && this.#dialog.showModal();
  }

  /** @param {News | null} news @param {() => void} answer */
  draw(news, answer) {
    const shown = news ? [news.headline, ...news.lines].join("\n") : "";
    if (shown === this.#shown) return;
    const isNew = !this.#shown.startsWith(`${news?.headline}\n`);
    this.#shown = shown;
    this.#dialog.close();
    if (!news) return;

    const gotIt = Object.assign(button("Got it", answer), { disabled: true });
    setTimeout(() => (gotIt.disabled = false), SETTLE_MS);
    const lines = news.lines.map((line) => !!line && h("p", {}, line));
    this.#dialog.ariaLabel = news.headline;
    this.#dialog.classList.toggle("danger", !!news.isDanger);
    fill(this.#dialog, h("h2", {}, news.headline), ...lines, gotIt).showModal();
    if (isNew) ring();
  }
}
