/** Asks the service what moving a switch would meet, before a person reports the move. */

import { UserError, Refusal, request, routeOf, withQuery } from "./api.js";
import { withLocalTimes } from "./time.js";

/** @typedef {{is_device: boolean, is_open: boolean, warnings: string[]}} SwitchCheck */

/** A weak signal must not hold up a report. */
const PATIENCE_MS = 4000;

const UNCHECKED = "The service does not answer, so this closing is not checked for faults, crews or tags.";

/** @param {string} component */
export const noDevice = (component) => new UserError(`${component} is no switch, fuse or protective device.`);

/** @param {string} component */
export const unknownComponent = (component) => new UserError(`The network has no ${component}.`);

/**
 * @param {string} recovery @param {string} component @param {boolean} open
 * @returns {Promise<SwitchCheck | null>} Null if the service cannot say.
 */
async function checkOf(recovery, component, open) {
  const path = withQuery(`${routeOf(recovery)}/switch-check`, { component, open: String(open) });
  try {
    return await request(path, { signal: AbortSignal.timeout(PATIENCE_MS) });
  } catch (error) {
    if (error instanceof Refusal && [400, 404].includes(error.status)) throw unknownComponent(component);
    return null;
  }
}

/**
 * Throws a UserError for what the service knows to be no device.
 * @param {string} recovery @param {string} component @param {boolean} open
 */
export async function warningsOfMove(recovery, component, open) {
  const check = await checkOf(recovery, component, open);
  if (!check) return open ? [] : [UNCHECKED];
  if (!check.is_device) throw noDevice(component);
  return check.warnings.map(withLocalTimes);
}
