/** @import {FieldEvent, Orders} from "../shared/types.js" */

const NO_JOB = {
  component: null,
  place: null,
  urgent: false,
  address: null,
  note: null,
  hazard: null,
  open: null,
  step: null,
  team: [],
  way: null,
  drive_km: null,
  estimate: null,
  reason: "Your next job comes once the office has your report.",
};

/**
 * The orders as they will be once one of the phone's own reports has arrived.
 * @param {Orders} orders @param {FieldEvent} event @returns {Orders}
 */
export function after(orders, event) {
  if (event.type === "alert.dismissed") return { ...orders, not_clear: null };
  if (event.type === "crew.unavailable")
    return { ...orders, ...NO_JOB, status: "off_duty", available: false, reason: "" };
  if (event.type === "crew.available") {
    return orders.available ? orders : { ...orders, ...NO_JOB, status: "standing_by", available: true };
  }
  if (event.component !== orders.component) return orders;
  switch (event.type) {
    case "repair.estimated":
      return orders;
    case "assignment.accepted":
      return { ...orders, accepted: true };
    case "repair.started":
      return { ...orders, status: "working" };
    default:
      return { ...orders, ...NO_JOB, status: "standing_by" };
  }
}
