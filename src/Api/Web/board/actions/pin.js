/** Pins a crew to a job, once the dispatcher has seen what that costs. */

import { explain, Mistake, request, routeOf, withQuery } from "../../shared/api.js";
import { ask } from "../../shared/dialog.js";
import { bold, button, fill, h, quiet } from "../../shared/dom.js";
import { HOUR_MS, shortTime, zoneName } from "../../shared/time.js";
import { count, joined, number, span } from "../../shared/words.js";
import { text } from "./fields.js";
import { backAsItIs, backToJob } from "./restoring.js";

/** @import {Board} from "../board.js" */
/** @import {Crew, Job} from "../types.js" */

/**
 * @typedef {{customer_hours: number, margin: number}} Cost
 * @typedef {{crew: string, leaves: string | null, drive_minutes: number, finish_hours: number, rests_first: boolean,
 *   cost: Cost | null}} Option
 */

/** @param {Cost | null} cost */
function costText(cost) {
  if (!cost) return "Its cost cannot be told";
  const margin = cost.margin >= 0.5 ? ` (± ${number(cost.margin)})` : "";
  if (Math.abs(cost.customer_hours) <= Math.max(0.5, cost.margin)) return `No clear cost in customer-hours${margin}`;
  const verb = cost.customer_hours > 0 ? "Costs" : "Saves";
  return `${verb} ${count(Math.abs(cost.customer_hours), "customer-hour")}${margin}`;
}

/** @param {Board} board @param {Job} job @param {Option} option @param {boolean} checked */
function choiceOf({ desk }, job, { crew, leaves, drive_minutes, finish_hours, rests_first, cost }, checked) {
  const isThere = job.crews.some((holder) => holder.id === crew);
  const idle = isThere ? "has this job" : "stands by";
  const left = leaves && `leaves ${leaves}${desk.jobs.get(leaves)?.urgent ? ", which is urgent" : ""}`;
  const done = `done about ${shortTime(desk.now + finish_hours * HOUR_MS, desk.now)} ${zoneName(desk.now)}`;
  return h(
    "label",
    { className: "choice" },
    h("input", { type: "radio", name: "crew", value: crew, checked }),
    h(
      "span",
      {},
      bold(`${crew}: ${costText(cost)}`),
      quiet(joined(left ?? idle, `${span(drive_minutes / 60)} away`, done, rests_first && "after its rest")),
    ),
  );
}

/** @param {Board} board @param {Job} job @param {string} [asked] Without a crew, the best are offered. */
export function pin(board, job, asked) {
  const { desk, actions } = board;
  const choices = h("div", { className: "choices", role: "radiogroup", ariaLabel: "Crew" });
  const message = h("p", { className: "quiet", role: "status" });
  const other = h("input", { ariaLabel: "Another crew", placeholder: "Another crew", autocomplete: "off" });

  /** @param {string} [crew] */
  async function offer(crew) {
    message.textContent = "Working out the cost…";
    try {
      /** @type {{options: Option[], refusal: string | null}} */
      const { options, refusal } = await request(
        withQuery(`${routeOf(desk.status.id)}/pin-options`, { component: job.id, ...(crew && { crew }) }),
      );
      const others = [...choices.children].filter((choice) => choice.querySelector("input")?.value !== crew);
      fill(choices, ...options.map((option, index) => choiceOf(board, job, option, index === 0)), ...others);
      message.textContent = refusal ?? "The cost is over the whole recovery, against the plan without the pin.";
      if (refusal) return;
      other.value = "";
      choices.querySelector("input")?.click();
      choices.querySelector("input")?.focus();
    } catch (error) {
      message.textContent = explain(error);
    }
  }

  const offerOther = () => other.value.trim() && offer(other.value.trim());
  other.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    offerOther();
  };
  const question = {
    title: `Pin a crew to ${job.id}`,
    text: joined(job.address, count(job.customers, "customer"), ...job.refusals),
    body: [choices, message, h("div", { className: "inline" }, other, button("Show its cost", offerOther))],
    verb: "Pin",
    isWide: true,
  };
  actions.confirm(question, (answers) => {
    const crew = desk.crews.get(answers.crew);
    if (other.value.trim()) throw new Mistake(`Show the cost of ${other.value} first, or clear that box.`);
    if (!crew) throw new Mistake("Choose a crew.");
    const displaced = desk.jobs.get(job.id)?.crews.filter((holder) => holder.id !== crew.id) ?? [];
    return {
      done: `Pinned ${crew.id} to ${job.id}.`,
      events: [{ type: "assignment.pinned", crew: crew.id, component: job.id }],
      undo: [...backAsItIs(crew), ...displaced.flatMap(backToJob)],
    };
  });
  void offer(asked);
}

/** @param {Board} board @param {Crew} crew */
export function pinCrew(board, crew) {
  const { jobs } = board.desk;
  const field = { ...text("component", "Job", "", { required: true }), hints: [...jobs.keys()] };
  ask({ title: `Pin ${crew.id} to a job`, verb: "Show the cost", fields: [field] }, ({ component }) => {
    const job = board.desk.jobs.get(component);
    if (!job) throw new Mistake(`No job ${component} is open.`);
    pin(board, job, crew.id);
  });
}
