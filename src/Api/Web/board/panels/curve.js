import { byId, shape } from "../../shared/dom.js";
import { HOUR_MS, shortTime, zoneOffset } from "../../shared/time.js";
import { count, number } from "../../shared/words.js";

/** @import {Desk} from "../desk.js" */

/** @typedef {[hours: number, customers: number]} Point */

const MARGIN = { left: 62, right: 30, top: 10, bottom: 22 };
const HOUR_STEPS = [1, 2, 3, 6, 12, 24, 48, 96, 168];
const PIXELS_PER_LABEL = 90;

/** The last few customers may wait for weeks, and would squeeze all the rest into a corner. */
const TAIL_SHARE = 0.05;

/** Round values from zero to `most`. @param {number} most @param {number} wanted */
function ticks(most, wanted) {
  const power = 10 ** Math.floor(Math.log10(most / wanted));
  const step = Math.max(1, power * ([1, 2, 5].find((times) => most / (times * power) <= wanted) ?? 10));
  return Array.from({ length: Math.floor(most / step) + 1 }, (_, index) => index * step);
}

/**
 * The hours from the start at which the local clock shows a round time.
 * @param {number} start
 * @param {number} hours
 * @param {number} wanted
 */
function timeTicks(start, hours, wanted) {
  const step = HOUR_STEPS.find((each) => hours / each <= wanted) ?? 24 * Math.ceil(hours / wanted / 24);
  const local = start / HOUR_MS + zoneOffset(start);
  const first = Math.ceil(local / step) * step - local;
  return Array.from({ length: Math.floor((hours - first) / step) + 1 }, (_, index) => first + index * step);
}

/** A count holds until its next point. @param {Point[]} points @returns {Point[]} */
const stairs = (points) =>
  points.flatMap((point, index) => (index === 0 ? [point] : [[point[0], points[index - 1][1]], point]));

/** @param {Desk} desk */
function curvesOf({ view, status, now }) {
  const start = Date.parse(status.start);
  /** @type {Point} */
  const present = [(now - start) / HOUR_MS, status.customers_out];
  const toCome = view.forecast.filter((point) => point.customers_out < status.customers_out);
  /** @param {"p10" | "p50" | "p90"} percentile */
  const forecast = (percentile) =>
    stairs([
      present,
      ...toCome.map((point) => /** @type {Point} */ ([Math.max(present[0], point[percentile]), point.customers_out])),
    ]);
  const past = Object.entries(view.curve).map(([hours, out]) => /** @type {Point} */ ([Number(hours), out]));
  past.sort((one, other) => one[0] - other[0]);
  return { start, past: stairs([...past, present]), p10: forecast("p10"), p50: forecast("p50"), p90: forecast("p90") };
}

/** @param {Desk} desk */
export function drawCurve(desk) {
  const svg = byId("curve");
  const { width, height } = svg.getBoundingClientRect();
  const { start, past, p10, p50, p90 } = curvesOf(desk);
  const customers = Math.max(1, ...past.map(([, out]) => out));
  const nearlyAll = p90.find(([, out]) => out <= TAIL_SHARE * desk.status.customers_out) ?? p90[p90.length - 1];
  const hours = Math.max(1, nearlyAll[0]);
  const x = (/** @type {number} */ hour) =>
    MARGIN.left + Math.min(1, hour / hours) * (width - MARGIN.left - MARGIN.right);
  const y = (/** @type {number} */ out) =>
    height - MARGIN.bottom - (out / customers) * (height - MARGIN.top - MARGIN.bottom);
  const line = (/** @type {Point[]} */ points) =>
    points
      .filter(([hour], index) => hour <= hours || points[index - 1]?.[0] <= hours || points[index + 1]?.[0] <= hours)
      .map(([hour, out]) => `${x(hour).toFixed(1)},${y(out).toFixed(1)}`)
      .join(" ");
  const label = (/** @type {number} */ hour) => shortTime(Math.round(start + hour * HOUR_MS), desk.now);

  svg.replaceChildren(
    ...ticks(customers, 4).flatMap((out) => [
      shape("line", { class: "rule", x1: x(0), x2: x(hours), y1: y(out), y2: y(out) }),
      shape("text", { x: x(0) - 8, y: y(out) + 4, "text-anchor": "end" }, number(out)),
    ]),
    ...timeTicks(start, hours, Math.max(2, width / PIXELS_PER_LABEL - 1)).map((hour) =>
      shape("text", { x: x(hour), y: height - 6, "text-anchor": "middle" }, label(hour)),
    ),
    shape("polygon", { class: "band", points: line([...p10, ...p90.reverse()]) }),
    shape("polyline", { class: "median", points: line(p50) }),
    shape("polyline", { class: "past", points: line(past) }),
  );
  const present = count(desk.status.customers_out, "customer");
  svg.ariaLabel = `Customers out over time: ${present} now, and ${number(customers)} at most.`;
}
