/** Drawn beyond each edge, so that a quick scroll shows no gap. */
const SPARE_ROWS = 6;

/**
 * A list of any length, of which only the rows in sight are drawn. While the pointer is over it no row moves: one that
 * has gone stays as a struck-out line, and new ones go to the end.
 * @template {{id: string}} Row
 */
export class LongList {
  /** As they are shown. @type {Row[]} */
  rows = [];
  /** @type {Set<string>} */
  gone = new Set();
  /** @type {Row[]} */
  #latest = [];
  #isHeld = false;

  /**
   * @param {HTMLElement} scroller
   * @param {HTMLElement} body It holds the rows.
   * @param {number} rowHeight In pixels.
   * @param {(rows: Row[], first: number) => void} drawRows
   */
  constructor(scroller, body, rowHeight, drawRows) {
    this.scroller = scroller;
    this.body = body;
    this.rowHeight = rowHeight;
    this.drawRows = drawRows;
    body.style.setProperty("--row", `${rowHeight}px`);
    scroller.addEventListener("scroll", () => this.draw(), { passive: true });
    scroller.onpointerenter = () => (this.#isHeld = true);
    scroller.onpointerleave = () => {
      this.#isHeld = false;
      this.set(this.#latest);
    };
    new ResizeObserver(() => this.draw()).observe(scroller);
  }

  /** Does a row stand elsewhere than it would without the pointer? */
  get isOutOfOrder() {
    return this.gone.size > 0 || this.rows.some((row, index) => row.id !== this.#latest[index].id);
  }

  /** @param {Row[]} rows @param {boolean} [isAsked] The user has sorted or filtered, and expects rows to move. */
  set(rows, isAsked) {
    this.#latest = rows;
    const shown = this.#isHeld && !isAsked ? this.rows : [];
    const unplaced = new Map(shown.length > 0 ? rows.map((row) => [row.id, row]) : []);
    this.gone = new Set(shown.filter((row) => !unplaced.has(row.id)).map((row) => row.id));
    const kept = shown.map((row) => unplaced.get(row.id) ?? row);
    shown.forEach((row) => unplaced.delete(row.id));
    this.rows = shown.length > 0 ? [...kept, ...unplaced.values()] : rows;
    if (isAsked) this.scroller.scrollTop = 0;
    this.draw();
  }

  /** @param {number} index */
  scrollTo(index) {
    const room = this.scroller.clientHeight - this.body.offsetTop - this.rowHeight;
    const top = index * this.rowHeight;
    this.scroller.scrollTop = Math.min(top, Math.max(this.scroller.scrollTop, top - room));
    this.draw();
  }

  draw() {
    this.body.style.height = `${this.rows.length * this.rowHeight}px`;
    const first = Math.max(0, Math.floor(this.scroller.scrollTop / this.rowHeight) - SPARE_ROWS);
    const inSight = Math.ceil(this.scroller.clientHeight / this.rowHeight) + 2 * SPARE_ROWS;
    const rows = this.rows.slice(first, first + inSight);
    this.body.style.paddingTop = `${rows.length > 0 ? first * this.rowHeight : 0}px`;
    this.drawRows(rows, first);
  }
}
