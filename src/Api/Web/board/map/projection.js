/** @import {Place} from "../../shared/types.js" */

/** @typedef {[x: number, y: number]} Spot In kilometres, with y growing downwards as on a screen. */

const RADIUS_KM = 6378.137;
const RADIANS = Math.PI / 180;

/** Web Mercator ends here. */
const MOST_LATITUDE = 85.0511;

export const WORLD_KM = 2 * Math.PI * RADIUS_KM;

/** In Web Mercator, as map tiles are. @param {number} lon @param {number} lat @returns {Spot} */
export function mercator(lon, lat) {
  const within = Math.max(-MOST_LATITUDE, Math.min(MOST_LATITUDE, lat));
  return [RADIUS_KM * lon * RADIANS, -RADIUS_KM * Math.atanh(Math.sin(within * RADIANS))];
}

/** @param {Place | null | undefined} place @returns {Spot | null} */
export function project(place) {
  if (place?.lat !== undefined && place.lon !== undefined) return mercator(place.lon, place.lat);
  return place?.x_km !== undefined && place.y_km !== undefined ? [place.x_km, -place.y_km] : null;
}

/** To about a metre. @param {Spot} spot */
export const onGlobe = ([x, y]) => ({
  lat: +(Math.asin(Math.tanh(-y / RADIUS_KM)) / RADIANS).toFixed(5),
  lon: +Math.max(-180, Math.min(180, x / RADIUS_KM / RADIANS)).toFixed(5),
});

/** @param {Spot} spot */
export const onPlane = ([x, y]) => ({ x_km: +x.toFixed(3), y_km: +(-y).toFixed(3) });
