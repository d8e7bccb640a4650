/** Drawn beyond each edge, so that a quick scroll shows no gap. */
const SPARE_ROWS = 6;

/**
 * A list of any length, of which only the rows in sight are drawn. Each row is as high as its text needs. While the
 * pointer is over the list no row moves: one that has gone stays as a struck-out line, and new ones go to the end.
 * @template {{id: string}} Row
 */
export class VirtualList {
  /** As they are shown. @type {Row[]} */
  rows = [];
  /** @type {Set<string>} */
  gone = new Set();
  /** @type {Row[]} */
  #latest = [];
  /** Of the rows that were higher than the least when they were last drawn. @type {Map<string, number>} */
  #heights = new Map();
  /** How far down the window the pointer is; null while it is elsewhere. @type {number | null} */
  #pointerY = null;

  /**
   * @param {HTMLElement} scroller
   * @param {HTMLElement} body It holds the rows.
   * @param {number} rowHeight The least, in pixels.
   * @param {(rows: Row[], first: number) => void} drawRows
   */
  constructor(scroller, body, rowHeight, drawRows) {
    this.scroller = scroller;
    this.body = body;
    this.rowHeight = rowHeight;
    this.drawRows = drawRows;
    body.style.setProperty("--row", `${rowHeight}px`);
    scroller.addEventListener("scroll", () => this.draw(), { passive: true });
    scroller.onpointerenter = scroller.onpointermove = (event) => (this.#pointerY = event.clientY);
    scroller.onpointerleave = () => {
      this.#pointerY = null;
      this.set(this.#latest);
    };
    new ResizeObserver(() => this.draw()).observe(scroller);
  }

  get #isHeld() {
    return this.#pointerY !== null;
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
    this.draw();
    if (isAsked) this.scrollTo(0);
  }

  /** @param {number} index */
  scrollTo(index) {
    // The rows around it have their true heights only once they are drawn.
    for (let pass = 0; pass < 2; pass++) {
      const top = this.#heightOf(0, index);
      const room = this.scroller.clientHeight - this.body.offsetTop - this.#heightOf(index, index + 1);
      this.scroller.scrollTop = Math.min(top, Math.max(this.scroller.scrollTop, Math.ceil(top - room)));
      this.draw();
    }
  }

  /** Where a row turns out higher or lower than it was, the list scrolls to keep the one that is looked at in place. */
  draw() {
    const { scroller, body } = this;
    const { scrollTop } = scroller;
    const top = this.#indexAt(scrollTop);
    const anchor = this.#pointerY === null ? top : this.#indexAt(this.#pointerY - body.getBoundingClientRect().top);
    const anchorTop = this.#heightOf(0, anchor);
    const first = Math.max(0, top - SPARE_ROWS);
    const rows = this.rows.slice(first, top + Math.ceil(scroller.clientHeight / this.rowHeight) + SPARE_ROWS);

    body.style.minHeight = `${this.#heightOf(0, this.rows.length)}px`;
    body.style.paddingTop = `${this.#heightOf(0, first)}px`;
    this.drawRows(rows, first);
    this.#measure(rows);

    const shift = this.#heightOf(0, anchor) - anchorTop;
    const room = scroller.clientHeight - body.offsetTop;
    const toStayScrolled = this.#isHeld && scrollTop + shift > 0 ? scrollTop + shift + room : 0;
    body.style.minHeight = `${Math.max(this.#heightOf(0, this.rows.length), toStayScrolled)}px`;
    if (shift !== 0) scroller.scrollTop = scrollTop + shift;
  }

  /** Under the pointer a row may grow, but does not shrink. @param {Row[]} rows Those that are drawn. */
  #measure(rows) {
    const elements = /** @type {HTMLElement[]} */ ([...this.body.children]);
    if (elements.length !== rows.length || this.scroller.clientHeight === 0) return;
    rows.forEach(({ id }, index) => {
      const kept = this.#isHeld && this.#heights.get(id);
      elements[index].style.minHeight = kept ? `${kept}px` : "";
    });
    rows.forEach(({ id }, index) => {
      const { height } = elements[index].getBoundingClientRect();
      if (height > this.rowHeight) this.#heights.set(id, height);
      else this.#heights.delete(id);
    });
  }

  /** @param {number} from @param {number} to The row after the last. */
  #heightOf(from, to) {
    let height = 0;
    for (let index = from; index < to; index++) height += this.#heights.get(this.rows[index]?.id) ?? this.rowHeight;
    return height;
  }

  /** The row at so many pixels from the top, or else the last. @param {number} y */
  #indexAt(y) {
    let index = 0;
    let bottom = this.#heightOf(0, 1);
    while (bottom <= y && index < this.rows.length - 1) {
      index++;
      bottom += this.#heightOf(index, index + 1);
    }
    return index;
  }
}
