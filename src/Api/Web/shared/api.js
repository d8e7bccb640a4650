/** Talks to the service. */

import { token } from "./tokens.js";

/** @import {EventsAnswer, FieldEvent, Stored} from "./types.js" */

/** The window gets this event whenever the service turns down the page's token. Its detail has the cause. */
export const SIGNED_OUT = "signed-out";

/** What a user has entered cannot be used. The message says why. */
export class UserError extends Error {}

/** The service answered, and said no. */
export class Refusal extends UserError {
  /** @param {number} status @param {string} detail @param {Partial<EventsAnswer>} [answer] To a request with events. */
  constructor(status, detail, answer = {}) {
    super(detail);
    this.status = status;
    this.answer = answer;
    this.events = answer.refused ?? [];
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
  error instanceof UserError ? error.message : "The service cannot be reached. Try again.";

/** @param {Response} response */
export async function refusalIn(response) {
  /** @type {{detail?: string} & Partial<EventsAnswer>} */
  const { detail = `The service answered ${response.status}.`, ...more } = await response.json().catch(() => ({}));
  const stored = more.accepted ? ` ${more.accepted} of the events were stored.` : "";
  return new Refusal(response.status, detail + stored, more);
}

/** @param {string} path @param {RequestInit} init */
export async function fetchOrRefuse(path, init) {
  const bearer = token();
  const response = await fetch(path, { ...init, headers: bearer ? { Authorization: `Bearer ${bearer}` } : {} });
  if (response.ok) return response;
  const refusal = await refusalIn(response);
  if (response.status === 401 && bearer === token()) {
    dispatchEvent(new CustomEvent(SIGNED_OUT, { detail: { cause: refusal.message, wasSending: !!init.method } }));
  }
  throw refusal;
}

/**
 * @template T
 * @param {string} path
 * @param {RequestInit} [init]
 * @returns {Promise<T>}
 */
export async function request(path, init = {}) {
  const hasFiles = init.body instanceof FormData || init.body instanceof Blob;
  return (await fetchOrRefuse(path, { signal: AbortSignal.timeout(hasFiles ? 300_000 : 40_000), ...init })).json();
}

/**
 * @template T
 * @param {string} path @param {unknown} body @param {RequestInit} [init]
 * @returns {Promise<T>}
 */
export const post = (path, body, init) => request(path, { method: "POST", body: JSON.stringify(body), ...init });

/** @param {Partial<EventsAnswer>} answer @returns {Stored} */
const storedOf = ({ epoch = 0, warned = [], refused = [], without_effect, values }) => ({
  epoch,
  warnings: warned.map(({ warning }) => warning),
  refused,
  without_effect,
  values,
});

/**
 * Throws a Refusal only if none of the events is stored. Otherwise the answer lists those that are not.
 * @param {string} recovery @param {FieldEvent[]} events
 */
export async function postEvents(recovery, events) {
  try {
    return storedOf(await post(`${routeOf(recovery)}/events`, events, { keepalive: document.hidden }));
  } catch (error) {
    if (error instanceof Refusal && (error.answer.accepted || error.answer.duplicates)) return storedOf(error.answer);
    throw error;
  }
}
