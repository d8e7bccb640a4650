import { h } from "../../shared/dom.js";
import { fullTime, shortTime, withLocalTimes } from "../../shared/time.js";
import { joined, number, placeText } from "../../shared/words.js";
import { sorted } from "../lists/sorting.js";
import { alertsInOrder, isOfSafety } from "../panels/alerts.js";
import { figuresOf, milestonesOf, peakText } from "../panels/figures.js";
import { currentSetTimes, outlookText, WITHHELD } from "../panels/set-times.js";
import {
  chanceText,
  crewStatus,
  crewTask,
  dangersOf,
  jobStatus,
  moveVerb,
  outageStatus,
  positionText,
  searchText,
  scopeText,
  tagText,
  toldText,
} from "../wording.js";
import { blanks, print, roadText, table } from "./print.js";

/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Job} from "../types.js" */

/** Of a list that may be cut, which none on safety is. It fills two or three pages. */
const MOST_ROWS = 100;

/** Each job is in the first that takes it. @type {{title: string, takes: (job: Job) => boolean, most?: number}[]} */
const JOB_LISTS = [
  { title: "Wires down and hazards", takes: (job) => !!dangersOf(job) },
  {
    title: "Urgent, blocked and declined work",
    takes: (job) => job.urgent || job.blocked_by !== undefined || (job.refusals.length > 0 && job.crews.length === 0),
  },
  { title: "Other jobs with a crew", takes: (job) => job.crews.length > 0 },
  { title: "Waiting jobs with a note, the largest first", takes: (job) => !!job.note, most: MOST_ROWS },
  { title: "Other waiting jobs, the largest first", takes: () => true, most: MOST_ROWS },
];

/** @param {Job} job @param {number} now */
const jobRow = (job, now) => [
  job.id,
  number(job.customers),
  joined(job.urgent && "Urgent", jobStatus(job, now)),
  toldText(job, now) || "None yet",
  joined(dangersOf(job), job.address ?? placeText(job.place), job.at && `at ${job.at}`, job.note),
];

/** @param {LiveRecovery} recovery */
function jobTables({ jobs, now }) {
  const largestFirst = sorted([...jobs.values()], (job) => -job.customers);
  return JOB_LISTS.map((list) => {
    const all = largestFirst.filter((job) => JOB_LISTS.find(({ takes }) => takes(job)) === list);
    const rows = all.slice(0, list.most).map((job) => jobRow(job, now));
    return table(list.title, ["Job", "Customers", "Status", "Promised by", "Hazard, place, note"], rows, all.length);
  });
}

/** @param {LiveRecovery} recovery */
function outageTables({ outages, view, status, now }) {
  const rows = sorted([...outages.values()], (outage) => -outage.customers)
    .slice(0, MOST_ROWS)
    .map((outage) => [
      outage.id,
      outage.device,
      number(outage.customers),
      outage.tripped ? "Tripped" : chanceText(outage.chance),
      number(outage.reports),
      outageStatus(outage),
      toldText(outage, now) || "None yet",
    ]);
  const headings = ["Outage", "Device", "Customers", "Chance", "Reports", "Patrols", "Promised by"];
  const meters = view.predictions?.unknown_meters ?? [];
  const rest = (status.hidden?.unknown_meters ?? 0) - meters.length;
  const unknown = meters.join(", ") + (rest > 0 ? ` and ${number(rest)} more` : "");
  return [
    status.hidden && h("p", {}, searchText(status.hidden)),
    table("Probable outages, the largest first", headings, rows, outages.size),
    table("Unknown meters that have reported", [], unknown ? [[unknown]] : []),
  ];
}

/** @param {LiveRecovery} recovery */
function alertTable(recovery) {
  const all = alertsInOrder(recovery);
  const listed = all.filter((alert, index) => isOfSafety(alert) || (index < MOST_ROWS && alert.severity !== "hint"));
  const rows = listed.map((alert) => [shortTime(alert.since, recovery.now), withLocalTimes(alert.text)]);
  return table("Alerts", ["Since", "What"], rows, all.length);
}

/** @param {LiveRecovery} recovery */
function normallyOpen({ view, network }) {
  const offNormal = new Set(view.off_normal);
  const ids = view.open.map((index) => network.ids[index]).filter((id) => !offNormal.has(id));
  return table("Switches that stand open, as is normal", [], ids.length > 0 ? [[ids.join(", ")]] : []);
}

/** @param {LiveRecovery} recovery */
function switchTable(recovery) {
  const { steps, held, trips, blocked } = recovery.switching;
  return table(
    "Switching",
    ["Switch", "State", "Why"],
    [
      ...recovery.view.off_normal.map((id) => [
        id,
        `Stands ${positionText(recovery.isOpen(id))}, which is not normal`,
        "",
      ]),
      ...trips.map(({ component, since }) => [
        component,
        `Tripped ${shortTime(since, recovery.now)}`,
        "No cause is known",
      ]),
      ...blocked.flatMap(({ component, tags }) =>
        tags.map((tag) => [
          component,
          `Tagged ${shortTime(tag.since, recovery.now)}, and stands ${positionText(recovery.isOpen(component))}`,
          tagText(tag),
        ]),
      ),
      ...steps.map(({ component, step, open, by, reason, urgent, risk }) => [
        component,
        joined(urgent && "URGENT", `Proposed, step ${step}: ${moveVerb(open)} (${by})`),
        joined(reason, risk !== undefined && `Risk of unseen damage ${chanceText(risk)}`),
      ]),
      ...held.map(({ component, waits_for: awaited, reason }) => [
        component,
        `Held, waits for ${awaited.join(", ")}`,
        withLocalTimes(reason),
      ]),
    ],
  );
}

/** What the next shift of dispatchers must know. @param {LiveRecovery} recovery */
export function printHandover(recovery) {
  const { now } = recovery;
  const closures = Object.values(recovery.view.closures).map(({ road, segments: [[lon, lat]] }) => [
    roadText(road, { lat, lon }),
    shortTime(road.since, now),
    road.reason,
  ]);
  const crews = sorted([...recovery.crews.values()], () => 0).map((crew) => [
    joined(crew.id, crew.name),
    joined(crewStatus(crew, now), crew.pinned && "pinned", crew.on_line && `on the line at ${crew.on_line.join(", ")}`),
    crewTask(crew),
    recovery.jobOf(crew)?.address,
    shortTime(crew.shift_change, now),
  ]);
  const setTimes = currentSetTimes(recovery).map((set) => [
    scopeText(set),
    shortTime(set.back_by, now),
    outlookText(set, now),
  ]);
  print([
    h("h1", {}, `Handover: ${recovery.status.id}`),
    h("p", {}, `As of ${fullTime(now)}. All times are those of ${recovery.status.time_zone ?? "UTC"}.`),
    table("At a glance", ["Figure", "Value", "Note"], figuresOf(recovery)),
    table(peakText(recovery), ["Share", "Time", "Note"], milestonesOf(recovery)),
    recovery.status.estimates_withheld && h("p", {}, WITHHELD),
    table("Times set for customers", ["For", "Back by", "Outlook"], setTimes),
    alertTable(recovery),
    switchTable(recovery),
    normallyOpen(recovery),
    table("Closed roads", ["Where", "Since", "Why"], closures),
    ...jobTables(recovery),
    ...(recovery.view.predictions ? outageTables(recovery) : []),
    table("Crews", ["Crew", "Status", "Job", "Address", "Shift changes"], crews),
    blanks(["Handed over by", "Taken over by", "Time"]),
  ]);
}
