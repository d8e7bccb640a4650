import { request, routeOf, segmentOf, withQuery } from "../../shared/api.js";
import { showError } from "../../shared/dialog.js";
import { termList, h } from "../../shared/dom.js";
import { dangerOf, driveText, jobsToCome, reasonText, taskText, teamText } from "../../shared/orders.js";
import { fullTime, shortTime, withLocalTimes } from "../../shared/time.js";
import { count, joined, number, placeText, duration, WIRE_DOWN } from "../../shared/words.js";
import { dangersOf } from "../wording.js";
import { blanks, print, roadText, table } from "./print.js";

/** @import {Alert, Orders, Patrol} from "../../shared/types.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {ClosureOnWay, Crew} from "../types.js" */

const JOBS_TO_COME = 5;

const BLANKS = {
  job: ["On site at", "Done at", "Clear, grounds removed at", "Work done, parts used", "Signed"],
  besidePower: ["On site at", "Done at", "Work done, parts used", "Signed"],
  guard: ["On guard at", "Relieved at", "Relieved by", "Signed"],
  patrol: ["Patrol begun at", "Patrol done at", "Signed"],
};

/** @param {Patrol} patrol */
const spanTable = ({ km, spans }) =>
  table(
    `The line to patrol: ${km} km. Treat it as live, and report all damage.`,
    ["Span", "Kind", "Place", "Damage found"],
    spans.map((span) => [span.component, span.kind, placeText(span.place), span.is_damaged ? "Reported already" : ""]),
  );

/** @param {LiveRecovery} recovery @param {ClosureOnWay[]} closures */
function closedRoads({ view, now }, closures) {
  const rows = closures.map(({ road, place, is_on_direct_way: isDirect }) => [
    roadText(road, place),
    isDirect ? "On the direct way" : "Near the way",
    shortTime(road.since, now),
    road.reason,
  ]);
  const elsewhere = Object.keys(view.closures).length - closures.length;
  return [
    table("Closed roads. Do not drive through.", ["Road", "Where", "Since", "Why"], rows),
    elsewhere > 0 && h("p", {}, `Not listed: ${count(elsewhere, "road closure")} elsewhere.`),
  ];
}

/** @param {LiveRecovery} recovery @param {Orders} orders @param {ClosureOnWay[]} closures */
function workOrder(recovery, orders, closures) {
  const job = typeof orders.open === "boolean" || orders.task ? undefined : recovery.jobs.get(orders.component ?? "");
  const toCome = jobsToCome(orders).flatMap((id) => recovery.jobs.get(id) ?? []);
  const warning = dangerOf(orders) ?? orders.clear_needed;
  const isOwnWire = (/** @type {Alert} */ alert) =>
    alert.kind === "live_wire_down" && alert.component === orders.component;
  const liveWire = Object.values(recovery.view.alerts).find(isOwnWire);
  return h(
    "article",
    {},
    h("h1", {}, `Work order: crew ${joined(orders.crew, orders.name)}`),
    h(
      "p",
      {},
      `${recovery.status.id}, as of ${fullTime(recovery.now)}. A later word from dispatch goes before this sheet.`,
    ),
    warning && h("p", { className: "boxed" }, withLocalTimes(warning.text)),
    h("h2", {}, joined(orders.urgent && "URGENT", taskText(orders) || "No job")),
    orders.wire_down && h("p", { className: "boxed" }, `${WIRE_DOWN}. Treat it as live. ${liveWire?.text ?? ""}`),
    orders.hazard && h("p", { className: "boxed" }, `⚠ Hazard: ${orders.hazard}`),
    termList([
      ["Address", orders.address],
      ["Place", placeText(orders.place)],
      ["Drive", driveText(orders)],
      ["Note", orders.note],
      ["Work", job && joined(job.state && `${job.state} damage`, `about ${duration(job.work_hours)}`, job.skill)],
      ["Customers", job && number(job.customers)],
      ["With", teamText(orders)],
      ["Protects", orders.protects?.join(", ")],
      ["Isolate at", orders.isolation_points?.join(", ")],
      ["Crews behind", orders.crews_behind?.join(", ")],
      ["Its tags", orders.tags?.join(", ")],
      ["Why", reasonText(orders)],
      ["Shift changes", orders.shift_change && fullTime(orders.shift_change)],
      ["Here until", orders.available_until && fullTime(orders.available_until)],
    ]),
    ...closedRoads(recovery, closures),
    table(
      "Likely next. Do not set out without orders.",
      ["Job", "Place", "Address", "Hazard"],
      toCome.slice(0, JOBS_TO_COME).map((next) => [next.id, placeText(next.place), next.address, dangersOf(next)]),
      toCome.length,
    ),
    orders.patrol && spanTable(orders.patrol),
    blanks(BLANKS[orders.task ?? (orders.network ? "besidePower" : "job")]),
  );
}

/** A page for each crew. @param {LiveRecovery} recovery @param {Crew[]} crews */
export async function printWorkOrders(recovery, crews) {
  const route = routeOf(recovery.status.id);
  const pages = [];
  try {
    for (const { id } of crews) {
      const [orders, closures] = await Promise.all([
        request(`${route}/crews/${segmentOf(id)}`),
        recovery.status.has_roads ? request(withQuery(`${route}/closed-roads`, { crew: id })) : [],
      ]);
      pages.push(workOrder(recovery, orders, closures));
    }
    print(pages);
  } catch (error) {
    showError(error);
  }
}
