/** The details of a job, a ticket or a load: first of all, when its power is back. */

import { termList, h, quiet } from "../../shared/dom.js";
import { materialsText } from "../../shared/records.js";
import { shortTime } from "../../shared/time.js";
import { count, joined, number, placeText, duration, WIRE_DOWN } from "../../shared/words.js";
import { attributesText, chanceText, crewStatus, holdText, jobStatus } from "../wording.js";
import { deviceDetails } from "./device-details.js";
import { eventRow } from "./events.js";
import { lifelineTerms, liveWarning } from "./lifeline-details.js";
import { powerAnswer } from "./power-answer.js";
import { reference, references, row } from "./rows.js";

/** @import {Child} from "../../shared/dom.js" */
/** @import {Board} from "../board.js" */
/** @import {EventRow, Job, Lookup, Prediction} from "../types.js" */

const MOST_LISTED = 50;

/** @param {Child[]} items */
const lines = (items) => items.length > 0 && h("div", {}, ...items.map((item) => h("p", {}, item)));

/** @param {Board} board @param {Job} job @param {Lookup | undefined} found */
function whoIsOn({ recovery, selection }, job, found) {
  const crews = job.crews.map((crew) => {
    const arrival =
      crew.status === "assigned" && crew.arrives_at && `due there ${shortTime(crew.arrives_at, recovery.now)}`;
    const state = joined(crew.name, crewStatus(crew, recovery.now), arrival, crew.pinned && "pinned");
    return h("span", {}, reference(selection, "crew", crew.id), ` ${state}`);
  });
  const planned = found?.planned_for;
  return (
    lines(crews) || (planned ? h("span", {}, "None yet. Likely ", reference(selection, "crew", planned)) : "None yet")
  );
}

/** @param {Board} board @param {Prediction} prediction @returns {[string, Child][]} */
function predictionTerms({ recovery, selection }, { outage, reports, zone, km, damage_chance, patrolled_at }) {
  const patrols = [...recovery.crews.values()].filter((crew) => crew.task === "patrol" && crew.component === zone);
  const patrolled = patrolled_at ? `patrolled ${shortTime(patrolled_at, recovery.now)}` : "not patrolled";
  const state = joined(`${km} km`, patrolled, `${chanceText(damage_chance)} chance of damage not yet found`);
  return [
    ["Outage", outage && reference(selection, "outage", outage)],
    ["Reports", reports > 0 && number(reports)],
    ["Zone", h("span", {}, reference(selection, "job", zone), ` ${state}`)],
    ["Patrol", lines(patrols.map((crew) => reference(selection, "crew", crew.id)))],
  ];
}

/** @param {Board} board @param {string} id @param {Lookup | undefined} found @returns {Child[]} */
export function jobDetails(board, id, found) {
  const { recovery, selection } = board;
  const job = recovery.jobs.get(id);
  const customers = job?.customers ?? found?.customers;
  const otherJobOf = (/** @type {EventRow} */ { data }) =>
    typeof data?.component === "string" && data.component !== id
      ? reference(selection, "job", data.component)
      : undefined;
  const hold = job && holdText(job, recovery.now);
  const guard = job?.guard;
  const record = found?.record;
  const awaited = (found?.waits_for ?? []).slice(0, MOST_LISTED);
  const work =
    job &&
    joined(
      `about ${duration(found?.hours_left ?? job.work_hours)}`,
      job.skill,
      !!job.crews_needed && count(job.crews_needed, "crew"),
    );
  return [
    ...deviceDetails(recovery, id, found?.device),
    liveWarning(found),
    powerAnswer(recovery, found),
    job?.wire_down && h("p", { className: "alarm" }, WIRE_DOWN),
    job?.urgent && h("p", { className: "alarm" }, "Urgent: a danger to life"),
    !!hold && h("p", { className: "alarm" }, hold),
    job?.hazard && h("p", { className: "alarm" }, `⚠ ${job.hazard}`),
    termList([
      ["Address", job?.address ?? found?.address],
      ["Area", found?.area],
      ["Customers", customers !== undefined && number(customers) + (job?.state ? " at and behind it" : "")],
      ...(found?.prediction ? predictionTerms(board, found.prediction) : []),
      ...(found?.lifeline ? lifelineTerms(board, found.lifeline) : []),
      ["Crew", job && whoIsOn(board, job, found)],
      ["Guard", guard && h("span", {}, reference(selection, "crew", guard.id), ` ${crewStatus(guard, recovery.now)}`)],
      ["At", job?.at && reference(selection, "job", job.at)],
      ["Protects", references(selection, found?.protects, () => "job")],
      ["Isolate at", references(selection, found?.isolation_points, () => "job")],
      ["Crews behind", references(selection, found?.crews_behind, () => "crew")],
      ["Waits for", lines(awaited.map(({ component, text }) => reference(selection, "job", component, text)))],
      [
        "",
        awaited.length > 0 &&
          recovery.network.switches.length > 0 &&
          quiet("By the way of supply that the plan foresees, back-feed included."),
      ],
      ["Refusals", lines(job?.refusals ?? [])],
      ["Why", !hold && found?.reason],
      ["Work left", work],
      ["Note", job?.note],
      ["Cause", record?.cause],
      ["Equipment", record?.equipment],
      ["Materials", materialsText(record?.materials)],
      ["Attributes", record && attributesText(record.attributes)],
      [
        "What",
        joined(
          found?.kind,
          job?.state && `${job.state} damage`,
          job && `out since ${shortTime(job.opened_at, recovery.now)}`,
        ),
      ],
      ["Place", placeText(job?.place ?? found?.place)],
    ]),
    !!found?.history.length && h("h3", {}, "History"),
    h(
      "ul",
      { className: "rows history" },
      ...(found?.history ?? []).map((event) => eventRow(event, recovery.now, otherJobOf(event))),
    ),
  ];
}

/** @param {Board} board @param {string[]} ids @returns {Child[]} */
export function jobsDetails({ recovery, selection }, ids) {
  const jobs = ids.flatMap((id) => recovery.jobs.get(id) ?? []).sort((one, other) => other.customers - one.customers);
  const customers = jobs.reduce((sum, job) => sum + (job.state ? 0 : job.customers), 0);
  const rows = jobs
    .slice(0, MOST_LISTED)
    .map((job) =>
      row(
        [reference(selection, "job", job.id), ` ${count(job.customers, "customer")}`],
        joined(jobStatus(job, recovery.now), job.address),
      ),
    );
  return [
    quiet(joined(`${number(jobs.length)} open`, customers > 0 && `${count(customers, "customer")} on tickets`)),
    h("ul", { className: "rows" }, ...rows),
    jobs.length > MOST_LISTED && quiet(`These are the largest ${MOST_LISTED}.`),
  ];
}
