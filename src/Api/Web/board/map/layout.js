import { project } from "./projection.js";

/** @import {Network} from "../types.js" */
/** @import {Spot} from "./projection.js" */

/**
 * A spot for each component. One with no place lies with its neighbour, and a network with no places is drawn as a tree
 * from its sources.
 * @param {Network} network
 */
export function layOut(network) {
  const spots = network.places.map(project);
  const neighbours = network.links.map((links) => [...links]);
  network.links.forEach((links, index) => links.forEach((other) => neighbours[other].push(index)));
  const placed = [...spots.keys()].filter((index) => spots[index]);
  for (const index of placed) {
    for (const other of neighbours[index].filter((near) => !spots[near])) {
      spots[other] = spots[index];
      placed.push(other);
    }
  }
  return placed.length > 0 ? spots : asTree(neighbours, network.sources);
}

/** @param {number[][]} neighbours @param {number[]} sources */
function asTree(neighbours, sources) {
  /** @type {(Spot | null)[]} */
  const spots = neighbours.map(() => null);
  /** @type {[index: number, depth: number][]} */
  const stack = [...sources, ...neighbours.keys()].reverse().map((index) => [index, 0]);
  let row = 0;
  let deepest = 1;
  let last = -1;
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [index, depth] = next;
    if (spots[index]) continue;
    // A line goes straight on, and each branch begins a new row.
    row += depth > last ? 0 : 1;
    spots[index] = [depth, row];
    last = depth;
    deepest = Math.max(deepest, depth);
    neighbours[index].forEach((other) => stack.push([other, depth + 1]));
  }
  return spots.map((spot) => spot && /** @type {Spot} */ ([(2 * spot[0]) / deepest, spot[1] / Math.max(1, row)]));
}
