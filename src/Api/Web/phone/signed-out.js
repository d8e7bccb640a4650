/** A phone whose link has been withdrawn may be in a stranger's hands. */

import { byId, fill } from "../shared/dom.js";
import { token } from "../shared/tokens.js";
import { reportName } from "./outbox-list.js";
import { doubtQueuedReports } from "./outbox.js";
import { erasePushes } from "./push.js";
import { forget } from "./storage.js";

/** The parts of the page that show orders. */
const PARTS = ["not-clear", "outbox", "job", "navigate", "buttons", "tags", "way", "next", "held", "changed"];

const ENDED = "Your link no longer works. Your orders are erased, and no warning reaches you here. Call dispatch.";

/** Erases the orders wherever the phone has them. Its reports are kept, since one may be a wire down. */
export function eraseOrders() {
  forget("crew ");
  forget("caller");
  void erasePushes().catch(() => {});
  const unsent = [...new Set(doubtQueuedReports().map((queued) => reportName(queued.event)))];

  PARTS.forEach((id) => fill(byId(id)));
  ["orders", "not-clear", "held"].forEach((id) => (byId(id).hidden = true));
  document.title = "Signed out · Recovery";
  const text = unsent.length > 0 ? `${ENDED} Tell them what was not sent: ${unsent.join(", ")}.` : ENDED;
  if (byId("trouble").textContent !== text) fill(byId("trouble"), text).hidden = !token();
}
