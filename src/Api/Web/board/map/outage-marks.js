import { clustered } from "./clusters.js";

/** @import {Outage} from "../types.js" */
/** @import {Target} from "./marks.js" */
/** @import {Painter} from "./painter.js" */
/** @import {Spot} from "./projection.js" */

const RADIUS = 7;

/** Marks that are nearer than this, in pixels, are drawn as one. */
const CELL_PIXELS = 18;

/** It hangs below its device, which can then still be clicked. */
const DROP = 17;

/**
 * A question mark for each probable outage.
 * @param {Painter} painter @param {Outage[]} outages @param {(id: string) => Spot | null} spotOf @returns {Target[]}
 */
export function drawOutageMarks(painter, outages, spotOf) {
  /** @type {Target[]} */
  const targets = [];
  for (const { spot, members } of clustered(outages, (each) => spotOf(each.device), painter.scale, CELL_PIXELS)) {
    const device = painter.seen(spot);
    if (!device) continue;
    const at = /** @type {Spot} */ ([device[0], device[1] + DROP]);
    painter.use("card");
    painter.circle(at, RADIUS).fill();
    painter.use("alarm", 1.5);
    painter.pen.stroke();
    painter.pen.fillText("?", at[0] - painter.pen.measureText("?").width / 2, at[1] + 1);
    targets.push({ kind: "outage", ids: members.map((outage) => outage.id), at, radius: RADIUS });
  }
  return targets;
}
