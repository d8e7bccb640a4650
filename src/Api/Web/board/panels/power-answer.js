/** The answer to "when is my power back?". */

import { bold, h, quiet } from "../../shared/dom.js";
import { fullTime, shortTime } from "../../shared/time.js";
import { count, few } from "../../shared/words.js";
import { chanceText, NOT_FOUND_YET, tellText } from "../wording.js";

/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Lookup, Prediction} from "../types.js" */

/** @typedef {[answer: string, note: string]} Answer */

/**
 * Where damage may be hidden, nobody can say that a load has power.
 * @param {Prediction} prediction @returns {Answer}
 */
function noOutageOf({ reports, dark_chance: chance }) {
  const odds = `The chance that its line has no power is ${chanceText(chance)}.`;
  return reports > 0
    ? ["Reported, and no outage is known yet", `${count(reports, "report")} from this load. ${odds}`]
    : ["No outage is known", odds];
}

/** A line that may be live is never said to have no power. @param {Lookup} found */
const supplyOf = ({ lifeline, has_power }) =>
  lifeline?.may_be_live && !has_power ? "service" : (lifeline?.network ?? "power");

/** @param {Lookup} found */
function doubtOf({ prediction, behind_trips: trips }) {
  if (prediction?.outage) return NOT_FOUND_YET;
  if (trips.length === 0) return "";
  const cause = `It is behind the trip of ${few(trips)}, whose cause is not known.`;
  return prediction ? cause : `${cause} The time holds only if the patrol finds nothing.`;
}

/** @param {LiveRecovery} recovery @param {Lookup} found @returns {Answer} */
function powerOf({ now, status, jobs }, found) {
  const { etr, has_power, is_being_estimated, ending, ended_at, merged_into, prediction } = found;
  const ended =
    ending && ended_at ? `It was ${ending}${merged_into ? ` into ${merged_into}` : ""} on ${fullTime(ended_at)}.` : "";
  const supply = supplyOf(found);
  if (has_power && !jobs.has(found.component)) {
    const [answer, note] = prediction && supply === "power" ? noOutageOf(prediction) : [`Has ${supply}`, ""];
    return [answer, `${note} ${ended}`.trim()];
  }
  if (status.closed) return ["No time can be given", `The recovery was closed before this was restored. ${ended}`];
  const noPower = prediction?.outage && prediction.dark_chance < 1 ? `Probably no ${supply}` : `No ${supply}`;
  if (!etr) {
    const why = is_being_estimated ? "The time is being estimated." : "The plan gives no time for it.";
    return [has_power ? `Has ${supply}` : noPower, `${why} ${ended}`];
  }
  const source = etr.is_set ? `This time was set${etr.set_by ? ` by ${etr.set_by}` : ""}.` : "";
  if (!etr.p50) {
    const unexplained = tellText(etr) ? "The plan gives no time for it." : "It waits for work that is far off.";
    const why = etr.waits_for ? `It waits for ${etr.waits_for}.` : unexplained;
    return [tellText(etr) || "No time can be given yet", `${source} ${why} ${ended}`.trim()];
  }
  const [early, middle, late] = [etr.p10, etr.p50, etr.p90].map((time) => shortTime(time, now));
  const likely =
    early === late ? `Expected ${middle}.` : `Most likely ${middle}; 8 times in 10 from ${early} to ${late}.`;
  const lead = etr.assessing ? "Not for customers:" : source;
  return [tellText(etr) || noPower, `${lead} ${likely} ${doubtOf(found)} ${ended}`.trim()];
}

/** @param {LiveRecovery} recovery @param {Lookup | undefined} found Undefined while it loads. */
export function powerAnswer(recovery, found) {
  const [answer, note] = found ? powerOf(recovery, found) : ["…", ""];
  const network = found?.lifeline?.network ?? "power";
  const caveat = network !== "power" && quiet(`This is about ${network}, not power.`);
  return h("div", { className: "answer" }, bold(answer), quiet(note), caveat);
}
