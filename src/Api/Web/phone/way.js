import { request, routeOf, withQuery } from "../shared/api.js";
import { byId, fill, h, quiet, svgElement } from "../shared/dom.js";
import { placeText } from "../shared/words.js";

/** @import {Orders, Place, Street} from "../shared/types.js" */

const SIZE = { width: 340, height: 220, margin: 24 };

/** The major ones come first. More would be a grey blot. */
const MOST_STREETS = 500;

/** A drive of a few steps is shown with this much around it. */
const LEAST_DEGREES = 0.002;

/** The phone's own map program takes the link, so it works with downloaded maps. @param {Place | null} place */
function navigation(place) {
  if (place?.x_km !== undefined) return quiet(`At ${placeText(place)} km on the network map.`);
  if (place?.lat === undefined || place.lon === undefined) return quiet("No place is on record.");
  const at = `${place.lat.toFixed(6)},${place.lon.toFixed(6)}`;
  const href = /iPhone|iPad|Macintosh/.test(navigator.userAgent) ? `maps://?daddr=${at}` : `geo:${at}?q=${at}`;
  return h("a", { className: "button", href }, `Navigate to ${place.lat.toFixed(4)}, ${place.lon.toFixed(4)}`);
}

/** Fits a way into the sketch, with north up. @param {number[][]} way */
function frameOf(way) {
  const [[west, east], [south, north]] = [0, 1].map((axis) => {
    const values = Float64Array.from(way, (point) => point[axis]).sort();
    return [values[0], values[values.length - 1]];
  });
  const [lon, lat] = [(west + east) / 2, (south + north) / 2];
  const narrowing = Math.cos((lat * Math.PI) / 180);
  const room = (/** @type {number} */ pixels, /** @type {number} */ degrees) =>
    (pixels - 2 * SIZE.margin) / Math.max(LEAST_DEGREES, degrees);
  const scale = Math.min(room(SIZE.width, (east - west) * narrowing), room(SIZE.height, north - south));
  const [across, up] = [SIZE.width / 2 / scale / narrowing, SIZE.height / 2 / scale];
  return {
    pixelOf: (/** @type {number[]} */ point) => [
      SIZE.width / 2 + (point[0] - lon) * narrowing * scale,
      SIZE.height / 2 - (point[1] - lat) * scale,
    ],
    bounds: { west: `${lon - across}`, east: `${lon + across}`, south: `${lat - up}`, north: `${lat + up}` },
  };
}

/** The way that the plan counts on, which keeps off closed roads. A phone's own map does not know of those. */
export class WaySketch {
  #drawn = "";

  /** @param {string} recovery */
  constructor(recovery) {
    this.recovery = recovery;
  }

  /** @param {Orders} orders */
  draw({ component, place, way, status }) {
    const points = status !== "working" && way && way.coordinates.length > 2 ? way.coordinates : null;
    const drawn = JSON.stringify([component, place, points]);
    if (drawn === this.#drawn) return;
    this.#drawn = drawn;
    fill(byId("navigate"), component !== null && navigation(place));
    fill(byId("way"), points && this.#sketch(points));
  }

  /** @param {number[][]} way */
  #sketch(way) {
    const { pixelOf, bounds } = frameOf(way);
    const line = (/** @type {number[][]} */ points, kind = "") =>
      svgElement("polyline", { class: kind, points: points.map(pixelOf).join(" ") });
    const stop = (/** @type {number[]} */ point, /** @type {string} */ label, kind = "") => {
      const [x, y] = pixelOf(point);
      return [
        svgElement("circle", { class: kind, cx: x, cy: y, r: 7 }),
        svgElement("text", { x, y: y - 11, "text-anchor": "middle" }, label),
      ];
    };
    const label = "The way to the job, with north up";
    const svg = svgElement("svg", {
      class: "sketch",
      viewBox: `0 0 ${SIZE.width} ${SIZE.height}`,
      role: "img",
      "aria-label": label,
    });
    svg.append(
      line(way, "way"),
      ...stop(way[0], "Start"),
      ...stop(way[way.length - 1], "Job", "end"),
      svgElement("text", { x: 4, y: 16 }, "N ↑"),
    );

    // With no signal the way stands alone.
    const pairs = (/** @type {number[]} */ flat) =>
      Array.from({ length: flat.length / 2 }, (_, index) => flat.slice(2 * index, 2 * index + 2));
    /** @type {Promise<Street[]>} */
    const streets = request(withQuery(`${routeOf(this.recovery)}/streets`, bounds));
    streets.then(
      (all) => svg.prepend(...all.slice(0, MOST_STREETS).map((street) => line(pairs(street.points)))),
      () => {},
    );
    return svg;
  }
}
