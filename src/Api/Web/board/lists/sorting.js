/** @typedef {string | number | undefined} SortKey Rows with none go last, in either direction. */

/** @type {Map<string, string>} */
const naturalKeys = new Map();

/** Puts C2 before C10. A collator would too, but is ten times as slow for thousands of rows. @param {string} id */
export function natural(id) {
  const key = naturalKeys.get(id) ?? id.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(12, "0"));
  naturalKeys.set(id, key);
  return key;
}

/** @param {SortKey} one @param {SortKey} other @param {number} direction */
function compare(one, other, direction) {
  if (one === other) return 0;
  if (one === undefined || other === undefined) return one === undefined ? 1 : -1;
  return one < other ? -direction : direction;
}

/**
 * Ties go by id.
 * @template {{id: string}} Row
 * @param {Row[]} rows @param {(row: Row) => SortKey} keyOf @param {number} [direction] 1 or -1.
 */
export const sorted = (rows, keyOf, direction = 1) =>
  rows
    .map((row) => ({ row, key: keyOf(row), id: natural(row.id) }))
    .sort((one, other) => compare(one.key, other.key, direction) || compare(one.id, other.id, 1))
    .map(({ row }) => row);
