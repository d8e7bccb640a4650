import { post, request } from "../../shared/api.js";
import { showError } from "../../shared/dialog.js";
import { button, byId, fill, h } from "../../shared/dom.js";
import { number } from "../../shared/words.js";

/** @typedef {{paused: boolean, speed: number, auto_switching: boolean}} Pace */

const PATH = "api/drill";
const SPEEDS = [1, 10, 60, 300, 1800, 10_000];

/** Another board may have changed it. */
const ASK_EVERY_MS = 2000;

/** Pauses the demo's simulated crews, and sets their speed. */
export class DrillControls {
  /** @type {Pace | null} */
  #pace = null;
  #changes = 0;

  constructor() {
    this.pause = button("Pause", () => this.togglePause(), { primary: true });
    this.speed = h("select", { ariaLabel: "Speed of the drill" });
    this.speed.onchange = () => this.#change({ speed: Number(this.speed.value) });
    this.switching = h("input", { type: "checkbox" });
    this.switching.onchange = () => this.#change({ auto_switching: !this.switching.checked });
    const own = h("label", {}, this.switching, " I do the switching");
    fill(byId("drill"), h("span", { className: "pill bad" }, "Drill"), this.pause, this.speed, own);
    void this.#read();
    setInterval(() => this.#read(), ASK_EVERY_MS);
  }

  togglePause() {
    return this.#change({ paused: !this.#pace?.paused });
  }

  async #read() {
    const changes = this.#changes;
    const pace = /** @type {Pace | null} */ (await request(PATH).catch(() => null));
    if (pace && changes === this.#changes) this.#draw(pace);
  }

  /** @param {Partial<Pace>} change */
  async #change(change) {
    this.#changes++;
    await /** @type {Promise<Pace>} */ (post(PATH, change)).then((pace) => this.#draw(pace), showError);
    this.#changes++;
  }

  /** @param {Pace} pace */
  #draw(pace) {
    if (pace.speed !== this.#pace?.speed) {
      const speeds = [...new Set([...SPEEDS, pace.speed])].sort((one, other) => one - other);
      fill(this.speed, ...speeds.map((speed) => h("option", { value: String(speed) }, `${number(speed)}× speed`)));
      this.speed.value = String(pace.speed);
    }
    this.#pace = pace;
    this.pause.textContent = pace.paused ? "Start" : "Pause";
    this.switching.checked = !pace.auto_switching;
    byId("drill").hidden = false;
  }
}
