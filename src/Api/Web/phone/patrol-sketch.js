/** A patrol's stretch of line, drawn with north up. */

import { svgElement } from "../shared/dom.js";

/** @import {Place, Span} from "../shared/types.js" */

const SIZE = { width: 340, height: 220, margin: 28 };

/** With more spans their names would cover one another. */
const MOST_NAMED = 5;

/** East and north, in one unit. @param {Place} place @param {Place} origin */
const pointOf = ({ lat = 0, lon = 0, x_km: x, y_km: y = 0 }, origin) =>
  x === undefined ? [lon * Math.cos(((origin.lat ?? 0) * Math.PI) / 180), lat] : [x, y];

/** Null if they are all at one spot. @param {Place[]} places */
function frameOf(places) {
  const points = places.map((place) => pointOf(place, places[0]));
  const [[west, east], [south, north]] = [0, 1].map((axis) => {
    const values = Float64Array.from(points, (point) => point[axis]).sort();
    return [values[0], values[values.length - 1]];
  });
  const scale = Math.min(
    (SIZE.width - 2 * SIZE.margin) / (east - west),
    (SIZE.height - 2 * SIZE.margin) / (north - south),
  );
  if (!Number.isFinite(scale)) return null;
  return (/** @type {Place} */ place) => {
    const [x, y] = pointOf(place, places[0]);
    return [SIZE.width / 2 + (x - (west + east) / 2) * scale, SIZE.height / 2 - (y - (south + north) / 2) * scale];
  };
}

/** @param {DOMPoint} point @param {number[]} from @param {number[]} to */
function distanceTo({ x, y }, [fromX, fromY], [toX, toY]) {
  const [dx, dy] = [toX - fromX, toY - fromY];
  const share = Math.max(0, Math.min(1, ((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy) || 0));
  return Math.hypot(x - fromX - share * dx, y - fromY - share * dy);
}

/**
 * A gloved finger misses a line, so a tap anywhere takes the nearest span. Null where there is nothing to draw.
 * @param {Span[]} spans The device first. @param {(span: Span) => void} onTap
 */
export function patrolSketch(spans, onTap) {
  const pixelOf = frameOf(spans.flatMap(({ place, ends }) => (place ? [place, ...ends] : [])));
  if (!pixelOf) return null;
  const placed = spans.flatMap((span) => (span.place ? [{ span, at: pixelOf(span.place) }] : []));
  const lines = placed.flatMap(({ span, at }) => span.ends.map((end) => ({ span, from: at, to: pixelOf(end) })));
  const named = lines.filter(({ span }, index) => span !== lines[index - 1]?.span);
  const [startX, startY] = placed[0].at;
  const svg = /** @type {SVGSVGElement} */ (
    svgElement("svg", {
      class: "sketch",
      viewBox: `0 0 ${SIZE.width} ${SIZE.height}`,
      role: "img",
      "aria-label": "The line to patrol, with north up",
    })
  );
  svg.append(
    ...lines.map(({ span, from, to }) =>
      svgElement("polyline", { class: span.is_damaged ? "way damaged" : "way", points: `${from} ${to}` }),
    ),
    ...lines.map(({ to: [cx, cy] }) => svgElement("circle", { class: "pole", cx, cy, r: 3 })),
    svgElement("circle", { cx: startX, cy: startY, r: 7 }),
    ...(named.length > MOST_NAMED ? [] : named).map(({ span, from, to }) => {
      const middle = { x: (from[0] + to[0]) / 2, y: (from[1] + to[1]) / 2 + 20, "text-anchor": "middle" };
      return svgElement("text", { class: "span", ...middle }, span.component);
    }),
    svgElement("text", { x: startX, y: startY - 11, "text-anchor": "middle" }, "Start"),
    svgElement("text", { x: 4, y: SIZE.height - 4 }, "N ↑"),
  );
  svg.onclick = ({ clientX, clientY }) => {
    const point = new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM()?.inverse());
    const distances = lines.map(({ from, to }) => distanceTo(point, from, to));
    const nearest = lines[distances.indexOf(Math.min(...distances))];
    if (nearest) onTap(nearest.span);
  };
  return svg;
}
