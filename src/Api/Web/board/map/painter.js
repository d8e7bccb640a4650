/** @import {Spot} from "./projection.js" */
/** @import {Viewport} from "./viewport.js" */

/** @typedef {{left: number, top: number, right: number, bottom: number}} Box */

/** A mark this far beyond the edge may still reach into sight. */
const OVERHANG = 40;

const LINE_HEIGHT = 12;

/** Between a mark and its name. */
const GAP = 3;

/** @param {Box} one @param {Box} other */
const overlap = (one, other) =>
  one.left < other.right && one.right > other.left && one.top < other.bottom && one.bottom > other.top;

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
  /** What no label may cover. @type {Box[]} */
  #taken = [];

  /** @param {HTMLCanvasElement} canvas @param {Viewport} view */
  constructor(canvas, view) {
    this.width = view.element.clientWidth;
    this.height = view.element.clientHeight;
    this.scale = view.scale;
    this.toPixels = view.toPixels();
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
    const at = spot && this.toPixels(spot);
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
    const pixels = spots.flatMap((spot) => (spot ? [this.toPixels(spot)] : []));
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
  label(text, at, colour, align) {
    const box = this.#boxOf(text, at, align);

    // Two counts that touch would read as one.
    const spaced = { ...box, left: box.left - 2 * GAP, right: box.right + 2 * GAP };
    if (this.#isFree(spaced)) this.#write(text, box, colour);
  }

  /**
   * On the first side of a mark where it is free, and whole.
   * @param {string} text @param {Spot} at @param {number} radius @param {string} colour
   */
  labelBeside(text, [x, y], radius, colour) {
    const off = radius + GAP;
    const sides = [
      this.#boxOf(text, [x + off, y], "left"),
      this.#boxOf(text, [x - off, y], "right"),
      this.#boxOf(text, [x, y - off - LINE_HEIGHT / 2], "center"),
      this.#boxOf(text, [x, y + off + LINE_HEIGHT / 2], "center"),
    ];
    const box = sides.find((side) => this.#isWhole(side) && this.#isFree(side));
    if (box) this.#write(text, box, colour);
  }

  /** No later label covers this mark. @param {Spot} at @param {number} radius */
  keepClear([x, y], radius) {
    this.#taken.push({ left: x - radius, top: y - radius, right: x + radius, bottom: y + radius });
  }

  /** @param {string} text @param {Spot} at @param {"left" | "center" | "right"} align @returns {Box} */
  #boxOf(text, [x, y], align) {
    const { width } = this.pen.measureText(text);
    const left = x - width * { center: 0.5, right: 1, left: 0 }[align];
    return { left, top: y - LINE_HEIGHT / 2, right: left + width, bottom: y + LINE_HEIGHT / 2 };
  }

  /** @param {Box} box */
  #isFree(box) {
    return !this.#taken.some((other) => overlap(box, other));
  }

  /** @param {Box} box */
  #isWhole({ left, top, right, bottom }) {
    return left >= 0 && top >= 0 && right <= this.width && bottom <= this.height;
  }

  /** @param {string} text @param {Box} box @param {string} colour */
  #write(text, box, colour) {
    this.#taken.push(box);
    this.use("card", 3);
    this.pen.strokeText(text, box.left, box.top + LINE_HEIGHT / 2);
    this.use(colour);
    this.pen.fillText(text, box.left, box.top + LINE_HEIGHT / 2);
  }
}
