import { count } from "../shared/words.js";
import { layOut, projection } from "./layout.js";
import { Viewport } from "./viewport.js";

/** @import {Board, Job, Network} from "../shared/types.js" */
/** @import {Spot} from "./layout.js" */

const REACH = 16;
const MOST_LABELS = 60;

/** Each state of a section by its letter: its words, colour, width and dashes. Later ones are drawn over earlier. */
const SECTIONS = new Map([
  ["n", { words: "has power", colour: "power", width: 1.5, dashes: [] }],
  ["b", { words: "back-fed", colour: "accent", width: 3, dashes: [6, 3] }],
  ["d", { words: "no power", colour: "dark", width: 3, dashes: [] }],
  ["f", { words: "in a fault zone", colour: "alarm", width: 3, dashes: [2, 2] }],
]);

/** The network on a canvas. Every state has its own shape or width as well as its colour. */
export class NetworkMap {
  #project = projection();
  #power = "";
  #frame = 0;
  /** @type {Set<number>} */
  #open = new Set();
  /** @type {Board | null} */
  #board = null;
  /** @type {string | null} */
  #picked = null;

  /** @param {HTMLCanvasElement} canvas @param {Network} network @param {() => void} onPick */
  constructor(canvas, network, onPick) {
    this.canvas = canvas;
    this.network = network;
    this.onPick = onPick;
    this.spots = layOut(network, this.#project);
    this.indexes = new Map(network.ids.map((id, index) => [id, index]));
    this.view = new Viewport(canvas, {
      moved: () => this.#redraw(),
      tapped: (x, y) => this.#pick(x, y),
      reset: () => this.fit(),
    });
    new ResizeObserver(() => (this.view.isMoved ? this.#redraw() : this.fit())).observe(canvas);
  }

  /** @param {Board} board */
  update(board) {
    [this.#board, this.#power] = [board, atob(board.power)];
    this.#open = new Set(board.switching ? board.open : []);
    if (this.view.isMoved) this.#redraw();
    else this.fit();
  }

  fit() {
    this.view.fit(
      [...this.spots, ...(this.#board?.jobs.map((job) => this.#spotOf(job)) ?? [])].filter((spot) => spot !== null),
    );
    this.#redraw();
  }

  /** @param {number} factor */
  zoom(factor) {
    this.view.zoom(factor);
  }

  /** @param {Pick<Job, "component" | "place">} job */
  show(job) {
    this.view.centre = this.#spotOf(job) ?? this.view.centre;
    this.view.zoom(Math.max(1, (4 * this.view.fitted) / this.view.scale));
    this.#picked = job.component;
    this.canvas.focus();
    this.onPick();
  }

  picked() {
    const index = this.indexes.get(this.#picked ?? "");
    const note =
      index === undefined
        ? ""
        : `${this.network.kinds[index]} · ${SECTIONS.get(this.#stateOf(index))?.words} · ` +
          `${count(this.network.customers[index], "customer")}`;
    return this.#picked === null ? null : { id: this.#picked, note };
  }

  /** @param {number} index */
  #stateOf(index) {
    const hasPower = ((this.#power.charCodeAt(index >> 3) >> (index & 7)) & 1) === 1;
    return this.#board?.switching?.sections[index] ?? (hasPower ? "n" : "d");
  }

  /** That of its worse end. The letters are in that order. @param {number} one @param {number} other */
  #stateOfLink(one, other) {
    // A line is live up to an open switch.
    const first = this.#stateOf(this.#open.has(one) ? other : one);
    const second = this.#stateOf(this.#open.has(other) ? one : other);
    return "nbdf".indexOf(first) > "nbdf".indexOf(second) ? first : second;
  }

  /** @param {Pick<Job, "component" | "place">} job */
  #spotOf(job) {
    return this.spots[this.indexes.get(job.component) ?? -1] ?? this.#project(job.place);
  }

  /** A job within reach goes before any other component. @param {number} x @param {number} y */
  #pick(x, y) {
    const lens = this.view.lens();
    /** @param {{id: string, spot: Spot | null}[]} things */
    const nearest = (things) =>
      things
        .map(({ id, spot }) => ({ id, far: spot ? Math.hypot(lens(spot)[0] - x, lens(spot)[1] - y) : Infinity }))
        .filter(({ far }) => far < REACH)
        .sort((one, other) => one.far - other.far)[0]?.id;
    const jobs = this.#board?.jobs.map((job) => ({ id: job.component, spot: this.#spotOf(job) })) ?? [];
    this.#picked =
      nearest(jobs) ?? nearest(this.network.ids.map((id, index) => ({ id, spot: this.spots[index] }))) ?? null;
    this.#redraw();
    this.onPick();
  }

  #redraw() {
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      const pen = this.canvas.getContext("2d");
      if (pen && this.#board) this.#draw(pen, this.#board);
    });
  }

  /** The style sheet's colour, in the scheme that is in use. @param {string} name */
  #colour(name) {
    this.canvas.style.color = `var(--${name})`;
    return getComputedStyle(this.canvas).color;
  }

  /** @param {CanvasRenderingContext2D} pen @param {Board} board */
  #draw(pen, board) {
    const [width, height, lens] = [this.canvas.clientWidth, this.canvas.clientHeight, this.view.lens()];
    [this.canvas.width, this.canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = "600 11px system-ui, sans-serif";
    const pixels = this.spots.map((spot) => spot && lens(spot));
    const isSeen = (/** @type {Spot | null} */ at) =>
      at !== null && at[0] > -REACH && at[0] < width + REACH && at[1] > -REACH && at[1] < height + REACH;
    /**
     * @param {string} colour
     * @param {number} lineWidth Zero fills.
     * @param {(Spot | null)[]} points
     * @param {(x: number, y: number) => void} trace
     */
    const marks = (colour, lineWidth, points, trace) => {
      pen.fillStyle = pen.strokeStyle = this.#colour(colour);
      pen.lineWidth = lineWidth || 1;
      for (const [x, y] of points.filter((at) => at !== null).filter(isSeen)) {
        pen.beginPath();
        trace(x, y);
        if (lineWidth) pen.stroke();
        else pen.fill();
      }
    };
    const polygon = (/** @type {number[][]} */ corners) => (/** @type {number} */ x, /** @type {number} */ y) =>
      corners.forEach(([dx, dy]) => pen.lineTo(x + dx, y + dy));

    this.#drawLinks(pen, pixels, width, height);
    const jobs = board.jobs
      .map((job) => ({ job, at: ((spot) => spot && lens(spot))(this.#spotOf(job)) }))
      .filter(({ at }) => isSeen(at));
    const arm = jobs.length > 400 ? 2 : 3.5;
    marks(
      "ink",
      0,
      this.network.sources.map((index) => pixels[index]),
      polygon([
        [0, -8],
        [8, 0],
        [0, 8],
        [-8, 0],
      ]),
    );
    marks(
      "ink",
      1.5,
      board.open.map((index) => pixels[index]),
      (x, y) => pen.arc(x, y, 4.5, 0, 2 * Math.PI),
    );
    marks(
      "alarm",
      arm / 2,
      jobs.filter(({ job }) => job.blocked_by === null).map(({ at }) => at),
      (x, y) => {
        polygon([
          [-arm, -arm],
          [arm, arm],
          [0, 0],
          [arm, -arm],
          [-arm, arm],
        ])(x, y);
      },
    );
    marks(
      "alarm",
      0,
      jobs.filter(({ job }) => job.blocked_by !== null).map(({ at }) => at),
      (x, y) => pen.rect(x - 5, y - 5, 10, 10),
    );
    marks(
      "alarm",
      2,
      jobs.filter(({ job }) => job.urgent || job.component === this.#picked).map(({ at }) => at),
      (x, y) => pen.arc(x, y, 10, 0, 2 * Math.PI),
    );

    marks(
      "accent",
      2,
      (board.switching?.steps ?? []).map((step) => pixels[this.indexes.get(step.component) ?? -1] ?? null),
      (x, y) => pen.rect(x - 7, y - 7, 14, 14),
    );

    // A crew is drawn at its job, which is where the dispatcher looks for it.
    const crews = board.crews
      .filter((crew) => crew.available)
      .map((crew) => ({
        name: crew.crew,
        spot:
          crew.component === null
            ? this.#project(crew.at)
            : this.#spotOf({ component: crew.component, place: crew.place }),
      }))
      .flatMap(({ name, spot }) => (spot && isSeen(lens(spot)) ? [{ name, at: lens(spot) }] : []));
    marks(
      "accent",
      0,
      crews.map(({ at }) => at),
      polygon([
        [0, -17],
        [7, -5],
        [-7, -5],
      ]),
    );
    this.#drawLabels(pen, crews.slice(0, MOST_LABELS));
    if (pixels.length + jobs.length === 0 && !this.view.isMoved) {
      [pen.fillStyle, pen.textAlign, pen.font] = [this.#colour("quiet"), "center", "14px system-ui, sans-serif"];
      pen.fillText("Tickets that have a place appear here.", width / 2, height / 2);
    }
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {(Spot | null)[]} pixels
   * @param {number} width
   * @param {number} height
   */
  #drawLinks(pen, pixels, width, height) {
    const isDense = pixels.length > 2000;
    for (const [state, look] of SECTIONS) {
      if (!this.#board?.switching && look.dashes.length > 0) continue;
      pen.strokeStyle = this.#colour(look.colour);
      pen.lineWidth = look.width / (isDense ? 1.5 : 1);
      pen.setLineDash(look.dashes);
      this.network.links.forEach((links, index) => {
        for (const other of links) {
          const [from, to] = [pixels[index], pixels[other]];
          if (!from || !to || this.#stateOfLink(index, other) !== state) continue;
          const isOff =
            Math.max(from[0], to[0]) < 0 ||
            Math.min(from[0], to[0]) > width ||
            Math.max(from[1], to[1]) < 0 ||
            Math.min(from[1], to[1]) > height;
          // A link inside one pixel adds nothing, unless it crosses to the next. One long path is slower than many
          // short ones.
          if (isOff || (Math.round(from[0]) === Math.round(to[0]) && Math.round(from[1]) === Math.round(to[1])))
            continue;
          pen.beginPath();
          pen.moveTo(Math.round(from[0]), Math.round(from[1]));
          pen.lineTo(Math.round(to[0]), Math.round(to[1]));
          pen.stroke();
        }
      });
    }
    pen.setLineDash([]);
  }

  /**
   * Leaves out a name that would cover another.
   * @param {CanvasRenderingContext2D} pen
   * @param {{name: string, at: Spot}[]} crews
   */
  #drawLabels(pen, crews) {
    [pen.fillStyle, pen.strokeStyle, pen.lineWidth, pen.lineJoin, pen.textAlign] = [
      this.#colour("accent"),
      this.#colour("card"),
      4,
      "round",
      "left",
    ];
    /** @type {Spot[]} */
    const taken = [];
    for (const {
      name,
      at: [x, y],
    } of crews) {
      if (taken.some(([left, top]) => Math.abs(left - x) < 28 && Math.abs(top - y) < 13)) continue;
      taken.push([x, y]);
      pen.strokeText(name.slice(0, 16), x + 9, y - 7);
      pen.fillText(name.slice(0, 16), x + 9, y - 7);
    }
  }
}
