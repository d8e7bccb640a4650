import { byId, setText } from "../../shared/dom.js";
import { number } from "../../shared/words.js";
import { Tabs } from "../tabs.js";
import { crewTable } from "./crews.js";
import { jobTable } from "./jobs.js";
import { TablePanel } from "./table-panel.js";
import { TimelinePanel } from "./timeline.js";

/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Selection} from "../selection.js" */

/** The jobs, the crews and the timeline, of which one shows at a time. */
export class WorkLists {
  /** @param {LiveRecovery} recovery @param {Selection} selection */
  constructor(recovery, selection) {
    this.recovery = recovery;
    this.jobs = new TablePanel(byId("jobs"), jobTable(recovery), selection);
    this.crews = new TablePanel(byId("crews"), crewTable(recovery), selection);
    this.timeline = new TimelinePanel(byId("timeline"), recovery, selection);
    this.tabs = new Tabs(byId("work-tabs"), () => this.draw());
    selection.onChange((origin) => origin === this.current.table || this.#follow(selection));
  }

  get current() {
    return { crews: this.crews, timeline: this.timeline.tablePanel }[this.tabs.current] ?? this.jobs;
  }

  draw() {
    setText(byId("job-count"), number(this.recovery.jobs.size));
    setText(byId("crew-count"), number(this.recovery.crews.size));
    this.jobs.draw();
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
    const id = ids.find((each) => (kind === "crew" ? this.recovery.crews : this.recovery.jobs).has(each));
    if (id === undefined) return;
    if ((kind === "job") !== (this.current === this.jobs)) this.tabs.open(kind === "job" ? "jobs" : "crews");
    this.current.reveal(id);
  }
}
