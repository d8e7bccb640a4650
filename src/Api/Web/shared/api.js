/** Talks to the service. */

import { token } from "./tokens.js";

/** @import {FieldEvent} from "./types.js" */

/** The window gets this event whenever the service turns down the page's token. */
export const SIGNED_OUT = "signed-out";

/** What a user has entered cannot be used. The message says why. */
export class Mistake extends Error {}

/** The service answered, and said no. */
export class Refusal extends Mistake {
  /** @param {number} status @param {string} detail */
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

/** A browser drops a segment that is just dots, so a space follows those. @param {string} id */
export const segmentOf = (id) => encodeURIComponent(id === "." || id === ".." ? `${id} ` : id);

/** @param {string} id */
export const routeOf = (id) => `api/recoveries/${segmentOf(id)}`;

/** @param {string} path @param {Record<string, string>} query */
export const withQuery = (path, query) => `${path}?${new URLSearchParams(query)}`;

/** Browsers offer randomUUID over https alone. */
export const newId = () =>
  Array.from(crypto.getRandomValues(new Uint32Array(4)), (part) => part.toString(16).padStart(8, "0")).join("");

/** @param {unknown} error */
export const explain = (error) =>
  error instanceof Mistake ? error.message : "The service cannot be reached. Try again.";

/** @param {string} path @param {RequestInit} init */
export async function open(path, init) {
  const bearer = token();
  const response = await fetch(path, { ...init, headers: bearer ? { Authorization: `Bearer ${bearer}` } : {} });
  if (response.status === 401 && bearer === token()) dispatchEvent(new Event(SIGNED_OUT));
  if (!response.ok) {
    const problem = /** @type {{detail?: string, accepted?: number}} */ (await response.json().catch(() => ({})));
    const stored = problem.accepted ? ` ${problem.accepted} of the events were stored.` : "";
    throw new Refusal(response.status, (problem.detail ?? `The service answered ${response.status}.`) + stored);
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
  const hasFiles = init.body instanceof FormData || init.body instanceof Blob;
  return (await open(path, { signal: AbortSignal.timeout(hasFiles ? 300_000 : 40_000), ...init })).json();
}

/**
 * @template T
 * @param {string} path @param {unknown} body @param {RequestInit} [init]
 * @returns {Promise<T>}
 */
export const post = (path, body, init) => request(path, { method: "POST", body: JSON.stringify(body), ...init });

/**
 * Gives the warnings. The service begins each with the event's id, which tells a person nothing.
 * @param {string} recovery @param {FieldEvent[]} events
 */
export async function report(recovery, events) {
  /** @type {{warnings: string[]}} */
  const answer = await post(`${routeOf(recovery)}/events`, events, { keepalive: document.hidden });
  return answer.warnings.map((warning) => warning.replace(/^Event '[\w-]+': /, ""));
}
