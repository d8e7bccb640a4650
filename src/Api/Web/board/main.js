import { request, routeOf } from "../shared/api.js";
import { button, byId, fill, h, notice, setText } from "../shared/dom.js";
import { keepFormsOverSignIn, showFailure, signInButton } from "../shared/sign-in.js";
import { signOut } from "../shared/tokens.js";
import { goTo, startRecovery } from "./actions/start-recovery.js";
import { Connection } from "./connection.js";
import { watchHealth } from "./panels/health.js";

/** @import {Caller, Features, RecoverySummary} from "../shared/types.js" */
/** @import {Network} from "./types.js" */

const LOOK_AGAIN_MS = 2000;

/** @param {string | null} asked @param {RecoverySummary[]} recoveries */
const chosen = (asked, recoveries) => asked ?? (recoveries.find((each) => !each.closed) ?? recoveries[0])?.id;

/** @param {RecoverySummary[]} recoveries @param {string} id */
function drawPicker(recoveries, id) {
  const picker = /** @type {HTMLSelectElement} */ (byId("recoveries"));
  const options = recoveries.map((each) => h("option", { value: each.id }, each.id + (each.closed ? " (closed)" : "")));
  fill(picker, ...options).hidden = false;
  picker.value = id;
  picker.onchange = () => goTo(picker.value);
}

/** @param {boolean} mayAct */
function awaitRecovery(mayAct) {
  setText(byId("link"), "");
  notice(
    "No recovery is open",
    "Start an empty one for tickets, or one from a case's files.",
    mayAct && button("Start a recovery", startRecovery, { primary: true }),
  );
  setInterval(async () => {
    const all = /** @type {RecoverySummary[]} */ (await request("api/recoveries").catch(() => []));
    if (all.length > 0 && !document.querySelector("dialog")) location.reload();
  }, LOOK_AGAIN_MS);
}

async function start() {
  // Most of the code loads while the service answers.
  const loading = import("./board.js");
  /** @type {[Caller, Features, RecoverySummary[]]} */
  const [caller, features, recoveries] = await Promise.all([
    request("api/me"),
    request("api/features"),
    request("api/recoveries"),
  ]);
  if (caller.role === "crew") {
    setText(byId("link"), "");
    const toJob = h("a", { className: "button", href: "crew" }, "Go to my job");
    return notice(`You are signed in as crew ${caller.crew}`, "The board is for the office.", toJob, signInButton());
  }

  keepFormsOverSignIn(caller);
  const mayAct = caller.role === "dispatcher";
  fill(byId("tools"), caller.name !== null && button("Sign out", signOut, { about: caller.name }));
  const id = chosen(new URLSearchParams(location.search).get("recovery"), recoveries);
  if (!id) return awaitRecovery(mayAct);

  drawPicker(recoveries, id);
  document.title = `${id} · Recovery`;
  /** @type {Network} */
  const network = await request(`${routeOf(id)}/network`);
  const { Board } = await loading;
  new Connection(id, network, (recovery) => new Board(recovery, features, mayAct));
}

void watchHealth();
start().catch((error) => {
  setText(byId("link"), "");
  showFailure(error);
});
