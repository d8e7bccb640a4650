import { h, setText } from "../../shared/dom.js";
import { number } from "../../shared/words.js";
import { DataTable } from "./data-table.js";

/** @import {Selection} from "../selection.js" */
/** @import {Layout} from "./data-table.js" */

/**
 * @template Row
 * @typedef {object} Source
 * @property {() => Row[]} rows
 * @property {Record<string, (row: Row) => boolean>} filters By their names. The first lets all through.
 * @property {(row: Row) => (string | undefined)[]} searched
 * @property {string} hint What the search box says.
 * @property {string} empty What to say when there are no rows at all.
 */

/**
 * A table with its search box, its filter and its count.
 * @template {{id: string}} Row
 */
export class TablePanel {
  #counted = "";

  /** @param {HTMLElement} panel @param {Layout<Row> & Source<Row>} table @param {Selection} selection */
  constructor(panel, table, selection) {
    this.panel = panel;
    this.source = table;
    this.search = h("input", { type: "search", placeholder: table.hint, ariaLabel: `Search: ${table.label}` });
    const options = Object.keys(table.filters).map((name) => h("option", {}, name));
    this.filter = h("select", { ariaLabel: `Show: ${table.label}` }, ...options);
    this.count = h("span", { className: "quiet count" });
    this.empty = h("p", { className: "empty" });
    this.toolbar = h("div", { className: "toolbar" }, this.search, this.filter, this.count);
    /** @type {DataTable<Row>} */
    this.table = new DataTable(table, selection, () => this.#drawCount());
    panel.append(this.toolbar, this.table.element, this.empty);
    this.search.oninput = this.filter.onchange = () => this.draw(true);
    this.search.onkeydown = (event) => {
      if (event.key !== "Enter" && event.key !== "ArrowDown") return;
      event.preventDefault();
      this.table.element.focus();
      this.table.move(-Infinity);
    };
    selection.onChange(() => this.table.list.draw());
  }

  /** @param {boolean} [isAsked] */
  draw(isAsked) {
    if (this.panel.hidden) return;
    const all = this.source.rows();
    const rows = all.filter(this.#test());
    this.#counted = rows.length === all.length ? number(all.length) : `${number(rows.length)} of ${number(all.length)}`;
    this.table.set(rows, isAsked);
    const nothing = all.length === 0 ? this.source.empty : "Nothing matches.";
    setText(this.empty, this.table.list.rows.length === 0 ? nothing : "");
  }

  /** Clears a search or a filter that would hide the row. @param {string} id */
  reveal(id) {
    const row = this.source.rows().find((each) => each.id === id);
    if (row && !this.#test()(row)) {
      this.search.value = "";
      this.filter.selectedIndex = 0;
      this.draw(true);
    }
    this.table.reveal(id);
  }

  /** @returns {(row: Row) => boolean} */
  #test() {
    const passes = this.source.filters[this.filter.value];
    const words = this.search.value.toLowerCase().split(/\s+/).filter(Boolean);
    return (row) => {
      const text = words.length > 0 ? this.source.searched(row).join(" ").toLowerCase() : "";
      return passes(row) && words.every((word) => text.includes(word));
    };
  }

  #drawCount() {
    setText(this.count, this.#counted + (this.table.list.isOutOfOrder ? " · order held while you point" : ""));
  }
}
