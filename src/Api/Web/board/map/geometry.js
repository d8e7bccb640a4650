/** @import {Spot} from "./projection.js" */

/** @param {Spot} one @param {Spot} other */
export const distance = (one, other) => Math.hypot(one[0] - other[0], one[1] - other[1]);

/** @param {Spot} one @param {Spot} other @returns {Spot} */
export const midpoint = (one, other) => [(one[0] + other[0]) / 2, (one[1] + other[1]) / 2];

/** @param {Spot} point @param {Spot} from @param {Spot} to */
export function distanceToSegment(point, from, to) {
  const dx = to[0] - from[0];
  const dy = to[1] - from[1];
  const along = ((point[0] - from[0]) * dx + (point[1] - from[1]) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.min(1, Math.max(0, along));
  return Math.hypot(from[0] + share * dx - point[0], from[1] + share * dy - point[1]);
}

/**
 * The first of the nearest, if it is within reach.
 * @template T @param {Iterable<T>} things @param {(thing: T) => number} distanceOf @param {number} reach
 */
export function nearest(things, distanceOf, reach) {
  let found;
  let least = reach;
  for (const thing of things) {
    const far = distanceOf(thing);
    if (far >= least) continue;
    found = thing;
    least = far;
  }
  return found;
}
