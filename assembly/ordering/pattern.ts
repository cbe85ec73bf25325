// Where the entries of a factor L lie. Its columns are grouped into nodes, each a run of columns with the same rows below it.
// A supernode of w columns is stored as a panel, row after row with w numbers in each: its own w rows, then those below.
// The short columns come first. Each is a node of its own, and its diagonal is not stored.
import { int } from '../basics/access';

/** No supernode has more columns. */
export const WIDEST = 64;

@unmanaged
export class Pattern {
  size: i32;
  nodes: i32;
  /** The short columns, and the pairs of rows in them. */
  short: i32;
  pairs: i32;
  /** The numbers in all panels, with room for a tile to read past the last. */
  stored: i32;
  /** size i32: column c of the factor is row order[c] of the matrix. */
  order: usize;
  /** nodes + 1 i32, into `rows`, which rise within a node. */
  rowStart: usize;
  rows: usize;
  /** One i32 an edge of the matrix: its position in the panels. */
  slot: usize;
  /** With supernodes, and otherwise 0: nodes + 1 i32 each, for its first column and its panel, and one i32 a column. */
  first: usize;
  panel: usize;
  nodeOf: usize;
  /** One i32 for each two rows i < j of each short column: the position of the entry in row j and column i. */
  targets: usize;
}

/** An entry of a map, where 0 stands for the identity. */
export function entryOr(map: usize, i: i32): i32 {
  return map ? int(map, i) : i;
}

/** The position of a node's first row. */
export function panelStart(p: Pattern, node: i32): i32 {
  return p.panel ? int(p.panel, node) : int(p.rowStart, node) - 1;
}

/** The position of `row`, which must be there, among the rising rows[from, to). It is quickest near the front. */
export function findRow(rows: usize, row: i32, from: i32, to: i32): i32 {
  let low = from;
  if (int(rows, low) === row) return low;
  let step = 1;
  while (low + step < to && int(rows, low + step) <= row) {
    low += step;
    step <<= 1;
  }
  for (step >>= 1; step > 0; step >>= 1) if (low + step < to && int(rows, low + step) <= row) low += step;
  return low;
}

/** The position of an entry below the diagonal. */
export function entryPosition(p: Pattern, row: i32, column: i32): i32 {
  const node = entryOr(p.nodeOf, column);
  const first = entryOr(p.first, node);
  const width = entryOr(p.first, node + 1) - first;
  const from = int(p.rowStart, node);
  const within = row - first < width ? row - first : width + findRow(p.rows, row, from, int(p.rowStart, node + 1)) - from;
  return panelStart(p, node) + within * width + column - first;
}
