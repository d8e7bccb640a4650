/** How figures and times are written. */

export const HOUR_MS = 3_600_000;

export const STATUS = { off_duty: "Off duty", standing_by: "Standing by", assigned: "Assigned", working: "Working" };

/** @param {number} value */
export const number = (value) => Math.round(value).toLocaleString();

/** @param {number} value @param {string} noun */
export const count = (value, noun) => `${number(value)} ${noun}${Math.round(value) === 1 ? "" : "s"}`;

/** @param {number} hours */
export const span = (hours) =>
  hours < 1
    ? `${Math.max(0, Math.round(hours * 60))} min`
    : hours < 48
      ? `${+hours.toFixed(hours < 10 ? 1 : 0)} h`
      : `${(hours / 24).toFixed(1)} days`;

/** @param {string | number} time */
export const clock = (time) =>
  new Date(time).toLocaleString([], {
    weekday: "short",
    month: "short",
    day: "numeric",
    hour: "2-digit",
    minute: "2-digit",
  });
