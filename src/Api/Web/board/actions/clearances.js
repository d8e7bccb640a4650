/** The word from the field that releases a held closing: a crew is clear, or a zone has been patrolled. */

import { crewField, requireKnownCrew } from "./fields.js";
import { crewsSeen, switchSeen } from "./conditions.js";

/** @import {Board} from "../board.js" */

/** @param {Board} board @param {string} crew @param {string} [component] Without one, it is clear of every job. */
export function confirmClear({ recovery, actions }, crew, component) {
  const row = recovery.crews.get(crew);
  const jobs = component ? [component] : (row?.on_line ?? []);
  const where = jobs.join(", ") || "every line";
  const question = {
    title: `Has crew ${crew} said that it is clear of ${where}?`,
    text: "Everybody must be off the line, and all grounds removed. The line may then be made live.",
    verb: "It is clear",
  };
  actions.confirm(question, () => ({
    done: `${crew} is clear of ${where}.`,
    events: [{ type: "crew.clear", crew, component }],
    seen: row && !component ? crewsSeen([row], ["on_line"]) : undefined,
  }));
}

/** @param {Board} board @param {string} component The device that tripped. */
export function confirmPatrol({ recovery, actions }, component) {
  const question = {
    title: `Has the zone of ${component} been patrolled?`,
    text: "All of it, up to the next protective devices. Report any damage first: closing may then be proposed.",
    verb: "Patrolled, nothing found",
    fields: [crewField(recovery, "By the crew (optional)")],
  };
  const seen = switchSeen(recovery, component, ["tripped_since"]);
  actions.confirm(question, ({ crew }) => {
    requireKnownCrew(recovery, crew);
    return {
      done: `The zone of ${component} has been patrolled.`,
      events: [{ type: "patrol.completed", component, crew }],
      seen,
    };
  });
}

/**
 * For any zone, whether or not its device has tripped.
 * @param {Board} board @param {string} component Where it begins. @param {string} [sent] The crew that reports it.
 */
export function confirmPatrolDone({ recovery, actions }, component, sent) {
  const question = {
    title: sent
      ? `Has ${sent} seen the whole line from ${component}?`
      : `Has the line from ${component} been patrolled?`,
    text: "All of it, up to the next protective devices. Report any damage first: the rest then counts as sound.",
    verb: "Patrol done",
    fields: sent ? [] : [crewField(recovery, "By the crew (optional)")],
  };

  // A patrol explains no trip that came after it.
  const seen = recovery.devices.has(component) ? switchSeen(recovery, component, ["tripped_since"]) : undefined;
  actions.confirm(question, ({ crew = sent }) => {
    requireKnownCrew(recovery, crew);
    return {
      done: `The line from ${component} has been patrolled.`,
      events: [{ type: "patrol.completed", component, crew }],
      seen,
    };
  });
}
