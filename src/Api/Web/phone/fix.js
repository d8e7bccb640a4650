/** The phone's own place, and how far it can be trusted. */

import { number, placeText, duration } from "../shared/words.js";

/** A ticket is taken to be at the lines within 200 m of its place, so a wider fix could miss the right one. */
const WIDEST_M = 100;

/** A crew may have driven on since. */
const OLDEST_MS = 120_000;

/** @returns {Promise<GeolocationPosition | null>} */
export const locate = () =>
  new Promise((resolve) =>
    navigator.geolocation.getCurrentPosition(resolve, () => resolve(null), {
      enableHighAccuracy: true,
      timeout: 20_000,
      maximumAge: 0,
    }),
  );

/** @param {GeolocationPosition} fix */
const ageOf = (fix) => Date.now() - fix.timestamp;

/** @param {GeolocationPosition} fix */
export const isExact = (fix) => fix.coords.accuracy <= WIDEST_M && ageOf(fix) <= OLDEST_MS;

/** @param {GeolocationPosition} fix */
export const placeOf = ({ coords }) => ({ lat: +coords.latitude.toFixed(6), lon: +coords.longitude.toFixed(6) });

/** As in "within 25 km" or "within 8 m, 10 min ago". @param {GeolocationPosition} fix */
export function accuracyText(fix) {
  const { accuracy } = fix.coords;
  const width = accuracy < 1000 ? `${number(accuracy)} m` : `${+(accuracy / 1000).toFixed(1)} km`;
  return `within ${width}${ageOf(fix) > OLDEST_MS ? `, ${duration(ageOf(fix) / 3_600_000)} ago` : ""}`;
}

/** For the dispatcher, where it is not the ticket's place. @param {GeolocationPosition} fix */
export const fixText = (fix) => `The crew's phone was at ${placeText(placeOf(fix))} (${accuracyText(fix)}).`;
