/** What lies under the pointer. */

import { count, joined } from "../../shared/words.js";
import { distance, distanceToSegment, nearest } from "./geometry.js";
import { segmentsOf } from "./marks.js";

/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Kind} from "../selection.js" */
/** @import {Target} from "./marks.js" */
/** @import {NetworkLayer} from "./network.js" */
/** @import {Spot} from "./projection.js" */
/** @import {Viewport} from "./viewport.js" */

/** @typedef {{kind: Kind, ids: string[]}} Hit */

/** How near the pointer must be, in pixels: to a mark's rim, to a device, to another node, and to a line. */
const REACH = { mark: 5, device: 8, node: 4, line: 12 };

export class HitTest {
  /** @param {LiveRecovery} recovery @param {Viewport} view @param {NetworkLayer} network */
  constructor(recovery, view, network) {
    this.recovery = recovery;
    this.view = view;
    this.network = network;
  }

  /** @param {Spot} pixel */
  lineAt(pixel) {
    return this.network.lineAt(this.view.spotAt(...pixel), REACH.line / this.view.scale);
  }

  /**
   * What is drawn on top goes first: a mark, then a device, a closed road, a node, and last a line.
   * @param {Spot} pixel @param {Target[]} marks @returns {Hit | undefined}
   */
  at(pixel, marks) {
    const inReach = marks.filter(({ at, radius }) => distance(at, pixel) <= radius + REACH.mark);
    const mark = nearest(inReach, ({ at }) => distance(at, pixel), Infinity);
    if (mark) return mark;

    const spot = this.view.spotAt(...pixel);
    const device = this.network.deviceAt(spot, REACH.device / this.view.scale);
    const closure = this.#closureAt(spot);
    if (!device && closure) return { kind: "closure", ids: [closure] };
    const component = device ?? this.network.nodeAt(spot, REACH.node / this.view.scale) ?? this.lineAt(pixel);
    return component === undefined ? undefined : { kind: "job", ids: [component] };
  }

  /** @param {Hit} hit */
  nameOf({ kind, ids }) {
    const { recovery } = this;
    const [id] = ids;
    if (ids.length > 1) return count(ids.length, kind);
    if (kind === "closure") return joined("Road closed", recovery.view.closures[id]?.road.reason);
    if (kind === "outage") return joined(id, count(recovery.outages.get(id)?.customers ?? 0, "customer"));
    if (kind === "crew") return joined(`Crew ${id}`, recovery.crews.get(id)?.name);
    return joined(id, recovery.jobs.get(id)?.address);
  }

  /** @param {Spot} spot */
  #closureAt(spot) {
    const segments = Object.entries(this.recovery.view.closures).flatMap(([id, closure]) =>
      segmentsOf(closure).map(([from, to]) => ({ id, from, to })),
    );
    return nearest(segments, ({ from, to }) => distanceToSegment(spot, from, to), REACH.line / this.view.scale)?.id;
  }
}
