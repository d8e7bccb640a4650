/** The times that have been set for customers, each with its chance of being met. */

import { badge, bold, button, byId, renderList, setText } from "../../shared/dom.js";
import { shortTime } from "../../shared/time.js";
import { joined, number } from "../../shared/words.js";
import { setTime, toggleWithheld, withdrawTime } from "../actions/set-times.js";
import { chanceText, scopeText } from "../wording.js";
import { row } from "./rows.js";

/** @import {Board} from "../board.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {SetTime} from "../types.js" */

export const WITHHELD =
  "Estimates are withheld. Where no time is set, customers are told that damage is being assessed.";

/** One that has passed is of interest while customers still wait for it. @param {LiveRecovery} recovery */
export const currentSetTimes = ({ view }) => view.set_times.filter((set) => !set.passed || set.chance !== undefined);

/** @param {SetTime} set @param {number} now */
export function outlookText({ passed, chance, likely_by: likely, set_by: by }, now) {
  const odds = chance === undefined ? "No estimate of its chance" : `${chanceText(chance)} chance of being met`;
  return joined(
    passed ? "It has passed, and is no longer told" : odds,
    likely && `likely by ${shortTime(likely, now)}`,
    by && `set by ${by}`,
  );
}

/** @param {Board} board @param {SetTime} set */
function rowOf(board, set) {
  const { now } = board.recovery;
  const about = scopeText(set);
  const buttons = [
    button("Change", () => setTime(board, set), { about }),
    button("Withdraw", () => withdrawTime(board, set), { about }),
  ];
  return row(
    [
      set.at_risk && badge(set.passed ? "Missed" : "At risk", true),
      " ",
      bold(shortTime(set.back_by, now)),
      ` for ${about}`,
    ],
    outlookText(set, now),
    board.mayAct ? buttons : [],
  );
}

/** @param {Board} board */
export function drawSetTimes(board) {
  const { recovery, mayAct } = board;
  const isWithheld = recovery.status.estimates_withheld;
  const times = currentSetTimes(recovery);
  setText(byId("told-count"), joined(times.length > 0 && number(times.length), isWithheld && "withheld"));
  if (byId("told").hidden) return;

  const toggle = isWithheld ? "Give estimates out" : "Withhold estimates";
  renderList(byId("told-buttons"), mayAct ? ["Set a time", toggle] : [], (label) =>
    button(label, () => (label === toggle ? toggleWithheld(board) : setTime(board))),
  );
  setText(byId("withheld"), isWithheld ? WITHHELD : "");
  renderList(
    byId("set-times"),
    times.map((set) => ({ set, mayAct })),
    ({ set }) => rowOf(board, set),
  );
}
