/** The fields for a job's cause, equipment and materials. */

import { UserError } from "../../shared/api.js";
import { CAUSES, materialsText, PARTS } from "../../shared/records.js";
import { textField } from "./fields.js";

/** @import {Material} from "../../shared/types.js" */
/** @import {Job} from "../types.js" */

/** @param {Job} job */
export const recordFields = (job) => [
  { ...textField("cause", "Cause", job.cause), hints: CAUSES },
  { ...textField("equipment", "Equipment that failed", job.equipment), hints: PARTS },
  textField("materials", "Materials, as in Pole: 1; Fuse: 3", materialsText(job.materials)),
];

/** An item with no quantity counts once. @param {string} text @returns {Material} */
function materialIn(text) {
  const [, item = text, quantity = "1"] = /^(.*):(.*)$/.exec(text) ?? [];
  if (!item.trim() || /:.*,/.test(text) || !/^\s*\d+(\.\d+)?\s*$/.test(quantity)) {
    throw new UserError(`“${text.trim()}” is no item with its quantity. Write materials as in Pole: 1; Fuse: 2.5.`);
  }
  return { item: item.trim(), quantity: Number(quantity) };
}

/** Undefined for none. @param {string} [answer] */
export function materialsIn(answer = "") {
  const entries = answer.split(";").filter((entry) => entry.trim());
  return entries.length > 0 ? entries.map(materialIn) : undefined;
}
