import { useZone } from "../shared/time.js";
import { isOnJob } from "./wording.js";

/** @import {Crew, Job, Network, Outage, Status, Switching, View} from "./types.js" */

/** @type {Switching} */
const NO_SWITCHING = { steps: [], held: [], blocked: [], trips: [] };

/** @param {unknown} value @returns {value is Record<string, unknown>} */
const isObject = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/**
 * Applies a merge patch of RFC 7396. What has not changed stays the same object. Users' ids are keys, so no object has
 * a prototype.
 * @param {unknown} target @param {unknown} patch @returns {unknown}
 */
function patched(target, patch) {
  if (!isObject(patch)) return patch;
  const result = Object.assign(Object.create(null), isObject(target) ? target : {});
  for (const [name, value] of Object.entries(patch)) {
    if (value === null) delete result[name];
    else result[name] = patched(result[name], value);
  }
  return result;
}

/** The recovery as the service last told of it. */
export class LiveRecovery {
  /** @type {Map<string, Job>} */
  jobs = new Map();
  /** @type {Map<string, Crew>} */
  crews = new Map();
  /** @type {Map<string, Outage>} */
  outages = new Map();
  /** How far the service's clock is ahead of this device's. */
  aheadMs = 0;
  /** The network that the map, the jobs and the figures keep to. Empty for all. */
  shownNetwork = "";
  /** @type {Set<() => void>} */
  #waiting = new Set();

  /** @param {Network} network @param {unknown} whole The first view. */
  constructor(network, whole) {
    this.network = network;
    this.indexes = new Map(network.ids.map((id, index) => [id, index]));
    /** All that can be opened: switches, fuses and other protective devices. */
    this.devices = new Set([...network.switches, ...network.fuses].map((index) => network.ids[index]));
    this.view = /** @type {View} */ (patched({}, whole));
    this.#index();
  }

  get status() {
    return this.view.status;
  }

  get now() {
    return this.status.clock === "wall" ? Date.now() + this.aheadMs : Date.parse(this.status.as_of);
  }

  get switching() {
    return this.view.switching ?? NO_SWITCHING;
  }

  /** Tickets count as power. @param {string} id */
  networkOf(id) {
    return this.network.networks?.[this.indexes.get(id) ?? -1] ?? "power";
  }

  /** @param {string} id Of a job or a component. */
  isShown(id) {
    return !this.shownNetwork || this.networkOf(id) === this.shownNetwork;
  }

  shownJobs() {
    return [...this.jobs.values()].filter((job) => this.isShown(job.id));
  }

  /** @param {string} device */
  isOpen(device) {
    return this.view.open.includes(this.indexes.get(device) ?? -1);
  }

  /** @param {string} device */
  tagsOn(device) {
    return this.switching.blocked.find((blocked) => blocked.component === device)?.tags ?? [];
  }

  /** @param {string} device */
  unexplainedTripOf(device) {
    return this.switching.trips.find((trip) => trip.component === device);
  }

  /** @param {string} device */
  hasUnexplainedTrip(device) {
    return !!this.unexplainedTripOf(device);
  }

  /** Those that a crew has or a job needs. */
  skills() {
    const ofCrews = [...this.crews.values()].flatMap((crew) => crew.skills ?? []);
    const ofJobs = [...this.jobs.values()].flatMap((job) => job.skill ?? []);
    return [...new Set([...ofCrews, ...ofJobs])].sort();
  }

  /** @param {unknown} change @param {boolean} isWhole */
  update(change, isWhole) {
    this.view = /** @type {View} */ (patched(isWhole ? {} : this.view, change));
    this.#index();
    this.#waiting.forEach((look) => look());
  }

  /**
   * Waits until the view has come so far, but not for long.
   * @param {(status: Status) => boolean} test @param {number} patienceMs @returns {Promise<void>}
   */
  until(test, patienceMs) {
    return new Promise((resume) => {
      const end = () => this.#waiting.delete(look) && resume();
      const look = () => test(this.status) && end();
      this.#waiting.add(look);
      setTimeout(end, patienceMs);
      look();
    });
  }

  /** Of a job or a component. @param {string} id */
  placeOf(id) {
    return this.jobs.get(id)?.place ?? this.network.places[this.indexes.get(id) ?? -1] ?? null;
  }

  /** Every place that is on record. */
  places() {
    const places = [
      ...this.network.places,
      ...[...this.jobs.values()].map((job) => job.place),
      ...[...this.crews.values()].map((crew) => crew.at),
    ];
    return places.filter((place) => !!place);
  }

  #index() {
    useZone(this.status.time_zone);
    const ranks = new Map(this.view.queue.map((id, index) => [id, index + 1]));
    this.jobs = new Map();
    for (const [id, row] of Object.entries(this.view.jobs)) {
      this.jobs.set(id, { ...row, id, crews: [], rank: ranks.get(id), refusals: [] });
    }

    const outages = Object.entries(this.view.predictions?.outages ?? {});
    this.outages = new Map(outages.map(([id, row]) => [id, { ...row, id }]));

    this.crews = new Map(Object.entries(this.view.crews).map(([id, row]) => [id, { ...row, id }]));
    for (const crew of this.crews.values()) {
      this.jobOf(crew)?.crews.push(crew);
      const guarded = crew.task === "guard" && this.jobs.get(crew.component ?? "");
      if (guarded) guarded.guard = crew;
      for (const [job, reason] of Object.entries(crew.declined ?? {})) {
        this.jobs.get(job)?.refusals.push(`${crew.id} declined: ${reason}`);
      }
    }
  }

  /** None for a crew that is sent to a switch, on patrol or on guard. @param {Crew} crew */
  jobOf(crew) {
    return isOnJob(crew) ? this.jobs.get(crew.component ?? "") : undefined;
  }
}
