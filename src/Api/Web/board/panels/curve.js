import { byId, setText, svgElement } from "../../shared/dom.js";
import { HOUR_MS, MINUTE_MS, shortTime, zoneName, zoneOffset } from "../../shared/time.js";
import { number } from "../../shared/words.js";

/** @import {LiveRecovery} from "../live-recovery.js" */

/** @typedef {[hours: number, customers: number]} Point */

const MARGIN = { left: 62, right: 42, top: 22, bottom: 20 };
const HOUR_STEPS = [1, 2, 3, 6, 12, 24, 48, 96, 168];
const PIXELS_PER_LABEL = { across: 80, up: 28 };
const LINE_HEIGHT = 11;

/** An arrow key moves the cursor by so much of the axis. */
const KEY_SHARE = 1 / 40;

const KEY = "Solid: so far. Dashed: forecast, in its 10th to 90th percentile band.";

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

/** @param {LiveRecovery} recovery */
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

/** @param {Point[]} points @param {number} hour */
const countAt = (points, hour) => (points.filter(([hours]) => hours <= hour).at(-1) ?? points[0])[1];

/** The customers out over time, with a cursor that follows the pointer or the arrow keys. */
export class OutageCurve {
  #svg = byId("curve");
  /** In hours since the start; null while there is none. @type {number | null} */
  #cursor = null;
  /** The length of the time axis, as last drawn. */
  #hours = 1;

  /** @param {LiveRecovery} recovery */
  constructor(recovery) {
    this.recovery = recovery;
    const svg = this.#svg;
    svg.onpointermove = svg.onpointerdown = (event) => {
      const { left, width } = svg.getBoundingClientRect();
      this.#moveTo((this.#hours * (event.clientX - left - MARGIN.left)) / (width - MARGIN.left - MARGIN.right));
    };
    svg.onpointerleave = svg.onblur = () => this.#moveTo(null);
    svg.onkeydown = (event) => this.#press(event);
    new ResizeObserver(() => this.draw()).observe(svg);
  }

  draw() {
    if (byId("outlook").hidden) return;
    const { width, height } = this.#svg.getBoundingClientRect();
    const { status } = this.recovery;
    const curves = curvesOf(this.recovery);
    const { past, p10, p50, p90 } = curves;
    const peak = Math.max(1, status.customers_out_at_peak);
    const nearlyAll = p90.find(([, out]) => out <= TAIL_SHARE * status.customers_out) ?? p90[p90.length - 1];
    const hours = Math.max(1, nearlyAll[0]);
    this.#hours = hours;
    const x = (/** @type {number} */ hour) =>
      MARGIN.left + Math.min(1, hour / hours) * (width - MARGIN.left - MARGIN.right);
    const y = (/** @type {number} */ out) =>
      height - MARGIN.bottom - (out / peak) * (height - MARGIN.top - MARGIN.bottom);
    const line = (/** @type {Point[]} */ points) =>
      points
        .filter(([hour], index) => hour <= hours || points[index - 1]?.[0] <= hours || points[index + 1]?.[0] <= hours)
        .map(([hour, out]) => `${x(hour).toFixed(1)},${y(out).toFixed(1)}`)
        .join(" ");
    const upright = (/** @type {string} */ name, /** @type {number} */ hour) =>
      svgElement("line", { class: name, x1: x(hour), x2: x(hour), y1: y(0), y2: y(peak) });
    const shares = [0, 50, 80, 90, 100].filter((share) => share % 50 === 0 || (y(0) - y(peak)) / 10 >= LINE_HEIGHT);

    this.#svg.replaceChildren(
      svgElement("text", { x: 10, y: 12 }, "Customers out"),
      svgElement("text", { x: width - 8, y: 12, "text-anchor": "end" }, "Back"),
      ...ticks(peak, Math.max(3, (y(0) - y(peak)) / PIXELS_PER_LABEL.up)).flatMap((out) => [
        svgElement("line", { class: "rule", x1: x(0), x2: x(hours), y1: y(out), y2: y(out) }),
        svgElement("text", { x: x(0) - 8, y: y(out) + 4, "text-anchor": "end" }, number(out)),
      ]),
      ...shares.map((share) =>
        svgElement("text", { x: x(hours) + 5, y: y(peak * (1 - share / 100)) + 4 }, `${share}%`),
      ),
      ...timeTicks(curves.start, hours, Math.max(1, (x(hours) - x(0)) / PIXELS_PER_LABEL.across)).flatMap((hour) => [
        upright("rule", hour),
        svgElement("text", { x: x(hour), y: height - 4, "text-anchor": "middle" }, this.#timeAt(hour)),
      ]),
      svgElement("polygon", { class: "band", points: line([...p10, ...[...p90].reverse()]) }),
      svgElement("polyline", { class: "median", points: line(p50) }),
      svgElement("polyline", { class: "past", points: line(past) }),
      upright("now", this.#present),
      ...(this.#cursor === null ? [] : [upright("cursor", this.#cursor)]),
    );
    this.#drawReading(curves);
  }

  get #present() {
    return (this.recovery.now - Date.parse(this.recovery.status.start)) / HOUR_MS;
  }

  /** @param {number} hour */
  #timeAt(hour) {
    const time = Date.parse(this.recovery.status.start) + hour * HOUR_MS;
    return shortTime(Math.round(time / MINUTE_MS) * MINUTE_MS, this.recovery.now);
  }

  /** @param {ReturnType<typeof curvesOf>} curves */
  #drawReading({ past, p10, p50, p90 }) {
    const present = p50[0][0];
    const hour = this.#cursor ?? present;
    const out = countAt(hour > present ? p50 : past, hour);
    const range = `likely ${number(countAt(p10, hour))} to ${number(countAt(p90, hour))}`;
    const customers = hour > present ? `about ${number(out)} out, ${range}` : `${number(out)} out`;
    const reading = `${this.#timeAt(hour)} ${zoneName(this.recovery.now)}: ${customers}`;
    setText(byId("reading"), this.#cursor === null ? KEY : reading);
    this.#svg.ariaValueNow = String(Math.round((100 * hour) / this.#hours));
    this.#svg.ariaValueText = reading;
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const from = this.#cursor ?? this.#present;
    const step = KEY_SHARE * this.#hours;
    /** @type {Record<string, number | undefined>} */
    const targets = { ArrowLeft: from - step, ArrowRight: from + step, Home: 0, End: this.#hours };
    const target = targets[event.key];
    if (target === undefined) return;
    event.preventDefault();
    this.#moveTo(target);
  }

  /** @param {number | null} hour */
  #moveTo(hour) {
    this.#cursor = hour === null ? null : Math.max(0, Math.min(this.#hours, hour));
    this.draw();
  }
}
