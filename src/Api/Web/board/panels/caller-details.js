/** A customer on the phone: who they are, and what to tell them. */

import { quiet, termList } from "../../shared/dom.js";
import { shortTime } from "../../shared/time.js";
import { powerAnswer } from "./power-answer.js";
import { reference, references } from "./rows.js";

/** @import {Child} from "../../shared/dom.js" */
/** @import {Board} from "../board.js" */
/** @import {Loaded} from "./details.js" */

/** @param {Board} board @param {Loaded} loaded @returns {Child[]} */
export function callerDetails({ recovery, selection }, { customer, job: found }) {
  if (!customer || !found) return [quiet("…")];
  const { meter, component, address, account, phone, reported_at: reported } = customer;
  const outage = found.prediction?.outage;
  const jobs = found.waits_for.map((awaited) => awaited.component);
  return [
    powerAnswer(recovery, found),
    termList([
      ["Address", address],
      ["Their report", reported ? `No power, since ${shortTime(reported, recovery.now)}` : "None stands"],
      ["Ticket", found.kind === "ticket" && reference(selection, "job", found.component)],
      ["Outage", outage && reference(selection, "outage", outage)],
      ["Waits for", references(selection, jobs, () => "job")],
      ["Account", account],
      ["Phone", phone],
      ["Meter", meter],
      ["Load", reference(selection, "job", component)],
    ]),
  ];
}
