import { redrawDialogs } from "../shared/dialog.js";
import { byId } from "../shared/dom.js";
import { ActionRunner } from "./actions/action-runner.js";
import { listenToKeys } from "./keys.js";
import { WorkLists } from "./lists/work-lists.js";
import { StormMap } from "./map/map.js";
import { AlertList } from "./panels/alerts.js";
import { OutageCurve } from "./panels/curve.js";
import { Details } from "./panels/details.js";
import { DrillControls } from "./panels/drill.js";
import { drawEvents } from "./panels/events.js";
import { drawFigures } from "./panels/figures.js";
import { offerNetworks } from "./panels/network-choice.js";
import { drawSetTimes } from "./panels/set-times.js";
import { drawSwitching } from "./panels/switching.js";
import { drawTools } from "./panels/tools.js";
import { Selection } from "./selection.js";
import { Tabs } from "./tabs.js";

/** @import {Features} from "../shared/types.js" */
/** @import {LiveRecovery} from "./live-recovery.js" */

/** Ages and times to go change while nothing is reported. */
const REDRAW_MS = 15_000;

/** The parts of the screen, and what they share. */
export class Board {
  selection = new Selection();

  /** @param {LiveRecovery} recovery @param {Features} features @param {boolean} isDispatcher */
  constructor(recovery, features, isDispatcher) {
    this.recovery = recovery;
    this.features = features;
    this.isDispatcher = isDispatcher;
    this.actions = new ActionRunner(recovery, () => this.alerts.draw());
    /** @type {WorkLists} */
    this.lists = new WorkLists(recovery, this.selection);
    /** @type {StormMap} */
    this.map = new StormMap(recovery, this.selection, features.tiles);
    /** @type {AlertList} */
    this.alerts = new AlertList(this);
    /** @type {Details} */
    this.details = new Details(this);
    this.drill = features.is_drill && isDispatcher ? new DrillControls() : null;
    this.curve = new OutageCurve(recovery);
    this.side = new Tabs(byId("side-tabs"), () => this.#drawSide());
    if (recovery.view.switching) this.side.open("switching");
    offerNetworks(this);
    drawTools(this);
    listenToKeys(this);
    setInterval(() => this.draw(), REDRAW_MS);
  }

  get mayAct() {
    return this.isDispatcher && !this.recovery.status.closed;
  }

  draw() {
    document.body.classList.toggle("has-hidden", !!this.recovery.view.predictions);
    drawFigures(this.recovery);
    this.lists.draw();
    this.alerts.draw();
    this.details.draw();
    this.map.update();
    this.#drawSide();
    redrawDialogs();
  }

  #drawSide() {
    drawSwitching(this);
    drawSetTimes(this);
    drawEvents(this);
    this.curve.draw();
  }
}
