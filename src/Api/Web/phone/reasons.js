/** Asks why a job cannot be done. */

import { ask, inputOf } from "../shared/dialog.js";
import { button, h } from "../shared/dom.js";
import { SETTLE_MS } from "./change.js";

/**
 * A tap on one of the usual reasons sends the report, with anything that has been typed.
 * @param {{title: string, verb: string, reasons: string[], above?: HTMLElement}} question
 * @param {(reason: string | undefined) => void} send
 */
export function askWhy({ title, verb, reasons, above }, send) {
  const buttons = reasons.map((reason) =>
    button(reason, () => {
      send([reason, inputOf(dialog, "reason").value.trim()].filter(Boolean).join(": "));
      dialog.close();
    }),
  );
  const usual = h("div", { className: "buttons" }, ...buttons);
  const fields = [{ name: "reason", label: "Or say why" }];
  const dialog = ask({ title, text: "Tap a reason to send it.", body: [above, usual], verb, fields }, ({ reason }) =>
    send(reason),
  );

  // The second half of a double tap must not give a reason.
  usual.style.pointerEvents = "none";
  setTimeout(() => (usual.style.pointerEvents = ""), SETTLE_MS);
  return dialog;
}
