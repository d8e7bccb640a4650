import { fetchOrRefuse } from "./api.js";

const SILENCE_MS = 15_000;

/** Follows server-sent events for as long as the page lives. EventSource would do, but it cannot send a token. */
export class EventStream {
  #attempt = new AbortController();
  #isRestarting = false;

  /**
   * @param {string} path
   * @param {(name: string, data: string) => void} hear
   * @param {(error: unknown) => void} lost
   */
  constructor(path, hear, lost) {
    this.path = path;
    this.hear = hear;
    this.lost = lost;
    addEventListener("offline", () => this.#attempt.abort());
    void this.#follow();
  }

  /** Asks for the whole view again. */
  restart() {
    this.#isRestarting = true;
    this.#attempt.abort();
  }

  async #follow() {
    for (;;) {
      this.#isRestarting = false;
      this.#attempt = new AbortController();
      const error = await this.#read(this.#attempt).catch((cause) => cause);
      this.#attempt.abort();
      if (!this.#isRestarting) {
        this.lost(error);
        await new Promise((resume) => setTimeout(resume, 1000 + 1000 * Math.random()));
      }
    }
  }

  /**
   * A dead connection may never say so. The service sends a pulse, and silence ends it.
   * @param {AbortController} attempt
   */
  async #read(attempt) {
    const watch = () => setTimeout(() => attempt.abort(), SILENCE_MS);
    let watchdog = watch();
    const response = await fetchOrRefuse(this.path, { signal: attempt.signal });
    const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
    let unread = "";
    for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
      clearTimeout(watchdog);
      watchdog = watch();
      const messages = (unread + chunk.value).split("\n\n");
      unread = messages.pop() ?? "";
      for (const [, name, data] of messages.map((message) => /^event: (\w+)\ndata: ([^]*)$/.exec(message) ?? [])) {
        if (name) this.hear(name, data);
      }
    }
  }
}
