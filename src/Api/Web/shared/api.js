/** Talks to the service. */

const TOKEN = "recovery.token";
const SILENCE_MS = 15_000;

/** The service answered, and said no. */
export class Refusal extends Error {
  /** @param {number} status @param {string} detail */
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

// A link carries its token behind the #, which no server and no log sees.
function takeToken() {
  const token = new URLSearchParams(location.hash.slice(1)).get("token");
  if (token) {
    localStorage.setItem(TOKEN, token);
    history.replaceState(null, "", location.pathname + location.search);
  }
  return token;
}
takeToken();
addEventListener("hashchange", () => takeToken() && location.reload());

/** @param {string | null} token */
export function signIn(token) {
  localStorage.setItem(TOKEN, token?.replace(/^.*#token=/, "").replace(/[^\w.-]/g, "") ?? "");
  location.reload();
}

/** @param {string} id */
export const routeOf = (id) => `api/recoveries/${encodeURIComponent(id)}`;

/** Browsers offer randomUUID over https alone. */
export const newId = () =>
  Array.from(crypto.getRandomValues(new Uint32Array(4)), (part) => part.toString(16).padStart(8, "0")).join("");

/** @param {unknown} error */
export const explain = (error) =>
  error instanceof Refusal ? error.message : "The service cannot be reached. Try again.";

/** @param {string} path @param {RequestInit} init */
async function open(path, init) {
  const token = localStorage.getItem(TOKEN);
  const response = await fetch(path, { ...init, headers: token ? { Authorization: `Bearer ${token}` } : {} });
  if (!response.ok) {
    const problem = /** @type {{detail?: string}} */ (await response.json().catch(() => ({})));
    throw new Refusal(response.status, problem.detail ?? `The service answered ${response.status}.`);
  }
  return response;
}

/**
 * @template T
 * @param {string} path
 * @param {RequestInit} [init]
 * @returns {Promise<T>}
 */
export async function request(path, init = {}) {
  return (await open(path, { signal: AbortSignal.timeout(init.method === "PUT" ? 300_000 : 40_000), ...init })).json();
}

/** @param {string} recovery @param {import("./types.js").FieldEvent} event @returns {Promise<{warnings: string[]}>} */
export const report = (recovery, event) =>
  request(`${routeOf(recovery)}/events`, { method: "POST", body: JSON.stringify(event) });

/**
 * Follows server-sent events for as long as the page lives. EventSource would do, but it cannot send a token.
 * @param {string} path
 * @param {(name: string, data: string) => void} hear
 * @param {(error: unknown) => void} lost
 */
export async function follow(path, hear, lost) {
  for (;;) {
    // A dead connection may never say so. The service sends a pulse, and silence ends the attempt.
    const attempt = new AbortController();
    const giveUp = () => attempt.abort();
    let watchdog = setTimeout(giveUp, SILENCE_MS);
    addEventListener("offline", giveUp, { signal: attempt.signal });
    try {
      const reader = (await open(path, { signal: attempt.signal })).body
        ?.pipeThrough(new TextDecoderStream())
        .getReader();
      let unread = "";
      for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
        clearTimeout(watchdog);
        watchdog = setTimeout(giveUp, SILENCE_MS);
        const messages = (unread + chunk.value).split("\n\n");
        unread = messages.pop() ?? "";
        for (const [, name, data] of messages.map((message) => /^event: (\w+)\ndata: ([^]*)$/.exec(message) ?? [])) {
          if (name) hear(name, data);
        }
      }
      lost(null);
    } catch (error) {
      lost(error);
    }
    clearTimeout(watchdog);
    giveUp();
    await new Promise((resume) => setTimeout(resume, 1000 + 1000 * Math.random()));
  }
}
