/** Where a move stands in the plan, for the dialog that confirms it. */

import { chanceText, eventName, moveVerb, positionText, tagText } from "../wording.js";

/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Step} from "../types.js" */

/** @typedef {{component: string, open: boolean}} Move */

/** @template {Move} T @param {T[]} steps @param {Move} move */
const find = (steps, { component, open }) => steps.find((step) => step.component === component && step.open === open);

/** @param {LiveRecovery} recovery @param {Move} move */
export const isDue = (recovery, move) => find(recovery.switching.steps, move)?.step === 1;

/** Its reason names the customers whom it restores or interrupts. @param {Step} step */
function stepText({ reason, checked, risk }) {
  const lines = [
    reason,
    risk !== undefined && `The chance that it puts power onto unseen damage is ${chanceText(risk)}.`,
    !checked && "It has not been checked by load flow.",
  ];
  return lines.filter(Boolean).join("\n");
}

/** What the plan says of it now. @param {LiveRecovery} recovery @param {Move} move */
export function planText(recovery, move) {
  const step = find(recovery.switching.steps, move);
  if (step?.step === 1) return stepText(step);
  return "It is not this switch's turn. Record it only if it has been moved.";
}

/** @param {LiveRecovery} recovery */
export function latestReport({ view }) {
  const [latest] = Object.values(view.recent).sort((one, other) => other.sequence - one.sequence);
  if (!latest) return "";
  const about = latest.data?.component ?? latest.data?.crew ?? "";
  return `It followed the report: ${`${eventName(latest)} ${about}`.trim()}.`;
}

/**
 * Why a move that was step 1 is so no longer.
 * @param {LiveRecovery} recovery
 * @param {Move} move
 * @param {string} report The latest at the time when it was withdrawn.
 */
export function whyWithdrawn(recovery, move, report) {
  const { steps, held } = recovery.switching;
  const tags = recovery.tagsOn(move.component);
  const hold = find(held, move);
  if (recovery.isOpen(move.component) === move.open)
    return `It has been recorded as ${positionText(move.open)} already.`;
  if (tags.length > 0) return `It is tagged. ${tags.map(tagText).join("; ")}`;
  if (hold) return hold.reason;
  if (find(steps, move)) return `${moveVerb(steps[0].open)} ${steps[0].component} now comes first. ${steps[0].reason}`;
  return `The plan no longer has it. ${report}`;
}
