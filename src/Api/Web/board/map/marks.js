import { clustered } from "./clusters.js";
import { midpoint } from "./geometry.js";
import { drawOutageMarks } from "./outage-marks.js";
import { mercator, project } from "./projection.js";
import { drawSwitchMarks } from "./switch-marks.js";

/** @import {Orders} from "../../shared/types.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Kind, Selection} from "../selection.js" */
/** @import {Crew, Job} from "../types.js" */
/** @import {Painter} from "./painter.js" */
/** @import {Spot} from "./projection.js" */

/** @typedef {{kind: Kind, ids: string[], at: Spot, radius: number}} Target What a click can hit. */

/** Few jobs are gathered only where they would cover each other. */
const MANY_JOBS = 300;
const CELL_PIXELS = { few: 14, many: 40, crews: 22 };

const RADIUS = { least: 4, most: 19, labelled: 11 };
const MOST_NAMES = 80;

/** With more in sight, crews would hide the outages. They are drawn small, and without their drives. */
const MOST_CREW_MARKS = 150;

const TRIANGLE = [
  [0, -7],
  [7, 5],
  [-7, 5],
];

const COMPACT = new Intl.NumberFormat([], { notation: "compact" });

/** @param {Job[]} jobs */
const customersOf = (jobs) =>
  jobs.reduce((sum, job) => (job.state ? Math.max(sum, job.customers) : sum + job.customers), 0);

/** @param {{segments: number[][]}} closure @returns {[Spot, Spot][]} */
export const segmentsOf = ({ segments }) =>
  segments.map(([lon, lat, endLon, endLat]) => [mercator(lon, lat), mercator(endLon, endLat)]);

/** The jobs, crews, routes and closures on the map. */
export class Marks {
  /** As last drawn, the topmost last. @type {Target[]} */
  targets = [];
  /** Of the one crew that is selected. @type {Orders | null} */
  orders = null;

  /**
   * @param {LiveRecovery} recovery
   * @param {Selection} selection
   * @param {(id: string) => Spot | null} spotOf Of a job or a component.
   */
  constructor(recovery, selection, spotOf) {
    this.recovery = recovery;
    this.selection = selection;
    this.spotOf = spotOf;
  }

  /** Where it should be by now, or else at its job. @param {Crew} crew */
  spotOfCrew(crew) {
    return project(crew.at) ?? (crew.component === undefined ? null : this.spotOf(crew.component));
  }

  /** @param {Painter} painter */
  draw(painter) {
    this.targets = [];
    const crews = [...this.recovery.crews.values()].filter((crew) => crew.available);
    const inSight = crews.filter((crew) => painter.seen(this.spotOfCrew(crew)));
    painter.use("accent", 1, [3, 3]);
    for (const crew of inSight.length > MOST_CREW_MARKS ? [] : inSight) {
      painter.line([this.spotOfCrew(crew), this.spotOf(crew.component ?? "")]);
    }
    this.#drawJobs(painter);
    if (["", "power"].includes(this.recovery.shownNetwork)) {
      this.targets.push(...drawSwitchMarks(painter, this.recovery.switching, this.spotOf));
      this.targets.push(...drawOutageMarks(painter, [...this.recovery.outages.values()], this.spotOf));
    }
    this.#drawClosures(painter);
    this.#drawRoute(painter);
    this.#drawCrews(painter, inSight);
    this.#labelClusters(painter);
    this.#nameCrews(painter, inSight.length <= MOST_NAMES);
    this.#drawSelection(painter);
  }

  /** A circle's area goes with its customers. @param {Painter} painter */
  #drawJobs(painter) {
    const jobs = this.recovery.shownJobs();
    const pixels = jobs.length > MANY_JOBS ? CELL_PIXELS.many : CELL_PIXELS.few;
    const clusters = clustered(jobs, (job) => this.spotOf(job.id), painter.scale, pixels)
      .map((cluster) => ({ ...cluster, customers: customersOf(cluster.members), at: painter.seen(cluster.spot) }))
      .filter(({ at }) => at)
      .sort((one, other) => other.customers - one.customers);
    const most = Math.max(100, clusters[0]?.customers ?? 0);
    const largest = this.recovery.network.ids.length > 0 ? RADIUS.labelled - 1 : RADIUS.most;
    for (const { members, customers, at } of clusters) {
      const radius = RADIUS.least + (largest - RADIUS.least) * Math.sqrt(customers / most);
      if (at) this.#drawCluster(painter, members, at, radius);
    }
  }

  /** They come after the crews, which would hide them. @param {Painter} painter */
  #labelClusters(painter) {
    for (const { at, ids } of this.targets.filter((target) => target.radius >= RADIUS.labelled)) {
      const customers = customersOf(ids.flatMap((id) => this.recovery.jobs.get(id) ?? []));
      painter.label(COMPACT.format(customers), at, "ink", "center");
    }
  }

  /** @param {Painter} painter @param {Job[]} jobs @param {Spot} at @param {number} radius */
  #drawCluster(painter, jobs, at, radius) {
    const isUrgent = jobs.some((job) => job.urgent || job.wire_down);
    const hasCrews = jobs.every((job) => job.crews.length > 0);
    painter.use(isUrgent ? "alarm" : hasCrews ? "served" : "waiting");
    painter.circle(at, radius).fill();
    painter.use("card", 1);
    painter.pen.stroke();
    if (jobs.length > 1 || isUrgent) {
      painter.use(isUrgent ? "alarm" : "quiet", isUrgent ? 2 : 0.75);
      painter.circle(at, radius + (isUrgent ? 4 : 1.5)).stroke();
    }
    if (jobs.some((job) => job.blocked_by !== undefined)) {
      painter.use("alarm");
      painter.square([at[0] + 0.7 * radius, at[1] + 0.7 * radius], 4.5).fill();
    }
    if (jobs.some((job) => job.wire_down)) painter.label("wire down", [at[0], at[1] + radius + 12], "alarm", "center");
    this.targets.push({ kind: "job", ids: jobs.map((job) => job.id), at, radius });
  }

  /** @param {Painter} painter */
  #drawClosures(painter) {
    for (const [id, closure] of Object.entries(this.recovery.view.closures)) {
      const lines = segmentsOf(closure);
      painter.use("alarm", 4);
      lines.forEach((line) => painter.line(line));
      const at = painter.seen(midpoint(...lines[lines.length >> 1]));
      if (!at) continue;
      painter.circle(at, 8).fill();
      painter.use("card");
      painter.pen.fillRect(at[0] - 5, at[1] - 1.5, 10, 3);
      this.targets.push({ kind: "closure", ids: [id], at, radius: 8 });
    }
  }

  /** @param {Painter} painter */
  #drawRoute(painter) {
    if (!this.orders) return;
    const { way, component, route = [] } = this.orders;
    painter.use("accent", 4);
    painter.line(way?.coordinates.map(([lon, lat]) => mercator(lon, lat)) ?? []);
    const stops = [component ?? "", ...route].map(this.spotOf);
    painter.use("accent", 2, [8, 5]);
    painter.line(stops);
    stops.forEach((spot, index) => {
      const at = painter.seen(spot);
      if (at) painter.label(`${index + 1}`, [at[0] + 8, at[1] + 10], "ink", "left");
    });
  }

  /** @param {Painter} painter @param {Crew[]} inSight */
  #drawCrews(painter, inSight) {
    const isCrowded = inSight.length > MOST_CREW_MARKS;
    for (const { spot, members } of clustered(
      inSight,
      (crew) => this.spotOfCrew(crew),
      painter.scale,
      CELL_PIXELS.crews,
    )) {
      // It stands above its place, which is often a job's too.
      const [x, y] = painter.toPixels(spot);
      const size = isCrowded ? 0.6 : 1;
      const at = /** @type {Spot} */ ([x, y - 11 * size]);
      painter.use(members.every((crew) => crew.status === "off_duty") ? "quiet" : "accent");
      painter
        .polygon(
          at,
          TRIANGLE.map(([dx, dy]) => [dx * size, dy * size]),
        )
        .fill();
      painter.use("card", 1);
      painter.pen.stroke();
      this.targets.push({ kind: "crew", ids: members.map((crew) => crew.id), at, radius: 6 * size });
    }
  }

  /** @param {Painter} painter @param {boolean} isForAll Or else only for those that are selected. */
  #nameCrews(painter, isForAll) {
    const picked = this.selection.of("crew");
    const marks = this.targets.filter(({ kind }) => kind === "crew");
    marks.forEach(({ at, radius }) => painter.keepClear(at, radius));
    for (const { ids, at, radius } of marks.filter(({ ids }) => isForAll || ids.some((id) => picked.has(id)))) {
      painter.labelBeside(ids.length > 1 ? `${ids.length} crews` : ids[0], at, radius, "accent");
    }
  }

  /** @param {Painter} painter */
  #drawSelection(painter) {
    const { kind, ids, place } = this.selection;
    const picked = new Set(ids);
    const marked = this.targets.filter((target) => target.kind === kind && target.ids.some((id) => picked.has(id)));
    const unmarked =
      kind === "place" ? project(place) : kind === "job" && marked.length === 0 ? this.spotOf(ids[0]) : null;
    const at = painter.seen(unmarked);
    for (const ring of [...marked, ...(at ? [{ at, radius: 4 }] : [])]) {
      painter.use("card", 6);
      painter.circle(ring.at, ring.radius + 6).stroke();
      painter.use("ink", 2.5);
      painter.pen.stroke();
    }
  }
}
