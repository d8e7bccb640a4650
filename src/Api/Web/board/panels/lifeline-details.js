/** A component's network, its needs, and what keeps it working without them. */

import { h } from "../../shared/dom.js";
import { shortTime } from "../../shared/time.js";
import { duration, joined } from "../../shared/words.js";
import { reference } from "./rows.js";

/** @import {Child} from "../../shared/dom.js" */
/** @import {Board} from "../board.js" */
/** @import {Lifeline, Lookup} from "../types.js" */

/** @param {Lookup | undefined} found @returns {Child} */
export const liveWarning = (found) =>
  !!found?.lifeline?.may_be_live &&
  !found.has_power &&
  h("p", { className: "alarm" }, "It gives no service, but power may reach it. Treat it as live.");

/** @param {Board} board @param {Lifeline} lifeline @returns {[string, Child][]} */
export function lifelineTerms({ recovery, selection }, lifeline) {
  const { network, needs, backup_hours: hours, has_generator: hasGenerator, fuel_until: fuel, stops_at } = lifeline;
  const isMet = needs.some((need) => need.has_service);
  const rows = needs.map(({ component, has_service }) =>
    h("p", {}, reference(selection, "job", component), has_service ? " has service" : " is out"),
  );
  const verdict = joined(isMet ? "Met" : "Not met", needs.length > 1 && "one is enough");
  const isSpent = !isMet && !hasGenerator && !stops_at;
  return [
    ["Network", network],
    ["Needs", needs.length > 0 && h("div", {}, h("p", {}, verdict), ...rows)],
    ["Generator", hasGenerator && (fuel ? `Fuel until ${shortTime(fuel, recovery.now)}` : "Kept running")],
    ["Backup", needs.length > 0 && hours > 0 && joined(duration(hours), isSpent && "has run out")],
    ["Stops", !isMet && stops_at && `${shortTime(stops_at, recovery.now)}, unless a need is met by then`],
  ];
}
