/** Asks for a token, and says what is wrong with one. */

import { explain, UserError, Refusal, refusalIn, SIGNED_OUT } from "./api.js";
import { ask } from "./dialog.js";
import { button, isFormOpen, notice } from "./dom.js";
import { keepToken, token, tokenIn } from "./tokens.js";

/** @import {Caller} from "./types.js" */

const PATIENCE_MS = 20_000;

/** It replaces no token before the service has taken it. @param {string} given @returns {Promise<Caller>} */
async function holderOf(given) {
  if (!given) throw new UserError("That is not a token. Paste the whole token, or the whole link.");
  const headers = { Authorization: `Bearer ${given}` };
  const response = await fetch("api/me", { headers, signal: AbortSignal.timeout(PATIENCE_MS) });
  if (response.ok) return response.json();
  const refusal = await refusalIn(response);
  throw response.status === 401 ? new UserError(`That token is wrong. ${refusal.message}`) : refusal;
}

/** @param {string} text @param {(caller: Caller) => void} [check] Throws a UserError for a token that will not do. */
function askForToken(text, check) {
  const label = "Token, or the link that you were sent";
  const fields = [{ name: "token", label, input: { type: "password", required: true } }];
  return ask({ title: "Sign in", text, verb: "Use this token", fields }, async (answers) => {
    const given = tokenIn(answers.token);
    const caller = await holderOf(given);
    check?.(caller);
    keepToken(given);
    if (!check) location.reload();
  });
}

/**
 * While a form is open, a token that is turned down is asked for again on top of it, and the page is not loaded anew.
 * @param {Caller} holder That of the token with which the page was opened.
 */
export function keepFormsOverSignIn({ role, crew }) {
  /** @type {HTMLDialogElement | null} */
  let asking = null;
  let askedAbout = "";

  /** @param {Caller} caller */
  function check(caller) {
    if (caller.role !== role) throw new UserError(`That token is for a ${caller.role}, and this needs a ${role}'s.`);
    if (caller.crew !== crew) throw new UserError(`That link is for crew ${caller.crew}, and this page is ${crew}'s.`);
  }

  addEventListener(SIGNED_OUT, (event) => {
    const { cause, wasSending } = /** @type {CustomEvent<{cause: string, wasSending: boolean}>} */ (event).detail;
    const isNews = wasSending || askedAbout !== token();
    if (asking?.isConnected || !isFormOpen() || !isNews) return;
    askedAbout = token() ?? "";
    asking = askForToken(`${cause}\nWhat you have typed is kept.`, check);
  });
}

export const signInButton = () => button("Sign in", () => askForToken(""), { primary: true });

/** @param {unknown} error */
export const needsToken = (error) => error instanceof Refusal && (error.status === 401 || error.status === 403);

/** @param {unknown} [error] Why the token that the page has was turned down. */
export function showSignIn(error) {
  const cause = error && token() ? `Your token is turned down. ${explain(error)}` : "This service asks for a token.";
  notice("Sign in", `${cause} Your dispatch office has one for you.`, signInButton());
}

/** @param {unknown} error */
export function showFailure(error) {
  if (needsToken(error)) {
    showSignIn(error);
    return;
  }
  const again = button("Try again", () => location.reload(), { primary: true });
  notice(error instanceof Refusal ? "That did not work" : "No connection", explain(error), again);
}
