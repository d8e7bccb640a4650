import { byId, setText } from "../shared/dom.js";

const SHOWN_MS = 10_000;

let timer = 0;

/**
 * Answers a press that sends nothing and opens no dialog. The last action keeps its place beside Undo.
 * @param {string} text Empty to take the note away.
 */
export function showNote(text) {
  clearTimeout(timer);
  setText(byId("note"), text);
  if (text) timer = setTimeout(() => showNote(""), SHOWN_MS);
}
