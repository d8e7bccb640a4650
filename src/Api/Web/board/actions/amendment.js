import { fromLocalText } from "../../shared/time.js";
import { few, duration } from "../../shared/words.js";
import { changedIn, eventFields } from "./edits.js";
import {
  areaFields,
  numberField,
  idMeant,
  idsIn,
  requireToCome,
  skillField,
  STATES,
  textField,
  timeField,
  wireDownField,
} from "./fields.js";
import { PlaceField } from "./places.js";
import { materialsIn, recordFields } from "./record-fields.js";
import { jobsSeen } from "./conditions.js";

/** @import {Board} from "../board.js" */
/** @import {Job} from "../types.js" */

const NO_PLACE = { lat: null, lon: null };

/** @param {Board} board @param {Job} job */
export function amend(board, job) {
  const place = new PlaceField(board, job.place);
  const ofTicket = [
    numberField("customers", "Customers out", job.customers, { required: true }),
    place.field,
    ...areaFields(board.recovery, job.area),
  ];
  const usual = job.repair_hours === undefined ? `About ${duration(job.work_hours)}` : "";
  const fields = [
    textField("address", "Address", job.address),
    textField("hazard", "Hazard", job.hazard),
    wireDownField(job.wire_down),
    textField("note", "Note", job.note),
    ...(job.state ? [{ ...textField("state", "Damage", job.state), choices: STATES }] : ofTicket),
    numberField("repair_hours", "Hours of work", job.repair_hours, { placeholder: usual }),
    skillField(board.recovery, job.skill),
    numberField("crews_needed", "Crews needed together", job.crews_needed, { min: "1", step: "1", placeholder: "1" }),
    timeField(board.recovery, "not_before", "Not before", job.not_before),
    ...recordFields(job),
  ];
  board.actions.confirm({ title: `Amend ${job.id}`, verb: "Amend", fields, hasColumns: true }, (answers, changes) => {
    const was = changes.newer("jobs", job);
    const changed = changedIn(fields, answers, was);
    const isMoved = changed.includes("place");
    const moved = isMoved && (answers.place ? place.read(answers.place) : NO_PLACE);
    if (changed.includes("not_before")) requireToCome(board.recovery, answers.not_before);
    const materials = changed.includes("materials") && materialsIn(answers.materials);
    const given = { ...answers, not_before: fromLocalText(answers.not_before), materials };
    const event = { type: "job.amended", component: job.id };
    return {
      done: `Amended ${job.id}.`,
      events: [{ ...event, ...eventFields(changed, given), ...moved }],
      seen: jobsSeen([job], changed),
      isEditing: true,
      undo: [{ ...event, ...eventFields(changed, was), ...(isMoved && (was.place ?? NO_PLACE)) }],
    };
  });
}

/** @param {Board} board @param {Job[]} jobs */
export function link(board, jobs) {
  const ids = jobs.map((job) => job.id);
  const hints = [...board.recovery.jobs.keys()].filter((id) => !ids.includes(id));
  const [own] = jobs.length === 1 ? jobs : [];
  const areTickets = jobs.every((job) => !job.state);
  const fields = [
    { ...textField("after", "Only after these jobs, separated by commas", own?.after?.join(", ")), hints },
    areTickets && { ...textField("parent", "Its customers are among those of the ticket", own?.parent), hints },
    areTickets &&
      board.recovery.network.ids.length > 0 && {
        ...textField("at", "It is supplied at the component", own?.at),
        hints: board.recovery.network.ids,
      },
  ].filter((field) => !!field);
  const linked = jobs.filter((job) => job.after || job.parent || job.at).map((job) => job.id);
  const about = !own && linked.length > 0 ? `What you fill in replaces the same link of ${few(linked)}.` : "";
  board.actions.confirm({ title: `Link ${few(ids)}`, text: about, verb: "Link", fields }, (answers, changes) => {
    const were = jobs.map((job) => changes.newer("jobs", job));
    const changed = changedIn(fields, answers, own ? were[0] : {});
    const meant = (/** @type {string} */ id) => idMeant(id, board.recovery.jobs) ?? id;
    const after = idsIn(answers.after, (id) => board.recovery.jobs.has(id)).map(meant);
    const given = { ...answers, after, parent: answers.parent && meant(answers.parent) };
    const amended = (/** @type {Job} */ job) => ({ type: "job.amended", component: job.id });
    return {
      done: `Linked ${few(ids)}.`,
      events: jobs.map((job) => ({ ...amended(job), ...eventFields(changed, given) })),
      seen: jobsSeen(jobs, changed),
      isEditing: !!own,
      undo: were.map((job) => ({ ...amended(job), ...eventFields(changed, job) })),
    };
  });
}
