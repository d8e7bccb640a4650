import { byId, h, quiet, renderList, setText } from "../../shared/dom.js";
import { HOUR_MS, zoneName } from "../../shared/time.js";
import { count, duration, joined, number } from "../../shared/words.js";
import { chanceText, outageStatus, searchText, toldText } from "../wording.js";
import { natural } from "./sorting.js";
import { TablePanel } from "./table-panel.js";

/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Selection} from "../selection.js" */
/** @import {Outage} from "../types.js" */
/** @import {Layout} from "./data-table.js" */
/** @import {Source} from "./table-panel.js" */

/** @param {LiveRecovery} recovery @returns {Layout<Outage> & Source<Outage>} */
const outageTable = (recovery) => ({
  label: "Outages",
  kind: "outage",
  hint: "Id, device or crew",
  empty: "No call, meter or trip points to damage that has not been found.",
  rows: () => [...recovery.outages.values()],
  searched: (outage) => [outage.id, outage.device, ...outage.crews],
  filters: {
    All: () => true,
    "With no patrol": (outage) => outage.crews.length === 0,
    "With a patrol": (outage) => outage.crews.length > 0,
    Tripped: (outage) => outage.tripped,
  },
  usualKey: (outage) => -outage.customers,
  classOf: () => "",
  columns: [
    { name: "id", label: () => "Outage", text: (outage) => outage.id, sortKey: (outage) => natural(outage.id) },
    {
      name: "device",
      label: () => "Device",
      text: (outage) => outage.device,
      sortKey: (outage) => natural(outage.device),
    },
    {
      name: "figure customers",
      label: () => "Customers",
      text: (outage) => number(outage.customers),
      sortKey: (outage) => outage.customers,
      isLargestFirst: true,
    },
    {
      name: "figure",
      label: () => "Chance",
      text: (outage) => (outage.tripped ? "Tripped" : chanceText(outage.chance)),
      sortKey: (outage) => outage.chance + Number(outage.tripped),
      isLargestFirst: true,
    },
    {
      name: "figure",
      label: () => "Reports",
      text: (outage) => number(outage.reports),
      sortKey: (outage) => outage.reports,
      isLargestFirst: true,
    },
    { name: "patrols", label: () => "Patrols", text: outageStatus, sortKey: (outage) => outage.crews.length },
    {
      name: "time",
      label: () => `Back by (${zoneName(recovery.now)})`,
      text: (outage) => toldText(outage, recovery.now),
      sortKey: (outage) => outage.tell_customers,
    },
    {
      name: "figure extra",
      label: () => "Out for",
      text: (outage) => duration((recovery.now - Date.parse(outage.since)) / HOUR_MS),
      sortKey: (outage) => Date.parse(outage.since),
    },
  ],
});

/** The probable outages, and below them how far the search has come and what it leaves out. */
export class OutagePanel {
  #search = h("p", { id: "patrol-progress" });
  #summary = h("summary", {});
  #meters = h("p", {});
  #unknown = h(
    "details",
    { id: "unknown-meters" },
    this.#summary,
    quiet("No load is known for these, so they count in no outage until the case has them."),
    this.#meters,
  );
  #notes = h("ul", { className: "quiet" });

  /** @param {HTMLElement} panel @param {LiveRecovery} recovery @param {Selection} selection */
  constructor(panel, recovery, selection) {
    this.recovery = recovery;
    /** @type {TablePanel<Outage>} */
    this.tablePanel = new TablePanel(panel, outageTable(recovery), selection);
    panel.append(h("div", { className: "footnotes" }, this.#search, this.#unknown, this.#notes));
  }

  draw() {
    const { view, status, outages } = this.recovery;
    byId("outages-tab").hidden = !view.predictions;
    if (!view.predictions || !status.hidden) return;

    const { unknown_meters: listed, approximated } = view.predictions;
    const unknown = status.hidden.unknown_meters;
    const rest = unknown > listed.length ? ` and ${number(unknown - listed.length)} more` : "";
    setText(byId("outage-count"), joined(number(outages.size), unknown > 0 && count(unknown, "unknown meter")));
    setText(this.#search, searchText(status.hidden));
    this.#unknown.hidden = unknown === 0;
    setText(this.#summary, `Reports from ${count(unknown, "unknown meter")}`);
    setText(this.#meters, listed.join(", ") + rest);
    renderList(this.#notes, approximated, (note) => h("li", {}, note));
    this.tablePanel.draw();
  }
}
