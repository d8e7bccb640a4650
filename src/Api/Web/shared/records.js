/** What is kept of a job for the records: its cause, and the materials that were used. */

/** @import {Material} from "./types.js" */

export const CAUSES = ["Tree", "Wind", "Ice", "Lightning", "Flood", "Vehicle", "Animal", "Wear", "Other"];

export const PARTS = ["Pole", "Crossarm", "Wire span", "Transformer", "Fuse", "Insulator"];

/** As a form takes them back. @param {Material[] | null | undefined} materials */
export const materialsText = (materials) =>
  (materials ?? []).map(({ item, quantity }) => `${item}: ${quantity}`).join("; ");
