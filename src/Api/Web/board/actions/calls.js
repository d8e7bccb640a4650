/** What a call taker records of a customer's power. */

import { reportTicket } from "./reports.js";

/** @import {Board} from "../board.js" */
/** @import {Command, Customer} from "../types.js" */

/**
 * Neither is the opposite of the other, so each is held for a moment in place of an undo.
 * @param {Board} board @param {string} who @param {{meter: string} | {component: string}} named @returns {Command[]}
 */
function callCommands({ actions }, who, named) {
  /** @param {string} type @param {string} what */
  const record = (type, what) => () => actions.run({ done: `${who} ${what}.`, events: [{ type, ...named }] });
  return [
    { label: "Caller has no power", run: record("power.lost", "has no power") },
    { label: "Caller has power", run: record("power.confirmed", "has power") },
  ];
}

/** For a caller whose meter is not known. @param {Board} board @param {string} component */
export const loadCommands = (board, component) => callCommands(board, `A customer at ${component}`, { component });

/** A ticket is for what they have seen, such as a wire down. @param {Board} board @param {Customer} customer */
export const callerCommands = (board, { meter, component, address }) => [
  ...callCommands(board, address ?? `Meter ${meter}`, { meter }),
  {
    label: "Report a ticket here",
    key: "n",
    run: () => reportTicket(board, board.recovery.placeOf(component), component, address ?? undefined),
  },
];
