import { follow, Refusal, request, routeOf, signIn } from "../shared/api.js";
import { needsToken, showFailure, signInButton } from "../shared/dialog.js";
import { button, byId, fill, h, notice, say } from "../shared/dom.js";
import { clock } from "../shared/words.js";
import { Actions, openRecovery } from "./actions.js";
import { drawCurve } from "./curve.js";
import { drawFigures } from "./figures.js";
import { watchHealth } from "./health.js";
import { drawLists, drawPicked } from "./lists.js";
import { NetworkMap } from "./map.js";
import { drawSwitching } from "./switching.js";

/** @import {Board, Caller, Network, Status} from "../shared/types.js" */

/** A plan is always a moment behind its event. Only a longer wait is news. */
const BEHIND_MS = 1500;

async function start() {
  /** @type {[Caller, Status[]]} */
  const [caller, recoveries] = await Promise.all([request("api/me"), request("api/recoveries")]);
  if (caller.role === "crew") {
    say(byId("link"), "");
    return notice(
      `You are signed in as crew ${caller.crew}`,
      "The board is for the office.",
      h("a", { className: "button", href: "crew" }, "Go to my job"),
      signInButton(),
    );
  }

  const mayAct = caller.role === "dispatcher";
  const id =
    new URLSearchParams(location.search).get("recovery") ??
    (recoveries.find((status) => !status.closed) ?? recoveries[0])?.id;
  const signOut = caller.name !== null && button("Sign out", () => signIn(null), { about: caller.name });
  const picker = /** @type {HTMLSelectElement} */ (byId("recoveries"));
  fill(picker, ...recoveries.map((status) => h("option", { value: status.id }, status.id))).hidden =
    recoveries.length === 0;
  picker.value = id ?? "";
  picker.onchange = () => (location.search = String(new URLSearchParams({ recovery: picker.value })));
  fill(byId("tools"), signOut);
  if (!id) {
    say(byId("link"), "");
    notice(
      "No recovery is open",
      "A recovery begins with a case: the network, its damage and the crews.",
      mayAct && button("Open a recovery", openRecovery, { primary: true }),
    );
    setInterval(
      () =>
        request("api/recoveries").then(
          (all) => Array.isArray(all) && all.length > 0 && !document.querySelector("dialog") && location.reload(),
          () => {},
        ),
      2000,
    );
    return;
  }

  /** @type {Network} */
  const network = await request(`${routeOf(id)}/network`);
  const actions = mayAct ? new Actions(id, network) : null;
  fill(byId("tools"), ...(actions?.tools() ?? []), signOut);
  watch(id, network, actions);
}

/** @param {string} id @param {Network} network @param {Actions | null} actions */
function watch(id, network, actions) {
  /** @type {Board | null} */
  let board = null;
  let [isLive, heardAt, behindSince, ahead] = [false, 0, Infinity, 0];
  const map = new NetworkMap(/** @type {HTMLCanvasElement} */ (byId("map")), network, () => draw());
  fill(
    byId("zoom"),
    button("+", () => map.zoom(1.6), { about: "zoom in" }),
    button("−", () => map.zoom(1 / 1.6), { about: "zoom out" }),
    button("Show all", () => map.fit()),
  );

  function draw() {
    if (!board) return;
    const able = board.status.closed ? null : actions;
    drawFigures(board, board.status.clock === "wall" ? Date.now() + ahead : Date.parse(board.status.as_of));
    drawLists(board, able, (job) => map.show(job));
    drawSwitching(board, able, (component) => map.show({ component, place: null }));
    drawPicked(board, map.picked(), able);
    drawCurve(board);
    drawTrouble();
  }

  function drawTrouble() {
    const isBehind = Date.now() - behindSince > BEHIND_MS;
    const liveWords = isBehind ? "◐ Plan behind" : "● Live";
    say(byId("link"), isLive ? liveWords : "✕ Disconnected");
    byId("link").classList.toggle("bad", !isLive || isBehind);
    byId("board").classList.toggle("stale", !isLive);
    if (!board) return;
    const disconnected = `Disconnected. This is how things stood on ${clock(heardAt)}. Trying again…`;
    say(byId("trouble"), isLive ? planTrouble(board, isBehind) : disconnected);
  }

  byId("search").oninput = draw;
  addEventListener("resize", draw);
  setInterval(drawTrouble, 500);
  setInterval(draw, 30_000);
  void follow(
    `${routeOf(id)}/stream?view=board`,
    (name, data) => {
      if (name === "now") return void (ahead = Date.parse(JSON.parse(data)) - Date.now());
      const next = /** @type {Board} */ (JSON.parse(data));
      if (board && next.network_version !== board.network_version) return location.reload();
      const hasNewPlan = next.status.plan_epoch !== board?.status.plan_epoch;
      behindSince =
        next.status.plan_epoch === next.status.epoch
          ? Infinity
          : hasNewPlan
            ? Date.now()
            : Math.min(behindSince, Date.now());
      [board, isLive] = [next, true];
      [byId("notice").hidden, byId("board").hidden, document.title] = [true, false, `${id} · Recovery`];
      map.update(board);
      draw();
    },
    (error) => {
      [heardAt, isLive] = [isLive ? Date.now() : heardAt, false];
      if (!board || needsToken(error) || (error instanceof Refusal && error.status === 404)) {
        [board, byId("board").hidden, byId("trouble").hidden] = [null, true, true];
        showFailure(error);
      }
      drawTrouble();
    },
  );
}

void watchHealth();
start().catch((error) => {
  say(byId("link"), "");
  showFailure(error);
});

/**
 * What a dispatcher should know about the plan in force; empty if all is well.
 * @param {Board} board
 * @param {boolean} isBehind
 */
function planTrouble(board, isBehind) {
  if (isBehind) return "The plan is behind the latest reports. Assignments may be about to change.";
  if (board.status.closed) return "This recovery is closed.";
  if (!board.fallback) return "";
  if (board.policy === "hold") return `Crews only keep their jobs. Pin them to send them on. ${board.fallback}`;
  return `This plan follows the simple ratio rule. ${board.fallback}`;
}
