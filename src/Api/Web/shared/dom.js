/** Builds the pages. Text goes in as text nodes and nowhere as markup. */

/** @typedef {Node | string | false | null | undefined} Child */

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function h(tag, properties, ...children) {
  return fill(Object.assign(document.createElement(tag), properties), ...children);
}

/**
 * @template {HTMLElement} T
 * @param {T} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.filter((child) => typeof child === "string" || child instanceof Node));
  return element;
}

/**
 * @param {string} label
 * @param {() => unknown} onclick
 * @param {{about?: string, primary?: boolean}} [options] `about` tells a screen reader which of many such buttons this
 *   is.
 */
export const button = (label, onclick, { about, primary } = {}) =>
  h(
    "button",
    { type: "button", onclick, className: primary ? "primary" : "", ariaLabel: about ? `${label}: ${about}` : null },
    label,
  );

/** @param {string} label @param {boolean} [isBad] */
export const badge = (label, isBad) => h("span", { className: isBad ? "tag bad" : "tag" }, label);

/** @param {string} text */
export const quiet = (text) => h("p", { className: "quiet" }, text);

/** @param {string} text */
export const bold = (text) => h("strong", {}, text);

/** @param {string} name @param {Record<string, string | number>} attributes @param {string} [text] */
export function svgElement(name, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  Object.entries(attributes).forEach(([key, value]) => element.setAttribute(key, String(value)));
  element.textContent = text;
  return element;
}

/** Terms and their values. Those with no value are left out. @param {[string, Child][]} pairs */
export const termList = (pairs) =>
  h("dl", {}, ...pairs.flatMap(([term, value]) => (value ? [!!term && h("dt", {}, term), h("dd", {}, value)] : [])));

/**
 * A live region speaks whenever it is written to, so only a change is written. Empty text hides the element.
 * @param {HTMLElement} element @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
  element.hidden = !text;
}

/** @type {WeakMap<Element, Map<string, HTMLElement>>} */
const drawn = new WeakMap();

/** No list is out of date for longer because a button in it is held down. */
const LONGEST_PRESS_MS = 700;

/** A button that is replaced between press and release loses its click, so its list waits. @type {Element | null} */
let pressed = null;
let pressTimer = 0;

/** @type {Map<Element, () => void>} */
const waiting = new Map();

function endPress() {
  pressed = null;
  [...waiting.values()].forEach((redraw) => redraw());
}

/** @param {Event} event */
function beginPress({ target }) {
  pressed = target instanceof Element ? target.closest("button") : null;
  clearTimeout(pressTimer);
  pressTimer = setTimeout(endPress, LONGEST_PRESS_MS);
}

addEventListener("pointerdown", beginPress, { capture: true });
addEventListener("click", endPress, { capture: true });

/**
 * Shows a list, and leaves alone the rows that are the same: a live update takes neither the focus nor a click that has
 * begun.
 * @template T
 * @param {HTMLElement} list
 * @param {T[]} items Each holds all that its row shows.
 * @param {(item: T) => HTMLElement} draw
 */
export function renderList(list, items, draw) {
  if (list.contains(pressed)) {
    waiting.set(list, () => renderList(list, items, draw));
    return;
  }
  waiting.delete(list);
  const [before, now] = [drawn.get(list), /** @type {Map<string, HTMLElement>} */ (new Map())];
  const focused = list.contains(document.activeElement) ? document.activeElement : null;
  for (const item of items) {
    const key = JSON.stringify(item);
    now.set(key, before?.get(key) ?? draw(item));
  }
  const rows = new Set(now.values());
  [...list.children].filter((row) => !rows.has(/** @type {HTMLElement} */ (row))).forEach((row) => row.remove());
  [...rows].forEach(
    (row, index) => list.children[index] === row || list.insertBefore(row, list.children[index] ?? null),
  );
  drawn.set(list, now);
  if (focused && document.activeElement !== focused) {
    list.tabIndex = -1;
    const twin = [...list.querySelectorAll("button")].find(
      (other) => other.ariaLabel && other.ariaLabel === focused.ariaLabel,
    );
    (twin ?? list).focus({ preventScroll: true });
  }
}

const LOOK_FOR_FORMS_MS = 200;

/** One that has been put aside counts too. */
export const isFormOpen = () => !!document.querySelector("dialog.ask");

let reloadTimer = 0;

/** Loading the page anew would lose what is being typed. */
export function reloadOnceNoFormIsOpen() {
  clearTimeout(reloadTimer);
  if (isFormOpen()) reloadTimer = setTimeout(reloadOnceNoFormIsOpen, LOOK_FOR_FORMS_MS);
  else location.reload();
}

/**
 * Fills the page with one message: loading, empty, or what went wrong.
 * @param {string} heading @param {string} text @param {Child[]} actions
 */
export function notice(heading, text, ...actions) {
  fill(byId("notice"), h("h2", {}, heading), h("p", {}, text), h("div", { className: "buttons" }, ...actions)).hidden =
    false;
}
