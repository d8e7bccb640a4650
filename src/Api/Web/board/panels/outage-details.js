/** The details of a probable outage: customers who are out from a cause that has not been found. */

import { bold, h, quiet, termList } from "../../shared/dom.js";
import { shortTime } from "../../shared/time.js";
import { count, joined, number } from "../../shared/words.js";
import { chanceText, crewStatus, crewTask, NOT_FOUND_YET, outageStatus, tellText } from "../wording.js";
import { reference, row } from "./rows.js";

/** @import {Child} from "../../shared/dom.js" */
/** @import {Board} from "../board.js" */

const MOST_LISTED = 50;

/** @param {Board} board @param {string} id @returns {Child[]} */
export function outageDetails({ recovery, selection }, id) {
  const outage = recovery.outages.get(id);
  if (!outage) {
    return [quiet("This outage is no longer listed. It has joined another, its damage was found, or power is back.")];
  }
  const { device, tell_customers: time } = outage;
  const answer = tellText(outage) || "No time can be given yet";
  const source = outage.is_set ? "This time was set." : NOT_FOUND_YET;
  const patrols = outage.crews
    .flatMap((crew) => recovery.crews.get(crew) ?? [])
    .map((crew) =>
      h("p", {}, reference(selection, "crew", crew.id), ` ${joined(crewStatus(crew, recovery.now), crewTask(crew))}`),
    );
  return [
    h(
      "div",
      { className: "answer" },
      bold(answer),
      quiet(time ? `${source} Some get power later: look a caller up for their own time.` : ""),
    ),
    termList([
      ["Device", reference(selection, "job", device)],
      ["Chance", outage.tripped ? "It has tripped" : `${chanceText(outage.chance)} that it has opened`],
      ["Customers", number(outage.customers)],
      ["Reports", number(outage.reports)],
      ["Since", shortTime(outage.since, recovery.now)],
      ["Patrols", patrols.length > 0 ? h("div", {}, ...patrols) : "None yet"],
    ]),
  ];
}

/** @param {Board} board @param {string[]} ids @returns {Child[]} */
export function outagesDetails({ recovery, selection }, ids) {
  const outages = ids.flatMap((id) => recovery.outages.get(id) ?? []);
  const rows = outages
    .sort((one, other) => other.customers - one.customers)
    .slice(0, MOST_LISTED)
    .map((outage) =>
      row(
        [reference(selection, "outage", outage.id), ` ${count(outage.customers, "customer")}`],
        joined(outage.device, `Patrols: ${outageStatus(outage)}`),
      ),
    );
  return [
    h("ul", { className: "rows" }, ...rows),
    outages.length > MOST_LISTED && quiet(`These are the largest ${MOST_LISTED}.`),
  ];
}
