/** The customers' page. The place that a reader's device gives never leaves it. */

import { explain, Refusal, request, withQuery } from "../shared/api.js";
import { bold, byId, h, notice, quiet, setText, renderList } from "../shared/dom.js";
import { fullTime, useZone } from "../shared/time.js";
import { count, few, joined, number } from "../shared/words.js";

/**
 * @typedef {object} Area
 * @property {string} area
 * @property {number | null} lat
 * @property {number | null} lon
 * @property {number} customers_out
 * @property {string | null} first_back
 * @property {string | null} all_back
 * @property {number} customers_without_time
 * @property {boolean} assessing
 *
 * @typedef {{as_of: string, time_zone: string | null, customers_out: number, areas: Area[]}} Outages
 * @typedef {{area: string, is_named: boolean, is_clear: boolean}} FoundArea
 */

const ASK_EVERY_MS = 60_000;
const TYPING_PAUSE_MS = 400;
const MOST_SHOWN = 100;
const KM_PER_DEGREE = 111.195;

const search = /** @type {HTMLInputElement} */ (byId("search"));

/** @type {Outages[]} */
let recoveries = [];

/** The service's answer to the words in the box. Null while there is none. @type {FoundArea[] | null} */
let found = null;
let searches = 0;
let typingTimer = 0;

/** @type {GeolocationCoordinates | null} */
let here = null;

/** @param {Area} area */
function kmTo({ lat, lon }) {
  if (!here || lat === null || lon === null) return Infinity;
  return KM_PER_DEGREE * Math.hypot(lat - here.latitude, (lon - here.longitude) * Math.cos((lat * Math.PI) / 180));
}

/** @param {Area} area */
function timeText({ first_back: first, all_back: last, customers_without_time: unknown, assessing }) {
  const noTime = assessing ? "are assessing the damage, and cannot give a time yet" : "cannot give a time yet";
  if (!first || !last) return `We ${noTime}.`;
  const times =
    first === last
      ? `Back by ${fullTime(last)}.`
      : `The first back by ${fullTime(first)}, the last by ${fullTime(last)}.`;
  return unknown > 0 ? `${times} For ${count(unknown, "customer")} we ${noTime}.` : times;
}

/**
 * Only the service can say that an area is clear. That some words find nothing shows nothing.
 * @param {FoundArea[]} areas @param {Set<string>} withOutages
 */
function answerText(areas, withOutages) {
  const named = areas.filter((each) => each.is_named && !withOutages.has(each.area));
  const clear = named.filter((each) => each.is_clear).map((each) => each.area);
  const unsure = named.filter((each) => !each.is_clear).map((each) => each.area);
  const sentences = [
    !areas.some((each) => each.is_named) &&
      "This page knows areas, not streets or postcodes, so it cannot tell whether your address is affected.",
    clear.length > 0 && `No outage is known in ${few(clear)}.`,
    unsure.length > 0 && `We cannot tell yet whether ${few(unsure)} is affected.`,
    "If your power is off and you cannot find it here, report it.",
  ];
  return sentences.filter(Boolean).join(" ");
}

function draw() {
  const total = recoveries.reduce((sum, outages) => sum + outages.customers_out, 0);
  const none = recoveries.length > 0 ? "No customers are known to be out" : "Outages are not being published just now";
  setText(byId("total"), total > 0 ? `${count(total, "customer")} without power` : none);
  const all = recoveries
    .flatMap(({ areas, time_zone }) => areas.map((area) => ({ ...area, time_zone, km: kmTo(area) })))
    .sort((one, other) => one.km - other.km || other.customers_out - one.customers_out);
  setText(byId("answer"), found ? answerText(found, new Set(all.map(({ area }) => area))) : "");

  // Unless the words are an area's name, the reader may be in any.
  const names = new Set(found?.map(({ area }) => area));
  const others = found?.some((each) => each.is_named) ? [] : all.filter(({ area }) => !names.has(area));
  const listed = [...all.filter(({ area }) => names.has(area)), ...others];
  renderList(byId("areas"), listed.slice(0, MOST_SHOWN), (area) => {
    useZone(area.time_zone);
    const figures = joined(
      `${count(area.customers_out, "customer")} out`,
      area.km < Infinity && `${number(area.km)} km from you`,
    );
    return h("li", {}, h("div", { className: "what" }, bold(area.area), h("p", {}, timeText(area)), quiet(figures)));
  });
  useZone(recoveries[0]?.time_zone);
  const rest = listed.length > MOST_SHOWN && `${count(listed.length - MOST_SHOWN, "more area")}: search for yours`;
  setText(byId("more"), joined(rest, recoveries[0] && `Last report: ${fullTime(recoveries[0].as_of)}`));
}

async function findAreas() {
  const asked = ++searches;
  const q = search.value.trim();
  try {
    /** @type {FoundArea[] | null} */
    const areas = q ? await request(withQuery("api/customers/areas", { q })) : null;
    if (asked !== searches) return;
    found = areas;
    draw();
  } catch {
    if (asked !== searches) return;
    found = null;
    draw();
    setText(byId("answer"), "The search does not work just now. These are all the areas with outages.");
  }
}

async function refresh() {
  try {
    recoveries = await request("api/customers");
    byId("notice").hidden = true;
    byId("outages").hidden = false;
    setText(byId("trouble"), "");
    draw();
  } catch (error) {
    if (byId("outages").hidden)
      notice("Outages are not shown", error instanceof Refusal ? explain(error) : "Try again later.");
    else setText(byId("trouble"), "This page could not be brought up to date. It tries again every minute.");
  }
  await findAreas();
}

search.oninput = () => {
  searches++;
  setText(byId("answer"), "");
  clearTimeout(typingTimer);
  typingTimer = setTimeout(findAreas, TYPING_PAUSE_MS);
};
byId("near").onclick = () =>
  navigator.geolocation.getCurrentPosition(
    ({ coords }) => {
      here = coords;
      draw();
    },
    () => setText(byId("trouble"), "Your device gives no place. Search for your area instead."),
  );
void refresh();
setInterval(refresh, ASK_EVERY_MS);
