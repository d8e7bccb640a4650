import { button, byId, fill, setText } from "../../shared/dom.js";
import { joined } from "../../shared/words.js";
import { Background } from "./background.js";
import { distance } from "./geometry.js";
import { HitTest } from "./hits.js";
import { Marks } from "./marks.js";
import { drawNames } from "./names.js";
import { NetworkLayer } from "./network.js";
import { Painter } from "./painter.js";
import { onGlobe, onPlane, project } from "./projection.js";
import { TileLayer } from "./tiles.js";
import { Viewport } from "./viewport.js";

/** @import {Orders, Place, Tiles} from "../../shared/types.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Selection} from "../selection.js" */
/** @import {Hit} from "./hits.js" */
/** @import {Spot} from "./projection.js" */

/** @typedef {{place: Place, line: string | undefined}} Picked A click's place, and the line on which it lies. */

/** Two clicks within so many pixels are on the same spot. */
const SAME_SPOT = 4;

/** From the pointer to its hint, in pixels. */
const HINT_OFFSET = 14;

/** A place this far from the middle of all is a slip, and is left out when the map shows all. */
const FAR_KM = 2500;

/** With tiles and no place yet, the map begins with the inhabited world. @type {Spot[]} */
const INHABITED = [
  [-15_000, -9000],
  [17_000, 6000],
];

/** @param {Spot[]} spots */
function withoutSlips(spots) {
  const [x, y] = [0, 1].map((axis) => Float64Array.from(spots, (spot) => spot[axis]).sort()[spots.length >> 1]);
  const near = spots.filter((spot) => Math.hypot(spot[0] - x, spot[1] - y) < FAR_KM);
  return near.length > 0 ? near : spots;
}

/** The storm on a canvas. */
export class StormMap {
  #frame = 0;
  #fitted = 0;
  /** @type {((picked: Picked | null) => void) | null} */
  #onPicked = null;
  /** Where the click was that made the selection. @type {Spot | null} */
  #selectedAt = null;

  /** @param {LiveRecovery} recovery @param {Selection} selection @param {Tiles | null} tiles */
  constructor(recovery, selection, tiles) {
    this.recovery = recovery;
    this.selection = selection;
    this.credit = tiles?.credit;
    this.canvas = /** @type {HTMLCanvasElement} */ (byId("map"));
    this.view = new Viewport(this.canvas, {
      moved: () => {
        this.#hideHint();
        this.#redraw();
      },
      tapped: (event) => this.#tap(event),
      reset: () => this.fit(),
    });
    this.network = new NetworkLayer(recovery);
    this.tiles = tiles && new TileLayer(tiles.url, () => this.#redraw());
    this.background = new Background(recovery, this.view, this.network, () =>
      this.#fitted ? this.#redraw() : this.fit(),
    );
    this.marks = new Marks(recovery, selection, (id) => this.#spotOf(id));
    this.hits = new HitTest(recovery, this.view, this.network);
    this.canvas.addEventListener("pointermove", (event) => this.#hint(event));
    this.canvas.addEventListener("pointerleave", () => this.#hideHint());
    fill(
      byId("zoom"),
      button("+", () => this.view.zoom(1.6), { about: "zoom in" }),
      button("−", () => this.view.zoom(1 / 1.6), { about: "zoom out" }),
      button("Show all", () => this.fit()),
      button("Go to selection", () => this.#goToSelection()),
    );
    document.body.classList.toggle("has-network", recovery.network.ids.length > 0);
    document.body.classList.toggle("has-roads", recovery.status.has_roads);
    selection.onChange((origin) => this.#follow(origin));
    addEventListener("keydown", (event) => event.key === "Escape" && this.#onPicked?.(null));
    new ResizeObserver(() => (this.view.isMoved ? this.#redraw() : this.fit())).observe(this.canvas);
  }

  /** Do its points stand for places? Not on an empty map, nor where a network is drawn as a tree. */
  get canPick() {
    const isTree = this.recovery.network.ids.length > 0 && this.recovery.network.places.every((place) => !place);
    return !isTree && (this.recovery.places().length > 0 || this.recovery.status.has_roads || !!this.tiles);
  }

  /** Until the user moves it, it widens for what is new. It never narrows by itself, as marks would slide. */
  update() {
    const [[left, top], [right, bottom]] = this.view.corners();
    const isOut = (/** @type {Spot} */ [x, y]) => x < left || x > right || y < top || y > bottom;
    if (!this.view.isMoved && (!this.#fitted || this.#allSpots().some(isOut))) this.fit();
    else this.#redraw();
  }

  fit() {
    const spots = this.#allSpots();
    const streets = this.background.streets.flatMap((street) => street.spots);
    const shown = spots.length > 0 ? spots : streets;
    this.view.fit(shown.length === 0 && this.tiles ? INHABITED : shown);
    this.#fitted = shown.length;
    this.#redraw();
  }

  /** @param {Orders | null} orders */
  showOrders(orders) {
    this.marks.orders = orders;
    this.#redraw();
  }

  /** Waits for a click on the map. @returns {Promise<Picked | null>} Null if the user gives up. */
  async pick() {
    const banner = fill(
      byId("picking"),
      "Click the place on the map. ",
      button("Back", () => this.#onPicked?.(null)),
    );
    banner.hidden = false;
    this.canvas.scrollIntoView({ block: "nearest" });
    const picked = await new Promise((resolve) => (this.#onPicked = resolve));
    this.#onPicked = null;
    banner.hidden = true;
    return picked;
  }

  #allSpots() {
    const jobs = [...this.recovery.jobs.values()].map((job) => project(job.place));
    const crews = [...this.recovery.crews.values()].map((crew) => project(crew.at));
    return withoutSlips([...this.network.spots, ...jobs, ...crews].filter((spot) => spot !== null));
  }

  /** @param {string} id */
  #spotOf(id) {
    return (
      project(this.recovery.jobs.get(id)?.place) ?? this.network.spots[this.recovery.indexes.get(id) ?? -1] ?? null
    );
  }

  #selectedSpots() {
    const { kind, ids, place } = this.selection;
    const crews = ids.flatMap((id) => (kind === "crew" && this.recovery.crews.get(id)) || []);
    const devices = ids.flatMap((id) => (kind === "outage" && this.recovery.outages.get(id)?.device) || []);
    const jobs = kind === "job" ? ids : [...devices, ...crews.flatMap((crew) => crew.component ?? [])];
    const spots = [...crews.map((crew) => this.marks.spotOfCrew(crew)), ...jobs.map((id) => this.#spotOf(id))];
    return [...spots, kind === "place" ? project(place) : null].filter((spot) => spot !== null);
  }

  #goToSelection() {
    const spots = this.#selectedSpots();
    if (spots.length === 0) return;
    this.view.fit(spots);
    this.view.zoom(0.5);
  }

  /** It pans only if what was selected elsewhere is out of sight. @param {unknown} origin */
  #follow(origin) {
    this.#selectedAt = null;
    const [spot] = origin === this ? [] : this.#selectedSpots();
    const [x, y] = spot ? this.view.toPixels()(spot) : [0, 0];
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (x < 0 || x > width || y < 0 || y > height) this.view.pan(x - width / 2, y - height / 2);
    this.#redraw();
  }

  /** A line often runs along a road, so a second click on it selects the place. @param {PointerEvent} event */
  #tap(event) {
    const pixel = /** @type {Spot} */ ([event.offsetX, event.offsetY]);
    const spot = this.view.spotAt(...pixel);
    const place = this.#isPlane ? onPlane(spot) : onGlobe(spot);
    const hit = this.hits.at(pixel, this.marks.targets);
    const line = this.hits.lineAt(pixel);
    if (this.#onPicked) {
      this.#onPicked({ place, line });
    } else if (hit && (event.ctrlKey || event.metaKey || event.shiftKey)) {
      this.selection.toggle(hit.kind, hit.ids, this);
    } else if (hit && !this.#wouldSelectPlace(pixel, hit)) {
      this.selection.set(hit.kind, hit.ids, this);
      this.#selectedAt = spot;
    } else if (this.canPick) {
      this.selection.setPlace(place, line, this);
    } else {
      this.selection.clear();
    }
    this.#hint(event);
  }

  /** @param {Spot} pixel @param {Hit} hit */
  #wouldSelectPlace(pixel, { kind, ids: [id] }) {
    const isSameSpot = !!this.#selectedAt && distance(this.view.toPixels()(this.#selectedAt), pixel) <= SAME_SPOT;
    const isLine = kind === "job" && !this.recovery.jobs.has(id) && !this.recovery.devices.has(id);
    return isSameSpot && isLine && this.canPick;
  }

  /** Says what a click would take. @param {PointerEvent} event */
  #hint({ offsetX: x, offsetY: y, buttons, pointerType }) {
    const text = buttons === 0 && pointerType !== "touch" ? this.#hintAt([x, y]) : "";
    const hint = byId("map-hint");
    setText(hint, text);
    this.canvas.classList.toggle("pointing", !!text);
    if (!text) return;
    hint.style.left = `${Math.max(0, Math.min(x + HINT_OFFSET, this.canvas.clientWidth - hint.offsetWidth))}px`;
    hint.style.top = `${this.canvas.offsetTop + y + HINT_OFFSET}px`;
  }

  /** @param {Spot} pixel */
  #hintAt(pixel) {
    if (this.#onPicked) return this.hits.lineAt(pixel) ?? "";
    const hit = this.hits.at(pixel, this.marks.targets);
    if (!hit) return "";
    return joined(this.hits.nameOf(hit), this.#wouldSelectPlace(pixel, hit) && "click again for this place");
  }

  #hideHint() {
    setText(byId("map-hint"), "");
    this.canvas.classList.remove("pointing");
  }

  get #isPlane() {
    return this.recovery.places()[0]?.x_km !== undefined;
  }

  #redraw() {
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      this.#draw();
    });
  }

  #draw() {
    const painter = new Painter(this.canvas, this.view);
    const tiles = this.tiles && this.canPick && !this.#isPlane ? this.tiles : null;
    tiles?.draw(painter, this.view);
    this.background.draw(painter);
    const patrolled = this.marks.orders?.patrol?.spans.slice(1).map((span) => span.component);
    this.network.highlight(painter, patrolled ? new Set(patrolled) : this.selection.of("job"));
    this.marks.draw(painter);
    drawNames(painter, this.network, this.marks.targets);
    if (!this.#fitted && !tiles) {
      painter.label(
        "Tickets that have a place appear here.",
        [painter.width / 2, painter.height / 2],
        "quiet",
        "center",
      );
    }
    const roads = this.recovery.status.has_roads && "Roads © OpenStreetMap contributors";
    setText(
      byId("credit"),
      joined(tiles && (tiles.hasFailed ? "The tile server does not answer" : this.credit), roads),
    );
  }
}
