/** What a dispatcher does to crews: adds, amends, stands down and removes them. */

import { UserError } from "../../shared/api.js";
import { fromLocalText } from "../../shared/time.js";
import { Warnings } from "../../shared/warnings.js";
import { few, joined } from "../../shared/words.js";
import { changedIn, eventFields } from "./edits.js";
import { numberField, idMeant, idsIn, textField, timeField } from "./fields.js";
import { handLinks, withdrawLinks } from "./links.js";
import { pinCrew } from "./pin.js";
import { PlaceField } from "./places.js";
import { crewsSeen } from "./conditions.js";

/** @import {Answers} from "../../shared/dialog.js" */
/** @import {Place} from "../../shared/types.js" */
/** @import {Board} from "../board.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Command, Crew} from "../types.js" */

const MOST_AT_ONCE = 1000;

/** These can be taken away again. */
const STAY = ["available_from", "available_until"];

/** @param {Crew} [crew] */
const skillsField = (crew) => ({
  ...textField("skills", "Skills, with commas (empty for all repairs)", crew?.skills?.join(", ")),
  finder: { label: "Only guards wires down", find: async () => "guard" },
});

/** @param {LiveRecovery} recovery @param {Crew} [crew] */
const termFields = (recovery, crew) => [
  timeField(recovery, "available_from", "Arrives, if not here yet", crew?.available_from),
  timeField(recovery, "available_until", "Leaves", crew?.available_until),
  textField("company", "Company", crew?.company),
  numberField("hourly_cost", "Cost per hour", crew?.hourly_cost),
];

/** @param {Answers} answers */
const termsIn = ({ available_from: from, available_until: until, company, hourly_cost }) => ({
  available_from: fromLocalText(from) ?? undefined,
  available_until: fromLocalText(until) ?? undefined,
  company,
  hourly_cost,
});

/** @param {Crew} [crew] */
const shiftFields = (crew) => [
  textField("shift_start", "Its shift begins at (optional)", crew?.shift_start, { type: "time" }),
  numberField("shift_hours", "Hours in its shift", crew?.shift_hours, { max: "24" }),
];

/** @param {string} crew */
const removal = (crew) => ({ type: "crew.unavailable", crew, removed: true });

/**
 * The jobs at which it may be on the line. It may have come due at its own since the last event.
 * @param {Crew} crew @param {number} now
 */
function linesOf({ on_line: known = [], on_line_from: from, component }, now) {
  const isDue = component !== undefined && from !== undefined && Date.parse(from) <= now;
  return [...new Set(isDue ? [...known, component] : known)];
}

/** @param {Crew} crew */
const dutyEvent = ({ id, available }) => ({ type: available ? "crew.available" : "crew.unavailable", crew: id });

/** @param {Crew[]} crews */
const names = (crews) => few(crews.map((crew) => crew.id));

/** "Aid-1..Aid-20" stands for twenty crews. @param {string} id */
function expanded(id) {
  const [, stem, first, last] = /^(.*?)(\d+)\s*\.\.\s*(?:\1)?(\d+)$/.exec(id) ?? [];
  if (!first) return [id];
  const length = Number(last) - Number(first) + 1;
  if (length < 1 || length > MOST_AT_ONCE) throw new UserError(`${id} must count upwards, by at most ${MOST_AT_ONCE}.`);
  return Array.from({ length }, (_, index) => stem + String(Number(first) + index).padStart(first.length, "0"));
}

/** @param {Board} board @param {Place} [at] */
export function addCrews(board, at) {
  const place = new PlaceField(board, at);
  const fields = [
    textField("crews", "Crews, as in C1, C2 or Aid-1..Aid-20", "", { required: true }),
    skillsField(),
    ...shiftFields(),
    ...termFields(board.recovery),
    place.field,
  ];
  board.actions.confirm({ title: "Add crews", verb: "Add", fields, hasColumns: true }, (answers) => {
    const ids = [...new Set(idsIn(answers.crews).flatMap(expanded))];
    const listed = () => ids.flatMap((id) => board.recovery.crews.get(idMeant(id, board.recovery.crews) ?? id) ?? []);
    if (ids.length === 0) throw new UserError("Name a crew.");
    if (listed().length > 0) {
      throw new UserError(`${names(listed())} is on the list already. Select a crew to amend it or bring it back.`);
    }
    const { shift_start, shift_hours } = answers;
    const given = { shift_start, shift_hours, skills: idsIn(answers.skills), ...place.read(answers.place) };
    const unknown = { listed: false, available: false, pinned_to: null, working_at: null };
    return {
      done: `Added ${few(ids)}.`,
      events: ids.map((crew) => ({ type: "crew.available", crew, ...given, ...termsIn(answers) })),
      seen: { crews: Object.fromEntries(ids.map((id) => [id, unknown])) },
      undo: ids.map(removal),
      askInsteadOfUndo: () =>
        listed().some((crew) => linesOf(crew, board.recovery.now).length > 0) ? remove(board, listed()) : undefined,
    };
  });
}

/**
 * The fields of an event that gives a crew these values. A shift is given whole.
 * @param {string[]} changed @param {Pick<Crew, "name" | "skills" | "place"> & Record<string, unknown>} values
 */
const amendment = (changed, { skills = [], place, shift_start, shift_hours, ...others }) => ({
  ...eventFields(
    changed.filter((field) => ["name", "company", "hourly_cost", ...STAY].includes(field)),
    others,
  ),
  ...(changed.includes("skills") && { skills }),
  ...(changed.includes("place") && place),
  ...(changed.some((field) => field.startsWith("shift_")) && { shift_start, shift_hours }),
});

/** @param {Board} board @param {Crew} crew */
export function amendCrew(board, crew) {
  const place = new PlaceField(board, crew.place);
  const fields = [
    textField("name", "Name", crew.name),
    skillsField(crew),
    ...shiftFields(crew),
    ...termFields(board.recovery, crew),
    place.field,
  ];
  board.actions.confirm({ title: `Amend ${crew.id}`, verb: "Amend", fields, hasColumns: true }, (answers, changes) => {
    /** @type {Crew & Record<string, unknown>} */
    const was = changes.newer("crews", crew);
    const changed = changedIn(fields, answers, was);
    const lasting = changed.filter((name) => name !== "skills" && !STAY.includes(name));
    if (lasting.some((name) => !answers[name])) {
      throw new UserError(
        "A name, place, shift, company or cost can be changed, but not removed. A shift of 24 hours never ends.",
      );
    }

    // The event also tells of its duty, which must stay as it is now.
    const now = board.recovery.crews.get(crew.id) ?? crew;
    const given = {
      ...answers,
      ...termsIn(answers),
      skills: idsIn(answers.skills),
      place: changed.includes("place") ? place.read(answers.place) : undefined,
    };
    const canUndo = lasting.every((name) => was[name] !== undefined);
    return {
      done: `Amended ${crew.id}.`,
      events: [{ ...dutyEvent(now), ...amendment(changed, given) }],
      seen: crewsSeen([{ ...crew, available: now.available }], [...changed, "available"]),
      isEditing: true,
      undo: canUndo
        ? () => [{ ...dutyEvent(board.recovery.crews.get(crew.id) ?? now), ...amendment(changed, was) }]
        : undefined,
    };
  });
}

/** @param {Board} board @param {Crew[]} crews */
export function standDown({ actions }, crews) {
  const available = crews.filter((crew) => crew.available);
  const question = { title: `Stand down ${names(available)}?`, text: "Its job goes back to the queue." };
  actions.confirmWithPreview({ ...question, verb: "Stand down" }, () => ({
    done: `Stood down ${names(available)}.`,
    events: available.map((crew) => ({ type: "crew.unavailable", crew: crew.id })),
    seen: crewsSeen(available, ["available"]),
    undo: available.map(dutyEvent),
  }));
}

/** @param {Board} board @param {Crew[]} crews */
const bringBack = ({ actions }, crews) =>
  actions.run({
    done: `Brought back ${names(crews)}.`,
    events: crews.map((crew) => ({ type: "crew.available", crew: crew.id })),
    seen: crewsSeen(crews, ["available", "pinned_to", "working_at"]),
    undo: crews.map(dutyEvent),
  });

/**
 * A crew that may be on a line leaves the list only on the word that it is clear.
 * @param {Board} board @param {Crew[]} crews
 */
function remove({ actions, recovery }, crews) {
  const onLine = crews.flatMap((crew) =>
    linesOf(crew, recovery.now).map((component) => ({ crew: crew.id, component })),
  );
  const warnings = new Warnings("It is clear of the line, or was never there");
  warnings.show(onLine.map(({ crew, component }) => `${crew} was sent to ${component}, and may be on that line.`));
  const named = crews.filter((crew) => crew.name).map((crew) => joined(crew.id, crew.name, crew.skills?.join(", ")));
  const text = `For a crew that was entered by mistake, or has gone home. Its work stays on record.\n${few(named)}`;
  const question = { title: `Remove ${names(crews)} from the list?`, text, body: [warnings.element], verb: "Remove" };
  return actions.confirm(question, () => {
    warnings.requireConsent();
    return {
      done: `Removed ${names(crews)}.`,
      events: [...crews.map(({ id }) => removal(id)), ...onLine.map((each) => ({ type: "crew.clear", ...each }))],
      seen: crewsSeen(crews, ["available", "working_at"]),

      // No event takes back the word that a crew is clear.
      undo: onLine.length === 0 ? crews.map(dutyEvent) : undefined,
    };
  });
}

/** @param {Board} board @param {Crew} crew */
const unpin = ({ actions }, crew) =>
  actions.run({
    done: `Unpinned ${crew.id}.`,
    events: [{ type: "assignment.unpinned", crew: crew.id }],
    seen: crewsSeen([crew], ["pinned_to", "working_at"]),
    undo: [{ type: "assignment.pinned", crew: crew.id, component: crew.component }],
  });

/** @param {Board} board @param {Crew[]} crews @returns {Command[]} */
export function crewCommands(board, crews) {
  const [only] = crews.length === 1 ? crews : [];
  const commands = [
    only && { label: "Pin to a job", key: "p", run: () => pinCrew(board, only) },
    only && { label: "Amend", key: "e", run: () => amendCrew(board, only) },
    { label: "Hand out link", key: "l", run: () => handLinks(board, crews) },
    board.features.has_tokens && { label: "Withdraw link", run: () => withdrawLinks(board, crews) },
    crews.some((crew) => crew.available)
      ? { label: "Stand down", run: () => standDown(board, crews) }
      : { label: "Bring back", run: () => bringBack(board, crews) },
    { label: "Remove", run: () => remove(board, crews) },
    only?.pinned && { label: "Unpin", key: "u", run: () => unpin(board, only) },
  ];
  return commands.filter((command) => !!command);
}
