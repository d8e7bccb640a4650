import { setAside, inputOf } from "../../shared/dialog.js";
import { unknownComponent } from "../../shared/switch-check.js";
import { textField } from "./fields.js";

/** @import {Field} from "../../shared/dialog.js" */
/** @import {Board} from "../board.js" */

/** The line that a ticket is at: typed, or taken from a click on the map. */
export class LineField {
  #picked;

  /** @param {Board} board @param {string} [line] What it begins with. */
  constructor({ recovery, map }, line = "") {
    this.recovery = recovery;
    this.#picked = line;
    const find = async (/** @type {HTMLDialogElement} */ dialog) => (await setAside(dialog, map.pick()))?.line ?? null;

    // Where the map has places, one click picks both the place and the line.
    const finder = map.canPick ? undefined : { label: "Pick on the map", find };
    const field = { ...textField("at", "At the line or component", line), hints: recovery.network.ids, finder };
    /** None without a network. @type {Field[]} */
    this.fields = recovery.network.ids.length > 0 ? [field] : [];
  }

  /**
   * A click beside every line empties the field, unless a person has typed in it.
   * @param {HTMLDialogElement} dialog @param {string} [line]
   */
  fill(dialog, line = "") {
    if (this.fields.length === 0) return;
    const input = inputOf(dialog, "at");
    if (line || input.value === this.#picked) input.value = line;
    this.#picked = line;
  }

  /** @param {string | undefined} answer */
  requireKnown(answer) {
    if (answer && !this.recovery.indexes.has(answer)) throw unknownComponent(answer);
  }
}
