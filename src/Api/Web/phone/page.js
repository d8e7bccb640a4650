import { Refusal, routeOf, SIGNED_OUT, withQuery } from "../shared/api.js";
import { timeOfTap } from "../shared/clock.js";
import { closeUntypedDialogs, redrawDialogs } from "../shared/dialog.js";
import { byId, fill, notice, reloadOnceNoFormIsOpen, setText } from "../shared/dom.js";
import { needsToken, showFailure, showSignIn, signInButton } from "../shared/sign-in.js";
import { EventStream } from "../shared/stream.js";
import { useZone } from "../shared/time.js";
import { count, joined } from "../shared/words.js";
import { drawButtons } from "./buttons.js";
import { ChangeNotice, newsOf, seenOf } from "./change.js";
import { drawLineWarnings, lineWarningOf } from "./clearance.js";
import { drawTags } from "./devices.js";
import { ordersAfter } from "./expected.js";
import { drawOutbox } from "./outbox-list.js";
import { drawOrders } from "./orders.js";
import { isHeld, isUnsent, Outbox } from "./outbox.js";
import { PatrolCard } from "./patrol.js";
import { PushButton } from "./push.js";
import { lightButton } from "./settings.js";
import { recall, remember } from "./storage.js";
import { WaySketch } from "./way.js";

/** @import {FieldEvent, Orders} from "../shared/types.js" */
/** @import {Seen} from "./change.js" */

/**
 * @typedef {object} Memory
 * @property {Orders | null} orders
 * @property {Seen | null} seen
 * @property {string} [seenWarning] The warning about the line that the crew has answered, while it lasts.
 * @property {number} aheadMs
 * @property {string} [eventTime]
 * @property {string} [lastTap]
 *
 * @typedef {object} Reporter What a form needs to make a report.
 * @property {string} recovery
 * @property {string} crew
 * @property {() => Orders} orders As they are at the time of asking.
 * @property {() => string | undefined} now By the service's clock. None where event time has not begun.
 * @property {(event: FieldEvent) => void} send
 */

const CONNECTION_TEXTS = { connecting: "Connecting…", live: "● Live", lost: "✕ No signal", expired: "✕ Signed out" };

/** One crew's page: its orders as the service last gave them, and its own reports on top. */
export class CrewPage {
  /** @type {keyof CONNECTION_TEXTS} */
  #connection = "connecting";
  #notice = new ChangeNotice();
  #patrol = new PatrolCard();
  #trouble = "";
  #isSignedOut = false;

  /** @param {string} recovery @param {string} crew @param {boolean} mayReport */
  constructor(recovery, crew, mayReport) {
    this.recovery = recovery;
    this.crew = crew;
    this.mayReport = mayReport;
    this.key = `crew ${JSON.stringify([recovery, crew])}`;
    /** @type {Memory} */
    this.memory = recall(this.key) ?? { orders: null, seen: null, aheadMs: 0 };
    this.outbox = new Outbox(recovery, crew, (sent) => (sent ? this.#noteSent(sent) : this.#draw()));
    this.way = new WaySketch(recovery);
    this.stream = new EventStream(
      withQuery(`${routeOf(recovery)}/stream`, { view: "crew", crew }),
      (name, data) => this.#hear(name, data),
      (error) => this.#lose(error),
    );
    this.push = mayReport ? new PushButton(recovery, crew) : null;
    byId("settings").append(lightButton());
    addEventListener(SIGNED_OUT, () => this.#signOut(), { once: true });
    this.#draw();
  }

  /** From here on the page draws and stores nothing, until the service takes its token again. */
  #signOut() {
    this.#isSignedOut = true;
    this.memory = { orders: null, seen: null, aheadMs: 0 };
    this.#notice.draw(null, () => {});
    closeUntypedDialogs();
    this.#connection = "expired";
    this.#drawHeader();
    showSignIn();
    this.stream.restart();
  }

  /** @param {FieldEvent} event */
  #send(event) {
    this.outbox.add({ ...event, time: this.#tap() });
  }

  #tap() {
    this.memory.lastTap = timeOfTap(this.memory, this.memory.orders?.clock ?? "wall");
    return this.memory.lastTap;
  }

  /**
   * What it did to the orders is a guess until the service says, and it may have done nothing.
   * @param {FieldEvent} event
   */
  #noteSent(event) {
    const { memory } = this;
    if (memory.orders) {
      const isOwnEnd = memory.seen?.component === memory.orders.component;
      memory.orders = ordersAfter(memory.orders, event);
      if (isOwnEnd && memory.orders.component === null) memory.seen = seenOf(memory.orders);
    }
    this.stream.restart();
    this.#draw();
  }

  /** @param {string} name @param {string} data */
  #hear(name, data) {
    if (this.#isSignedOut) return reloadOnceNoFormIsOpen();
    const { memory } = this;
    if (name === "now") memory.aheadMs = Date.parse(JSON.parse(data)) - Date.now();
    if (name === "event_time") memory.eventTime = JSON.parse(data);
    if (name !== "crew") return remember(this.key, memory);

    /** @type {Orders | null} */
    const orders = JSON.parse(data);

    // The service may tell of a report before it answers it. A job that the crew gave up was not taken back.
    const hasGivenUp = memory.orders?.component && this.#expected(memory.orders).component === null;
    if (orders?.component === null && hasGivenUp) memory.seen = seenOf(orders);
    memory.orders = orders;
    if (this.#connection !== "live") void this.push?.refresh();
    this.#connection = "live";
    if (!orders)
      notice(
        "Not on the list yet",
        `The office has no crew named ${this.crew}. This page changes as soon as it is added.`,
      );
    this.#draw();
    void this.outbox.send();
  }

  /** @param {unknown} error */
  #lose(error) {
    if (this.#isSignedOut) return;
    this.#connection = needsToken(error) ? "expired" : "lost";
    if (!this.memory.orders || (error instanceof Refusal && error.status === 404)) showFailure(error);
    this.#draw();
  }

  /** @param {Orders} orders */
  #expected(orders) {
    return this.outbox
      .all()
      .filter(isUnsent)
      .reduce((known, queued) => ordersAfter(known, queued.event), orders);
  }

  #drawHeader() {
    setText(byId("name"), joined(`Crew ${this.crew}`, this.memory.orders?.name));
    setText(byId("link"), CONNECTION_TEXTS[this.#connection]);
    byId("link").classList.toggle("bad", this.#connection === "lost" || this.#connection === "expired");
  }

  #draw() {
    const { memory } = this;
    const given = memory.orders;
    this.#drawHeader();
    byId("orders").hidden = !given;
    if (!given) return;

    useZone(given.time_zone);
    const orders = this.#expected(given);
    const reporter = this.mayReport ? this.#reporter(given) : null;
    byId("notice").hidden = true;
    this.#drawTrouble();
    drawLineWarnings(orders, reporter);
    drawOrders(orders);
    drawTags(orders, reporter);
    this.#patrol.draw(orders, reporter);
    if (reporter) drawButtons(orders, reporter);
    redrawDialogs();
    this.way.draw(orders);
    drawOutbox(this.outbox, this.#connection === "live", (queued) => this.outbox.sendAgain(queued, this.#tap()));
    this.#drawNotice(given);
    remember(this.key, memory);
  }

  /** @param {Orders} given @returns {Reporter} */
  #reporter(given) {
    return {
      recovery: this.recovery,
      crew: this.crew,
      orders: () => this.#expected(this.memory.orders ?? given),
      now: () => timeOfTap(this.memory, given.clock),
      send: (event) => this.#send(event),
    };
  }

  /**
   * A warning about the line comes first. While the line may be live, no job takes the screen.
   * @param {Orders} given
   */
  #drawNotice(given) {
    const { memory } = this;
    const warning = lineWarningOf(given);
    const key = warning ? `${warning.headline} ${warning.component}` : undefined;
    if (!warning) memory.seenWarning = undefined;
    if (warning && key !== memory.seenWarning) {
      this.#notice.draw({ ...warning, lines: [warning.text] }, () => {
        memory.seenWarning = key;
        this.#draw();
        scrollTo(0, 0);
      });
    } else {
      this.#notice.draw(warning?.isDanger ? null : newsOf(memory.seen, given), () => {
        memory.seen = seenOf(memory.orders ?? given);
        this.#draw();
      });
    }
    const headline = warning?.headline ?? newsOf(memory.seen, given)?.headline;
    document.title = headline ? `⚠ ${headline}` : `${this.crew} · Recovery`;
  }

  #drawTrouble() {
    const unsent = this.outbox.all().filter((queued) => isUnsent(queued) && !isHeld(queued)).length;
    const waiting = unsent > 0 ? `${count(unsent, "report")} will be sent` : "Reports are kept here and sent";
    const troubles = {
      connecting: "",
      live: "",
      lost: `No signal, so your orders may have changed. ${waiting} when it is back.`,
      expired: "Your link does not open this crew's orders. Ask dispatch for a new one. ",
    };
    if (troubles[this.#connection] === this.#trouble) return;
    this.#trouble = troubles[this.#connection];
    fill(byId("trouble"), this.#trouble, this.#connection === "expired" && signInButton()).hidden = !this.#trouble;
  }
}
