/** What more crews would gain, and when each company can be released. */

import { explain, request, routeOf, withQuery } from "../../shared/api.js";
import { answersOf, ask } from "../../shared/dialog.js";
import { button, fill, h, quiet, termList } from "../../shared/dom.js";
import { HOUR_MS, shortTime } from "../../shared/time.js";
import { count, number } from "../../shared/words.js";
import { numberField, skillField } from "../actions/fields.js";

/** @import {Board} from "../board.js" */

/**
 * @typedef {{p10: number, p50: number, p90: number} | null} Band
 * @typedef {{customer_hours_saved: number | null, margin: number | null, customers_reached: number,
 *   hours_to_end: Band}} Gain
 * @typedef {{time: string, hours_to_end: Band, more_crews: number, arrive_at: string, gain: Gain,
 *   releases: {company: string, crews: number, release_at: string | null}[]}} Staffing
 */

const RELEASE_RULE = "A company can go once it is hardly missed, if all others stay. Ask again after each release.";

/** @param {Gain} gain */
function gainText({ customer_hours_saved: saved, margin, customers_reached: reached }) {
  if (reached > 0) return `They could restore ${count(reached, "customer")} whom the present crews cannot`;
  if (saved === null) return "Their gain cannot be told, since the present crews may not finish the work";
  if (saved <= (margin ?? 0)) return "No clear gain";
  return `${count(saved, "customer-hour")} saved (± ${number(margin ?? 0)})`;
}

/** @param {Staffing} staffing */
function answerOf({ time, hours_to_end: end, more_crews: more, arrive_at: arrival, gain, releases }) {
  const now = Date.parse(time);
  /** @param {number} hours */
  const after = (hours) => shortTime(now + hours * HOUR_MS, now);
  /** @param {Band} band */
  const endText = (band) => (band ? `${after(band.p50)} (${after(band.p10)} to ${after(band.p90)})` : "Not known");
  /** @param {string | null} at */
  const releaseText = (at) => (!at ? "Not known" : Date.parse(at) <= now ? "Now" : shortTime(at, now));
  return [
    termList([
      [`${count(more, "more crew")} at ${shortTime(arrival, now)}`, gainText(gain)],
      ["Last repair, with them", endText(gain.hours_to_end)],
      ["Last repair, without them", endText(end)],
    ]),
    h("h3", {}, "When each company can be released"),
    termList(releases.map((row) => [`${row.company} (${count(row.crews, "crew")})`, releaseText(row.release_at)])),
    quiet(releases.length > 0 ? RELEASE_RULE : "No crew has a company. Give one under Amend."),
  ];
}

/** @param {Board} board */
export function showStaffing({ recovery }) {
  const answer = h("div", { role: "status", className: "staffing" });
  let asked = 0;
  async function workOut() {
    const own = ++asked;
    const { crews = "10", hours = "24", skill: skills = "" } = answersOf(dialog);
    fill(answer, quiet("Working it out…"));
    const shown = await request(withQuery(`${routeOf(recovery.status.id)}/staffing`, { crews, hours, skills })).then(
      answerOf,
      (error) => [h("p", { className: "error" }, explain(error))],
    );
    if (own === asked) fill(answer, ...shown);
  }

  const dialog = ask({
    title: "More crews, or fewer",
    fields: [
      numberField("crews", "More crews", 10, { min: "1", step: "1" }),
      numberField("hours", "Hours until they arrive", 24),
      { ...skillField(recovery), label: "Their skill (all, if empty)" },
    ],
    foot: [button("Work it out", workOut), answer],
    isWide: true,
  });
  void workOut();
}
