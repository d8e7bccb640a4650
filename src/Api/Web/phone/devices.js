/** What a crew reports of switches and fuses: that it has moved or tagged one, or patrolled its zone. */

import { ask } from "../shared/dialog.js";
import { bold, button, byId, h, renderList } from "../shared/dom.js";
import { warningsOfMove } from "../shared/switch-check.js";
import { Warnings } from "../shared/warnings.js";

/** @import {FieldEvent, Orders} from "../shared/types.js" */
/** @import {Reporter} from "./page.js" */

const MOST_SHORTCUTS = 6;

const CONSENT = "It has been moved all the same";

/** @type {Record<string, FieldEvent>} */
const REPORTS = {
  "We opened it": { type: "switch.operated", open: true },
  "We closed it": { type: "switch.operated", open: false },
  "We tagged it": { type: "switch.blocked" },
  "We found it tripped or blown": { type: "device.tripped" },
};

/** @param {Orders} orders @param {string} label */
const deviceField = ({ isolation_points: points = [], tags = [] }, label) => ({
  name: "component",
  label,
  input: { required: true },
  shortcuts: [...new Set([...points, ...tags])].slice(0, MOST_SHORTCUTS),
});

/** Refuses a slip in the id, where there is a signal. @param {string} recovery @param {string} component */
const requireDevice = (recovery, component) => warningsOfMove(recovery, component, true);

/**
 * For the switch that the crew was sent to.
 * @param {Reporter} reporter @param {string} component @param {boolean} open
 */
export function confirmMove({ recovery, crew, orders, send }, component, open) {
  const position = open ? "open" : "closed";
  const warnings = new Warnings(CONSENT);
  const check = async () => warnings.show(await warningsOfMove(recovery, component, open));
  const text = orders().step === 1 ? "" : "It is not this switch's turn yet. Report it only if it has been moved.";
  const question = { title: `Is ${component} ${position}?`, text, body: [warnings.element], verb: `It is ${position}` };
  const dialog = ask(question, async () => {
    await check();
    warnings.requireConsent();
    send({ type: "switch.operated", crew, component, open });
  });
  dialog.dataset.job = component;

  // A refusal is shown when the dialog is answered.
  check().catch(() => {});
}

/** For any other. @param {Reporter} reporter */
export function reportDevice({ recovery, crew, orders, send }) {
  const warnings = new Warnings(CONSENT);
  const fields = [
    deviceField(orders(), "Which switch or fuse?"),
    { name: "what", label: "What has happened?", choices: ["", ...Object.keys(REPORTS)] },
  ];
  const question = { title: "Switch or fuse", body: [warnings.element], verb: "Send", fields };
  const dialog = ask(question, async ({ component, what }) => {
    const event = REPORTS[what];
    if (typeof event.open === "boolean") warnings.show(await warningsOfMove(recovery, component, event.open));
    else await requireDevice(recovery, component);
    warnings.requireConsent();
    send({ ...event, component, ...(event.type !== "device.tripped" && { crew }) });
  });
  warnings.forgetOnEdit(dialog);
}

/** @param {Reporter} reporter */
export function reportPatrol({ recovery, crew, orders, send }) {
  const question = {
    title: "Have you patrolled the whole zone?",
    text: "Up to the next protective devices. Send any damage first, under New damage: the zone may then be made live.",
    verb: "It is patrolled",
    fields: [deviceField(orders(), "The device that tripped")],
  };
  ask(question, async ({ component }) => {
    await requireDevice(recovery, component);
    send({ type: "patrol.completed", crew, component });
  });
}

/** @param {Reporter} reporter @param {string} component */
function confirmLift({ crew, send }, component) {
  const text = "It may then be moved, unless it has another tag.";
  const question = { title: `Lift your tag on ${component}?`, text, verb: "Lift our tag" };
  ask(question, () => send({ type: "switch.unblocked", crew, component }));
}

/** @param {Orders} orders @param {Reporter | null} reporter Null for somebody who may only look. */
export function drawTags({ tags = [] }, reporter) {
  byId("tagged").hidden = tags.length === 0;
  renderList(byId("tags"), tags, (about) =>
    h(
      "li",
      {},
      h("p", { className: "what" }, "Your tag is on ", bold(about)),
      reporter && button("Lift tag", () => confirmLift(reporter, about), { about }),
    ),
  );
}
