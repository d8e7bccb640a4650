/** @import {Network, Place} from "../shared/types.js" */

/** @typedef {[number, number]} Spot In kilometres, with y growing downwards as on a screen. */

const KM_PER_DEGREE = 111.195;

/** Puts places on a plane that touches the globe at the first that it is given. */
export function projection() {
  let eastKm = 0;
  /** @type {(place: Place | null | undefined) => Spot | null} */
  return (place) => {
    if (place?.lat !== undefined && place.lon !== undefined) {
      eastKm ||= KM_PER_DEGREE * Math.cos((place.lat * Math.PI) / 180);
      return [place.lon * eastKm, -place.lat * KM_PER_DEGREE];
    }
    return place?.x_km !== undefined && place.y_km !== undefined ? [place.x_km, -place.y_km] : null;
  };
}

/**
 * A spot for each component. One with no place lies with its neighbour, and a network with no places is drawn as a tree
 * from its sources.
 * @param {Network} network
 * @param {ReturnType<typeof projection>} project
 */
export function layOut(network, project) {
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
  let [row, deepest, last] = [0, 1, -1];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [index, depth] = next;
    if (spots[index]) continue;
    // A line goes straight on, and each branch begins a new row.
    row += depth > last ? 0 : 1;
    [spots[index], last, deepest] = [[depth, row], depth, Math.max(deepest, depth)];
    neighbours[index].forEach((other) => stack.push([other, depth + 1]));
  }
  return spots.map((spot) => spot && /** @type {Spot} */ ([(2 * spot[0]) / deepest, spot[1] / Math.max(1, row)]));
}
