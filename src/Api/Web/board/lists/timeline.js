import { request, routeOf } from "../../shared/api.js";
import { h } from "../../shared/dom.js";
import { HOUR_MS, hourOf, MINUTE_MS, shortTime, zoneName, zoneOffset } from "../../shared/time.js";
import { Refresher } from "../refresher.js";
import { crewTable } from "./crews.js";
import { TablePanel } from "./table-panel.js";

/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Selection} from "../selection.js" */
/** @import {Bar, Crew, Timeline} from "../types.js" */

/** @typedef {{className: string, left: number, width?: number, text: string, title?: string}} Mark In percent. */

/** With hundreds of crews it is a large answer. */
const REFRESH_MS = 3000;

const SPANS = [24, 12, 6];

/** The share of the span that lies in the past. */
const PAST = 0.25;

/** Further to the right, in percent, a time would not fit. */
const LAST_TICK = 88;

const ACTIVITIES = {
  drive: "Drive to",
  work: "Work on",
  switching: "Switch",
  patrol: "Patrol from",
  guard: "Guard",
  rest: "Off duty",
  handover: "Hand over",
};

/** @param {Bar} bar @param {string} time The timeline's. */
export function barText({ activity, from, to, job, is_ordered }, time) {
  const now = Date.parse(time);
  const timeOf = (/** @type {number} */ hours) => Math.round((now + hours * HOUR_MS) / MINUTE_MS) * MINUTE_MS;
  const end = to > from ? `–${hourOf(timeOf(to))}` : "";
  const what = `${ACTIVITIES[activity]} ${job ?? ""}`.trim();
  return { when: shortTime(timeOf(from), now) + end, what: is_ordered ? what : `${what} (likely)` };
}

/** A cell's text is its marks as JSON, so that it is drawn again only when they change. @param {string} json */
function drawMarks(json) {
  return /** @type {Mark[]} */ (JSON.parse(json)).map(({ className, left, width, text, title = "" }) => {
    const mark = h("span", { className, title }, h("span", {}, text));
    mark.style.left = `${left}%`;
    mark.style.width = width === undefined ? "" : `${width}%`;
    return mark;
  });
}

/** Each crew's day, as bars on one time axis. */
export class TimelinePanel {
  /** @type {Timeline | null} */
  #timeline = null;

  /** @param {HTMLElement} panel @param {LiveRecovery} recovery @param {Selection} selection */
  constructor(panel, recovery, selection) {
    this.recovery = recovery;
    const options = SPANS.map((hours) => h("option", { value: String(hours) }, `${hours} hours`));
    this.span = h("select", { ariaLabel: "Hours shown", onchange: () => this.tablePanel.draw() }, ...options);
    const crews = crewTable(recovery);
    const day = {
      name: "day",
      label: () => JSON.stringify(this.#axis()),
      text: (/** @type {Crew} */ crew) => JSON.stringify(this.#bars(crew)),
      draw: drawMarks,
    };
    const name = { ...crews.columns[0], label: () => `Crew (${zoneName(recovery.now)})` };
    const onDutyFirst = (/** @type {Crew} */ crew) => Number(crew.status === "off_duty");
    /** @type {TablePanel<Crew>} */
    this.tablePanel = new TablePanel(
      panel,
      { ...crews, label: "Timeline", usualKey: onDutyFirst, columns: [name, day] },
      selection,
    );
    const keys = ["drive", "work", "switching", "patrol", "likely", "rest", "handover"].map((key) =>
      h("span", { className: key === "patrol" ? "of-hidden" : "" }, h("i", { className: key }), key),
    );
    this.tablePanel.toolbar.append(this.span, h("span", { className: "keys quiet" }, ...keys));
    this.refresher = new Refresher(REFRESH_MS, async () => {
      this.#timeline = await request(`${routeOf(recovery.status.id)}/timeline`);
      this.tablePanel.draw();
    });
  }

  draw() {
    if (this.tablePanel.panel.hidden) return;
    this.refresher.ask(`${this.recovery.status.position} ${Math.floor(this.recovery.now / MINUTE_MS)}`);
    this.tablePanel.draw();
  }

  /** @param {number} hours From the timeline's time. */
  #percent(hours) {
    return Math.round(1000 * Math.max(0, Math.min(1, PAST + hours / Number(this.span.value)))) / 10;
  }

  /** @returns {Mark[]} */
  #axis() {
    const now = this.#timeline ? Date.parse(this.#timeline.time) : this.recovery.now;
    const span = Number(this.span.value);
    const step = Math.ceil(span / 8);
    const local = now / HOUR_MS + zoneOffset(now);
    const first = Math.ceil((local - PAST * span) / step) * step - local;
    return Array.from({ length: 9 }, (_, index) => first + index * step)
      .filter((hours) => this.#percent(hours) < LAST_TICK)
      .map((hours) => ({
        className: "tick",
        left: this.#percent(hours),
        text: hourOf(Math.round(now + hours * HOUR_MS)),
      }));
  }

  /** @param {Crew} crew @returns {Mark[]} */
  #bars(crew) {
    const { time = "", crews = {} } = this.#timeline ?? {};
    const bars = Object.hasOwn(crews, crew.id) ? crews[crew.id] : [];
    return bars
      .filter((bar) => this.#percent(bar.to) > 0 && this.#percent(bar.from) < 100)
      .map((bar) => ({
        className: `bar ${bar.activity}${bar.is_ordered ? "" : " likely"}`,
        left: this.#percent(bar.from),
        width: bar.activity === "handover" ? undefined : this.#percent(bar.to) - this.#percent(bar.from),
        text: ["work", "switching", "patrol", "guard"].includes(bar.activity) ? (bar.job ?? "") : "",
        title: Object.values(barText(bar, time)).join(" "),
      }));
  }
}
