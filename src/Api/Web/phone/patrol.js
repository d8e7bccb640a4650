/** A patrol: its stretch of line, the damage that the crew finds on it, and its end. */

import { ask } from "../shared/dialog.js";
import { bold, button, byId, fill, h, quiet, renderList, setText } from "../shared/dom.js";
import { count, few } from "../shared/words.js";
import { reportSpan } from "./damage.js";
import { patrolSketch } from "./patrol-sketch.js";

/** @import {Orders, Span} from "../shared/types.js" */
/** @import {Reporter} from "./page.js" */

/** Until the crew asks for all. More would push Patrol done far down the page. */
const MOST_LISTED = 6;

/** @param {Reporter} reporter @param {string} component */
export function confirmPatrolDone({ crew, orders, send }, component) {
  const damaged = (orders().patrol?.spans ?? []).filter((span) => span.is_damaged).map((span) => span.component);
  const found = damaged.length > 0 ? `Damage is reported at ${few(damaged)}.` : "No damage is reported on it.";
  const question = {
    title: `Have you seen the whole line from ${component}?`,
    body: [h("p", {}, bold(found)), quiet("Send any other damage first: the line may then be made live.")],
    verb: "Patrol done",
  };
  ask(question, () => send({ type: "patrol.completed", crew, component })).dataset.job = component;
}

/** The line to look over. A tap on a span reports its damage. */
export class PatrolCard {
  /** @type {Span[]} */
  #spans = [];
  /** @type {Reporter | null} */
  #reporter = null;
  /** @type {string | null} */
  #device = null;
  #sketched = "";
  #heading = h("h3", {});
  #sketch = h("div", {});
  #search = h("input", { type: "search", ariaLabel: "Find a span", placeholder: "Find a span by its name" });
  #list = h("div", { className: "big spans" });
  #none = quiet("");
  #showsAll = false;
  #showAll = button("", () => {
    this.#showsAll = true;
    this.#drawList();
  });

  constructor() {
    this.#search.oninput = () => this.#drawList();
  }

  /** @param {Orders} orders @param {Reporter | null} reporter Null for somebody who may only look. */
  draw({ component, patrol, accepted }, reporter) {
    const card = byId("patrol");
    card.hidden = !patrol;
    if (component !== this.#device) {
      this.#device = component;
      this.#search.value = "";
      this.#showsAll = false;
    }
    if (!patrol) {
      fill(card);
      return;
    }
    if (!card.firstChild) fill(card, this.#heading, this.#sketch, this.#search, this.#list, this.#none, this.#showAll);

    // What the crew does next comes first: its answer, and then the line.
    const before = byId(accepted ? "navigate" : "buttons");
    if (card.previousElementSibling !== before) before.after(card);
    this.#spans = patrol.spans;
    this.#reporter = reporter;
    setText(this.#heading, reporter ? "Damage? Tap its span" : "The line to patrol");
    this.#search.hidden = patrol.spans.length <= MOST_LISTED;
    this.#drawSketch();
    this.#drawList();
  }

  #drawSketch() {
    const sketched = JSON.stringify(this.#spans);
    if (sketched === this.#sketched) return;
    this.#sketched = sketched;
    fill(
      this.#sketch,
      patrolSketch(this.#spans, (span) => this.#report(span)),
    );
  }

  #drawList() {
    const typed = this.#search.value.trim().toLowerCase();
    const isTyped = (/** @type {Span} */ span) => span.component.toLowerCase() === typed;
    const matches = this.#spans
      .filter((span) => span.component.toLowerCase().includes(typed))
      .sort((one, other) => Number(isTyped(other)) - Number(isTyped(one)));
    const listed = this.#showsAll ? matches : matches.slice(0, MOST_LISTED);
    renderList(this.#list, listed, (span) => {
      const made = button(span.component, () => this.#report(span));
      made.append(" ", h("small", {}, span.is_damaged ? "⚠ damage reported" : span.kind));
      made.classList.toggle("damaged", span.is_damaged);
      made.disabled = !this.#reporter;
      return made;
    });
    setText(this.#none, matches.length === 0 && typed ? "No span of this patrol has that name." : "");
    setText(this.#showAll, listed.length < matches.length ? `Show all ${count(matches.length, "span")}` : "");
  }

  /** @param {Span} span */
  #report({ component, is_damaged: isDamaged }) {
    if (!this.#reporter) return;
    if (isDamaged) ask({ title: `${component} is reported already`, text: "Call dispatch if there is more to say." });
    else reportSpan(component, this.#reporter.orders(), this.#reporter.send);
  }
}
