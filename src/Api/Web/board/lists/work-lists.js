import { byId, say } from "../../shared/dom.js";
import { number } from "../../shared/words.js";
import { Tabs } from "../tabs.js";
import { crewTable } from "./crews.js";
import { jobTable } from "./jobs.js";
import { Sheet } from "./sheet.js";
import { TimelineSheet } from "./timeline.js";

/** @import {Desk} from "../desk.js" */
/** @import {Selection} from "../selection.js" */

/** The jobs, the crews and the timeline, of which one shows at a time. */
export class WorkLists {
  /** @param {Desk} desk @param {Selection} selection */
  constructor(desk, selection) {
    this.desk = desk;
    this.jobs = new Sheet(byId("jobs"), jobTable(desk), selection);
    this.crews = new Sheet(byId("crews"), crewTable(desk), selection);
    this.timeline = new TimelineSheet(byId("timeline"), desk, selection);
    this.tabs = new Tabs(byId("work-tabs"), () => this.draw());
    selection.onChange((origin) => origin === this.current.grid || this.#follow(selection));
  }

  get current() {
    return { crews: this.crews, timeline: this.timeline.sheet }[this.tabs.current] ?? this.jobs;
  }

  draw() {
    say(byId("job-count"), number(this.desk.jobs.size));
    say(byId("crew-count"), number(this.desk.crews.size));
    this.jobs.draw();
    this.crews.draw();
    this.timeline.draw();
  }

  /** @param {string} name */
  open(name) {
    this.tabs.open(name);
    this.current.grid.element.focus();
  }

  /** @param {Selection} selection */
  #follow({ kind, ids }) {
    const id = ids.find((each) => (kind === "crew" ? this.desk.crews : this.desk.jobs).has(each));
    if (id === undefined) return;
    if ((kind === "job") !== (this.current === this.jobs)) this.tabs.open(kind === "job" ? "jobs" : "crews");
    this.current.reveal(id);
  }
}
