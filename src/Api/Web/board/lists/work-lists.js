import { byId, setText } from "../../shared/dom.js";
import { number } from "../../shared/words.js";
import { Tabs } from "../tabs.js";
import { crewTable } from "./crews.js";
import { jobTable } from "./jobs.js";
import { OutagePanel } from "./outages.js";
import { TablePanel } from "./table-panel.js";
import { TimelinePanel } from "./timeline.js";

/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Selection} from "../selection.js" */

/** The jobs, the probable outages, the crews and the timeline, of which one shows at a time. */
export class WorkLists {
  /** @param {LiveRecovery} recovery @param {Selection} selection */
  constructor(recovery, selection) {
    this.recovery = recovery;
    this.jobs = new TablePanel(byId("jobs"), jobTable(recovery), selection);
    this.outages = new OutagePanel(byId("outages"), recovery, selection);
    this.crews = new TablePanel(byId("crews"), crewTable(recovery), selection);
    this.timeline = new TimelinePanel(byId("timeline"), recovery, selection);
    this.tabs = new Tabs(byId("work-tabs"), () => this.draw());
    selection.onChange((origin) => origin === this.current.table || this.#follow(selection));
    if (recovery.view.predictions && recovery.jobs.size === 0) this.tabs.open("outages");
  }

  get current() {
    const others = { outages: this.outages.tablePanel, crews: this.crews, timeline: this.timeline.tablePanel };
    return others[/** @type {keyof others} */ (this.tabs.current)] ?? this.jobs;
  }

  draw() {
    setText(byId("job-count"), number(this.recovery.shownJobs().length));
    setText(byId("crew-count"), number(this.recovery.crews.size));
    if (!this.recovery.view.predictions && this.tabs.current === "outages") this.tabs.open("jobs");
    this.jobs.draw();
    this.outages.draw();
    this.crews.draw();
    this.timeline.draw();
  }

  /** @param {string} name */
  open(name) {
    this.tabs.open(name);
    this.current.table.element.focus();
  }

  /** @param {Selection} selection */
  #follow({ kind, ids }) {
    if (kind !== "job" && kind !== "crew" && kind !== "outage") return;
    const list = /** @type {const} */ (`${kind}s`);
    const id = ids.find((each) => this.recovery[list].has(each));
    if (id === undefined) return;
    if (kind !== this.current.source.kind) this.tabs.open(list);
    this.current.reveal(id);
  }
}
