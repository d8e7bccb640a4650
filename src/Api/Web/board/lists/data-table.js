import { button, h, renderList } from "../../shared/dom.js";
import { VirtualList } from "./virtual-list.js";
import { sorted } from "./sorting.js";

/** @import {Kind, Selection} from "../selection.js" */
/** @import {SortKey} from "./sorting.js" */

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} name Its class, by which the style sheet sizes it.
 * @property {() => string} label
 * @property {(row: Row) => string} text
 * @property {(row: Row) => SortKey} [sortKey]
 * @property {boolean} [isLargestFirst]
 * @property {(text: string) => Node[]} [draw] For a cell that is more than its text.
 */

/**
 * @template Row
 * @typedef {object} Layout
 * @property {string} label
 * @property {Kind} kind
 * @property {Column<Row>[]} columns
 * @property {(row: Row) => SortKey} usualKey The order until a heading is clicked.
 * @property {(row: Row) => string} classOf
 */

const ROW_HEIGHT = 24;

/** Lines count from 1, which is the headings. */
const FIRST_LINE = 2;

/**
 * A dense table that is sorted by its headings. Rows are selected as in a file manager.
 * @template {{id: string}} Row
 */
export class DataTable {
  /** @type {Row[]} */
  #rows = [];
  /** @type {{column: Column<Row>, direction: number} | null} */
  #sort = null;
  /** The row that the keys move from, and the other end of a range. */
  #cursor = "";
  #anchor = "";

  /** @param {Layout<Row>} layout @param {Selection} selection @param {() => void} onDrawn */
  constructor(layout, selection, onDrawn) {
    this.layout = layout;
    this.selection = selection;
    this.headings = h("div", { role: "row", className: "row headings", ariaRowIndex: "1" });
    this.body = h("div", { role: "rowgroup", className: "body" });
    this.element = h(
      "div",
      { role: "grid", className: "grid", tabIndex: 0, ariaLabel: layout.label, ariaMultiSelectable: "true" },
      this.headings,
      this.body,
    );
    /** @type {VirtualList<Row>} */
    this.list = new VirtualList(this.element, this.body, ROW_HEIGHT, (rows, first) => {
      this.#drawRows(rows, first);
      onDrawn();
    });
    this.body.onmousedown = (event) => this.#click(event);
    this.element.onkeydown = (event) => this.#press(event);
  }

  /** @param {Row[]} rows @param {boolean} [isAsked] See {@link VirtualList.set}. */
  set(rows, isAsked) {
    this.#rows = rows;
    const longestId = rows.reduce((most, row) => Math.max(most, this.layout.columns[0].text(row).length), 0);
    this.element.style.setProperty("--id-length", String(longestId));
    this.#drawHeadings();
    this.list.set(sorted(rows, this.#sort?.column.sortKey ?? this.layout.usualKey, this.#sort?.direction), isAsked);
  }

  /** @param {string} id */
  reveal(id) {
    const index = this.list.rows.findIndex((row) => row.id === id);
    this.#cursor = id;
    this.#anchor = id;
    if (index >= 0) this.list.scrollTo(index);
  }

  /** Selects the row so many below the last one. @param {number} step @param {boolean} [extend] */
  move(step, extend) {
    const { rows } = this.list;
    const from = rows.findIndex((row) => row.id === this.#cursor);
    const to = Math.max(0, Math.min(rows.length - 1, from < 0 && step === 1 ? 0 : from + step));
    if (rows.length === 0) return;
    this.#pick(to, extend);
    this.list.scrollTo(to);
  }

  /** @param {MouseEvent} event */
  #click(event) {
    const line = /** @type {Element} */ (event.target).closest(".row")?.ariaRowIndex;
    const index = Number(line) - FIRST_LINE;
    const row = this.list.rows[index];
    if (!row || event.button !== 0) return;
    if (event.ctrlKey || event.metaKey) {
      this.#cursor = row.id;
      this.#anchor = row.id;
      this.selection.toggle(this.layout.kind, [row.id], this);
    } else {
      this.#pick(index, event.shiftKey);
    }
  }

  /** @param {number} index @param {boolean} [extend] */
  #pick(index, extend) {
    const { rows } = this.list;
    const anchored = extend ? rows.findIndex((row) => row.id === this.#anchor) : -1;
    const from = anchored < 0 ? index : anchored;
    this.#cursor = rows[index].id;
    this.#anchor = rows[from].id;
    const ids = rows.slice(Math.min(from, index), Math.max(from, index) + 1).map((row) => row.id);
    this.selection.set(this.layout.kind, ids.length > 1 ? this.#present(ids) : ids, this);
  }

  /** @param {string[]} ids */
  #present(ids) {
    return ids.filter((id) => !this.list.gone.has(id));
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    const page = Math.floor(this.element.clientHeight / ROW_HEIGHT) - 1;
    const all = this.list.rows.length + 1;
    /** @type {Record<string, number | undefined>} */
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: all, Home: -all };
    const step = steps[event.key];
    if (step) {
      this.move(step, event.shiftKey);
    } else if (event.key === "a" && (event.ctrlKey || event.metaKey)) {
      this.selection.set(this.layout.kind, this.#present(this.list.rows.map((row) => row.id)), this);
    } else {
      return;
    }
    event.preventDefault();
  }

  /** A second click turns the order round, and a third brings back the usual one. @param {Column<Row>} column */
  #sortBy(column) {
    const first = column.isLargestFirst ? -1 : 1;
    const present = this.#sort?.column === column ? this.#sort.direction : 0;
    this.#sort = present === -first ? null : { column, direction: present === 0 ? first : -first };
    this.set(this.#rows, true);
  }

  #drawHeadings() {
    const headings = this.layout.columns.map((column, index) => ({
      index,
      label: column.label(),
      direction: this.#sort?.column === column ? this.#sort.direction : 0,
    }));
    renderList(this.headings, headings, ({ index, label, direction }) => {
      const column = this.layout.columns[index];
      const ariaSort = ["descending", null, "ascending"][direction + 1];
      const content = column.sortKey
        ? [button(label, () => this.#sortBy(column), { about: "sort" })]
        : (column.draw?.(label) ?? [label]);
      return h("div", { role: "columnheader", className: column.name, ariaSort }, ...content);
    });
  }

  /** @param {Row[]} rows @param {number} first */
  #drawRows(rows, first) {
    const { columns, kind, classOf, label } = this.layout;
    const picked = this.selection.of(kind);
    const models = rows.map((row, index) => ({
      line: first + index + FIRST_LINE,
      isPicked: picked.has(row.id),
      isCursor: row.id === this.#cursor,
      className: `row ${this.list.gone.has(row.id) ? "gone" : classOf(row)}`,
      texts: columns.map((column) => column.text(row)),
    }));
    const cursorId = `${label}-cursor`;
    renderList(this.body, models, ({ line, isPicked, isCursor, className, texts }) => {
      const cells = columns.map(({ name, draw }, index) =>
        draw
          ? h("div", { role: "gridcell", className: name }, ...draw(texts[index]))
          : h("div", { role: "gridcell", className: name, title: texts[index] }, texts[index]),
      );
      const states = { ariaRowIndex: String(line), ariaSelected: String(isPicked) };
      return h("div", { role: "row", className, ...states, ...(isCursor && { id: cursorId }) }, ...cells);
    });
    this.element.ariaRowCount = String(this.list.rows.length + 1);
    if (models.some((model) => model.isCursor)) this.element.setAttribute("aria-activedescendant", cursorId);
    else this.element.removeAttribute("aria-activedescendant");
  }
}
