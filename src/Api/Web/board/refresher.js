/** Loads something again when it may have changed: never twice at once, and not more often than so. */
export class Refresher {
  #wanted = "";
  #loaded = "";
  #isBusy = false;
  #hurry = () => {};
  #isHurried = false;

  /** @param {number} intervalMs @param {() => Promise<void>} load A load that fails is tried again. */
  constructor(intervalMs, load) {
    this.intervalMs = intervalMs;
    this.load = load;
  }

  /** @param {string} version @param {boolean} [isUrgent] A person waits for it, so the interval does not hold. */
  ask(version, isUrgent) {
    this.#wanted = version;
    if (isUrgent) {
      this.#loaded = "";
      this.#isHurried = true;
      this.#hurry();
    }
    if (!this.#isBusy) void this.#run();
  }

  async #run() {
    this.#isBusy = true;
    while (this.#loaded !== this.#wanted) {
      this.#loaded = this.#wanted;
      this.#isHurried = false;
      await this.load().catch(() => (this.#loaded = ""));
      if (this.#isHurried) continue;
      await new Promise((resume) => {
        this.#hurry = () => resume(null);
        setTimeout(resume, this.intervalMs);
      });
    }
    this.#isBusy = false;
  }
}
