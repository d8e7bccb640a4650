/** The fields that several forms have. */

/** @import {Field, Input} from "../../shared/dialog.js" */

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
export const text = (name, label, value, more) => ({ name, label, input: { value: String(value ?? ""), ...more } });

/** @param {string} name @param {string} label @param {number} [value] @param {Input} [more] @returns {Field} */
export const figure = (name, label, value, more) =>
  text(name, label, value, { type: "number", step: "any", min: "0", ...more });

/** The ids in a list that a person has typed. @param {string | undefined} list */
export const idsIn = (list = "") => [
  ...new Set(
    list
      .split(/[|,]/)
      .map((id) => id.trim())
      .filter(Boolean),
  ),
];
