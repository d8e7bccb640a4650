import { byId, termList, h, quiet, renderList, badge } from "../shared/dom.js";
import { driveText, jobsToCome, reasonText, taskText, teamText } from "../shared/orders.js";
import { fullTime, hourOf, zoneName } from "../shared/time.js";
import { few, duration, WIRE_DOWN } from "../shared/words.js";

/** @import {Orders} from "../shared/types.js" */

const JOBS_TO_COME = 3;

/** @param {Orders} orders */
function statusOf({ status, accepted, available, task }) {
  if (task === "patrol" && accepted) return "On patrol";
  if (status === "assigned") return accepted ? "On the way" : "Not yet answered";
  if (status === "off_duty") return available ? "Resting" : "Off duty";
  return status === "working" ? "On site" : "Standing by";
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
      ["With", teamText(orders)],
      ["Isolate at", orders.isolation_points?.join(", ")],
      ["Protects", few(orders.protects ?? [])],
      ["Crews behind", orders.crews_behind?.join(", ")],
      ["Drive", orders.status !== "working" && driveText(orders)],
      ["Left", estimate && `${duration(estimate.remaining_hours)} at ${hourOf(estimate.at)} ${zoneName(estimate.at)}`],
    ]),
    typeof orders.open === "boolean" ? h("p", { className: "hazard" }, orders.reason) : quiet(reasonText(orders)),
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
  renderList(byId("next"), next || shift ? [{ next, shift, label }] : [], () =>
    termList([
      ["Likely next", next],
      [label, shift],
    ]),
  );
}
