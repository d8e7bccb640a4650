/** Merges duplicates into the job that stays. */

import { UserError } from "../../shared/api.js";
import { answersOf, inputOf } from "../../shared/dialog.js";
import { h, setText } from "../../shared/dom.js";
import { count, joined, number } from "../../shared/words.js";
import { numberField, textField } from "./fields.js";
import { eventsFor, names, summary } from "./job-sets.js";
import { JOB_FIELDS, jobsSeen } from "./conditions.js";

/** @import {Answers} from "../../shared/dialog.js" */
/** @import {Board} from "../board.js" */
/** @import {Job} from "../types.js" */

/** Duplicates count the same customers, so the largest count is the best guess. @param {Job[]} jobs */
const largestCount = (jobs) => jobs.reduce((most, job) => Math.max(most, job.state ? 0 : job.customers), 0);

/** @param {Job} original @param {Job[]} duplicates @param {number} customers */
function outcomeText(original, duplicates, customers) {
  const which = joined(original.id, original.address);
  if (original.state) return `${which} stays, and counts the customers that the network has behind it.`;
  const was = customers === original.customers ? "" : ` in place of its ${number(original.customers)}`;
  const theirs = duplicates.reduce((sum, job) => sum + job.customers, 0);
  const ending = `The ${number(theirs)} of ${names(duplicates)} are taken to be the same people, and are not added.`;
  return `${which} stays, with ${count(customers, "customer")}${was}. ${ending}`;
}

/**
 * @param {Board} board
 * @param {Job[]} jobs
 * @param {string} [suggested] Of several, the largest stays unless this is given.
 */
export function merge({ actions, recovery }, jobs, suggested) {
  const known = recovery.jobs;
  const largest = jobs.reduce((most, job) => (job.customers > most.customers ? job : most));
  const value = suggested ?? (jobs.length > 1 ? largest.id : "");
  const fields = [
    { ...textField("into", "The job that stays", value, { required: true }), hints: [...known.keys()] },
    numberField("customers", "Its customers afterwards"),
  ];

  /** @param {Answers} answers @param {(job: Job) => Job} newer */
  function mergerOf({ into, customers }, newer) {
    const target = known.get(into) ?? recovery.jobs.get(into);
    const duplicates = jobs.filter((job) => job.id !== into).map(newer);
    if (!target || duplicates.length === 0) return null;
    const original = newer(target);
    return { original, duplicates, customers: customers ? Number(customers) : largestCount([original, ...duplicates]) };
  }

  const outcome = h("p", { role: "status" });
  const question = { title: `Merge ${names(jobs)}`, text: summary(jobs), verb: "Merge", fields, foot: [outcome] };
  const dialog = actions.confirmWithPreview(question, (answers, changes) => {
    const merger = mergerOf(answers, (job) => changes.newer("jobs", job));
    if (!merger) throw new UserError("Name another job that is open.");
    const { original, duplicates, customers } = merger;
    const recounted = original.state || customers === original.customers ? [] : [original];
    const left = original.state ? "" : `, which has ${count(customers, "customer")}`;
    return {
      done: `Merged ${names(duplicates)} into ${original.id}${left}.`,
      events: [
        ...eventsFor(recounted, "job.amended", { customers }),
        ...eventsFor(duplicates, "job.merged", { into: original.id }),
      ],
      seen: jobsSeen([original, ...duplicates], JOB_FIELDS),
      undo: [
        ...eventsFor(duplicates, "job.reopened"),
        ...eventsFor(recounted, "job.amended", { customers: original.customers }),
      ],
    };
  });

  function describe() {
    const merger = mergerOf(answersOf(dialog), (job) => job);
    const box = inputOf(dialog, "customers");
    box.disabled = !!merger?.original.state;
    box.placeholder = merger && !box.disabled ? String(largestCount([merger.original, ...merger.duplicates])) : "";
    setText(outcome, merger ? outcomeText(merger.original, merger.duplicates, merger.customers) : "");
  }
  dialog.addEventListener("input", describe);
  describe();
}
