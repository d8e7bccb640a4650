/** Keeps tokens. A crew's link has a place of its own, so opening one does not sign a dispatcher out. */

import { reloadOnceNoFormIsOpen } from "./dom.js";

const OFFICE = "recovery.token";
const CREW = "recovery.crew-token";

/** As long as a link from the board can last. Each visit renews it. */
const COOKIE_SECONDS = 14 * 24 * 3600;

const own = /\/crew(\.html)?$/.test(location.pathname) ? CREW : OFFICE;

/** The board's links name the crew, and are opened with the dispatcher's token. */
const isFromBoard = new URLSearchParams(location.search).has("crew");

/** Only what a token can hold. @param {string} text */
const plain = (text) => text.replace(/[^\w.-]/g, "");

export function token() {
  const tokens = [localStorage.getItem(own), localStorage.getItem(OFFICE)];
  return (isFromBoard ? tokens.reverse() : tokens).find(Boolean);
}

/**
 * An iPhone gives a page on its home screen none of Safari's storage, and only a copy of its cookies. So a crew's token
 * is also kept in a cookie of this page alone. The service never reads it.
 */
function shareWithHomeScreen() {
  const cookie = document.cookie.split("; ").find((each) => each.startsWith(`${CREW}=`));
  const kept = localStorage.getItem(CREW) ?? cookie?.slice(CREW.length + 1);
  if (kept === undefined) return;
  localStorage.setItem(CREW, kept);
  const age = kept ? COOKIE_SECONDS : 0;
  const secure = location.protocol === "https:" ? "; Secure" : "";
  document.cookie = `${CREW}=${plain(kept)}; Path=${location.pathname}; Max-Age=${age}; SameSite=Lax${secure}`;
}

/** @param {string} given A token, or a link with one. */
export const tokenIn = (given) => plain(given.replace(/^.*#token=|^\s*Bearer\s+/, ""));

/** @param {string} given */
export const keepToken = (given) => localStorage.setItem(own, given);

export function signOut() {
  keepToken("");
  location.reload();
}

/** A link carries its token behind the #, which no server and no log sees. */
function takeToken() {
  const given = new URLSearchParams(location.hash.slice(1)).get("token");
  if (given) {
    keepToken(plain(given));
    history.replaceState(null, "", location.pathname + location.search);
  }
  return given;
}

takeToken();
if (own === CREW) shareWithHomeScreen();
addEventListener("hashchange", () => takeToken() && reloadOnceNoFormIsOpen());
