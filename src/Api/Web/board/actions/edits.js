/** A form that edits values sends only those that were changed, so that it undoes nothing that came in meanwhile. */

import { NothingChanged } from "./action-runner.js";
import { valueText } from "./change-wording.js";

/** @import {Answers, Field} from "../../shared/dialog.js" */
/** @import {Values} from "../../shared/types.js" */

/** The names of those whose answers differ. @param {Field[]} fields @param {Answers} answers @param {Values} was */
export function changedIn(fields, answers, was) {
  const changed = fields.map(({ name }) => name).filter((name) => (answers[name] ?? "") !== valueText(name, was[name]));
  if (changed.length === 0) throw new NothingChanged();
  return changed;
}

/**
 * As an event has them, but for the place. A field with no value is cleared.
 * @param {string[]} names @param {Values} from
 */
export const eventFields = (names, from) =>
  Object.fromEntries(names.filter((name) => name !== "place").map((name) => [name, from[name] ?? null]));
