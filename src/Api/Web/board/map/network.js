import { distance, distanceToSegment, midpoint, nearest } from "./geometry.js";
import { layOut } from "./layout.js";

/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Painter} from "./painter.js" */
/** @import {Spot} from "./projection.js" */

/** Each state of a section by its letter, from the best to the worst. Later ones are drawn over earlier. */
const SECTIONS = [
  { letter: "n", colour: "power", width: 1.5, dashes: [] },
  { letter: "b", colour: "accent", width: 3, dashes: [6, 3] },
  { letter: "p", colour: "dark", width: 2, dashes: [4, 4] },
  { letter: "d", colour: "dark", width: 3, dashes: [] },
  { letter: "f", colour: "alarm", width: 3, dashes: [2, 2] },
];

/** Each shade of a zone by its letter: patrolled, and then by its chance of damage. The likelier, the wider. */
const SHADES = [
  { letter: "p", colour: "patrolled", width: 9 },
  { letter: "l", colour: "chance-low", width: 9 },
  { letter: "m", colour: "chance-medium", width: 12 },
  { letter: "h", colour: "chance-high", width: 16 },
];

const LETTERS = SECTIONS.map((section) => section.letter).join("");
const DENSE = 2000;
const SHADE_WIDTH = 16;

const DIAMOND = [
  [0, -8],
  [8, 0],
  [0, 8],
  [-8, 0],
];

/** Half the side of a closed device's square, in pixels. */
const CLOSED = { switch: 3, fuse: 1.75 };

/** Components of these kinds stand at a point. Any other that is no device reaches to its neighbours. */
const NODE_KINDS = ["bus", "load", "substation"];

/** @typedef {{index: number, from: Spot, to: Spot}} Stretch A piece of a link, and the component that it shows. */

/** The network's lines and their power. Every state has its own dashes or width as well as its colour. */
export class NetworkLayer {
  /** @param {LiveRecovery} recovery */
  constructor(recovery) {
    this.recovery = recovery;
    this.spots = layOut(recovery.network);
    const { switches, fuses, sources, kinds } = recovery.network;
    /** Those that have a mark of their own. */
    this.devices = new Set([...switches, ...fuses, ...sources]);
    this.nodes = new Set([...kinds.keys()].filter((index) => NODE_KINDS.includes(kinds[index])));
    this.stretches = recovery.network.links.flatMap((others, one) =>
      others.flatMap((other) => this.#split(one, other)),
    );
  }

  /** @param {Painter} painter */
  draw(painter) {
    const { network, view } = this.recovery;
    const links = this.#linksByState();
    const isDense = this.spots.length > DENSE;
    const drawAll = (/** @type {number[][]} */ pairs) =>
      pairs.forEach(([from, to]) => painter.line([this.spots[from], this.spots[to]]));

    painter.pen.lineCap = "round";
    if (view.predictions) {
      this.#shadeZones(painter, Object.values(view.predictions.shades).join(""), isDense);
    } else if (!isDense) {
      painter.use("shade", SHADE_WIDTH);
      drawAll([...links[LETTERS.indexOf("d")], ...links[LETTERS.indexOf("f")]]);
    }
    painter.pen.lineCap = "butt";
    SECTIONS.forEach(({ colour, width, dashes }, state) => {
      painter.use(colour, width / (isDense ? 1.5 : 1), dashes);
      drawAll(links[state]);
    });

    const seen = (/** @type {number[]} */ indexes) =>
      indexes.map((index) => this.#isShown(index) && painter.seen(this.spots[index])).filter((at) => !!at);
    painter.use("ink", 1.5);
    seen(network.sources).forEach((at) => painter.polygon(at, DIAMOND).fill());
    const open = new Set(view.open);
    const closed = (/** @type {number[]} */ indexes) => seen(indexes.filter((index) => !open.has(index)));
    closed(network.switches).forEach((at) => painter.square(at, CLOSED.switch).fill());
    closed(network.fuses).forEach((at) => painter.square(at, CLOSED.fuse).fill());
    seen(view.open).forEach((at) => painter.circle(at, 4.5).stroke());
  }

  /** @param {Spot} spot @param {number} reach In kilometres. */
  lineAt(spot, reach) {
    const shown = this.stretches.filter(({ index }) => this.#isShown(index));
    const stretch = nearest(shown, ({ from, to }) => distanceToSegment(spot, from, to), reach);
    return stretch ? this.recovery.network.ids[stretch.index] : this.#among(this.spots.keys(), spot, reach);
  }

  /** A source counts as one. @param {Spot} spot @param {number} reach In kilometres. */
  deviceAt(spot, reach) {
    return this.#among(this.devices, spot, reach);
  }

  /** @param {Spot} spot @param {number} reach In kilometres. */
  nodeAt(spot, reach) {
    return this.#among(this.nodes, spot, reach);
  }

  /** @param {Painter} painter @param {number} most It stops at so many. */
  inSight(painter, most) {
    const found = [];
    for (let index = 0; index < this.spots.length && found.length < most; index++) {
      const at = painter.seen(this.spots[index]);
      if (at && this.#isShown(index))
        found.push({ id: this.recovery.network.ids[index], at, isDevice: this.devices.has(index) });
    }
    return found;
  }

  /** Along their whole length. @param {Painter} painter @param {Set<string>} ids */
  highlight(painter, ids) {
    const { network } = this.recovery;
    const picked = ids.size > 0 ? this.stretches.filter(({ index }) => ids.has(network.ids[index])) : [];
    painter.pen.globalAlpha = 0.35;
    painter.use("accent", 9);
    picked.forEach(({ from, to }) => painter.line([from, to]));
    painter.pen.globalAlpha = 1;
  }

  /** @param {Painter} painter @param {string} letters One for each component. @param {boolean} isDense */
  #shadeZones(painter, letters, isDense) {
    for (const { letter, colour, width } of SHADES) {
      painter.use(colour, width / (isDense ? 2 : 1));
      for (const { index, from, to } of this.stretches) {
        // A link between two devices may lie before the one that has this half of it.
        if (letters[index] === letter && !this.devices.has(index) && this.#isShown(index)) painter.line([from, to]);
      }
    }
  }

  /** @param {Iterable<number>} indexes @param {Spot} spot @param {number} reach @returns {string | undefined} */
  #among(indexes, spot, reach) {
    const distanceOf = (/** @type {number} */ index) => distance(spot, this.spots[index] ?? [Infinity, Infinity]);
    const shown = [...indexes].filter((index) => this.#isShown(index));
    return this.recovery.network.ids[nearest(shown, distanceOf, reach) ?? -1];
  }

  /**
   * A link belongs to the end that is more of a line. Equal ends have half each.
   * @param {number} one @param {number} other @returns {Stretch[]}
   */
  #split(one, other) {
    const from = this.spots[one];
    const to = this.spots[other];
    if (!from || !to || distance(from, to) === 0) return [];
    const lead = this.#rank(one) - this.#rank(other);
    if (lead !== 0) return [{ index: lead > 0 ? one : other, from, to }];
    const middle = midpoint(from, to);
    return [
      { index: one, from, to: middle },
      { index: other, from: middle, to },
    ];
  }

  /** @param {number} index */
  #isShown(index) {
    return this.recovery.isShown(this.recovery.network.ids[index]);
  }

  /** @param {number} index */
  #rank(index) {
    if (this.devices.has(index)) return 0;
    return this.nodes.has(index) ? 1 : 2;
  }

  /** A link has the state of its worse end, and is live up to an open switch. */
  #linksByState() {
    const { network, view } = this.recovery;
    const letters = Object.values(view.sections).join("");
    const open = new Set(view.switching ? view.open : []);
    const stateOf = (/** @type {number} */ index) => Math.max(0, LETTERS.indexOf(letters[index]));
    const links = SECTIONS.map(() => /** @type {number[][]} */ ([]));
    network.links.forEach((others, one) => {
      if (!this.#isShown(one)) return;
      for (const other of others) {
        const state = Math.max(stateOf(open.has(one) ? other : one), stateOf(open.has(other) ? one : other));
        links[state].push([one, other]);
      }
    });
    return links;
  }
}
