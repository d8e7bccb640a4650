/** Says what customers are told: sets and withdraws times, and withholds the estimates. */

import { UserError } from "../../shared/api.js";
import { fromLocalText, fullTime } from "../../shared/time.js";
import { scopeText } from "../wording.js";
import { requireToCome, textField, timeField } from "./fields.js";

/** @import {Answers} from "../../shared/dialog.js" */
/** @import {Board} from "../board.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Scope} from "../types.js" */
/** @import {Action} from "./action-runner.js" */
/** @import {ChangeList} from "./change-list.js" */

/** @typedef {(Scope & {back_by: string})[]} Times */

const RULE = "Customers are told the most specific time that is set, in place of the estimate, until it has passed.";

/** @param {LiveRecovery} recovery @returns {Times} */
const timesIn = ({ view }) => view.set_times.map(({ component, area, back_by }) => ({ component, area, back_by }));

/** @param {Times} times @param {Scope} scope */
const timeFor = (times, { component, area }) =>
  times.find((set) => (set.component ?? undefined) === component && set.area?.toLowerCase() === area?.toLowerCase())
    ?.back_by;

/**
 * @param {LiveRecovery} recovery @param {Times} seen @param {ChangeList} changes @param {Scope} scope
 * @param {string | null} time Null withdraws it. @returns {Action}
 */
function actionOf(recovery, seen, changes, { component, area }, time) {
  const event = { type: "estimate.set", component, area };
  const whom = scopeText({ component, area });
  const { set_times: before = [] } = changes.newer("recovery", { id: recovery.status.id, set_times: seen });
  const was = timeFor(before, { component, area });
  return {
    done: time ? `Set ${fullTime(time)} for ${whom}.` : `Withdrew the time for ${whom}.`,
    events: [{ ...event, back_by: time }],
    seen: { recovery: { set_times: seen } },

    // One that has passed cannot be set again, and was no longer told.
    undo: () => [{ ...event, back_by: was && Date.parse(was) > recovery.now ? was : null }],
  };
}

/** @param {LiveRecovery} recovery */
function scopeFields({ view, jobs, network }) {
  const area = { ...textField("area", "Only for the area"), hints: view.areas };
  const hints = [...new Set([...jobs.keys(), ...network.ids])];
  return [
    ...(view.areas.length > 0 ? [area] : []),
    { ...textField("component", "Only for those behind the component or ticket"), hints },
  ];
}

/** @param {Answers} answers @returns {Scope} */
function scopeIn({ component, area }) {
  if (component && area) throw new UserError("Name an area or a component, and not both.");
  return { component, area };
}

/** @param {Board} board @param {Scope} [scope] Without one it is asked for. */
export function setTime({ actions, recovery }, scope) {
  const seen = timesIn(recovery);
  const time = timeField(recovery, "back_by", "Power is back by", scope && timeFor(seen, scope), { required: true });
  const question = {
    title: scope ? `Set a time for ${scopeText(scope)}` : "Set a time for customers",
    text: scope ? RULE : `${RULE} It is for everyone, unless you say for whom.`,
    verb: "Set the time",
    fields: [time, ...(scope ? [] : scopeFields(recovery))],
  };
  actions.confirm(question, (answers, changes) => {
    requireToCome(recovery, answers.back_by);
    return actionOf(recovery, seen, changes, scope ?? scopeIn(answers), fromLocalText(answers.back_by));
  });
}

/** @param {Board} board @param {Scope} scope */
export function withdrawTime({ actions, recovery }, scope) {
  const seen = timesIn(recovery);
  const text =
    "Its customers are then told a time that is set more widely, or else the estimate unless it is withheld.";
  actions.confirm({ title: `Withdraw the time for ${scopeText(scope)}?`, text, verb: "Withdraw" }, (_, changes) =>
    actionOf(recovery, seen, changes, scope, null),
  );
}

/** @param {Board} board */
export function toggleWithheld({ actions, recovery }) {
  const withheld = !recovery.status.estimates_withheld;
  const question = withheld
    ? {
        title: "Withhold the estimates from customers?",
        text: "Where no time is set, they are told that damage is being assessed. The board still has the estimates.",
        verb: "Withhold",
      }
    : { title: "Tell customers the estimates again?", text: "The times that are set stay.", verb: "Give them out" };
  actions.confirm(question, () => ({
    done: withheld ? "Withheld the estimates." : "Gave the estimates out again.",
    events: [{ type: "estimates.withheld", withheld }],
    seen: { recovery: { estimates_withheld: !withheld } },
    undo: [{ type: "estimates.withheld", withheld: !withheld }],
  }));
}
