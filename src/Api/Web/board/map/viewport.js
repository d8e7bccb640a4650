/** @import {Spot} from "./projection.js" */

const PADDING = 30;
const STEP = 60;

/** One place alone is shown with this much around it. */
const LEAST_KM = 1;

/** Pan and zoom by pointer, wheel, pinch and keyboard. */
export class Viewport {
  /** Pixels for each kilometre. */
  scale = 1;
  /** @type {Spot} */
  centre = [0, 0];
  /** Once the user has moved the map, it is theirs. */
  isMoved = false;

  /**
   * @param {HTMLElement} element
   * @param {{moved: () => void, tapped: (event: PointerEvent) => void, reset: () => void}} on
   */
  constructor(element, on) {
    this.element = element;
    this.on = on;
    /** @type {Map<number, PointerEvent>} */
    const fingers = new Map();
    let travelled = 0;
    element.onpointerdown = (event) => {
      element.setPointerCapture(event.pointerId);
      fingers.set(event.pointerId, event);
      travelled = 0;
    };
    element.onpointermove = (event) => {
      const last = fingers.get(event.pointerId);
      if (!last) return;
      const other = [...fingers.values()].find((finger) => finger !== last);
      const reach = (/** @type {PointerEvent} */ finger) =>
        other ? Math.hypot(finger.x - other.x, finger.y - other.y) || 1 : 1;
      travelled += Math.hypot(event.x - last.x, event.y - last.y);
      this.pan((last.x - event.x) / fingers.size, (last.y - event.y) / fingers.size);
      this.zoom(reach(event) / reach(last));
      fingers.set(event.pointerId, event);
    };
    element.onpointerup = element.onpointercancel = (event) => {
      if (fingers.delete(event.pointerId) && travelled < 5 && event.type === "pointerup") on.tapped(event);
    };
    element.ondblclick = (event) => this.zoom(2.5, event.offsetX, event.offsetY);
    element.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY / (event.deltaMode ? 15 : 400)), event.offsetX, event.offsetY);
    });
    element.onkeydown = (event) => {
      /** @type {Record<string, (() => void) | undefined>} */
      const keys = {
        ArrowLeft: () => this.pan(-STEP, 0),
        ArrowRight: () => this.pan(STEP, 0),
        ArrowUp: () => this.pan(0, -STEP),
        ArrowDown: () => this.pan(0, STEP),
        "+": () => this.zoom(1.4),
        "=": () => this.zoom(1.4),
        "-": () => this.zoom(1 / 1.4),
        0: on.reset,
      };
      const act = event.ctrlKey || event.metaKey || event.altKey ? undefined : keys[event.key];
      act?.();
      return !act;
    };
  }

  /** The function from a spot to its pixels, as things stand. */
  toPixels() {
    const [left, top] = [
      this.element.clientWidth / 2 - this.centre[0] * this.scale,
      this.element.clientHeight / 2 - this.centre[1] * this.scale,
    ];
    return (/** @type {Spot} */ [x, y]) => /** @type {Spot} */ ([left + x * this.scale, top + y * this.scale]);
  }

  /** @param {number} x @param {number} y @returns {Spot} */
  spotAt(x, y) {
    const [left, top] = this.toPixels()([0, 0]);
    return [(x - left) / this.scale, (y - top) / this.scale];
  }

  /** The corners of what is in sight. @returns {[topLeft: Spot, bottomRight: Spot]} */
  corners() {
    return [this.spotAt(0, 0), this.spotAt(this.element.clientWidth, this.element.clientHeight)];
  }

  /** @param {Spot[]} spots */
  fit(spots) {
    const [[left, right], [top, bottom]] = [0, 1].map((axis) =>
      spots.reduce(
        ([least, most], spot) => [Math.min(least, spot[axis]), Math.max(most, spot[axis])],
        [Infinity, -Infinity],
      ),
    );
    if (spots.length === 0) return;
    const room = (/** @type {number} */ pixels, /** @type {number} */ km) =>
      Math.max(1, pixels - 2 * PADDING) / Math.max(LEAST_KM, km);
    this.centre = [(left + right) / 2, (top + bottom) / 2];
    this.scale = Math.min(room(this.element.clientWidth, right - left), room(this.element.clientHeight, bottom - top));
    this.isMoved = false;
  }

  /** @param {number} dx @param {number} dy */
  pan(dx, dy) {
    this.centre = [this.centre[0] + dx / this.scale, this.centre[1] + dy / this.scale];
    this.isMoved = true;
    this.on.moved();
  }

  /** Keeps the point at x, y where it is. @param {number} factor */
  zoom(factor, x = this.element.clientWidth / 2, y = this.element.clientHeight / 2) {
    const [dx, dy] = [x - this.element.clientWidth / 2, y - this.element.clientHeight / 2];
    this.pan(dx, dy);
    this.scale = Math.min(50_000, Math.max(0.01, this.scale * factor));
    this.pan(-dx, -dy);
  }
}
