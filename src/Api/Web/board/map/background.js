import { request, routeOf, withQuery } from "../../shared/api.js";
import { Refresher } from "../refresher.js";
import { Painter } from "./painter.js";
import { mercator, onGlobe } from "./projection.js";

/** @import {Street} from "../../shared/types.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {NetworkLayer} from "./network.js" */
/** @import {Spot} from "./projection.js" */
/** @import {Viewport} from "./viewport.js" */

/** The map must rest this long before it is drawn anew. */
const REST_MS = 150;

const WORLD = { west: "-180", south: "-90", east: "180", north: "90" };

/** @param {Street} street */
const spotsOf = ({ points }) =>
  Array.from({ length: points.length / 2 }, (_, index) => mercator(points[2 * index], points[2 * index + 1]));

/**
 * The streets and the network, which may have tens of thousands of lines. While the map moves, their last picture moves
 * with it.
 */
export class Background {
  /** @type {{major: boolean, spots: Spot[]}[]} */
  streets = [];
  #canvas = document.createElement("canvas");
  /** @type {{corners: [Spot, Spot], content: unknown[]} | null} */
  #drawn = null;
  #timer = 0;
  #bounds = WORLD;

  /**
   * @param {LiveRecovery} recovery @param {Viewport} view @param {NetworkLayer} network @param {() => void} onChange
   */
  constructor(recovery, view, network, onChange) {
    this.recovery = recovery;
    this.view = view;
    this.network = network;
    this.onChange = onChange;
    this.refresher = new Refresher(REST_MS, async () => {
      /** @type {Street[]} */
      const streets = await request(withQuery(`${routeOf(recovery.status.id)}/streets`, this.#bounds));
      this.streets = streets.map((street) => ({ major: street.major, spots: spotsOf(street) }));
      onChange();
    });
    if (recovery.status.has_roads && recovery.places().length === 0) this.refresher.ask("all");
  }

  /** @param {Painter} painter */
  draw(painter) {
    const { sections, open, predictions } = this.recovery.view;
    const isDark = matchMedia("(prefers-color-scheme: dark)").matches;
    const content = [sections, open, predictions?.shades, this.streets, isDark, this.recovery.shownNetwork];
    if (this.#drawn?.content.some((part, index) => part !== content[index]) ?? true) this.#render(content);
    const { corners } = /** @type {{corners: [Spot, Spot]}} */ (this.#drawn);
    const [[left, top], [right, bottom]] = corners.map(painter.toPixels);
    painter.pen.drawImage(this.#canvas, left, top, right - left, bottom - top);

    clearTimeout(this.#timer);
    if (String(corners) === String(this.view.corners())) return;
    this.#timer = setTimeout(() => {
      this.#drawn = null;
      this.onChange();
    }, REST_MS);
  }

  /** @param {unknown[]} content */
  #render(content) {
    const painter = new Painter(this.#canvas, this.view);
    for (const { major, spots } of this.streets) {
      painter.use(major ? "road" : "street", major ? 2.5 : 1.2);
      painter.line(spots);
    }
    this.network.draw(painter);
    this.#drawn = { corners: this.view.corners(), content };
    if (this.recovery.status.has_roads && (this.streets.length > 0 || this.recovery.places().length > 0))
      this.#askForStreets();
  }

  #askForStreets() {
    const [{ lon: west, lat: north }, { lon: east, lat: south }] = this.view.corners().map(onGlobe);
    this.#bounds = { west: `${west}`, south: `${south}`, east: `${east}`, north: `${north}` };
    this.refresher.ask(JSON.stringify(this.#bounds));
  }
}
