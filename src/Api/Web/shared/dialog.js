import { explain, Refusal, signIn } from "./api.js";
import { button, h, notice, quiet } from "./dom.js";

/**
 * @typedef {object} Field
 * @property {string} name
 * @property {string} label
 * @property {Input} [input]
 * @property {string[]} [choices] One must be chosen.
 * @property {string[]} [hints] Any text will do.
 */

/** @typedef {Record<string, string>} Answers */
/**
 * @typedef {Partial<Pick<HTMLInputElement, "type" | "value" | "required" | "multiple" | "min" | "max" | "step" |
 *   "inputMode">>} Input
 */

const MOST_HINTS = 50;

/** @param {Field} field */
function control({ name, label, input, choices, hints }) {
  if (choices) {
    const select = h("select", { name, required: true });
    select.append(...choices.map((value) => new Option(value)));
    return h("label", {}, label, select);
  }
  const [box, list] = [h("input", { name, autocomplete: "off", ...input }), h("datalist", { id: `hints-${name}` })];
  if (hints) {
    // A network has too many names to list them all.
    box.setAttribute("list", list.id);
    box.oninput = box.onfocus = () => {
      const near = hints.filter((hint) => hint.toLowerCase().includes(box.value.toLowerCase())).slice(0, MOST_HINTS);
      list.replaceChildren(...near.map((value) => h("option", { value })));
    };
  }
  return h("label", {}, label, box, list);
}

/**
 * Asks in a dialog, which stays open with the cause if the answer is refused.
 * @param {{title: string, text?: string, verb: string, fields?: Field[]}} question
 * @param {(answers: Answers, form: FormData) => unknown} act
 */
export function ask({ title, text, verb, fields = [] }, act) {
  const error = h("p", { className: "error", role: "alert" });
  const submit = h("button", { className: "primary" }, verb);
  const buttons = h(
    "div",
    { className: "buttons" },
    submit,
    button("Cancel", () => dialog.close()),
  );
  const form = h("form", {}, h("h2", {}, title), !!text && quiet(text), ...fields.map(control), error, buttons);
  /** @type {HTMLDialogElement} */
  const dialog = h("dialog", { ariaLabel: title, onclose: () => dialog.remove() }, form);
  form.onsubmit = async (event) => {
    event.preventDefault();
    const data = new FormData(form);
    submit.disabled = true;
    try {
      await act(
        Object.fromEntries(
          [...data].flatMap(([name, value]) => (typeof value === "string" && value ? [[name, value]] : [])),
        ),
        data,
      );
      dialog.close();
    } catch (cause) {
      error.textContent = explain(cause);
    }
    submit.disabled = false;
  };
  document.body.append(dialog);
  dialog.showModal();
}

export const signInButton = () =>
  button(
    "Sign in",
    () => {
      const fields = [
        { name: "token", label: "Token, or the link that you were sent", input: { type: "password", required: true } },
      ];
      ask({ title: "Sign in", verb: "Use this token", fields }, ({ token }) => signIn(token));
    },
    { primary: true },
  );

/** @param {unknown} error */
export const needsToken = (error) => error instanceof Refusal && (error.status === 401 || error.status === 403);

/** @param {unknown} error */
export function showFailure(error) {
  const again = button("Try again", () => location.reload(), { primary: true });
  if (needsToken(error))
    notice("Sign in", "This service asks for a valid token. Your dispatch office has one for you.", signInButton());
  else notice(error instanceof Refusal ? "That did not work" : "No connection", explain(error), again);
}
