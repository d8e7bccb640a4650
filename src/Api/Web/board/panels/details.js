import { explain, Refusal, request, routeOf, segmentOf, withQuery } from "../../shared/api.js";
import { button, byId, termList, fill, h, quiet, renderList } from "../../shared/dom.js";
import { fullTime } from "../../shared/time.js";
import { count, placeText } from "../../shared/words.js";
import { Refresher } from "../refresher.js";
import { callerDetails } from "./caller-details.js";
import { commandsFor } from "./commands.js";
import { crewDetails, crewsDetails } from "./crew-details.js";
import { jobDetails, jobsDetails } from "./job-details.js";
import { outageDetails, outagesDetails } from "./outage-details.js";
import { meantBy, searchResults } from "./search-results.js";

/** @import {Child} from "../../shared/dom.js" */
/** @import {Orders} from "../../shared/types.js" */
/** @import {Board} from "../board.js" */
/** @import {Callers, Command, Customer, Lookup, Timeline} from "../types.js" */
/** @import {Search} from "./search-results.js" */

/** @typedef {{job?: Lookup, customer?: Customer, orders?: Orders, day?: Timeline, failure?: string}} Loaded */

const REFRESH_MS = 1500;

const HINT =
  "Select a job or a crew in the list or on the map. To answer a caller, look up an address or a number above.";

/** All that is known of what is selected, and what can be done with it. */
export class Details {
  /** What only the service knows of it. @type {Loaded} */
  #loaded = {};
  /** @type {{title: string, content: Child[]} | null} */
  #results = null;
  #searches = 0;

  /** @param {Board} board */
  constructor(board) {
    this.board = board;
    this.route = routeOf(board.recovery.status.id);
    this.refresher = new Refresher(REFRESH_MS, () => this.#load());
    board.selection.onChange(() => {
      this.#loaded = {};
      this.#results = null;
      byId("details").scrollTop = 0;
      board.map.showOrders(null);
      this.draw(true);
    });
  }

  /** In groups. @returns {Command[][]} */
  commands() {
    return this.#results ? [] : commandsFor(this.board, this.#loaded);
  }

  goAcross() {
    const { selection, recovery } = this.board;
    const [id] = selection.ids;
    const { kind } = selection;
    const job = kind === "crew" && recovery.crews.get(id)?.component;
    const crew = kind === "outage" ? recovery.outages.get(id)?.crews[0] : recovery.jobs.get(id)?.crews[0]?.id;
    if (job) selection.set("job", [job]);
    else if (crew && (kind === "job" || kind === "outage")) selection.set("crew", [crew]);
  }

  /** A sure match is selected, and any others are listed. @param {string} q */
  async search(q) {
    const { selection, recovery } = this.board;

    // A slow answer for the last caller must not pass for the next one's.
    const asked = ++this.#searches;

    // The focus stays in the box: the next caller's address must not be taken for keys.
    byId("find").querySelector("input")?.select();
    const crew = [...recovery.crews.keys()].find((id) => id.toLowerCase() === q.toLowerCase());
    if (crew && !recovery.jobs.has(crew)) {
      selection.set("crew", [crew]);
      return;
    }
    if (recovery.outages.has(q.toLowerCase()) && !recovery.jobs.has(q)) {
      selection.set("outage", [q.toLowerCase()]);
      return;
    }
    try {
      /** @type {[Search, Callers | null]} */
      const [search, callers] = await Promise.all([
        request(withQuery(`${this.route}/search`, { q })),
        recovery.status.has_meters ? request(withQuery(`${this.route}/callers`, { q })) : null,
      ]);
      if (asked !== this.#searches) return;
      if (innerWidth <= 1000) byId("details").scrollIntoView();
      const meant = meantBy(search, callers);
      if (meant) {
        selection.set(meant.kind, [meant.id]);
        return;
      }
      this.#results = searchResults(selection, q, search, callers);
    } catch (error) {
      this.#results = { title: "That did not work", content: [quiet(explain(error))] };
    }
    this.draw();
  }

  /** @param {boolean} [isNew] */
  draw(isNew) {
    this.refresher.ask(`${this.#key} ${this.board.recovery.status.position}`, isNew);
    const { title, content } = this.#results ?? this.#describe();
    this.#drawHead(title);

    // Left alone while it says the same, it keeps its focus and any text that is being copied.
    const fresh = h("div", {}, ...content, !!this.#loaded.failure && quiet(this.#loaded.failure));
    if (isNew || fresh.textContent !== byId("details").textContent) fill(byId("details"), fresh);
  }

  get #key() {
    const { kind, ids } = this.board.selection;
    return ids.length === 1 ? `${kind} ${ids[0]}` : "";
  }

  /**
   * A button looks its command up when it is pressed, so that it acts on things as they are then.
   * @param {string} title
   */
  #drawHead(title) {
    const groups = this.commands().map((group) => group.map(({ label, key }) => ({ label, key })));
    renderList(byId("details-head"), [{ title }, ...groups.map((group, index) => ({ group, index }))], (part) => {
      if ("title" in part) return h("h2", {}, part.title);
      const buttons = part.group.map(({ label, key }) => {
        const present = () =>
          this.commands()
            .flat()
            .find((each) => each.label === label);
        const made = button(label, () => present()?.run());
        if (key) made.append(h("kbd", { ariaHidden: "true" }, key));
        made.ariaKeyShortcuts = key ?? null;
        return made;
      });
      const isRadio = part.index === 1;
      return h("div", { className: "buttons" }, isRadio && h("span", { className: "quiet" }, "By radio:"), ...buttons);
    });
  }

  /** @returns {{title: string, content: Child[]}} */
  #describe() {
    const { board } = this;
    const { kind, ids, place } = board.selection;
    const [id] = ids;
    if (kind === "place") return { title: `At ${placeText(place)}`, content: [] };
    if (ids.length === 0) return { title: "Details", content: [quiet(HINT)] };
    if (kind === "closure") {
      const road = board.recovery.view.closures[id]?.road;
      const content = [
        road &&
          termList([
            ["Since", fullTime(road.since)],
            ["Why", road.reason],
          ]),
      ];
      return { title: road ? "Closed road" : "The road is open", content };
    }
    if (kind === "caller") {
      return { title: this.#loaded.customer?.address ?? `Meter ${id}`, content: callerDetails(board, this.#loaded) };
    }
    if (kind === "outage") {
      return ids.length > 1
        ? { title: count(ids.length, kind), content: outagesDetails(board, ids) }
        : { title: id, content: outageDetails(board, id) };
    }
    if (ids.length > 1) {
      return { title: count(ids.length, kind), content: (kind === "job" ? jobsDetails : crewsDetails)(board, ids) };
    }
    return kind === "job"
      ? { title: id, content: jobDetails(board, id, this.#loaded.job) }
      : { title: `Crew ${id}`, content: crewDetails(board, id, this.#loaded.orders, this.#loaded.day) };
  }

  async #load() {
    const key = this.#key;
    const loaded = await this.#request().catch((error) => ({ ...this.#loaded, failure: explain(error), error }));
    if (key !== this.#key) return;
    this.#loaded = loaded;
    this.board.map.showOrders(loaded.orders ?? null);
    this.draw();
    if ("error" in loaded && !(loaded.error instanceof Refusal)) throw loaded.error;
  }

  /** @returns {Promise<Loaded>} */
  async #request() {
    const { kind, ids } = this.board.selection;
    const [id] = ids;
    if (ids.length !== 1 || kind === "closure" || kind === "outage") return {};
    if (kind === "job") return { job: await this.#lookUp(id) };
    if (kind === "caller") return this.#requestCaller(id);
    const [orders, day] = await Promise.all([
      request(`${this.route}/crews/${segmentOf(id)}`),
      request(withQuery(`${this.route}/timeline`, { crew: id })),
    ]);
    return { orders, day };
  }

  /** A customer with a ticket of their own waits for that. @param {string} meter @returns {Promise<Loaded>} */
  async #requestCaller(meter) {
    /** @type {Callers} */
    const callers = await request(withQuery(`${this.route}/callers`, { meter }));
    const [customer] = callers.hits;
    if (!customer) return { failure: "The case no longer has this meter." };
    return { customer, job: await this.#lookUp(customer.ticket ?? customer.component) };
  }

  /** @param {string} component @returns {Promise<Lookup>} */
  #lookUp(component) {
    return request(withQuery(`${this.route}/lookup`, { component }));
  }
}
