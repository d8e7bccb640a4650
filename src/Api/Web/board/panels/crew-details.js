import { withQuery } from "../../shared/api.js";
import { termList, h, quiet } from "../../shared/dom.js";
import { dangerOf, driveText } from "../../shared/orders.js";
import { fullTime, withLocalTimes } from "../../shared/time.js";
import { joined } from "../../shared/words.js";
import { barText } from "../lists/timeline.js";
import { crewStatus, crewTask, dangersOf } from "../wording.js";
import { reference, references, row } from "./rows.js";

/** @import {Child} from "../../shared/dom.js" */
/** @import {Orders} from "../../shared/types.js" */
/** @import {Board} from "../board.js" */
/** @import {Timeline} from "../types.js" */

const MOST_LISTED = 50;

/** @param {Board} board @param {Timeline} day */
const dayRows = ({ selection }, day) =>
  Object.values(day.crews)
    .flat()
    .map((bar) => {
      const { when, what } = barText(bar, day.time);
      return row([bar.job && bar.activity !== "drive" ? reference(selection, "job", bar.job, what) : what], "", [
        quiet(when),
      ]);
    });

/** @param {Board} board @param {string} id @param {Orders} [orders] @param {Timeline} [day] @returns {Child[]} */
export function crewDetails(board, id, orders, day) {
  const { recovery, selection } = board;
  const crew = recovery.crews.get(id);
  if (!crew) return [quiet("This crew is not on the list.")];
  const job = crew.task === "guard" ? recovery.jobs.get(crew.component ?? "") : recovery.jobOf(crew);
  const page = withQuery("crew", { recovery: recovery.status.id, crew: id });
  const refusals = Object.entries(crew.declined ?? {}).map(([component, reason]) => `${component}: ${reason}`);
  const rows = day ? dayRows(board, day) : [];
  const warning = orders && (dangerOf(orders) ?? orders.clear_needed);
  const spans = orders?.patrol?.spans.map((span) => span.component);
  const dangers = job && dangersOf(job);
  return [
    warning && h("p", { className: "alarm" }, withLocalTimes(warning.text)),
    !!dangers && h("p", { className: "alarm" }, dangers),
    termList([
      ["Name", crew.name],
      [
        "Status",
        joined(crewStatus(crew, recovery.now), crew.pinned && "pinned", orders?.is_clear && "clear of the line"),
      ],
      ["Job", crew.component && reference(selection, "job", crew.component, crewTask(crew))],
      ["Its line", references(selection, spans, () => "job")],
      ["On the line at", references(selection, crew.on_line, () => "job")],
      ["Its tags", references(selection, orders?.tags, () => "job")],
      ["Address", job?.address],
      ["Why", crew.reason],
      ["Drive", orders && driveText(orders)],
      [crew.status === "off_duty" ? "Shift begins" : "Shift ends", crew.shift_change && fullTime(crew.shift_change)],
      ["At work since", crew.at_work_since && fullTime(crew.at_work_since)],
      ["Arrives", crew.available_from && fullTime(crew.available_from)],
      ["Here until", crew.available_until && fullTime(crew.available_until)],
      ["Company", crew.company],
      ["Cost per hour", crew.hourly_cost?.toLocaleString()],
      ["Skills", crew.skills?.join(", ") ?? "All"],
      ["Declined", refusals.join("; ")],
      ["Its page", h("a", { href: page, target: "_blank" }, "See what the crew sees")],
    ]),
    rows.length > 0 && h("h3", {}, "Its day"),
    h("ul", { className: "rows history" }, ...rows),
  ];
}

/** @param {Board} board @param {string[]} ids @returns {Child[]} */
export function crewsDetails({ recovery, selection }, ids) {
  const crews = ids.slice(0, MOST_LISTED).flatMap((id) => recovery.crews.get(id) ?? []);
  const rows = crews.map((crew) =>
    row([reference(selection, "crew", crew.id), ` ${joined(crewStatus(crew, recovery.now), crewTask(crew))}`], ""),
  );
  return [
    h("ul", { className: "rows" }, ...rows),
    ids.length > MOST_LISTED && quiet(`These are the first ${MOST_LISTED}.`),
  ];
}
