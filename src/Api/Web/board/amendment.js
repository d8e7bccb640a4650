/** The form that amends a job, and the event that its answers make. */

/** @import {Job} from "../shared/types.js" */
/** @import {Field} from "../shared/dialog.js" */

/** These go together: a place needs both of its numbers. */
const PLACE = ["lat", "lon", "x_km", "y_km"];

/** @param {Job} job @param {Field[]} place @param {string[]} jobs The ids to suggest. @returns {Field[]} */
export function fieldsOf(job, place, jobs) {
  /** @param {string} name @param {string} label @param {string | number | null | undefined} value @param {object} [more] */
  const field = (name, label, value, more) => ({ name, label, input: { value: String(value ?? ""), ...more } });
  const number = { type: "number", step: "any", min: "0" };
  const known = /** @type {Record<string, number | undefined>} */ (job.place ?? {});
  const ofTicket = [
    field("customers", "Customers out", job.customers, { ...number, required: true }),
    ...place.map(({ name, label, input }) => field(name, label, known[name], input)),
    { ...field("parent", "Behind the ticket", job.parent), hints: jobs },
  ];
  return [
    ...(job.state === null ? ofTicket : [field("state", "State", job.state, { required: true })]),
    field("repair_hours", "Expected hours of work", job.work_hours, number),
    field("skill", "Skill", job.skill),
    field("crews_needed", "Crews needed together", job.crews_needed, { type: "number", min: "1" }),
    { ...field("after", "After these jobs, separated by |", job.after.join("|")), hints: jobs },
    field("address", "Address", job.address),
    field("hazard", "Hazard", job.hazard),
    field("note", "Note", job.note),
  ];
}

/**
 * Only what was changed, so that it undoes nothing that came in meanwhile. An emptied field is cleared.
 * @param {Field[]} fields @param {FormData} form
 */
export function changesIn(fields, form) {
  const changed = fields.filter(({ name, input }) => form.get(name) !== input?.value).map(({ name }) => name);
  const isMoved = changed.some((name) => PLACE.includes(name));
  const sent = fields.filter(({ name }) => changed.includes(name) || (isMoved && PLACE.includes(name)));
  return Object.fromEntries(sent.map(({ name }) => [name, form.get(name) || null]));
}
