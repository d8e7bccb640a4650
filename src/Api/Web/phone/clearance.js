/** Whether the crew is on the line: the warnings that stay until it is clear, and the reports that say so. */

import { ask, keepCurrent } from "../shared/dialog.js";
import { button, byId, h, renderList } from "../shared/dom.js";
import { crewsBehindText, dangerOf } from "../shared/orders.js";
import { withLocalTimes } from "../shared/time.js";
import { Warnings } from "../shared/warnings.js";
import { RecordChoices } from "./record.js";

/** @import {Orders} from "../shared/types.js" */
/** @import {Reporter} from "./page.js" */

/** @typedef {{headline: string, text: string, component?: string, isDanger: boolean}} LineWarning */

const ALL_CLEAR = "All clear, and grounds removed?";

/** The gravest that there is. @param {Orders} orders @returns {LineWarning | null} */
export function lineWarningOf(orders) {
  const danger = dangerOf(orders);
  const alert = danger ?? orders.clear_needed;
  if (!alert) return null;
  return {
    headline: danger ? "The line may be live" : "Get clear of the line",
    text: withLocalTimes(alert.text),
    component: alert.component,
    isDanger: !!danger,
  };
}

/**
 * The report names its job, so that it says nothing of another that the crew has begun.
 * @param {Reporter} reporter @param {string} [component]
 */
export function confirmClear({ crew, send }, component) {
  const text = `Everybody must be off the line${component ? ` at ${component}` : ""}. From then on, treat it as live.`;
  ask({ title: ALL_CLEAR, text, verb: "We are clear" }, () => send({ type: "crew.clear", crew, component }));
}

/** @param {Reporter} reporter @param {string} component */
export function confirmDone({ crew, orders, send }, component) {
  const warnings = new Warnings("It is done all the same");
  const isOfPower = !orders().network || orders().component !== component;
  const text = `This reports ${component} as done.${isOfPower ? " From then on, treat the line as live." : ""}`;
  const words = isOfPower
    ? { title: ALL_CLEAR, verb: "All clear, it is done" }
    : { title: "Is the work done?", verb: "It is done" };
  const record = new RecordChoices(isOfPower);
  const body = [warnings.element, record.element];
  const dialog = ask({ ...words, text, body }, () => {
    warnings.requireConsent();
    send({ type: "repair.completed", crew, component, ...record.fields });
  });
  dialog.dataset.job = component;
  keepCurrent(dialog, () => {
    const behind = crewsBehindText(component, orders().crews_at_risk ?? []);
    warnings.show(behind ? [behind] : []);

    // The choices would push the warning off a small screen.
    record.element.hidden = !!behind;
  });
}

/** @param {Reporter} reporter @param {string} component */
export function confirmReturn({ crew, send }, component) {
  const question = {
    title: `Go back on the line at ${component}?`,
    text: "It may have been made live since you got clear. Get a new clearance from the operator first.",
    verb: "We are back on it",
  };
  const dialog = ask(question, () => send({ type: "repair.started", crew, component }));
  dialog.dataset.job = component;
}

/** The jobs that it has left without saying that it is clear. @param {Orders} orders @returns {LineWarning[]} */
const remindersOf = ({ on_line: jobs = [], component: own, has_switches: hasSwitches }) =>
  jobs
    .filter((job) => hasSwitches && job !== own)
    .map((component) => ({
      headline: `Are you clear of ${component}?`,
      text: "You count as on that line until you say so.",
      component,
      isDanger: false,
    }));

/** @param {Orders} orders @param {Reporter | null} reporter Null for somebody who may only look. */
export function drawLineWarnings(orders, reporter) {
  const warning = lineWarningOf(orders);
  const warnings = warning ? [warning] : remindersOf(orders);
  byId("not-clear").hidden = warnings.length === 0;
  renderList(byId("not-clear"), warnings, ({ headline, text, component, isDanger }) =>
    h(
      "div",
      { className: isDanger ? "danger" : "" },
      h("h2", {}, headline),
      h("p", {}, text),
      reporter && button("We are clear", () => confirmClear(reporter, component)),
    ),
  );
}
