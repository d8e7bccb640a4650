/** What every action on one or many jobs needs: their names, a summary, and an event for each. */

import { count, few, joined } from "../../shared/words.js";

/** @import {FieldEvent} from "../../shared/types.js" */
/** @import {Job} from "../types.js" */

/** @param {Job[]} jobs */
export const names = (jobs) => few(jobs.map((job) => job.id));

/** So that a dispatcher sees that it is the right one. @param {Job[]} jobs */
export function summary(jobs) {
  const customers = jobs.reduce((sum, job) => sum + job.customers, 0);
  const crews = jobs.flatMap((job) => job.crews.map((crew) => crew.id));
  const which = jobs.length === 1 ? jobs[0].address : count(jobs.length, "job");
  return joined(which, count(customers, "customer"), crews.length > 0 && `with ${few(crews)}`);
}

/** @param {Job[]} jobs @param {string} type @param {object} [fields] @returns {FieldEvent[]} */
export const eventsFor = (jobs, type, fields) => jobs.map((job) => ({ type, component: job.id, ...fields }));
