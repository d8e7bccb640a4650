/** The customers' page. A reader's place never leaves the device. */

import { explain, Refusal, request } from "../shared/api.js";
import { bold, byId, h, notice, quiet, say, show } from "../shared/dom.js";
import { fullTime, useZone } from "../shared/time.js";
import { count, joined, number } from "../shared/words.js";

/**
 * @typedef {object} Area
 * @property {string} area
 * @property {number | null} lat
 * @property {number | null} lon
 * @property {number} customers_out
 * @property {string | null} first_back
 * @property {string | null} all_back
 * @property {number} customers_without_time
 *
 * @typedef {{as_of: string, time_zone: string | null, customers_out: number, areas: Area[]}} Outages
 */

const ASK_EVERY_MS = 60_000;
const MOST_SHOWN = 100;
const KM_PER_DEGREE = 111.195;

const search = /** @type {HTMLInputElement} */ (byId("search"));

/** @type {Outages[]} */
let recoveries = [];

/** @type {GeolocationCoordinates | null} */
let here = null;

/** @param {Area} area */
function kmTo({ lat, lon }) {
  if (!here || lat === null || lon === null) return Infinity;
  return KM_PER_DEGREE * Math.hypot(lat - here.latitude, (lon - here.longitude) * Math.cos((lat * Math.PI) / 180));
}

/** @param {Area} area */
function timeText({ first_back: first, all_back: last, customers_without_time: unknown }) {
  if (!first || !last) return "We cannot give a time yet.";
  const times =
    first === last
      ? `Back by ${fullTime(last)}.`
      : `The first back by ${fullTime(first)}, the last by ${fullTime(last)}.`;
  return unknown > 0 ? `${times} For ${count(unknown, "customer")} we cannot give a time yet.` : times;
}

function draw() {
  const total = recoveries.reduce((sum, outages) => sum + outages.customers_out, 0);
  const none = recoveries.length > 0 ? "No outages are known" : "Outages are not being published just now";
  say(byId("total"), total > 0 ? `${count(total, "customer")} without power` : none);
  const words = search.value.trim().toLowerCase();
  const found = recoveries
    .flatMap(({ areas, time_zone }) => areas.map((area) => ({ ...area, time_zone, km: kmTo(area) })))
    .filter(({ area }) => area.toLowerCase().includes(words))
    .sort((one, other) => one.km - other.km || other.customers_out - one.customers_out);
  show(byId("areas"), found.slice(0, MOST_SHOWN), (area) => {
    useZone(area.time_zone);
    const figures = joined(
      `${count(area.customers_out, "customer")} out`,
      area.km < Infinity && `${number(area.km)} km from you`,
    );
    return h("li", {}, h("div", { className: "what" }, bold(area.area), h("p", {}, timeText(area)), quiet(figures)));
  });
  useZone(recoveries[0]?.time_zone);
  const rest = found.length > MOST_SHOWN && `${count(found.length - MOST_SHOWN, "more area")}: search for yours`;
  say(byId("more"), joined(rest, recoveries[0] && `Last report: ${fullTime(recoveries[0].as_of)}`));
}

async function refresh() {
  try {
    recoveries = await request("api/customers");
    byId("notice").hidden = true;
    byId("outages").hidden = false;
    say(byId("trouble"), "");
    draw();
  } catch (error) {
    if (byId("outages").hidden)
      notice("Outages are not shown", error instanceof Refusal ? explain(error) : "Try again later.");
    else say(byId("trouble"), "This page could not be brought up to date. It tries again every minute.");
  }
}

search.oninput = draw;
byId("near").onclick = () =>
  navigator.geolocation.getCurrentPosition(
    ({ coords }) => {
      here = coords;
      draw();
    },
    () => say(byId("trouble"), "Your device gives no place. Search for your area instead."),
  );
void refresh();
setInterval(refresh, ASK_EVERY_MS);
