/** How figures and places are written. */

/** @import {Place} from "./types.js" */

const WHOLE = new Intl.NumberFormat([], { maximumFractionDigits: 0 });

/** @param {number} value */
export const number = (value) => WHOLE.format(Math.round(value) || 0);

/** @param {number} value @param {string} noun */
export const count = (value, noun) => `${number(value)} ${noun}${Math.round(value) === 1 ? "" : "s"}`;

/** @param {number} hours */
export function duration(hours) {
  if (hours < 0.99) return `${Math.max(0, Math.round(hours * 60))} min`;
  return hours < 48 ? `${+hours.toFixed(hours < 10 ? 1 : 0)} h` : `${(hours / 24).toFixed(1)} days`;
}

/** The first few of many ids. @param {string[]} ids */
export const few = (ids) => ids.slice(0, 5).join(", ") + (ids.length > 5 ? ` and ${number(ids.length - 5)} more` : "");

/** Its two numbers, as a form takes them back. @param {Place | null | undefined} place */
export const placeText = (place) =>
  place ? [place.lat ?? place.x_km, place.lon ?? place.y_km].map((value) => +(value ?? 0).toFixed(6)).join(", ") : "";

/** @param {(string | false | null | undefined)[]} parts */
export const joined = (...parts) => parts.filter(Boolean).join(" · ");

export const WIRE_DOWN = "⚡ Wire down";
