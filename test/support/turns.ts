// Turning and mirroring, done on arrays of rows.

export const mirrorRows = rows => rows.map(row => row.toReversed());
export const turnRows = rows => rows[0].map((_, x) => rows.map(row => row[x]).toReversed());

/** Rows of `{ x, y }`. */
export function pointRows(width, height) {
  return Array.from({ length: height }, (_, y) => Array.from({ length: width }, (_, x) => ({ x, y })));
}
