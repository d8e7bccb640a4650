/** The fields that several forms have. */

import { UserError } from "../../shared/api.js";
import { fromLocalText, fullTime, localText, zoneName } from "../../shared/time.js";

/** @import {Field, Input} from "../../shared/dialog.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */

export const REASON = { name: "reason", label: "Why? (optional)" };

export const URGENT = { name: "urgent", label: "Urgent: a danger to life", input: { type: "checkbox", value: "true" } };

export const STATES = ["moderate", "minor", "extensive", "complete"];

/**
 * @param {string} name
 * @param {string} label
 * @param {string | number} [value]
 * @param {Input} [more]
 * @returns {Field}
 */
export const textField = (name, label, value, more) => ({
  name,
  label,
  input: { value: String(value ?? ""), ...more },
});

/** @param {string} name @param {string} label @param {number} [value] @param {Input} [more] @returns {Field} */
export const numberField = (name, label, value, more) =>
  textField(name, label, value, { type: "number", step: "any", min: "0", ...more });

/**
 * On the recovery's clock, whatever the device's is.
 * @param {LiveRecovery} recovery @param {string} name @param {string} label @param {string} [time]
 * @param {Input} [more] @returns {Field}
 */
export const timeField = ({ now }, name, label, time, more) =>
  textField(name, `${label} (${zoneName(now)})`, localText(time), {
    type: "datetime-local",
    max: "9999-01-01T00:00",
    ...more,
  });

/** @param {LiveRecovery} recovery @param {string | undefined} answer To such a field. */
export function requireToCome({ now }, answer) {
  const time = fromLocalText(answer);
  if (time && Date.parse(time) <= now) throw new UserError(`${fullTime(time)} has passed. It is ${fullTime(now)}.`);
}

/** None where nothing has an area. @param {LiveRecovery} recovery @param {string} [value] @returns {Field[]} */
export const areaFields = ({ view }, value) =>
  view.areas.length > 0 ? [{ ...textField("area", "Area", value), hints: view.areas }] : [];

/** @param {boolean} [checked] @returns {Field} */
export const wireDownField = (checked) => ({
  name: "wire_down",
  label: "Wire down: its line must be dead",
  input: { type: "checkbox", value: "true", checked: !!checked },
});

/** @param {LiveRecovery} recovery @param {string} [value] @returns {Field} */
export const skillField = (recovery, value) => ({
  ...textField("skill", "Skill needed", value),
  hints: recovery.skills(),
});

/** @param {LiveRecovery} recovery @param {string} label @returns {Field} */
export const crewField = (recovery, label) => ({ name: "crew", label, hints: [...recovery.crews.keys()] });

/** @param {LiveRecovery} recovery @param {string | undefined} crew The answer to that field. */
export function requireKnownCrew(recovery, crew) {
  if (crew && !recovery.crews.has(crew)) throw new UserError(`There is no crew ${crew}.`);
}

/**
 * The ids in a list that a person has typed. One that is known may have commas of its own.
 * @param {string | undefined} list @param {(id: string) => boolean} [isKnown]
 */
export function idsIn(list = "", isKnown = () => false) {
  const parts = list.split(/[|,]/);
  const ids = new Set(/** @type {string[]} */ ([]));
  while (parts.length > 0) {
    const runs = parts.map((_, last) => parts.slice(0, last + 1).join(","));
    const longestKnown = Math.max(0, runs.map((run) => isKnown(run.trim())).lastIndexOf(true));
    ids.add(runs[longestKnown].trim());
    parts.splice(0, longestKnown + 1);
  }
  return [...ids].filter(Boolean);
}

/** The known id that is meant, whatever its capitals. @param {string} typed @param {Map<string, unknown>} known */
export const idMeant = (typed, known) =>
  known.has(typed) ? typed : [...known.keys()].find((id) => id.toLowerCase() === typed.toLowerCase());
