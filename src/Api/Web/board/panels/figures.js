import { bold, byId, h, quiet, setText, renderList } from "../../shared/dom.js";
import { fullTime, HOUR_MS, shortTime } from "../../shared/time.js";
import { count, joined, number, duration } from "../../shared/words.js";

/** @import {Band} from "../../shared/types.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Hidden} from "../types.js" */

/** @typedef {[name: string, value: string, note: string]} Figure */

/** @param {Band | undefined} band @param {number} now @returns {[value: string, note: string]} */
function estimate(band, now) {
  if (!band) return ["…", "being estimated"];
  if (!band.p50) return ["No estimate", "waits for crews, blocks or switching"];
  if (Date.parse(band.p50) < now) return ["Overdue", `expected ${shortTime(band.p50, now)}`];
  return [shortTime(band.p50, now), `likely ${shortTime(band.p10, now)} to ${shortTime(band.p90, now)}`];
}

/**
 * @param {string} name
 * @param {number | undefined} reached
 * @param {Band | undefined} band
 * @param {number} now
 * @returns {Figure}
 */
function goal(name, reached, band, now) {
  if (reached !== undefined) return [name, "Reached", reached > 0 ? `after ${duration(reached)}` : "from the start"];
  const [value, note] = estimate(band, now);
  const hours = (Date.parse(band?.p50 ?? "") - now) / HOUR_MS;
  return [name, value, joined(hours >= 0 && `in ${duration(hours)}`, note)];
}

/** What the milestones are shares of. @param {LiveRecovery} recovery */
export const peakText = ({ status: { customers_out_at_peak: peak } }) =>
  peak > 0 ? `Of the ${count(peak, "customer")} out at the peak` : "No customer has lost power";

/** @param {LiveRecovery} recovery @returns {Figure[]} */
export const milestonesOf = ({ status, now }) =>
  status.milestones.map(({ share, reached_at: reached, band, waits_for: causes }) => {
    const name = `${number(100 * share)}% back`;
    if (reached) return [name, "Reached", `at ${shortTime(reached, now)}`];
    return causes ? [name, "No estimate", `waits for ${causes.join(", and for ")}`] : [name, ...estimate(band, now)];
  });

/** @template T @param {Map<string, T>} all @param {(each: T) => unknown} test @param {string} words */
function some(all, test, words) {
  const total = [...all.values()].filter(test).length;
  return total > 0 && `${number(total)} ${words}`;
}

/** @param {Hidden} hidden @returns {Figure} */
const toFind = ({ jobs }) => [
  "Jobs to find",
  `~${number(jobs.p50)}`,
  jobs.p10 < jobs.p90 ? `likely ${number(jobs.p10)} to ${number(jobs.p90)}` : "",
];

/** @param {LiveRecovery} recovery @param {string} [network] Empty for all. @returns {Figure[]} */
export function figuresOf(recovery, network = "") {
  const { status, crews, now } = recovery;
  const own = status.networks?.[network] ?? status;
  const jobs = new Map([...recovery.jobs].filter(([id]) => !network || recovery.networkOf(id) === network));
  const total = own.customers_total;
  const switchedOff = !network || network === "power" ? status.customers_waiting_for_switching : 0;
  const supply = network || (status.networks ? "service" : "power");
  const parts = network ? [] : Object.entries(status.networks ?? {});
  const threshold = `${+(status.threshold * 100).toFixed(1)}% have ${supply}`;
  const onDuty = [...crews.values()].filter((crew) => crew.status !== "off_duty");
  return [
    [
      "Customers out",
      number(own.customers_out),
      joined(
        total !== undefined && `of ${number(total)}`,
        ...parts.map(([name, part]) => `${name} ${number(part.customers_out)}`),
        switchedOff > 0 && `${number(switchedOff)} wait for switching`,
      ),
    ],
    ...(total === undefined ? [] : [goal(threshold, own.hours_to_threshold, own.threshold_band, now)]),
    goal(`All have ${supply}`, own.hours_to_full, own.full_band, now),
    [
      "Open jobs",
      number(jobs.size),
      joined(
        some(jobs, (job) => job.crews.length === 0, "waiting"),
        some(jobs, (job) => job.urgent, "urgent"),
        some(jobs, (job) => job.blocked_by !== undefined, "blocked"),
      ),
    ],
    ...(status.hidden ? [toFind(status.hidden)] : []),
    [
      "Crews on duty",
      number(onDuty.length),
      joined(
        `of ${number(crews.size)}`,
        some(crews, (crew) => crew.status === "standing_by", "standing by"),
      ),
    ],
  ];
}

/** @param {LiveRecovery} recovery */
export function drawFigures(recovery) {
  setText(byId("clock"), fullTime(recovery.now));
  setText(byId("peak"), peakText(recovery));
  renderList(byId("milestone-rows"), milestonesOf(recovery), ([name, value, note]) =>
    h("tr", {}, h("th", { scope: "row" }, name), h("td", {}, bold(value)), h("td", { className: "quiet" }, note)),
  );
  renderList(byId("learned"), recovery.status.learned, (sentence) => h("li", {}, sentence));
  renderList(byId("figures"), figuresOf(recovery, recovery.shownNetwork), ([name, value, note]) =>
    h("div", { className: "card" }, h("h2", {}, name), h("strong", {}, value), quiet(note)),
  );
}
