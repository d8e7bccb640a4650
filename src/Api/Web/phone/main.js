import { follow, Refusal, request, routeOf } from "../shared/api.js";
import { needsToken, showFailure, signInButton } from "../shared/dialog.js";
import { button, byId, fill, h, notice, quiet, say, show } from "../shared/dom.js";
import { clock, count } from "../shared/words.js";
import { after, drawOrders } from "./orders.js";
import { Outbox } from "./outbox.js";

/** @import {Caller, Crew, FieldEvent, Status} from "../shared/types.js" */

/**
 * @typedef {{orders: Crew | null, seen: {component: string | null, since: number | null} | null, aheadMs: number}}
 *   Memory
 */

/** @template T @param {string} key @returns {T | null} */
const recall = (key) => JSON.parse(localStorage.getItem(`recovery.${key}`) ?? "null");

/** @param {string} key @param {unknown} value */
const remember = (key, value) => localStorage.setItem(`recovery.${key}`, JSON.stringify(value));

/** @param {Record<string, string>} query @param {string} label */
const link = (query, label) => h("a", { className: "button", href: `crew?${new URLSearchParams(query)}` }, label);

async function start() {
  // With no signal the page goes on from what it last knew.
  const caller = await /** @type {Promise<Caller>} */ (request("api/me", { signal: AbortSignal.timeout(4000) })).catch(
    (error) => {
      const known = /** @type {Caller | null} */ (recall("caller"));
      if (!known || needsToken(error)) throw error;
      return known;
    },
  );
  remember("caller", caller);
  const query = new URLSearchParams(location.search);
  const [recovery, crew] = [caller.recovery ?? query.get("recovery"), caller.crew ?? query.get("crew")];
  if (recovery && crew) return watch(recovery, crew, caller.role !== "viewer");

  say(byId("link"), "");
  const ids = recovery
    ? [recovery]
    : /** @type {Status[]} */ (await request("api/recoveries")).map((status) => status.id);
  if (ids.length !== 1)
    return notice(
      ids.length ? "Which recovery?" : "No recovery is open",
      ids.length ? "" : "Ask your dispatch office.",
      ...ids.map((id) => link({ recovery: id }, id)),
    );
  const plan = /** @type {Record<"assignments" | "standing_by", {crew: string}[]>} */ (
    await request(`${routeOf(ids[0])}/plan`)
  );
  const crews = [...plan.assignments, ...plan.standing_by].map((row) => row.crew);
  notice(
    "Which crew are you?",
    crews.length ? "" : "There are no crews yet. Ask your dispatch office.",
    ...crews.map((id) => link({ recovery: ids[0], crew: id }, id)),
  );
}

/** @param {string} recovery @param {string} crew @param {boolean} mayReport */
function watch(recovery, crew, mayReport) {
  const key = `crew ${JSON.stringify([recovery, crew])}`;
  const memory = /** @type {Memory | null} */ (recall(key)) ?? { orders: null, seen: null, aheadMs: 0 };
  /** @type {"connecting" | "live" | "lost" | "expired"} */
  let line = "connecting";
  let alerted = "";
  const outbox = new Outbox(recovery, crew, (sent) => {
    // The service has the report, but its next word on the orders may be a moment away.
    if (sent && memory.orders) memory.orders = after(memory.orders, sent);
    draw();
  });
  outbox.aheadMs = memory.aheadMs;
  say(byId("name"), `Crew ${crew}`);

  /** @param {Crew} orders */
  const acknowledge = (orders) => (memory.seen = { component: orders.component, since: orders.since_epoch });

  /** @param {FieldEvent} event */
  function send(event) {
    if (!memory.orders) return;
    if (event.component === memory.orders.component) acknowledge(after(memory.orders, event));
    outbox.add(event, memory.orders.clock === "wall");
  }

  /** It stays until it is answered, through a reload too. @param {Crew} orders */
  function drawChange(orders) {
    const { seen } = memory;
    const isChanged =
      orders.component !== (seen?.component ?? null) ||
      (orders.component !== null && orders.since_epoch !== seen?.since);
    const heading = !isChanged
      ? ""
      : orders.component === null
        ? "Stop: your job was taken back"
        : `New job: ${orders.component}`;
    [byId("changed").hidden, document.title] = [!isChanged, heading ? `⚠ ${heading}` : `${crew} · Recovery`];
    if (isChanged && heading !== alerted) {
      const was = !!seen?.component && seen.component !== orders.component && `You are no longer on ${seen.component}.`;
      fill(
        byId("changed"),
        h("div", {}, h("strong", {}, heading), was),
        button("Got it", () => [acknowledge(memory.orders ?? orders), draw()]),
      );
      if (navigator.userActivation?.hasBeenActive) navigator.vibrate?.([400, 150, 400, 150, 400]);
    }
    alerted = heading;
  }

  function draw() {
    const kept = outbox.all();
    const unsent = kept.filter((report) => !report.refused);
    say(
      byId("link"),
      { connecting: "Connecting…", live: "● Live", lost: "✕ No signal", expired: "✕ Signed out" }[line],
    );
    byId("link").classList.toggle("bad", line === "lost" || line === "expired");
    if (!memory.orders) return;

    const orders = unsent.reduce((known, report) => after(known, report.event), memory.orders);
    const waiting =
      unsent.length > 0 ? `${count(unsent.length, "report")} will be sent` : "Reports are kept here and sent";
    say(
      byId("trouble"),
      line === "lost"
        ? `No signal, so your orders may have changed. ${waiting} when it is back.`
        : line === "expired"
          ? `Your token has expired. ${waiting} once you sign in. `
          : "",
    );
    if (line === "expired" && !byId("trouble").querySelector("button")) byId("trouble").append(signInButton());
    [byId("notice").hidden, byId("orders").hidden, byId("kept").hidden] = [true, false, kept.length === 0];
    drawOrders(orders, mayReport ? send : null);
    drawChange(orders);
    show(byId("outbox"), kept, ({ key: id, event, madeAt, refused }) => {
      const what = h(
        "div",
        { className: "what" },
        `${event.type.replace(".", " ")} ${event.component ?? ""}`,
        quiet(refused ? `Refused: ${refused}` : `Waiting since ${clock(madeAt)}`),
      );
      return h("li", {}, what, !!refused && button("Dismiss", () => outbox.remove(id)));
    });
    remember(key, memory);
  }

  draw();
  void follow(
    `${routeOf(recovery)}/stream?${new URLSearchParams({ view: "crew", crew })}`,
    (name, data) => {
      if (name === "now") return void (outbox.aheadMs = memory.aheadMs = Date.parse(JSON.parse(data)) - Date.now());
      [memory.orders, line] = [JSON.parse(data), "live"];
      byId("orders").hidden = !memory.orders;
      if (!memory.orders)
        notice(
          "Not on the list yet",
          `The office has no crew named ${crew}. This page changes as soon as it is added.`,
        );
      draw();
      void outbox.send();
    },
    (error) => {
      line = needsToken(error) ? "expired" : "lost";
      if (!memory.orders || (error instanceof Refusal && error.status === 404)) showFailure(error);
      draw();
    },
  );
}

// Browsers allow this over https and on localhost. Elsewhere the page works without signal for as long as it stays
// open.
navigator.serviceWorker?.register("offline.js", { scope: "crew" }).catch(() => {});
start().catch((error) => {
  say(byId("link"), "");
  showFailure(error);
});
