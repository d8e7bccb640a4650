/** What a crew can report. The next thing that it is likely to say is the large button. */

import { ask } from "../shared/dialog.js";
import { button, byId, h, renderList } from "../shared/dom.js";
import { HOUR_MS } from "../shared/time.js";
import { duration } from "../shared/words.js";
import { SETTLE_MS } from "./change.js";
import { confirmClear, confirmDone, confirmReturn, lineWarningOf } from "./clearance.js";
import { reportDamage } from "./damage.js";
import { confirmMove, reportDevice, reportPatrol } from "./devices.js";
import { confirmPatrolDone } from "./patrol.js";
import { askWhy } from "./reasons.js";

/** @import {Orders} from "../shared/types.js" */
/** @import {Reporter} from "./page.js" */

/** @typedef {[label: string, act: () => void]} Report */

const HOURS_LEFT = {
  name: "remaining_hours",
  label: "Hours of work left",
  input: { type: "number", min: "0", max: "10000", step: "any", inputMode: "decimal", required: true },
  shortcuts: ["0.5", "1", "2", "4"],
};

const WHY_DECLINED = ["Wrong equipment", "Too far", "Out of hours"];
const WHY_STUCK = ["Jammed", "No access", "Tagged out"];
const WHY_BLOCKED = ["Road closed", "No access", "No parts", "No clearance", "Trees in the way", "Not safe"];

const HOURS_BLOCKED = [0.5, 1, 2, 4, 8, 24];

/** A block has no end unless the crew chooses one. @param {Reporter} reporter @param {string} component */
function askBlocked({ crew, now, send }, component) {
  const ends = HOURS_BLOCKED.map((hours) => h("option", { value: String(hours) }, `For ${duration(hours)}`));
  const hours = h("select", { name: "hours" }, h("option", { value: "" }, "Until dispatch lifts it"), ...ends);
  const above = now() ? h("label", {}, "How long?", hours) : undefined;
  const dialog = askWhy({ title: `${component} is blocked`, verb: "Send", reasons: WHY_BLOCKED, above }, (reason) => {
    const end = hours.value ? new Date(Date.parse(now() ?? "") + Number(hours.value) * HOUR_MS) : undefined;
    send({ type: "repair.blocked", crew, component, reason, until: end?.toISOString() });
  });
  dialog.dataset.job = component;
}

/** An estimate names no crew. @param {Reporter} reporter @param {string} component */
function askTimeLeft({ send }, component) {
  const question = { title: "Time left", verb: "Send", fields: [HOURS_LEFT] };
  const dialog = ask(question, (answers) => send({ type: "repair.estimated", component, ...answers }));
  dialog.dataset.job = component;
}

/** @param {Orders} orders @param {Reporter} reporter @returns {Report[]} */
function deviceReports(orders, reporter) {
  const isBesidePower = !!orders.network && !orders.tags?.length;
  if (!orders.has_switches || orders.task === "guard" || isBesidePower) return [];
  /** @type {Report} */
  const device = ["Switch or fuse", () => reportDevice(reporter)];
  return orders.task === "patrol" ? [device] : [device, ["Patrolled", () => reportPatrol(reporter)]];
}

/** @param {Orders} orders @param {Reporter} reporter @returns {{main: Report | null, rest: Report[]}} */
function reportsFor(orders, reporter) {
  const { send } = reporter;
  const { crew, component, status, accepted, open, step, task } = orders;
  /** @param {string} type */
  const tell = (type) => () => send({ type, crew, component });
  /** @param {string} type @param {Parameters<typeof askWhy>[0]} question */
  const confirm = (type, question) => () => {
    const dialog = askWhy(question, (reason) => send({ type, crew, component, reason }));
    dialog.dataset.job = component ?? "";
  };

  if (!orders.available) return { main: ["On duty", () => send({ type: "crew.available", crew })], rest: [] };
  const title = component ? "Go off duty, and give the job back?" : "Go off duty?";
  /** @type {Report[]} */
  const always = [
    [task === "patrol" ? "Other damage" : "New damage", () => reportDamage(reporter.orders(), send)],
    ...deviceReports(orders, reporter),
    ["Off duty", () => ask({ title, verb: "Go off duty" }, () => send({ type: "crew.unavailable", crew }))],
  ];
  if (component === null) return { main: null, rest: always };

  /** @type {Record<string, Report>} */
  const reports = {
    accept: ["On my way", tell("assignment.accepted")],
    decline: [
      "Decline",
      confirm("assignment.declined", { title: `Decline ${component}?`, verb: "Decline", reasons: WHY_DECLINED }),
    ],
  };
  if (task === "guard") return { main: accepted ? null : reports.accept, rest: [reports.decline, ...always] };
  if (task === "patrol") {
    /** @type {Report} */
    const done = ["Patrol done", () => confirmPatrolDone(reporter, component)];
    const rest = [reports.decline, ...always];
    return accepted ? { main: done, rest } : { main: reports.accept, rest: [done, ...rest] };
  }
  if (typeof open === "boolean") {
    const stuck = { title: `${component} cannot be moved`, verb: "Send", reasons: WHY_STUCK };
    /** @type {Report} */
    const moved = [open ? "Opened" : "Closed", () => confirmMove(reporter, component, open)];
    /** @type {Report[]} */
    const rest = [["Cannot move it", confirm("switch.blocked", stuck)], reports.decline, ...always];
    if (!accepted) return { main: reports.accept, rest: [moved, ...rest] };
    return step === 1 ? { main: moved, rest } : { main: null, rest: [moved, ...rest] };
  }

  reports.arrive = ["On site", tell("repair.started")];
  reports.done = ["Done", () => confirmDone(reporter, component)];
  reports.left = ["Time left", () => askTimeLeft(reporter, component)];
  reports.blocked = ["Blocked", () => askBlocked(reporter, component)];
  const { accept, arrive, done, left, blocked, decline } = reports;
  if (orders.is_clear) {
    return {
      main: ["Back on the line", () => confirmReturn(reporter, component)],
      rest: [left, blocked, done, ...always],
    };
  }

  // A warning has this button itself.
  const mayGetClear = orders.has_switches && orders.on_line?.includes(component) && !lineWarningOf(orders);
  /** @type {Report[]} */
  const last = mayGetClear ? [["Clear of the line", () => confirmClear(reporter, component)], ...always] : always;
  if (status === "working") return { main: done, rest: [left, blocked, ...last] };
  return accepted
    ? { main: arrive, rest: [left, blocked, done, decline, ...last] }
    : { main: accept, rest: [arrive, blocked, done, decline, ...last] };
}

/** A question about the last job must not pass for one about the new. @param {string | null} component */
function dropOldQuestions(component) {
  for (const dialog of document.querySelectorAll("dialog")) {
    if (dialog.dataset.job && dialog.dataset.job !== component) dialog.close();
  }
}

/** @param {Orders} orders @param {Reporter} reporter */
export function drawButtons(orders, reporter) {
  dropOldQuestions(orders.component);
  const { main, rest } = reportsFor(orders, reporter);
  const reports = main ? [main, ...rest] : rest;
  const { component, task, step, place } = orders;
  const models = reports.map(([label], index) => ({
    label,
    index,
    isMain: !!main && index === 0,
    component,
    task,
    step,
    place,
  }));
  renderList(byId("buttons"), models, ({ label, index, isMain }) => {
    const made = Object.assign(button(label, reports[index][1], { primary: isMain }), { disabled: true });
    setTimeout(() => (made.disabled = false), SETTLE_MS);
    return made;
  });
}
