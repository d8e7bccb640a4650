/** What a crew can report. The next thing that it is likely to say is the large button. */

import { ask } from "../shared/dialog.js";
import { button, byId, show } from "../shared/dom.js";
import { SETTLE_MS } from "./change.js";
import { reportDamage } from "./damage.js";

/** @import {Question} from "../shared/dialog.js" */
/** @import {FieldEvent, Orders} from "../shared/types.js" */

/** @typedef {[label: string, act: () => void]} Report */

const HOURS_LEFT = {
  name: "remaining_hours",
  label: "Hours of work left",
  input: { type: "number", min: "0", max: "10000", step: "any", inputMode: "decimal", required: true },
  shortcuts: ["0.5", "1", "2", "4"],
};

/** @param {string[]} shortcuts */
const why = (shortcuts) => [{ name: "reason", label: "Why?", shortcuts }];

/** @param {Orders} orders @param {(event: FieldEvent) => void} send @returns {{main: Report | null, rest: Report[]}} */
function reportsFor(orders, send) {
  const { crew, component, status, accepted, open, step } = orders;
  /** @param {string} type */
  const tell = (type) => () => send({ type, crew, component });
  /** @param {string} type @param {Question} question @param {object} [fields] */
  const confirm = (type, question, fields) => () => {
    const dialog = ask(question, (answers) => send({ type, crew, component, ...fields, ...answers }));
    dialog.dataset.job = component ?? "";
  };

  if (!orders.available) return { main: ["On duty", () => send({ type: "crew.available", crew })], rest: [] };
  const title = component ? "Go off duty, and give the job back?" : "Go off duty?";
  /** @type {Report[]} */
  const always = [
    ["New damage", () => reportDamage(orders, send)],
    ["Off duty", () => ask({ title, verb: "Go off duty" }, () => send({ type: "crew.unavailable", crew }))],
  ];
  if (component === null) return { main: null, rest: always };

  const refusals = why(["Wrong equipment", "Too far", "Out of hours"]);
  /** @type {Record<string, Report>} */
  const reports = {
    accept: ["On my way", tell("assignment.accepted")],
    decline: [
      "Decline",
      confirm("assignment.declined", { title: `Decline ${component}?`, verb: "Decline", fields: refusals }),
    ],
  };
  if (typeof open === "boolean") {
    const position = open ? "open" : "closed";
    const text = step === 1 ? "" : "It is not this switch's turn yet. Report it only if it has been moved.";
    const stuck = {
      title: `${component} cannot be moved`,
      verb: "Send",
      fields: why(["Jammed", "No access", "Tagged out"]),
    };
    /** @type {Report} */
    const moved = [
      open ? "Opened" : "Closed",
      confirm("switch.operated", { title: `Is ${component} ${position}?`, text, verb: `It is ${position}` }, { open }),
    ];
    /** @type {Report[]} */
    const rest = [["Cannot move it", confirm("switch.blocked", stuck)], reports.decline, ...always];
    if (!accepted) return { main: reports.accept, rest: [moved, ...rest] };
    return step === 1 ? { main: moved, rest } : { main: null, rest: [moved, ...rest] };
  }

  const blocks = why(["Road closed", "No parts", "No clearance"]);
  const isDone = {
    title: `Is ${component} done?`,
    text: "Say so only once everybody is clear of the line.",
    verb: "It is done",
  };
  reports.arrive = ["On site", tell("repair.started")];
  reports.done = ["Done", confirm("repair.completed", isDone)];
  reports.left = ["Time left", confirm("repair.estimated", { title: "Time left", verb: "Send", fields: [HOURS_LEFT] })];
  reports.blocked = [
    "Blocked",
    confirm("repair.blocked", { title: `${component} is blocked`, verb: "Send", fields: blocks }),
  ];
  const { accept, arrive, done, left, blocked, decline } = reports;
  if (status === "working") return { main: done, rest: [left, blocked, ...always] };
  return accepted
    ? { main: arrive, rest: [left, blocked, done, decline, ...always] }
    : { main: accept, rest: [arrive, blocked, done, decline, ...always] };
}

/** A question about the last job must not pass for one about the new. @param {string | null} component */
function dropOldQuestions(component) {
  for (const dialog of document.querySelectorAll("dialog")) {
    if (dialog.dataset.job && dialog.dataset.job !== component) dialog.close();
  }
}

/** @param {Orders} orders @param {(event: FieldEvent) => void} send */
export function drawButtons(orders, send) {
  dropOldQuestions(orders.component);
  const { main, rest } = reportsFor(orders, send);
  const reports = main ? [main, ...rest] : rest;
  const { component, step, place } = orders;
  const models = reports.map(([label], index) => ({
    label,
    index,
    isMain: !!main && index === 0,
    component,
    step,
    place,
  }));
  show(byId("buttons"), models, ({ label, index, isMain }) => {
    const made = Object.assign(button(label, reports[index][1], { primary: isMain }), { disabled: true });
    setTimeout(() => (made.disabled = false), SETTLE_MS);
    return made;
  });
}
