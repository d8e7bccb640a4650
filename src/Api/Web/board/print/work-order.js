import { request, routeOf, segmentOf } from "../../shared/api.js";
import { showError } from "../../shared/dialog.js";
import { facts, h } from "../../shared/dom.js";
import { dangerOf, driveText, jobsToCome, reasonText, taskText, teamText } from "../../shared/orders.js";
import { fullTime, withLocalTimes } from "../../shared/time.js";
import { joined, number, placeText, span, WIRE_DOWN } from "../../shared/words.js";
import { dangersOf } from "../wording.js";
import { blanks, print, table } from "./print.js";

/** @import {Orders} from "../../shared/types.js" */
/** @import {Desk} from "../desk.js" */
/** @import {Crew} from "../types.js" */

const JOBS_TO_COME = 5;

/** @param {Desk} desk @param {Orders} orders */
function workOrder(desk, orders) {
  const job = typeof orders.open === "boolean" ? undefined : desk.jobs.get(orders.component ?? "");
  const toCome = jobsToCome(orders)
    .flatMap((id) => desk.jobs.get(id) ?? [])
    .slice(0, JOBS_TO_COME);
  const warning = dangerOf(orders) ?? orders.clear_needed;
  return h(
    "article",
    {},
    h("h1", {}, `Work order: crew ${joined(orders.crew, orders.name)}`),
    h("p", {}, `${desk.status.id}, as of ${fullTime(desk.now)}. A later word from dispatch goes before this sheet.`),
    warning && h("p", { className: "boxed" }, withLocalTimes(warning.text)),
    h("h2", {}, joined(orders.urgent && "URGENT", taskText(orders) || "No job")),
    orders.wire_down && h("p", { className: "boxed" }, WIRE_DOWN),
    orders.hazard && h("p", { className: "boxed" }, `⚠ Hazard: ${orders.hazard}`),
    facts([
      ["Address", orders.address],
      ["Place", placeText(orders.place)],
      ["Drive", driveText(orders)],
      ["Note", orders.note],
      ["Work", job && joined(job.state && `${job.state} damage`, `about ${span(job.work_hours)}`, job.skill)],
      ["Customers", job && number(job.customers)],
      ["With", teamText(orders)],
      ["Protects", orders.protects?.join(", ")],
      ["Isolate at", orders.isolation_points?.join(", ")],
      ["Crews behind", orders.crews_behind?.join(", ")],
      ["Its tags", orders.tags?.join(", ")],
      ["Why", reasonText(orders)],
      ["Shift changes", orders.shift_change && fullTime(orders.shift_change)],
    ]),
    table(
      "Likely next. Do not set out without orders.",
      ["Job", "Place", "Address", "Hazard"],
      toCome.map((next) => [next.id, placeText(next.place), next.address, dangersOf(next)]),
    ),
    blanks(["On site at", "Done at", "Clear, grounds removed at", "Work done, parts used", "Signed"]),
  );
}

/** A page for each crew. @param {Desk} desk @param {Crew[]} crews */
export async function printWorkOrders(desk, crews) {
  const pages = [];
  try {
    for (const { id } of crews) {
      pages.push(workOrder(desk, await request(`${routeOf(desk.status.id)}/crews/${segmentOf(id)}`)));
    }
    print(pages);
  } catch (error) {
    showError(error);
  }
}
