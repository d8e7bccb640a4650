/** The reports that are still on the phone: one that can be undone, those that wait, and those that went wrong. */

import { bold, button, byId, h, quiet, renderList } from "../shared/dom.js";
import { fullTime, hourOf, withLocalTimes } from "../shared/time.js";
import { count } from "../shared/words.js";
import { isHeld, isInDoubt, isUnsent } from "./outbox.js";

/** @import {FieldEvent} from "../shared/types.js" */
/** @import {QueuedReport, Outbox} from "./outbox.js" */

/** A report that has not gone by then is listed, although the phone has a signal. */
const SLOW_MS = 10_000;

/** @type {Record<string, string | undefined>} */
const REPORTS = {
  "assignment.accepted": "On my way",
  "assignment.declined": "Declined",
  "repair.started": "On site",
  "repair.estimated": "Time left",
  "repair.blocked": "Blocked",
  "repair.completed": "Done",
  "outage.reported": "New damage",
  "damage.reported": "Damage",
  "switch.operated": "Switch moved",
  "switch.blocked": "Switch tagged",
  "switch.unblocked": "Tag lifted",
  "device.tripped": "Tripped",
  "patrol.completed": "Patrolled",
  "crew.clear": "We are clear",
  "crew.available": "On duty",
  "crew.unavailable": "Off duty",
};

/** @param {FieldEvent} event */
export const reportName = ({ type }) => REPORTS[type] ?? type;

/** @param {FieldEvent} event */
function reportText(event) {
  const about = event.component && event.type !== "outage.reported" ? `: ${event.component}` : "";
  const until = typeof event.until === "string" ? ` until ${hourOf(event.until)}` : "";
  return reportName(event) + about + (event.reason ? ` (${event.reason})` : "") + until;
}

/** @param {Outbox} outbox @param {number} total */
const question = (outbox, total) =>
  h(
    "li",
    {},
    h(
      "div",
      { className: "what", role: "alert" },
      bold(`Send ${count(total, "report")} from before this link?`),
      quiet("First discard any that your crew did not make."),
    ),
    button("Send", () => outbox.sendThoseInDoubt(), { primary: true }),
  );

/** @param {QueuedReport} queued */
function outcomeOf(queued) {
  const { refused, code, warning, madeAt, event } = queued;
  const tapped = `Tapped ${fullTime(new Date(madeAt).toISOString())}.`;
  if (isInDoubt(queued)) return `Not sent. ${tapped} ${event.note ?? ""}`;
  if (refused && code === "recovery_closed") return "Not taken. The office has closed this recovery. Call dispatch.";
  if (refused) return `Not taken. ${withLocalTimes(refused)}`;
  return warning ? `Sent. ${withLocalTimes(warning)} ${tapped}` : "Not sent yet.";
}

/**
 * With a signal, a report is on its way for too short a time to list.
 * @param {Outbox} outbox
 * @param {boolean} isLive
 * @param {(kept: QueuedReport) => void} sendAgain
 */
export function drawOutbox(outbox, isLive, sendAgain) {
  const all = outbox.all();
  const held = all.filter(isHeld);
  byId("held").hidden = held.length === 0;
  renderList(byId("held"), held, ({ key, event }) =>
    h(
      "div",
      {},
      h("p", {}, bold(reportText(event))),
      button("Undo", () => outbox.undo(key)),
    ),
  );

  const listed = all.filter(
    (queued) => !isHeld(queued) && !(isLive && isUnsent(queued) && Date.now() - queued.madeAt < SLOW_MS),
  );
  byId("kept").hidden = listed.length === 0;
  const inDoubt = all.filter(isInDoubt).length;
  renderList(byId("doubts"), inDoubt > 0 ? [inDoubt] : [], (total) => question(outbox, total));
  renderList(byId("outbox"), listed, (queued) =>
    h(
      "li",
      {},
      h("div", { className: "what" }, bold(reportText(queued.event)), h("p", {}, outcomeOf(queued))),
      !!queued.refused && button("Send again", () => sendAgain(queued)),
      !isUnsent(queued) && button(queued.warning ? "OK" : "Discard", () => outbox.remove(queued.key)),
    ),
  );
}
