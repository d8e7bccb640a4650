import { WORLD_KM } from "./projection.js";

/** @import {Painter} from "./painter.js" */
/** @import {Viewport} from "./viewport.js" */

const TILE_PIXELS = 256;
const MOST_ZOOM = 18;
const MOST_KEPT = 400;

/** Tiles are a background, and the marks must stand out from them. */
const OPACITY = 0.7;

/** Map tiles from a server. Where one does not come, the map goes on without it. */
export class TileLayer {
  /** @type {Map<string, HTMLImageElement>} */
  #images = new Map();
  hasFailed = false;

  /** @param {string} url @param {() => void} onLoad */
  constructor(url, onLoad) {
    this.url = url;
    this.onLoad = onLoad;
  }

  /** @param {Painter} painter @param {Viewport} view */
  draw({ pen, toPixels }, view) {
    const zoom = Math.max(0, Math.min(MOST_ZOOM, Math.round(Math.log2((view.scale * WORLD_KM) / TILE_PIXELS))));
    const km = WORLD_KM / 2 ** zoom;
    const numberOf = (/** @type {number} */ at) =>
      Math.max(0, Math.min(2 ** zoom - 1, Math.floor((at + WORLD_KM / 2) / km)));
    const [[left, top], [right, bottom]] = view.corners().map((corner) => corner.map(numberOf));
    pen.globalAlpha = OPACITY;
    for (let x = left; x <= right; x++) {
      for (let y = top; y <= bottom; y++) {
        const image = this.#imageAt(zoom, x, y);
        const [east, south] = toPixels([x * km - WORLD_KM / 2, y * km - WORLD_KM / 2]);
        if (image.naturalWidth > 0) pen.drawImage(image, east, south, km * view.scale, km * view.scale);
      }
    }
    pen.globalAlpha = 1;
  }

  /** @param {number} zoom @param {number} x @param {number} y */
  #imageAt(zoom, x, y) {
    const src = this.url.replace("{z}", `${zoom}`).replace("{x}", `${x}`).replace("{y}", `${y}`);
    const known = this.#images.get(src);
    if (known) return known;

    // Public servers turn away a request that does not say which site it is for.
    const image = Object.assign(new Image(), { referrerPolicy: "strict-origin", src });
    image.onload = image.onerror = () => {
      this.hasFailed = image.naturalWidth === 0;
      this.onLoad();
    };
    this.#images.set(src, image);
    if (this.#images.size > MOST_KEPT) this.#images.delete(this.#images.keys().next().value ?? "");
    return image;
  }
}
