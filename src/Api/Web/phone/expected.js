import { latestOf } from "../shared/clock.js";

/** @import {Alert, FieldEvent, Orders} from "../shared/types.js" */

const NO_JOB = {
  component: null,
  place: null,
  urgent: false,
  address: null,
  note: null,
  hazard: null,
  wire_down: false,
  is_clear: false,
  protects: [],
  isolation_points: [],
  crews_behind: [],
  crews_at_risk: [],
  network: undefined,
  open: null,
  step: null,
  task: null,
  patrol: null,
  team: [],
  way: null,
  drive_km: null,
  estimate: null,
  record: null,
  reason: "Your next job comes once the office has your report.",
};

/** @param {FieldEvent} event @param {Alert} alert */
const isOlder = ({ time }, { since }) => typeof time === "string" && latestOf(time, since) !== time;

/**
 * Only the service can say that a report ends a warning that is newer than the report.
 * @param {Orders} orders @param {FieldEvent} event @param {(job: string | undefined) => boolean} isClearOf
 * @returns {Orders}
 */
function cleared(orders, event, isClearOf) {
  const unlessClear = (/** @type {Alert | null | undefined} */ alert) =>
    alert && (isOlder(event, alert) || !isClearOf(alert.component)) ? alert : null;
  return {
    ...orders,
    on_line: orders.on_line?.filter((job) => !isClearOf(job)),
    may_be_live: unlessClear(orders.may_be_live),
    not_clear: unlessClear(orders.not_clear),
    clear_needed: unlessClear(orders.clear_needed),
  };
}

/** Giving a job up, or accepting another, clears no crew. @param {Orders} orders @param {FieldEvent} event */
function lineAfter(orders, event) {
  const { type, component } = event;
  const { component: own, on_line: onLine = [] } = orders;
  switch (type) {
    case "crew.clear": {
      const isOfOwn = own !== null && onLine.includes(own) && (!component || component === own);
      return {
        ...cleared(orders, event, (job) => !component || job === component),
        is_clear: orders.is_clear || isOfOwn,
      };
    }
    case "repair.completed":
      return cleared(orders, event, (job) => job === component);
    case "repair.started":
      return { ...cleared(orders, event, (job) => job !== component), on_line: [String(component)], is_clear: false };
    default:
      return orders;
  }
}

/** @param {Orders} orders @param {FieldEvent} event */
function tagsAfter({ tags = [] }, { type, component }) {
  const others = tags.filter((tagged) => tagged !== component);
  if (type === "switch.blocked") return [...others, String(component)];
  return type === "switch.unblocked" ? others : tags;
}

/** @param {Orders} orders @param {FieldEvent} event @returns {Orders} */
function spansAfter(orders, { type, component }) {
  const { patrol } = orders;
  if (!patrol || type !== "damage.reported") return orders;
  const spans = patrol.spans.map((span) => (span.component === component ? { ...span, is_damaged: true } : span));
  return { ...orders, patrol: { ...patrol, spans } };
}

/**
 * A job may be the repair of a switch, which moving or tagging it does not end.
 * @param {Orders} orders @param {FieldEvent} event
 */
function endsTask({ open, task }, event) {
  if (task === "patrol") return ["assignment.declined", "patrol.completed"].includes(event.type);
  if (event.type === "switch.operated") return event.open === open;
  if (event.type === "switch.blocked") return typeof open === "boolean";
  return ["assignment.declined", "repair.blocked", "repair.completed"].includes(event.type);
}

/** @param {Orders} orders @param {FieldEvent} event @returns {Orders} */
function taskAfter(orders, event) {
  if (event.type === "crew.unavailable")
    return { ...orders, ...NO_JOB, status: "off_duty", available: false, reason: "" };
  if (event.type === "crew.available") {
    return orders.available ? orders : { ...orders, ...NO_JOB, status: "standing_by", available: true };
  }
  if (event.component !== orders.component) return orders;
  if (event.type === "assignment.accepted") return { ...orders, accepted: true };
  if (event.type === "repair.started") return { ...orders, status: "working" };
  return endsTask(orders, event) ? { ...orders, ...NO_JOB, status: "standing_by" } : orders;
}

/**
 * The orders as they will be once one of the phone's own reports has arrived.
 * @param {Orders} orders @param {FieldEvent} event @returns {Orders}
 */
export const ordersAfter = (orders, event) => ({
  ...taskAfter(lineAfter(spansAfter(orders, event), event), event),
  tags: tagsAfter(orders, event),
});
