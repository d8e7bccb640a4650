/** Records that jobs are done. That may make a line live, and it clears the crew that reports it and no other. */

import { request, routeOf, withQuery } from "../../shared/api.js";
import { crewsBehindText } from "../../shared/orders.js";
import { materialsText } from "../../shared/records.js";
import { Warnings } from "../../shared/warnings.js";
import { eventsFor, names, summary } from "./job-sets.js";
import { materialsIn, recordFields } from "./record-fields.js";
import { JOB_FIELDS, jobsSeen } from "./conditions.js";

/** @import {Answers, Field} from "../../shared/dialog.js" */
/** @import {Board} from "../board.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Job, Lookup} from "../types.js" */

const NO_CREW = "No crew: this clears nobody";

/** @param {LiveRecovery} recovery @param {Job} job */
const crewsOnLine = (recovery, job) => [...recovery.crews.values()].filter((crew) => crew.on_line?.includes(job.id));

/** @param {LiveRecovery} recovery @param {Job} job */
const candidatesOf = (recovery, job) => [
  ...new Set([...job.crews, ...crewsOnLine(recovery, job)].map((crew) => crew.id)),
];

/** The crew that is the reporter without being named. @param {Job} job */
const onlyCrewOf = (job) => (!job.needs_reporter && job.crews.length === 1 ? job.crews[0].id : undefined);

/**
 * No crew is chosen beforehand, or a hasty Enter would clear it.
 * @param {LiveRecovery} recovery @param {Job} job @returns {Field[]}
 */
function reporterFields(recovery, job) {
  const crews = candidatesOf(recovery, job);
  if (crews.length === 0 || onlyCrewOf(job)) return [];
  const clear = recovery.networkOf(job.id) === "power" ? ", all clear and with grounds removed" : "";
  const label = `Which crew has reported it${clear}?`;
  return [{ name: "crew", label, choices: ["", ...crews, NO_CREW] }];
}

/**
 * @param {LiveRecovery} recovery @param {Job[]} jobs
 * @param {(job: Job, crew: string) => boolean} isCleared By this completion.
 */
async function warningsOf(recovery, jobs, isCleared) {
  if (recovery.network.ids.length === 0) return [];
  const sentences = [];
  for (const job of jobs) {
    /** @type {Lookup} */
    const found = await request(withQuery(`${routeOf(recovery.status.id)}/lookup`, { component: job.id }));
    const left = found.crews_at_risk.filter((crew) => !isCleared(job, crew));
    sentences.push(crewsBehindText(job.id, left));
  }
  return sentences.filter(Boolean);
}

/** @param {Job[]} jobs @param {string | undefined} crew */
function whoIsClear(jobs, crew) {
  if (crew) return `${crew} then counts as clear, with its grounds removed.`;
  const namesNobody = jobs.length > 1 && jobs.some((job) => job.needs_reporter);
  return namesNobody ? "This names no crew, so each must still say that it is clear." : "";
}

/**
 * Only what differs from the job's, so that nothing that came in meanwhile is undone.
 * @param {Answers} answers @param {Job} job
 */
const recordIn = ({ cause, equipment, materials }, job) => ({
  cause: cause === job.cause ? undefined : cause,
  equipment: equipment === job.equipment ? undefined : equipment,
  materials: materials === materialsText(job.materials) ? undefined : materialsIn(materials),
});

/** @param {Board} board @param {Job[]} jobs @param {string} [crew] The one that reports it, if that is known. */
export function complete({ recovery, actions }, jobs, crew) {
  const warnings = new Warnings("It is done all the same");
  const ofReporter = !crew && jobs.length === 1 ? reporterFields(recovery, jobs[0]) : [];
  const fields = [...ofReporter, ...(jobs.length === 1 ? recordFields(jobs[0]) : [])];
  const isOfPower = jobs.some((job) => recovery.networkOf(job.id) === "power");
  const text = `${summary(jobs)}\n${isOfPower ? whoIsClear(jobs, crew) : ""}`;
  const question = { title: `Is ${names(jobs)} done?`, text, body: [warnings.element], fields, verb: "It is done" };
  const knownReporter = (/** @type {Job} */ job) => crew ?? onlyCrewOf(job);
  actions.confirm(question, async (answers) => {
    const record = recordIn(answers, jobs[0]);
    const chosen = answers.crew === NO_CREW ? undefined : answers.crew;
    const reporterOf = (/** @type {Job} */ job) => chosen ?? knownReporter(job);
    warnings.show(await warningsOf(recovery, jobs, (job, other) => other === reporterOf(job)));
    warnings.requireConsent();

    // An undo puts back on the line only the crews that hold the job.
    const canUndo = !chosen || jobs[0].crews.some(({ id }) => id === chosen);
    return {
      done: `Completed ${names(jobs)}.`,
      events: jobs.flatMap((job) => eventsFor([job], "repair.completed", { crew: reporterOf(job), ...record })),
      seen: jobsSeen(jobs, JOB_FIELDS),
      undo: canUndo ? eventsFor(jobs, "job.reopened") : undefined,
    };
  });

  // Until the reporter is chosen, it may be any crew of the job. A failure is shown when the dialog is answered.
  const mayBeCleared = (/** @type {Job} */ job, /** @type {string} */ other) =>
    ofReporter.length > 0 ? candidatesOf(recovery, job).includes(other) : other === knownReporter(job);
  warningsOf(recovery, jobs, mayBeCleared).then(
    (sentences) => warnings.show(sentences),
    () => {},
  );
}
