/** How a crew's orders are worded, on its phone and on paper. */

import { joined, duration } from "./words.js";

/** @import {Orders} from "./types.js" */

const POINTS = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];

/** @param {[lon: number, lat: number][]} way */
function bearingOf(way) {
  const [[fromLon, fromLat], [toLon, toLat]] = [way[0], way[way.length - 1]];
  const angle = Math.atan2((toLon - fromLon) * Math.cos((fromLat * Math.PI) / 180), toLat - fromLat);
  return POINTS.at(Math.round((angle * POINTS.length) / (2 * Math.PI)));
}

/** Empty where there is no drive to speak of. @param {Orders} orders */
export const driveText = ({ drive_km: km, drive_minutes: minutes, way }) =>
  km && minutes
    ? joined(duration(minutes / 60), `${km.toFixed(1)} km`, way && `to the ${bearingOf(way.coordinates)}`)
    : "";

/** Its job, its switch, its patrol or its wire. @param {Orders} orders */
export function taskText({ component, open, task }) {
  if (task === "patrol") return `Patrol from ${component}`;
  if (task === "guard") return `Guard ${component}`;
  if (typeof open !== "boolean") return component ?? "";
  return `${open ? "Open" : "Close"} switch ${component}`;
}

const STATUS = { off_duty: "off duty", standing_by: "standing by", assigned: "coming", working: "on site" };

/** The other crews on its job. @param {Orders} orders */
export const teamText = ({ team = [] }) =>
  team.map(({ crew, name, status }) => `${joined(crew, name)} (${STATUS[status]})`).join(", ");

/** The jobs that are likely to follow. @param {Orders} orders */
export const jobsToCome = ({ route = [], next }) => (route.length > 0 ? route : next.map((job) => job.component));

/** Without the warning and the dangers, which have places of their own. @param {Orders} orders */
export const reasonText = (orders) => orders.bare_reason ?? orders.reason;

/** The alert that its line may be live, if there is one. @param {Orders} orders */
export const dangerOf = (orders) => orders.may_be_live ?? orders.not_clear ?? null;

/** Empty for no crews. @param {string} job @param {string[]} crews Those whose sites its completion makes live. */
export function crewsBehindText(job, crews) {
  if (crews.length === 0) return "";
  const who = crews.length === 1 ? `Crew ${crews[0]}` : `Crews ${crews.join(", ")}`;
  return `${who} may be on the line that ${job} makes live, and must get clear first.`;
}
