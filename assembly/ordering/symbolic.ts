// The pattern of the core's factor.
import { accumulateInts, addInt, fillInts, int, setInt, setReal } from '../basics/access';

/** The graph of a symmetric matrix, and what is known of its factor. Arrays hold `size` i32, unless they say otherwise. */
@unmanaged
export class Symbolic {
  /** The rows are base … base + size − 1. */
  size: i32;
  base: i32;
  /** 2·edgeCount i32, repeats allowed. */
  edges: usize;
  edgeCount: i32;
  /** Column c of the factor is row base + order[c], and `columnOf` is the inverse. */
  order: usize;
  columnOf: usize;
  /** For each column, the earlier ones that it meets in the matrix: size + 1 i32, and edgeCount i32. */
  start: usize;
  earlier: usize;
  /** The elimination tree, with −1 at roots. */
  parent: usize;
  /** size + 1 i32. */
  columnStart: usize;
  /** 2 f64: the factor's entries, and the multiplications that it takes. */
  cost: usize;
  spare: usize;
}

/** Writes `columnOf`, `start` and `earlier`. */
export function listEarlier(s: Symbolic): void {
  const n = s.size;
  const base = s.base;
  const edges = s.edges;
  const edgeCount = s.edgeCount;
  const order = s.order;
  const columnOf = s.columnOf;
  const start = s.start;
  const earlier = s.earlier;
  for (let column = 0; column < n; column++) setInt(columnOf, int(order, column), column);
  fillInts(start, n, 0);
  for (let e = 0; e < edgeCount; e++) {
    addInt(start, max(int(columnOf, int(edges, 2 * e) - base), int(columnOf, int(edges, 2 * e + 1) - base)), 1);
  }
  accumulateInts(start, n);
  for (let e = 0; e < edgeCount; e++) {
    const a = int(columnOf, int(edges, 2 * e) - base);
    const b = int(columnOf, int(edges, 2 * e + 1) - base);
    setInt(earlier, addInt(start, max(a, b), -1) - 1, min(a, b));
  }
}

/** Writes `parent`. */
export function eliminationTree(s: Symbolic): void {
  const n = s.size;
  const start = s.start;
  const earlier = s.earlier;
  const parent = s.parent;
  const shortcut = s.spare;
  fillInts(parent, n, 0xff);
  fillInts(shortcut, n, 0xff);
  for (let column = 0; column < n; column++) {
    for (let at = int(start, column); at < int(start, column + 1); at++) {
      for (let k = int(earlier, at); k >= 0 && k !== column; ) {
        const next = int(shortcut, k);
        setInt(shortcut, k, column);
        if (next < 0) setInt(parent, k, column);
        k = next;
      }
    }
  }
}

/** Rewrites `order` as a depth-first walk of the tree, which has the same fill. */
export function postorder(s: Symbolic): void {
  const n = s.size;
  const parent = s.parent;
  const columnOf = s.columnOf;
  const order = s.order;
  const size = s.spare;
  fillInts(size, n, 0);
  for (let column = 0; column < n; column++) {
    const own = addInt(size, column, 1) + 1;
    if (int(parent, column) >= 0) addInt(size, int(parent, column), own);
  }
  let free = n;
  for (let column = n - 1; column >= 0; column--) {
    const own = int(size, column);
    const up = int(parent, column);
    const place = (up < 0 ? free : addInt(size, up, -own)) - 1;
    if (up < 0) free -= own;
    setInt(size, column, place);
    setInt(order, column, place);
  }
  for (let vertex = 0; vertex < n; vertex++) setInt(size, int(order, int(columnOf, vertex)), vertex);
  memory.copy(order, size, (<usize>n) << 2);
}

/**
 * Visits each entry of L below the diagonal, last row first. With `rows` 0 it counts them: `columnStart`
 * gets each column's end and `cost` the totals, and it stops early past `entryLimit`.
 * Called again with `rows` (one i32 an entry), it lists each column's rows in rising order and leaves
 * columnStart at each column's beginning.
 */
export function tracePattern(s: Symbolic, rows: usize, entryLimit: f64): void {
  const n = s.size;
  const start = s.start;
  const earlier = s.earlier;
  const parent = s.parent;
  const visited = s.spare;
  const columnStart = s.columnStart;
  const cost = s.cost;
  fillInts(visited, n, 0xff);
  if (!rows) fillInts(columnStart, n, 0);
  let entries: i64 = 0;
  for (let row = n - 1; row >= 0 && <f64>entries <= entryLimit; row--) {
    setInt(visited, row, row);
    for (let at = int(start, row); at < int(start, row + 1); at++) {
      for (let column = int(earlier, at); int(visited, column) !== row; column = int(parent, column)) {
        setInt(visited, column, row);
        if (rows) setInt(rows, addInt(columnStart, column, -1) - 1, row);
        else addInt(columnStart, column, 1);
        entries++;
      }
    }
  }
  if (rows) return;
  let work: f64 = 0;
  for (let column = 0; column < n; column++) work += 0.5 * <f64>int(columnStart, column) * <f64>int(columnStart, column);
  setReal(cost, 0, <f64>entries);
  setReal(cost, 1, work);
  accumulateInts(columnStart, n);
}

/** Finds each edge's entry of L. slot (out): edgeCount i32. */
export function locateEdges(s: Symbolic, rows: usize, slot: usize): void {
  const base = s.base;
  const edges = s.edges;
  const edgeCount = s.edgeCount;
  const columnOf = s.columnOf;
  const columnStart = s.columnStart;
  for (let e = 0; e < edgeCount; e++) {
    const a = int(columnOf, int(edges, 2 * e) - base);
    const b = int(columnOf, int(edges, 2 * e + 1) - base);
    let low = int(columnStart, min(a, b));
    let high = int(columnStart, min(a, b) + 1) - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (int(rows, middle) < max(a, b)) low = middle + 1;
      else high = middle;
    }
    setInt(slot, e, low);
  }
}
