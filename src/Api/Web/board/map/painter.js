/** @import {Spot} from "./projection.js" */
/** @import {Viewport} from "./viewport.js" */

/** A mark this far beyond the edge may still reach into sight. */
const OVERHANG = 40;

const LINE_HEIGHT = 12;

/** @type {Map<string, string>} */
const colours = new Map();
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => colours.clear());

/** The style sheet's colour, in the scheme that is in use. @param {string} name */
function colourOf(name) {
  if (!colours.has(name)) {
    const probe = document.body.appendChild(document.createElement("i"));
    probe.style.color = `var(--${name})`;
    colours.set(name, getComputedStyle(probe).color);
    probe.remove();
  }
  return colours.get(name) ?? "";
}

/** Draws one frame on a canvas, which it clears. */
export class Painter {
  /** The left, the right and the line of each. @type {number[][]} */
  #labels = [];

  /** @param {HTMLCanvasElement} canvas @param {Viewport} view */
  constructor(canvas, view) {
    this.width = view.element.clientWidth;
    this.height = view.element.clientHeight;
    this.scale = view.scale;
    this.lens = view.lens();
    canvas.width = Math.max(1, this.width * devicePixelRatio);
    canvas.height = Math.max(1, this.height * devicePixelRatio);
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.pen.font = "600 11px system-ui, sans-serif";
    this.pen.textBaseline = "middle";
    this.pen.lineJoin = "round";
  }

  /** @param {string} colour @param {number} [width] @param {number[]} [dashes] */
  use(colour, width = 1, dashes = []) {
    this.pen.fillStyle = colourOf(colour);
    this.pen.strokeStyle = colourOf(colour);
    this.pen.lineWidth = width;
    this.pen.setLineDash(dashes);
  }

  /** Its pixel; null if it is out of sight. @param {Spot | null | undefined} spot */
  seen(spot) {
    const at = spot && this.lens(spot);
    return at &&
      at[0] > -OVERHANG &&
      at[0] < this.width + OVERHANG &&
      at[1] > -OVERHANG &&
      at[1] < this.height + OVERHANG
      ? at
      : null;
  }

  /**
   * One long path is slower than many short ones, so each is stroked by itself.
   * @param {(Spot | null | undefined)[]} spots
   */
  line(spots) {
    const pixels = spots.flatMap((spot) => (spot ? [this.lens(spot)] : []));
    const [left, top] = pixels[0] ?? [0, 0];
    const addsNothing =
      pixels.every(([x, y]) => Math.round(x) === Math.round(left) && Math.round(y) === Math.round(top)) ||
      pixels.every(([x]) => x < 0) ||
      pixels.every(([x]) => x > this.width) ||
      pixels.every(([, y]) => y < 0) ||
      pixels.every(([, y]) => y > this.height);
    if (addsNothing) return;
    this.pen.beginPath();
    pixels.forEach(([x, y]) => this.pen.lineTo(x, y));
    this.pen.stroke();
  }

  /** Begins a path, to be filled or stroked. @param {Spot} at A pixel. @param {number} radius */
  circle([x, y], radius) {
    this.pen.beginPath();
    this.pen.arc(x, y, radius, 0, 2 * Math.PI);
    return this.pen;
  }

  /** The same. @param {Spot} at A pixel. @param {number[][]} corners Around it. */
  polygon([x, y], corners) {
    this.pen.beginPath();
    corners.forEach(([dx, dy]) => this.pen.lineTo(x + dx, y + dy));
    this.pen.closePath();
    return this.pen;
  }

  /** The same. @param {Spot} at A pixel. @param {number} half Of its side. */
  square([x, y], half) {
    this.pen.beginPath();
    this.pen.rect(x - half, y - half, 2 * half, 2 * half);
    return this.pen;
  }

  /**
   * With a rim, so that it can be read over anything. One that would cover another is left out.
   * @param {string} text
   * @param {Spot} at
   * @param {string} colour
   * @param {"left" | "center" | "right"} align
   */
  label(text, [x, y], colour, align) {
    const { width } = this.pen.measureText(text);
    const left = x - width * { center: 0.5, right: 1, left: 0 }[align];
    const covers = (/** @type {number[]} */ [from, to, line]) =>
      from < left + width && to > left && Math.abs(line - y) < LINE_HEIGHT;
    if (this.#labels.some(covers)) return;
    this.#labels.push([left, left + width, y]);
    this.pen.textAlign = align;
    this.use("card", 3);
    this.pen.strokeText(text, x, y);
    this.use(colour);
    this.pen.fillText(text, x, y);
  }
}
