/** How a switch, a fuse or a protective device stands, and what keeps it so. */

import { bold, h, quiet } from "../../shared/dom.js";
import { shortTime, withLocalTimes } from "../../shared/time.js";
import { joined } from "../../shared/words.js";
import { tagText } from "../wording.js";

/** @import {Child} from "../../shared/dom.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Device} from "../types.js" */

const KINDS = { remote: "Remote switch", manual: "Manual switch", fuse: "Protective device, moved by a crew" };

/** @param {string} text */
const alarm = (text) => h("p", { className: "alarm" }, text);

/**
 * Nothing for any other component.
 * @param {LiveRecovery} recovery @param {string} id @param {Device | null} [device] @returns {Child[]}
 */
export function deviceDetails(recovery, id, device) {
  if (!recovery.devices.has(id)) return [];
  const position = joined(recovery.isOpen(id) ? "Open" : "Closed", device?.tripped && "tripped");
  const kind = joined(device && KINDS[device.kind], recovery.view.off_normal.includes(id) && "not its normal position");
  const hold = recovery.switching.held.find((held) => held.component === id);
  return [
    h("div", { className: "position" }, bold(position), quiet(kind)),
    recovery.hasUnexplainedTrip(id) && alarm("No cause is known. Its zone must be patrolled."),
    ...recovery.tagsOn(id).map((tag) => alarm(joined(`Tag. ${tagText(tag)}`, shortTime(tag.since, recovery.now)))),
    hold && h("p", {}, bold("Held. "), withLocalTimes(hold.reason)),
  ];
}
