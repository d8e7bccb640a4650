/** @import {Target} from "./marks.js" */
/** @import {NetworkLayer} from "./network.js" */
/** @import {Painter} from "./painter.js" */

/** Names are shown once all that is in sight has this much room each, in square pixels. A name takes a third. */
const ROOM = 2000;

/** Of a device's mark. */
const COMPONENT_RADIUS = 4;

/**
 * Names the jobs and then the components, as far as that covers no mark and no other label.
 * @param {Painter} painter @param {NetworkLayer} network @param {Target[]} marks
 */
export function drawNames(painter, network, marks) {
  const most = (painter.width * painter.height) / ROOM;
  const jobs = marks.filter(({ kind }) => kind === "job");
  if (jobs.reduce((sum, { ids }) => sum + ids.length, 0) > most) return;
  const components = network.inSight(painter, most + 1);
  if (components.length > most) return;

  marks.forEach(({ at, radius }) => painter.keepClear(at, radius));
  components.filter(({ isDevice }) => isDevice).forEach(({ at }) => painter.keepClear(at, COMPONENT_RADIUS));
  const named = new Set();
  for (const { ids, at, radius } of jobs) {
    const name = ids.length > 1 ? `${ids[0]} +${ids.length - 1}` : ids[0];
    if (!named.has(ids[0])) painter.labelBeside(name, at, radius, "ink");
    named.add(ids[0]);
  }
  for (const { id, at } of components.filter(({ id }) => !named.has(id))) {
    painter.labelBeside(id, at, COMPONENT_RADIUS, "quiet");
  }
}
