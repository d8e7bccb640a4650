/** Reports that a generator has been connected or removed. */

import { request, routeOf, withQuery } from "../../shared/api.js";
import { HOUR_MS } from "../../shared/time.js";
import { numberField } from "./fields.js";

/** @import {FieldEvent} from "../../shared/types.js" */
/** @import {Board} from "../board.js" */
/** @import {Command, Lifeline, Lookup} from "../types.js" */

/** @param {Board} board @param {string} component @returns {Promise<Lookup>} */
const lookUp = ({ recovery }, component) => request(withQuery(`${routeOf(recovery.status.id)}/lookup`, { component }));

/**
 * Puts back what was there: no generator, or one with the fuel that it would have left by now.
 * @param {Board} board @param {string} component @param {Lifeline | null} before @returns {FieldEvent[]}
 */
function restored({ recovery }, component, before) {
  const hours = before?.fuel_until ? (Date.parse(before.fuel_until) - recovery.now) / HOUR_MS : undefined;
  const hasFuel = before?.has_generator && (hours === undefined || hours > 0);
  return [hasFuel ? { type: "generator.connected", component, hours } : { type: "generator.removed", component }];
}

/** It also reports new fuel. @param {Board} board @param {string} component */
export function connectGenerator(board, component) {
  const fields = [numberField("hours", "Hours of fuel from now (empty if it is kept running)")];
  const question = { title: `Is a generator running at ${component}?`, fields, verb: "It is running" };
  board.actions.confirm(question, async ({ hours }) => {
    const { lifeline } = await lookUp(board, component);
    return {
      done: `A generator runs at ${component}.`,
      events: [{ type: "generator.connected", component, hours: hours ? Number(hours) : undefined }],
      undo: () => restored(board, component, lifeline),
    };
  });
}

/** @param {Board} board @param {string} component */
function removeGenerator(board, component) {
  board.actions.confirm({ title: `Is the generator at ${component} removed?`, verb: "It is removed" }, async () => {
    const { lifeline } = await lookUp(board, component);
    return {
      done: `Removed the generator at ${component}.`,
      events: [{ type: "generator.removed", component }],
      undo: () => restored(board, component, lifeline),
    };
  });
}

/** @param {Board} board @param {Lookup | undefined} found @returns {Command[]} */
export function generatorCommands(board, found) {
  if (!found?.lifeline?.needs.length) return [];
  const connect = () => connectGenerator(board, found.component);
  if (!found.lifeline.has_generator) return [{ label: "Generator connected", run: connect }];
  return [
    { label: "Generator refuelled", run: connect },
    { label: "Generator removed", run: () => removeGenerator(board, found.component) },
  ];
}
