import { bold, byId, quiet, setText, renderList, badge } from "../../shared/dom.js";
import { shortTime, withLocalTimes } from "../../shared/time.js";
import { few, joined, number } from "../../shared/words.js";
import { eventFields, eventName } from "../wording.js";
import { reference, row } from "./rows.js";

/** @import {Board} from "../board.js" */
/** @import {EventRow} from "../types.js" */

/** @param {EventRow} event @param {number} now @param {Node} [about] */
export const eventRow = (event, now, about) =>
  row([bold(eventName(event)), " ", about, " ", eventFields(event)], "", [
    quiet(joined(event.by, shortTime(event.time, now))),
  ]);

/** @param {Board} board */
export function drawEvents({ recovery, selection }) {
  const { refused, recent, status } = recovery.view;
  setText(byId("refused-count"), refused.length > 0 ? `${number(refused.length)} refused` : "");
  if (byId("events").hidden) return;

  renderList(byId("refused"), refused, ({ cause, time, type, by }) =>
    row([badge("Refused", true), " ", withLocalTimes(cause)], joined(type, by, shortTime(time, recovery.now))),
  );
  setText(byId("unmatched"), status.unmatched.length > 0 ? `Reports name unknown jobs: ${few(status.unmatched)}` : "");
  const latestFirst = Object.values(recent).sort((one, other) => other.sequence - one.sequence);
  renderList(byId("recent"), latestFirst, (event) => {
    const job = event.data?.component;
    return eventRow(event, recovery.now, typeof job === "string" ? reference(selection, "job", job) : undefined);
  });
}
