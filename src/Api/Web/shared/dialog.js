import { explain, UserError, newId } from "./api.js";
import { button, h, quiet } from "./dom.js";

/** @import {Child} from "./dom.js" */

/**
 * @typedef {object} Field
 * @property {string} name
 * @property {string} label
 * @property {Input} [input]
 * @property {string[]} [choices] One must be chosen. With an empty one first, none is chosen beforehand.
 * @property {string[]} [hints] Any text will do.
 * @property {string[]} [shortcuts] A button for each, which fills it in.
 * @property {{label: string, find: (dialog: HTMLDialogElement) => Promise<string | null>}} [finder] Another way to
 *   fill it in.
 *
 * @typedef {object} Question
 * @property {string} title
 * @property {string} [text]
 * @property {Child[]} [body]
 * @property {string} [verb] Without one there is nothing to answer.
 * @property {Field[]} [fields]
 * @property {Child[]} [foot] What follows the fields.
 * @property {boolean} [isWide]
 * @property {boolean} [hasColumns] For a form that is too long for a small screen.
 *
 * @typedef {Record<string, string>} Answers Without the fields that were left empty.
 * @typedef {Partial<Pick<HTMLInputElement, "type" | "value" | "required" | "multiple" | "min" | "max" | "step" |
 *   "inputMode" | "placeholder" | "checked">>} Input
 */

const MOST_HINTS = 50;

/** A network has too many names to list them all. @param {HTMLInputElement} box @param {string[]} hints */
function hintsFor(box, hints) {
  const list = h("datalist", { id: `hints-${box.name}` });
  box.setAttribute("list", list.id);
  box.oninput = box.onfocus = () => {
    const typed = box.value.toLowerCase();
    const near = hints.filter((hint) => hint.toLowerCase().includes(typed)).slice(0, MOST_HINTS);
    list.replaceChildren(...near.map((value) => h("option", { value })));
  };
  return list;
}

/** @param {Field} field @param {HTMLDialogElement} dialog */
function control({ name, label, input, choices, hints, shortcuts, finder }, dialog) {
  if (choices) {
    const options = choices.map((value) => h("option", { value, selected: value === input?.value }, value));
    return h("label", {}, label, h("select", { name, required: true }, ...options));
  }
  const box = h("input", { name, autocomplete: "off", ...input });
  const buttons = [
    ...(shortcuts ?? []).map((value) => button(value, () => (box.value = value))),
    ...(finder ? [button(finder.label, async () => (box.value = (await finder.find(dialog)) ?? box.value))] : []),
  ];
  return h(
    "div",
    { className: "field" },
    h("label", {}, label, box, hints && hintsFor(box, hints)),
    buttons.length > 0 && h("div", { className: "buttons" }, ...buttons),
  );
}

/** @param {FormData} data @returns {Answers} */
const answersIn = (data) =>
  Object.fromEntries(
    [...data].flatMap(([name, value]) => (typeof value === "string" && value.trim() ? [[name, value.trim()]] : [])),
  );

/** As they stand. @param {HTMLDialogElement} dialog */
export const answersOf = (dialog) => answersIn(new FormData(dialog.querySelector("form") ?? undefined));

/**
 * Asks in a dialog, which stays open with the cause if the answer is refused.
 * @param {Question} question
 * @param {(answers: Answers, id: string, form: FormData) => unknown} [act] The id is the same each time that the dialog
 *   is answered, so sending again after a lost reply changes nothing twice.
 */
export function ask({ title, text, body = [], verb, fields = [], foot = [], isWide, hasColumns }, act) {
  const id = newId();
  const dialog = h("dialog", { className: isWide ? "ask wide" : "ask", ariaLabel: title });
  const error = h("p", { className: "error", role: "alert" });
  const submit = h("button", { className: "primary" }, verb ?? "Close");
  const back = !!verb && button("Back", () => dialog.close());
  const form = h(
    "form",
    { className: hasColumns ? "columns" : "" },
    h("h2", {}, title),
    !!text && quiet(text),
    ...body,
    ...fields.map((field) => control(field, dialog)),
    ...foot,
    error,
    h("div", { className: "buttons answers" }, submit, back),
  );
  form.onsubmit = async (event) => {
    event.preventDefault();
    const data = new FormData(form);
    submit.disabled = true;
    error.textContent = "";
    try {
      await act?.(answersIn(data), id, data);
      dialog.close();
    } catch (cause) {
      error.textContent = explain(cause);
      error.scrollIntoView({ block: "nearest" });
      if (!(cause instanceof UserError)) console.error(cause);
    }
    submit.disabled = false;
    error.scrollIntoView({ block: "nearest" });
  };
  dialog.onclose = () => dialog.open || dialog.dataset.isAside || dialog.remove();
  dialog.append(form);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** @type {WeakMap<HTMLDialogElement, () => void>} */
const redraws = new WeakMap();

/**
 * Keeps what a dialog says true for as long as it is open.
 * @param {HTMLDialogElement} dialog @param {() => void} redraw Called now, and whenever the page has news.
 */
export function keepCurrent(dialog, redraw) {
  redraws.set(dialog, redraw);
  redraw();
}

export const redrawDialogs = () => document.querySelectorAll("dialog").forEach((dialog) => redraws.get(dialog)?.());

/** Those in which somebody has typed stay. */
export function closeUntypedDialogs() {
  for (const dialog of document.querySelectorAll("dialog")) {
    if (dialog.classList.contains("ask") && Object.keys(answersOf(dialog)).length > 0) continue;
    dialog.close();
    if (dialog.classList.contains("ask")) dialog.remove();
  }
}

/** @param {HTMLDialogElement} dialog @param {string} name Of one of its fields. */
export const inputOf = (dialog, name) => /** @type {HTMLInputElement} */ (dialog.querySelector(`[name="${name}"]`));

/**
 * Puts a dialog aside, with its answers, while the page behind it is used.
 * @template T
 * @param {HTMLDialogElement} dialog @param {Promise<T>} use
 */
export async function setAside(dialog, use) {
  dialog.dataset.isAside = "true";
  dialog.close();
  const result = await use;
  dialog.showModal();
  delete dialog.dataset.isAside;
  return result;
}

/** @param {unknown} error */
export const showError = (error) => ask({ title: "That did not work", text: explain(error) });
