import { byId } from "../shared/dom.js";
import { count, number } from "../shared/words.js";

/** @import {Board, Point} from "../shared/types.js" */

const MARGIN = { left: 62, right: 22, top: 12, bottom: 24 };

/** @param {string} name @param {Record<string, string | number>} attributes @param {string} [text] */
function shape(name, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  Object.entries(attributes).forEach(([key, value]) => element.setAttribute(key, String(value)));
  element.textContent = text;
  return element;
}

/** Round values from zero to `most`. @param {number} most @param {number} wanted */
function ticks(most, wanted) {
  const power = 10 ** Math.floor(Math.log10(most / wanted));
  const step = Math.max(1, power * ([1, 2, 5].find((times) => most / (times * power) <= wanted) ?? 10));
  return Array.from({ length: Math.floor(most / step) + 1 }, (_, index) => index * step);
}

/** A count holds until its next point. @param {Point[]} points */
const stairs = (points) =>
  points.flatMap((point, index) => (index === 0 ? [point] : [{ ...points[index - 1], hours: point.hours }, point]));

/** @param {Board} board */
export function drawCurve({ curve, forecast, status }) {
  const svg = byId("curve");
  const { width, height } = svg.getBoundingClientRect();
  const past = [...curve, ...(forecast?.p50.slice(0, 1) ?? [])];
  const all = [...past, ...(forecast?.p90 ?? [])];
  const [hours, customers] = [
    Math.max(1, ...all.map((point) => point.hours)),
    Math.max(1, ...all.map((point) => point.customers_out)),
  ];
  const [unit, unitHours] = hours > 72 ? ["d", 24] : ["h", 1];
  const x = (/** @type {number} */ hour) => MARGIN.left + (hour / hours) * (width - MARGIN.left - MARGIN.right);
  const y = (/** @type {number} */ out) =>
    height - MARGIN.bottom - (out / customers) * (height - MARGIN.top - MARGIN.bottom);
  const line = (/** @type {Point[]} */ points) =>
    points.map((point) => `${x(point.hours).toFixed(1)},${y(point.customers_out).toFixed(1)}`).join(" ");

  svg.replaceChildren(
    ...ticks(customers, 4).flatMap((out) => [
      shape("line", { class: "grid", x1: x(0), x2: x(hours), y1: y(out), y2: y(out) }),
      shape("text", { x: x(0) - 8, y: y(out) + 4, "text-anchor": "end" }, number(out)),
    ]),
    ...ticks(hours / unitHours, Math.max(2, width / 80)).map((tick) =>
      shape("text", { x: x(tick * unitHours), y: height - 7, "text-anchor": "middle" }, `${tick} ${unit}`),
    ),
    shape("polygon", {
      class: "band",
      points: forecast ? line([...stairs(forecast.p10), ...stairs(forecast.p90).reverse()]) : "",
    }),
    shape("polyline", { class: "median", points: line(stairs(forecast?.p50 ?? [])) }),
    shape("polyline", { class: "past", points: line(stairs(past)) }),
  );
  svg.ariaLabel =
    `Customers out over time: ${count(status.customers_out, "customer")} now, ` + `and ${number(customers)} at most.`;
}
