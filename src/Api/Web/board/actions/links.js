/** Hands crews their links as QR codes, and withdraws them. */

import { post, routeOf } from "../../shared/api.js";
import { ask, showError } from "../../shared/dialog.js";
import { button, h, quiet } from "../../shared/dom.js";
import { fullTime } from "../../shared/time.js";
import { few, joined } from "../../shared/words.js";
import { print } from "../print/print.js";

/** @import {Board} from "../board.js" */
/** @import {Crew} from "../types.js" */

/** @typedef {{link: string, expires: string | null, qr: string[], warning: string | null}} Link */

const PIXELS_PER_SQUARE = 4;

/** More go straight to paper. */
const MOST_ON_SCREEN = 6;

/** @param {string[]} rows @param {string} label */
function qrCode(rows, label) {
  const side = rows.length * PIXELS_PER_SQUARE;
  const canvas = h("canvas", { className: "qr", width: side, height: side, role: "img", ariaLabel: label });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(PIXELS_PER_SQUARE, PIXELS_PER_SQUARE);
  pen.fillStyle = "#fff";
  pen.fillRect(0, 0, rows.length, rows.length);
  pen.fillStyle = "#000";
  rows.forEach((row, y) => [...row].forEach((square, x) => square === "1" && pen.fillRect(x, y, 1, 1)));
  return canvas;
}

/** @param {Crew} crew @param {Link} link */
const card = (crew, { qr, expires }) =>
  h(
    "div",
    { className: "link-card" },
    h("h3", {}, joined(`Crew ${crew.id}`, crew.name)),
    qr.length > 0 ? qrCode(qr, `QR code of the link for ${crew.id}`) : quiet("The link is too long for a code."),
    quiet(
      expires
        ? `Whoever scans it sees and reports this crew's work, until ${fullTime(expires)}.`
        : "Scan it with the phone.",
    ),
  );

/** @param {Board} board @param {Crew[]} crews */
export async function handLinks({ recovery }, crews) {
  /** @type {Link[]} */
  const links = [];
  const base = new URL(".", location.href);
  try {
    for (const crew of crews) {
      links.push(await post(`${routeOf(recovery.status.id)}/links`, { crew: crew.id, base, own_work: true }));
    }
  } catch (error) {
    showError(error);
    return;
  }
  const cards = () => crews.map((crew, index) => card(crew, links[index]));
  const copy = h("input", { readOnly: true, value: links[0].link, ariaLabel: "The link", name: "link" });
  copy.onfocus = () => copy.select();
  const body = [
    ...(crews.length <= MOST_ON_SCREEN ? cards() : []),
    h(
      "div",
      { className: "inline" },
      crews.length === 1 && copy,
      button("Print", () => print(cards())),
    ),
  ];
  ask({ title: `Link for ${few(crews.map((crew) => crew.id))}`, text: links[0].warning ?? "", body });
}

/** @param {Board} board @param {Crew[]} crews */
export function withdrawLinks({ recovery }, crews) {
  const names = few(crews.map((crew) => crew.id));
  const text = "Every link that it has been given stops working at once. You can then hand out a new one.";
  ask({ title: `Withdraw the link of ${names}?`, text, verb: "Withdraw" }, async () => {
    for (const crew of crews) await post("api/withdrawals", { recovery: recovery.status.id, crew: crew.id });
  });
}
