import { byId, h, quiet, show } from "../shared/dom.js";
import { clock, count, HOUR_MS, number, span } from "../shared/words.js";

/** @import {Band, Board} from "../shared/types.js" */

/** @param {Board} board @param {number} now */
export function drawFigures(board, now) {
  const { status } = board;
  /** @param {string} time */
  const until = (time) => span((Date.parse(time) - now) / HOUR_MS);
  /** @param {number} share @param {number | null} reached @param {Band | null} band */
  const goal = (share, reached, band) => [
    `Time to ${+(share * 100).toFixed(1)}%`,
    ...(reached !== null
      ? ["Reached", reached > 0 ? `after ${span(reached)}` : "from the start"]
      : !band
        ? ["…", "Being estimated"]
        : !band.p10 || !band.p50 || !band.p90
          ? ["No estimate", "It waits for crews, blocked work or switching"]
          : Date.parse(band.p50) < now
            ? ["Overdue", `It was expected ${clock(band.p50)}`]
            : [until(band.p50), `${clock(band.p50)} · likely ${until(band.p10)} to ${until(band.p90)}`]),
  ];
  const switching =
    status.customers_waiting_for_switching > 0
      ? ` · ${number(status.customers_waiting_for_switching)} wait for switching`
      : "";
  const figures = [
    ["Customers out", number(status.customers_out), `of ${number(status.customers_total)}${switching}`],
    goal(board.threshold, status.hours_to_threshold, board.threshold_band),
    goal(1, status.hours_to_full, board.full_band),
    [
      "Open jobs",
      number(status.damaged),
      `${count(status.crews_on_duty, "crew")} on duty` +
        (status.blocked > 0 ? ` · ${number(status.blocked)} blocked` : ""),
    ],
  ];
  show(byId("learned"), status.learned?.summary ?? [], (sentence) => h("li", {}, sentence));
  show(byId("figures"), figures, ([name, value, note]) =>
    h("div", { className: "card" }, h("h2", {}, name), h("strong", {}, value), quiet(note)),
  );
}
