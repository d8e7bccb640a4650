/** Changes a recovery's settings, and closes it. */

import { changedIn, eventFields } from "./edits.js";
import { numberField, textField } from "./fields.js";

/** @import {Board} from "../board.js" */

/** @param {string} [zone] @param {number} [customers] */
export const settingFields = (zone, customers) => [
  { ...textField("time_zone", "Time zone", zone, { required: true }), hints: Intl.supportedValuesOf("timeZone") },
  numberField("customers_total", "Customers in all (optional)", customers),
];

/** @param {Board} board */
export function changeSettings({ actions, recovery }) {
  const { id, time_zone, stated_customers_total: customers_total } = recovery.status;
  const hasNetwork = recovery.network.ids.length > 0;
  const fields = settingFields(time_zone ?? "UTC", customers_total).slice(0, hasNetwork ? 1 : 2);
  const question = {
    title: "Settings",
    text: "Shifts begin and end by the clocks of this zone.",
    verb: "Save",
    fields,
  };
  actions.confirm(question, (answers, changes) => {
    const was = changes.newer("recovery", { id, time_zone, customers_total });
    const changed = changedIn(fields, answers, { ...was, time_zone: was.time_zone ?? "UTC" });
    return {
      done: "Changed the settings.",
      events: [{ type: "recovery.amended", settings: eventFields(changed, answers) }],
      seen: { recovery: eventFields(changed, was) },
      isEditing: true,
      undo: [{ type: "recovery.amended", settings: eventFields(changed, was) }],
    };
  });
}

/** @param {Board} board */
export function closeOrReopen({ actions, recovery, drill }) {
  const closed = [{ type: "recovery.closed" }];
  const reopened = [{ type: "recovery.reopened" }];
  if (recovery.status.closed) {
    actions.confirm({ title: "Reopen this recovery?", verb: "Reopen" }, () => ({
      done: "Reopened the recovery.",
      events: reopened,
      seen: { recovery: { closed: true } },
      undo: closed,
    }));
  } else {
    const text = drill ? "This ends the drill for good." : "Every crew stands down, and reports are refused.";
    actions.confirm({ title: "Close this recovery?", text, verb: "Close it" }, () => ({
      done: "Closed the recovery.",
      events: closed,
      seen: { recovery: { closed: false } },
      undo: drill ? undefined : reopened,
    }));
  }
}
