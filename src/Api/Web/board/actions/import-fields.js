/**
 * The options for reading a recovery's files. Each field has the name of the service's option, and its label begins
 * with that name, as the service's advice writes it.
 */

import { numberField, textField } from "./fields.js";

/** @import {Answers, Field} from "../../shared/dialog.js" */

/** These may be given several times, with semicolons between. */
const REPEATED = ["source", "column", "layer"];

/** @param {string} name @param {string} label @param {string[]} hints @returns {Field} */
const hinted = (name, label, hints) => ({ name, label, hints });

/** @param {string} name @param {string} label @returns {Field} */
const flag = (name, label) => ({ name, label, input: { type: "checkbox", value: "true" } });

export const IMPORT_FIELDS = [
  textField("source", "Source: where power enters", "", { placeholder: "An id or a type; another" }),
  textField("column", "Column: what a heading means", "", { placeholder: "customers=Meters; id=Asset" }),
  hinted("coordinate-unit", "Coordinate unit", ["degrees", "m", "km", "ft", "kft", "mi"]),
  textField("centre", "Centre: where on the globe a plane lies", "", { placeholder: "37.35, -121.88" }),
  textField("layer", "Layer: read only these", "", { placeholder: "lines; poles" }),
  numberField("snap-metres", "Snap metres: the gap that still joins lines", undefined, { placeholder: "1" }),
  hinted("encoding", "Encoding, if it is not Unicode", ["windows-1250", "windows-1251", "windows-1252", "gbk"]),
  hinted("decimal-mark", "Decimal mark", ["point", "comma"]),
  hinted("date-order", "Date order", ["dmy", "mdy"]),
  flag("devices-by-type", "Devices by type, such as fuse or switch"),
  flag("remote-switches", "Remote switches: all of them are"),
  flag("weigh-by-kw", "Weigh by kW, not by customers"),
];

/** @param {Answers} answers */
export function importQuery(answers) {
  const query = new URLSearchParams({ board: "true" });
  for (const { name } of IMPORT_FIELDS.filter((field) => answers[field.name])) {
    const values = REPEATED.includes(name) ? answers[name].split(";") : [answers[name]];
    values.forEach((value) => query.append(name, value.trim()));
  }
  return query;
}
