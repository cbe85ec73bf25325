// The pattern of the core's factor. The core's n rows begin at row `base`; column c of the factor is row
// base + order[c]. `edges` holds 2·edgeCount i32, rows of the core, repeats allowed.
import { accumulateInts, addInt, fillInts, int, setInt, setReal } from '../basics/access';

/**
 * Lists, for each column, the earlier columns that it meets in K.
 * columnOf (out): n i32, the inverse of `order`; start (out): n + 1 i32; earlier (out): edgeCount i32.
 */
export function listEarlier(
  n: i32, base: i32, edges: usize, edgeCount: i32, order: usize, columnOf: usize, start: usize, earlier: usize,
): void {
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

/** The elimination tree. parent (out): n i32, −1 at roots; shortcut: n i32 of work space. */
export function eliminationTree(n: i32, start: usize, earlier: usize, parent: usize, shortcut: usize): void {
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

/** Rewrites `order` as a depth-first walk of the tree, which has the same fill. size: n i32 of work space. */
export function postorder(n: i32, parent: usize, columnOf: usize, order: usize, size: usize): void {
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
 * Visits each entry of L below the diagonal, last row first. With `rows` 0 it counts them: columnStart (n + 1 i32)
 * gets each column's end and cost (2 f64) the entries and multiplications, and it stops early past `entryLimit`.
 * Called again with `rows` (one i32 an entry), it lists each column's rows in rising order and leaves
 * columnStart at each column's beginning. visited: n i32 of work space.
 */
export function tracePattern(
  n: i32, start: usize, earlier: usize, parent: usize, visited: usize,
  columnStart: usize, rows: usize, entryLimit: f64, cost: usize,
): void {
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
export function locateEdges(
  base: i32, edges: usize, edgeCount: i32, columnOf: usize, columnStart: usize, rows: usize, slot: usize,
): void {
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
