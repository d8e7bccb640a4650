/** @import {Spot} from "./projection.js" */

/** @template T @typedef {{spot: Spot, members: T[]}} Cluster It lies at the mean of its members. */

/**
 * Gathers what would overlap on the screen. The cells are fixed to the land, so a cluster stays whole as the map pans.
 * @template T
 * @param {T[]} things
 * @param {(thing: T) => Spot | null} spotOf
 * @param {number} scale
 * @param {number} pixels About a cell's width.
 * @returns {Cluster<T>[]}
 */
export function clustered(things, spotOf, scale, pixels) {
  const km = 2 ** Math.round(Math.log2(pixels / scale));
  /** @type {Map<string, Cluster<T>>} */
  const cells = new Map();
  for (const thing of things) {
    const spot = spotOf(thing);
    if (!spot) continue;
    const key = `${Math.floor(spot[0] / km)} ${Math.floor(spot[1] / km)}`;
    const cell = cells.get(key) ?? { spot, members: [] };
    const size = cell.members.push(thing);
    cell.spot = [cell.spot[0] + (spot[0] - cell.spot[0]) / size, cell.spot[1] + (spot[1] - cell.spot[1]) / size];
    cells.set(key, cell);
  }
  return [...cells.values()];
}
