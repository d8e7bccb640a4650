/** Keeps tokens. A crew's link has a place of its own, so opening one does not sign a dispatcher out. */

const OFFICE = "recovery.token";
const CREW = "recovery.crew-token";

const own = /\/crew(\.html)?$/.test(location.pathname) ? CREW : OFFICE;

/** The board's links name the crew, and are opened with the dispatcher's token. */
const isFromBoard = new URLSearchParams(location.search).has("crew");

export function token() {
  const tokens = [localStorage.getItem(own), localStorage.getItem(OFFICE)];
  return (isFromBoard ? tokens.reverse() : tokens).find(Boolean);
}

/** @param {string | null} given A token or a link with one; null to sign out. */
export function signIn(given) {
  localStorage.setItem(own, given?.replace(/^.*#token=/, "").replace(/[^\w.-]/g, "") ?? "");
  location.reload();
}

/** A link carries its token behind the #, which no server and no log sees. */
function takeToken() {
  const given = new URLSearchParams(location.hash.slice(1)).get("token");
  if (given) {
    localStorage.setItem(own, given);
    history.replaceState(null, "", location.pathname + location.search);
  }
  return given;
}

takeToken();
addEventListener("hashchange", () => takeToken() && location.reload());
