import { request, routeOf, SIGNED_OUT, withQuery } from "../shared/api.js";
import { byId, h, notice, setText } from "../shared/dom.js";
import { keepFormsOverSignIn, needsToken, showFailure } from "../shared/sign-in.js";
import { watchKeyboard } from "./keyboard.js";
import { CrewPage } from "./page.js";
import { eraseOrders } from "./signed-out.js";
import { recall, remember } from "./storage.js";

/** @import {Caller, RecoverySummary} from "../shared/types.js" */

const PATIENCE_MS = 4000;

/** @param {Record<string, string>} query @param {string} label */
const link = (query, label) => h("a", { className: "button", href: withQuery("crew", query) }, label);

/** With no signal the page goes on from what it last knew. @returns {Promise<Caller>} */
async function whoAmI() {
  try {
    /** @type {Caller} */
    const caller = await request("api/me", { signal: AbortSignal.timeout(PATIENCE_MS) });
    remember("caller", caller);
    return caller;
  } catch (error) {
    const known = /** @type {Caller | null} */ (recall("caller"));
    if (!known || needsToken(error)) throw error;
    return known;
  }
}

/** @param {string | null} recovery */
async function askWhichCrew(recovery) {
  setText(byId("link"), "");
  const ids = recovery
    ? [recovery]
    : /** @type {RecoverySummary[]} */ (await request("api/recoveries")).map(({ id }) => id);
  if (ids.length === 0) return notice("No recovery is open", "Ask your dispatch office.");
  if (ids.length > 1) return notice("Which recovery?", "", ...ids.map((id) => link({ recovery: id }, id)));

  /** @type {Record<"assignments" | "standing_by", {crew: string}[]>} */
  const plan = await request(`${routeOf(ids[0])}/plan`);
  const crews = [...plan.assignments, ...plan.standing_by].map((row) => row.crew);
  notice(
    "Which crew are you?",
    crews.length > 0 ? "" : "There are no crews yet. Ask your dispatch office.",
    ...crews.map((id) => link({ recovery: ids[0], crew: id }, id)),
  );
}

async function start() {
  const caller = await whoAmI();
  const query = new URLSearchParams(location.search);
  const recovery = caller.recovery ?? query.get("recovery");
  const crew = caller.crew ?? query.get("crew");
  if (recovery && crew) new CrewPage(recovery, crew, caller.role !== "viewer");
  else await askWhichCrew(recovery);
  keepFormsOverSignIn(caller);
}

addEventListener(SIGNED_OUT, eraseOrders);
watchKeyboard();

// Browsers allow this over https and on localhost. Elsewhere the page works without signal for as long as it stays
// open.
navigator.serviceWorker?.register("offline.js", { scope: "crew" }).catch(() => {});
start().catch((error) => {
  setText(byId("link"), "");
  showFailure(error);
});
