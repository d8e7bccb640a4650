/** Times are shown in the recovery's zone, whatever the device's is. */

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;

/** Further off than this, a weekday would be ambiguous. */
const WEEKDAY_MS = 5 * 24 * HOUR_MS;

/** @typedef {string | number} Time */

/** @param {string} timeZone */
function formatsIn(timeZone) {
  /** @param {Intl.DateTimeFormatOptions} more */
  const format = (more) =>
    new Intl.DateTimeFormat([], { timeZone, hour: "2-digit", minute: "2-digit", hourCycle: "h23", ...more });
  return {
    hour: format({}),
    weekday: format({ weekday: "short" }),
    date: format({ day: "numeric", month: "short" }),
    full: format({ weekday: "short", day: "numeric", month: "short", timeZoneName: "short" }),
    offset: new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" }),
  };
}

let zone = "UTC";
let formats = formatsIn(zone);

/** A zone that the browser does not know leaves UTC, and is labelled so. @param {string | null | undefined} name */
export function useZone(name) {
  if ((name ?? "UTC") === zone) return;
  zone = name ?? "UTC";
  try {
    formats = formatsIn(zone);
  } catch {
    formats = formatsIn("UTC");
  }
}

/** @param {Intl.DateTimeFormat} format @param {Time} time */
const zonePart = (format, time) =>
  format.formatToParts(new Date(time)).find((part) => part.type === "timeZoneName")?.value ?? "";

/** As in PST. @param {Time} time */
export const zoneName = (time) => zonePart(formats.full, time);

/** The hours by which the zone is ahead of UTC. @param {Time} time */
export function zoneOffset(time) {
  const [, sign = "+", hours = 0, minutes = 0] = /([+-])(\d+):(\d+)/.exec(zonePart(formats.offset, time)) ?? [];
  return (sign === "-" ? -1 : 1) * (Number(hours) + Number(minutes) / 60);
}

/** As a form's field for a date and time has it. Empty for none. @param {Time | null | undefined} time */
export const localText = (time) =>
  time ? new Date(new Date(time).getTime() + zoneOffset(time) * HOUR_MS).toISOString().slice(0, 16) : "";

/** The time that such a field gives. Null if it is empty. @param {string | undefined} text */
export function fromLocalText(text) {
  if (!text) return null;
  const onClock = Date.parse(`${text}Z`);

  // The offset is that of the time itself, which may lie beyond a change of the clocks.
  const roughly = onClock - zoneOffset(onClock) * HOUR_MS;
  return new Date(onClock - zoneOffset(roughly) * HOUR_MS).toISOString();
}

/** With its date and its zone. @param {Time} time */
export const fullTime = (time) => formats.full.format(new Date(time));

/** @param {Time} time */
export const hourOf = (time) => formats.hour.format(new Date(time));

/** For a place that names the zone elsewhere. @param {Time | null | undefined} time @param {number} now */
export function shortTime(time, now) {
  if (time === null || time === undefined) return "";
  const date = new Date(time);
  return (Math.abs(date.getTime() - now) < WEEKDAY_MS ? formats.weekday : formats.date).format(date);
}

/** The service writes the times in its alerts and warnings in UTC. @param {string} text */
export const withLocalTimes = (text) =>
  text.replace(/\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z/g, (time) =>
    Number.isNaN(Date.parse(time)) ? time : fullTime(time),
  );
