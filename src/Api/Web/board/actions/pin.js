/** Pins a crew to a job, once the dispatcher has seen what that costs. */

import { explain, UserError, request, routeOf, withQuery } from "../../shared/api.js";
import { ask } from "../../shared/dialog.js";
import { bold, button, fill, h, quiet } from "../../shared/dom.js";
import { HOUR_MS, shortTime, zoneName } from "../../shared/time.js";
import { count, joined, number, duration } from "../../shared/words.js";
import { crewStatus, isOnJob, orderText } from "../wording.js";
import { textField } from "./fields.js";
import { allOf, crewsSeen, jobsSeen } from "./conditions.js";

/** @import {FieldEvent} from "../../shared/types.js" */
/** @import {Board} from "../board.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */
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
function choiceOf({ recovery }, job, { crew, leaves, drive_minutes, finish_hours, rests_first, cost }, checked) {
  const isThere = job.crews.some((holder) => holder.id === crew);
  const idle = isThere ? "has this job" : "stands by";
  const row = recovery.crews.get(crew);
  const how =
    row &&
    joined(
      crewStatus(row, recovery.now).toLowerCase(),
      row.pinned && "pinned",
      recovery.jobOf(row)?.urgent && "urgent",
    );
  const order = row?.task ? orderText(row) : leaves;
  const left = order && `leaves ${order} (${how})`;
  const done = `done about ${shortTime(recovery.now + finish_hours * HOUR_MS, recovery.now)} ${zoneName(recovery.now)}`;
  return h(
    "label",
    { className: "choice" },
    h("input", { type: "radio", name: "crew", value: crew, checked }),
    h(
      "span",
      {},
      bold(`${crew}: ${costText(cost)}`),
      quiet(joined(left ?? idle, `${duration(drive_minutes / 60)} away`, done, rests_first && "after its rest")),
    ),
  );
}

/**
 * The events that take back a pin. The undo itself sends back the crews that had jobs.
 * @param {LiveRecovery} recovery @param {Crew} was @param {Job} job @returns {FieldEvent[]}
 */
function unpinned(recovery, was, job) {
  const crew = was.id;
  const type = was.pinned && was.component === job.id ? "assignment.pinned" : "assignment.unpinned";
  const now = recovery.crews.get(crew);
  const isToStandBy = !isOnJob(was) && now?.component === job.id && now.status === "assigned";
  const freed = ["crew.unavailable", "crew.available"].map((each) => ({ type: each, crew }));
  return [{ type, crew, ...(type === "assignment.pinned" && { component: job.id }) }, ...(isToStandBy ? freed : [])];
}

/**
 * What takes a crew that does not answer off its order. Unless it stands down, the next plan gives it another.
 * @param {Crew} crew @param {boolean} standsDown @returns {{events: FieldEvent[], undo: FieldEvent[]}}
 */
function replaced({ id: crew, component }, standsDown) {
  if (standsDown) return { events: [{ type: "crew.unavailable", crew }], undo: [{ type: "crew.available", crew }] };
  return { events: [{ type: "assignment.declined", crew, component, reason: "Did not answer" }], undo: [] };
}

/** @param {Crew} crew */
const standDownField = (crew) => ({
  name: "stands_down",
  label: `Stand ${crew.id} down, so that it gets no other order`,
  input: { type: "checkbox", value: "true" },
});

/**
 * @param {Board} board
 * @param {Job} job
 * @param {{asked?: string, silent?: Crew}} [crews] Unless one is asked for, the best are offered. A silent one has the
 *   job, and has not answered.
 */
export function pin(board, job, { asked, silent } = {}) {
  const { recovery, actions } = board;
  /** Each as it was when it was offered. @type {Map<string, Crew | undefined>} */
  const offered = new Map();
  const choices = h("div", { className: "choices", role: "radiogroup", ariaLabel: "Crew" });
  const message = h("p", { className: "quiet", role: "status" });
  const other = h("input", { ariaLabel: "Another crew", placeholder: "Another crew", autocomplete: "off" });

  /** @param {string} [crew] */
  async function offer(crew) {
    message.textContent = "Working out the cost…";
    try {
      /** @type {{options: Option[], refusal: string | null}} */
      const found = await request(
        withQuery(`${routeOf(recovery.status.id)}/pin-options`, { component: job.id, ...(crew && { crew }) }),
      );
      const options = found.options.filter((option) => option.crew !== silent?.id);
      const refusal = found.refusal ?? (options.length === 0 ? "No other crew is on duty that can take it." : null);
      options.forEach((option) => offered.set(option.crew, recovery.crews.get(option.crew)));
      const others = [...choices.children].filter((choice) => choice.querySelector("input")?.value !== crew);
      fill(choices, ...options.map((option, index) => choiceOf(board, job, option, index === 0)), ...others);
      message.textContent = refusal ?? "The cost is over the whole recovery, against the plan without the pin.";
      if (refusal) return;
      other.value = "";
      choices.querySelector("input")?.click();
      choices.dispatchEvent(new Event("input", { bubbles: true }));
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
    title: silent ? `Send another crew to ${job.id}, in place of ${silent.id}` : `Pin a crew to ${job.id}`,
    text: joined(job.address, count(job.customers, "customer"), ...job.refusals),
    body: [choices, message, h("div", { className: "inline" }, other, button("Show its cost", offerOther))],
    fields: silent ? [standDownField(silent)] : [],
    verb: "Pin",
    isWide: true,
  };
  actions.confirmWithPreview(question, (answers) => {
    const crew = offered.get(answers.crew);
    if (other.value.trim()) throw new UserError(`Show the cost of ${other.value} first, or clear that box.`);
    if (!crew) throw new UserError("Choose a crew.");
    const first = silent ? replaced(silent, !!answers.stands_down) : { events: [], undo: [] };
    const now = recovery.crews.get(crew.id) ?? crew;
    const ofCrews = crewsSeen(silent ? [crew, silent] : [crew], ["available", "pinned_to", "working_at"]);
    return {
      done: `Pinned ${crew.id} to ${job.id}${silent ? `, in place of ${silent.id}` : ""}.`,
      events: [...first.events, { type: "assignment.pinned", crew: crew.id, component: job.id }],
      seen: allOf(jobsSeen([job]), ofCrews),
      undo: () => [...unpinned(recovery, now, job), ...first.undo],
    };
  });
  void offer(asked);
}

/** For a crew that has not accepted its order. @param {Board} board @param {Crew} silent */
export function sendAnother(board, silent) {
  const job = board.recovery.jobOf(silent);
  if (job) return pin(board, job, { silent });
  const title = `Send another crew to ${orderText(silent)}, in place of ${silent.id}`;
  const question = {
    title,
    text: "The plan chooses the crew.",
    verb: "Send another",
    fields: [standDownField(silent)],
  };
  board.actions.confirm(question, (answers) => ({
    done: `Took ${silent.id} off ${orderText(silent)}.`,
    events: replaced(silent, !!answers.stands_down).events,
    seen: crewsSeen([silent], ["available", "component"]),
  }));
}

/** @param {Board} board @param {Crew} crew */
export function pinCrew(board, crew) {
  const { jobs } = board.recovery;
  const field = { ...textField("component", "Job", "", { required: true }), hints: [...jobs.keys()] };
  ask({ title: `Pin ${crew.id} to a job`, verb: "Show the cost", fields: [field] }, ({ component }) => {
    const job = board.recovery.jobs.get(component);
    if (!job) throw new UserError(`No job ${component} is open.`);
    pin(board, job, { asked: crew.id });
  });
}
