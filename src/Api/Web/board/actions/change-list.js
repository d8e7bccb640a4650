import { UserError } from "../../shared/api.js";
import { answersOf, inputOf } from "../../shared/dialog.js";
import { bold, h, quiet, renderList } from "../../shared/dom.js";
import { number } from "../../shared/words.js";
import { authorText, changeText, endingText, valueText } from "./change-wording.js";

/** @import {Change} from "../../shared/types.js" */
/** @import {LiveRecovery} from "../live-recovery.js" */

const MOST_SHOWN = 8;

/** What joins two values of a field where both can hold. @type {Record<string, string | undefined>} */
const SEPARATORS = { hazard: " / ", note: " / ", skills: ", ", after: ", " };

/** After such a change the action is about something else, and cannot go on. @param {Change} change */
const isFinal = ({ subject, field }) =>
  subject === "jobs" ? ["open", "ending", "merged_into"].includes(field) : field === "listed";

/** @param {Change} change */
const keyOf = ({ subject, id, field }) => JSON.stringify([subject, id, field]);

/** @param {string} name @param {string} value @param {string} label */
const option = (name, value, label) => h("label", {}, h("input", { type: "radio", name, value }), label);

/** In a dialog: what others have changed since it was opened, and what the dispatcher chooses to do about it. */
export class ChangeList {
  element = h("div", { className: "changes", role: "alert" });
  /** Those that the dispatcher has seen and decided on, the latest last. @type {Change[]} */
  accepted = [];
  /** @type {Change[]} */
  #waiting = [];
  /** Those of a field that the form edits. @type {Change[]} */
  #edited = [];
  /** Those that give a field the value that the form has too. @type {Change[]} */
  #agreed = [];

  /** @param {LiveRecovery} recovery */
  constructor(recovery) {
    this.recovery = recovery;
  }

  get isFinal() {
    return this.#waiting.some(isFinal);
  }

  /** Have the others only made the very changes that the form would? */
  get isAgreed() {
    return this.#waiting.length > 0 && this.#waiting.every((change) => this.#agreed.includes(change));
  }

  /** @param {Change[]} changes @param {boolean} [isEditing] Do the dialog's fields have the names of the values? */
  show(changes, isEditing) {
    this.#waiting = changes;
    const inForm = changes.filter((change) => isEditing && !this.isFinal && this.#inputOf(change));
    this.#agreed = inForm.filter((change) => this.#answerOn(change) === valueText(change.field, change.now));
    this.#edited = inForm.filter((change) => !this.#agreed.includes(change));
    renderList(this.element, changes.length > 0 && !this.isAgreed ? [changes] : [], () => this.#draw());
  }

  /** Puts the choices into the form. Throws a UserError while one is still to be made. */
  accept() {
    if (this.isFinal) throw new UserError("Not sent, since this no longer applies. Go back.");
    const isDecided = this.#edited.every((change) => this.#choiceOn(change));
    if (!isDecided || this.element.querySelector("[type=checkbox]:not(:checked)")) {
      throw new UserError("Not sent. Read what has changed, and choose.");
    }
    this.#edited.forEach((change) => this.#fillIn(change));
    this.accepted.push(...this.#waiting);
    this.show([]);
  }

  /**
   * A row as it is after the accepted changes.
   * @template {{id: string}} T
   * @param {Change["subject"]} subject @param {T} row @returns {T}
   */
  newer(subject, row) {
    const own = this.accepted.filter((change) => change.subject === subject && (change.id ?? row.id) === row.id);
    return { ...row, ...Object.fromEntries(own.map(({ field, now }) => [field, now ?? undefined])) };
  }

  /** @param {Change} change */
  #inputOf({ field }) {
    const dialog = this.element.closest("dialog");
    return dialog && inputOf(dialog, field);
  }

  /** @param {Change} change */
  #answerOn({ field }) {
    const dialog = this.element.closest("dialog");
    return (dialog && answersOf(dialog)[field]) ?? "";
  }

  /** @param {Change} change */
  #choiceOn(change) {
    const chosen = [...this.element.querySelectorAll("input")].find(
      (each) => each.checked && each.name === keyOf(change),
    );
    return chosen?.value;
  }

  /** @param {Change} change */
  #fillIn(change) {
    const input = this.#inputOf(change);
    const theirs = valueText(change.field, change.now);
    const choice = this.#choiceOn(change);
    if (!input || choice === "mine") return;
    if (input.type === "checkbox") input.checked = !!change.now;
    else input.value = choice === "both" ? theirs + SEPARATORS[change.field] + input.value : theirs;
  }

  #draw() {
    const title = bold("Changed since you looked");
    if (this.isFinal) {
      const final = this.#waiting.filter(isFinal);
      const firsts = new Map(final.map((change) => [change.subject + change.id, change]));
      const sentences = [...firsts.values()].slice(0, MOST_SHOWN).map((change) => {
        const ofJob = final.filter(({ subject, id }) => subject === "jobs" && id === change.id);
        return this.#sentence(change, change.subject === "jobs" ? endingText(ofJob) : changeText(change));
      });
      return h("div", {}, title, ...sentences);
    }

    const others = this.#waiting.filter((change) => ![...this.#edited, ...this.#agreed].includes(change));
    return h(
      "div",
      {},
      title,
      ...this.#edited.map((change) => this.#choices(change)),
      ...others.slice(0, MOST_SHOWN).map((change) => this.#sentence(change, changeText(change))),
      others.length > MOST_SHOWN && quiet(`There are ${number(others.length - MOST_SHOWN)} more changes.`),
      others.length > 0 && h("label", {}, "Go on all the same", h("input", { type: "checkbox" })),
    );
  }

  /** @param {Change} change @param {string} text */
  #sentence(change, text) {
    const author = authorText(this.recovery, change);
    return h("div", {}, h("p", {}, text), !!author && quiet(author));
  }

  /** None is chosen beforehand, or a hasty Enter would overwrite. @param {Change} change */
  #choices(change) {
    const name = keyOf(change);
    const canJoin = SEPARATORS[change.field] && valueText(change.field, change.now) && this.#inputOf(change)?.value;
    const options = [
      !!canJoin && option(name, "both", "Keep both"),
      option(name, "theirs", "Keep theirs"),
      option(name, "mine", "Use mine"),
    ];
    const text = changeText(change);
    const group = h("div", { className: "options", role: "radiogroup", ariaLabel: text }, ...options);
    return h("div", {}, this.#sentence(change, text), group);
  }
}
