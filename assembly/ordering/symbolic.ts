// The pattern of the core's factor.
import { accumulateInts, addInt, fillInts, int, setInt, setReal } from '../basics/access';
import { entryOr, entryPosition, Pattern } from './pattern';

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
  /** For each column, the earlier or the later ones that it meets in the matrix: size + 1 i32, and edgeCount i32. */
  start: usize;
  met: usize;
  /** The elimination tree, with −1 at roots. */
  parent: usize;
  /** The entries below the diagonal in each column. */
  counts: usize;
  /** 2 f64: the factor's entries, and the multiplications that it takes. */
  cost: usize;
  spare: usize;
}

/** Writes `columnOf`, `start` and `met`. */
export function listMet(s: Symbolic, later: bool): void {
  const n = s.size;
  const base = s.base;
  const edges = s.edges;
  const edgeCount = s.edgeCount;
  const order = s.order;
  const columnOf = s.columnOf;
  const start = s.start;
  const met = s.met;
  for (let column = 0; column < n; column++) setInt(columnOf, int(order, column), column);
  fillInts(start, n, 0);
  for (let e = 0; e < edgeCount; e++) {
    const a = int(columnOf, int(edges, 2 * e) - base);
    const b = int(columnOf, int(edges, 2 * e + 1) - base);
    addInt(start, select(a, b, a < b === later), 1);
  }
  accumulateInts(start, n);
  for (let e = 0; e < edgeCount; e++) {
    const a = int(columnOf, int(edges, 2 * e) - base);
    const b = int(columnOf, int(edges, 2 * e + 1) - base);
    const own = select(a, b, a < b === later);
    setInt(met, addInt(start, own, -1) - 1, a ^ b ^ own);
  }
}

/** From the earlier columns: writes `parent`. */
export function eliminationTree(s: Symbolic): void {
  const n = s.size;
  const start = s.start;
  const earlier = s.met;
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

/** Rewrites `order` and `parent` as a depth-first walk of the tree, which has the same fill. */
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
    const position = (up < 0 ? free : addInt(size, up, -own)) - 1;
    if (up < 0) free -= own;
    setInt(size, column, position);
    setInt(order, column, position);
  }
  for (let column = 0; column < n; column++) {
    const up = int(parent, column);
    setInt(size, int(order, column), up < 0 ? up : int(order, up));
  }
  memory.copy(parent, size, (<usize>n) << 2);
  for (let vertex = 0; vertex < n; vertex++) setInt(size, int(order, int(columnOf, vertex)), vertex);
  memory.copy(order, size, (<usize>n) << 2);
}

/**
 * From the later columns, after `postorder`: writes `counts` and `cost` without visiting the entries (Gilbert, Ng and
 * Peyton, 1994). A row's entries are a subtree, so it adds 1 at each column that it meets, and takes 1 off where two paths join.
 * last: size i32, work space.
 */
export function countColumns(s: Symbolic, last: usize): void {
  const n = s.size;
  const start = s.start;
  const later = s.met;
  const counts = s.counts;
  const shortcut = s.spare;
  fillInts(counts, n, 0);
  fillInts(last, n, 0xff);
  let entries: f64 = 0;
  let work: f64 = 0;
  for (let column = 0; column < n; column++) {
    for (let at = int(start, column); at < int(start, column + 1); at++) {
      const row = int(later, at);
      const before = int(last, row);
      let join = select(row, before, before < 0);
      while (join < column) join = int(shortcut, join);
      for (let k = before; <u32>k < <u32>column; ) k = addInt(shortcut, k, join - int(shortcut, k));
      addInt(counts, join, -1);
      setInt(last, row, column);
    }
    const count = int(counts, column) + int(start, column + 1) - int(start, column);
    const up = int(s.parent, column);
    setInt(counts, column, count);
    setInt(shortcut, column, up);
    if (up >= 0) addInt(counts, up, count);
    entries += count;
    work += 0.5 * <f64>count * <f64>count;
  }
  setReal(s.cost, 0, entries);
  setReal(s.cost, 1, work);
}

/** From the earlier columns: lists the rows below each of the pattern's nodes. `counts` and `parent` are the nodes' by now. */
export function listRows(s: Symbolic, p: Pattern): void {
  const start = s.start;
  const earlier = s.met;
  const parent = s.parent;
  const visited = s.spare;
  const rowStart = p.rowStart;
  const rows = p.rows;
  const nodeOf = p.nodeOf;
  memory.copy(rowStart, s.counts, (<usize>p.nodes) << 2);
  accumulateInts(rowStart, p.nodes);
  fillInts(visited, p.nodes, 0xff);
  for (let row = s.size - 1; row >= 0; row--) {
    setInt(visited, entryOr(nodeOf, row), row);
    for (let at = int(start, row); at < int(start, row + 1); at++) {
      for (let node = entryOr(nodeOf, int(earlier, at)); int(visited, node) !== row; node = int(parent, node)) {
        setInt(visited, node, row);
        setInt(rows, addInt(rowStart, node, -1) - 1, row);
      }
    }
  }
}

/** Writes `slot` and `targets`. */
export function locateEntries(s: Symbolic, p: Pattern): void {
  const base = s.base;
  const edges = s.edges;
  const columnOf = s.columnOf;
  for (let e = 0, edgeCount = s.edgeCount; e < edgeCount; e++) {
    const a = int(columnOf, int(edges, 2 * e) - base);
    const b = int(columnOf, int(edges, 2 * e + 1) - base);
    setInt(p.slot, e, entryPosition(p, max(a, b), min(a, b)));
  }
  for (let column = 0, next = 0, i = 0, rows = p.rows; column < p.short; column++) {
    for (const end = int(p.rowStart, column + 1); i < end; i++) {
      for (let j = i + 1; j < end; j++) setInt(p.targets, next++, entryPosition(p, int(rows, j), int(rows, i)));
    }
  }
}
