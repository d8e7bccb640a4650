import { byId, termList, h, quiet, renderList, badge } from "../shared/dom.js";
import { driveText, jobsToCome, reasonText, taskText, teamText } from "../shared/orders.js";
import { fullTime, hourOf, zoneName } from "../shared/time.js";
import { few, duration, WIRE_DOWN } from "../shared/words.js";

/** @import {Orders} from "../shared/types.js" */

const JOBS_TO_COME = 3;

/** @param {Orders} orders */
function statusOf({ status, accepted, available, available_from: from, task }) {
  if (task === "patrol" && accepted) return "On patrol";
  if (task === "guard" && accepted) return "On guard";
  if (status === "off_duty" && available && from) return "Not yet on duty";
  if (status === "assigned") return accepted ? "On the way" : "Not yet answered";
  if (status === "off_duty") return available ? "Resting" : "Off duty";
  return status === "working" ? "On site" : "Standing by";
}

/** For a switch or a guard, the reason is the order itself. @param {Orders} orders */
function reasonOf(orders) {
  if (typeof orders.open === "boolean") return h("p", { className: "hazard" }, orders.reason);
  return orders.task === "guard" ? h("p", { className: "hazard" }, reasonText(orders)) : quiet(reasonText(orders));
}

/** @param {Orders} orders */
function jobCard(orders) {
  const { component, estimate } = orders;
  if (component === null) return [h("h2", {}, statusOf(orders)), h("p", {}, orders.reason)];
  return [
    h(
      "p",
      {},
      badge(statusOf(orders)),
      orders.is_clear && badge("Clear of the line"),
      orders.urgent && badge("! Urgent", true),
    ),
    h("h2", {}, taskText(orders)),
    orders.address && h("p", { className: "address" }, orders.address),
    orders.wire_down && h("p", { className: "hazard" }, WIRE_DOWN),
    orders.hazard && h("p", { className: "hazard" }, `⚠ Hazard: ${orders.hazard}`),
    termList([
      ["Note", orders.note],
      ["Cause", orders.record?.cause],
      ["Equipment", orders.record?.equipment],
      ["With", teamText(orders)],
      ["Isolate at", orders.isolation_points?.join(", ")],
      ["Protects", few(orders.protects ?? [])],
      ["Crews behind", orders.crews_behind?.join(", ")],
      ["Drive", orders.status !== "working" && driveText(orders)],
      ["Left", estimate && `${duration(estimate.remaining_hours)} at ${hourOf(estimate.at)} ${zoneName(estimate.at)}`],
    ]),
    reasonOf(orders),
  ];
}

/** @param {Orders} orders */
export function drawOrders(orders) {
  const parts = jobCard(orders).filter((part) => part instanceof HTMLElement);
  renderList(
    byId("job"),
    parts.map((part, index) => ({ index, text: part.textContent })),
    ({ index }) => parts[index],
  );

  const next = jobsToCome(orders).slice(0, JOBS_TO_COME).join(", ");
  const shift = orders.shift_change && fullTime(orders.shift_change);
  const label = orders.status === "off_duty" ? "Shift begins" : "Shift ends";
  const until = orders.available && orders.available_until && fullTime(orders.available_until);
  renderList(byId("next"), next || shift || until ? [{ next, shift, label, until }] : [], () =>
    termList([
      ["Likely next", next],
      [label, shift],
      ["Here until", until],
    ]),
  );
}
