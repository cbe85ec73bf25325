// Numbers the vertices of a graph for elimination and for the cache.
//
// The vertices of the periphery come first: each has at most two later neighbours, its parents, and eliminating it makes no fill
// among peripheral vertices. They follow a depth-first walk of their elimination tree. The rest, the core, follow
// breadth first. A tree or a 2-tree has no core.
//
// Peeling needs no adjacency lists. A vertex's record holds its degree and the sums of its neighbours' numbers and
// of their squares, which give the neighbours back once at most two are left. A peeled vertex's record is reused.
import { accumulateInts, addInt, fillInts, int, setInt } from '../basics/access';

const DEGREE = 0; // i32; after peeling, ~rank
const SUM = 4; // i32; after peeling, the first parent or −1
const SQUARES = 8; // u64; after peeling, the second parent or −1, then SIZE
const SIZE = 12; // i32: peripheral descendants, with the sign bit set on core vertices; at last, a cursor
const IN_CORE = i32.MIN_VALUE;
const BLOCK_BITS = 9;

@unmanaged
export class Peeling {
  vertexCount: i32;
  edgeCount: i32;
  /** 2·edgeCount i32. An edge may be repeated. */
  ends: usize;
  /** 16 bytes a vertex. */
  records: usize;
  /** vertexCount + 1 i32. */
  queue: usize;
}

function recordOf(records: usize, vertex: i32): usize {
  return records + ((<usize>vertex) << 4);
}

/** Adds (step 1) or removes (step −1) a neighbour, and returns the new degree. */
function touch(record: usize, neighbour: i32, step: i32): i32 {
  const degree = load<i32>(record, DEGREE) + step;
  store<i32>(record, degree, DEGREE);
  store<i32>(record, load<i32>(record, SUM) + step * neighbour, SUM);
  store<i64>(record, load<i64>(record, SQUARES) + <i64>(step * neighbour) * <i64>neighbour, SQUARES);
  return degree;
}

/** Removes vertices of degree at most 1, then at most 2, while there are any. Returns how many. */
export function peel(g: Peeling): i32 {
  const vertexCount = g.vertexCount;
  const edgeCount = g.edgeCount;
  const ends = g.ends;
  const records = g.records;
  const queue = g.queue;
  memory.fill(records, 0, (<usize>vertexCount) << 4);
  for (let edge = 0; edge < edgeCount; edge++) {
    const a = int(ends, 2 * edge);
    const b = int(ends, 2 * edge + 1);
    inline.always(touch(recordOf(records, a), b, 1));
    inline.always(touch(recordOf(records, b), a, 1));
  }
  let tail = 0;
  for (let limit = 1; limit <= 2 && tail < vertexCount; limit++) {
    let head = tail;
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      setInt(queue, tail, vertex);
      tail += <i32>(load<u32>(recordOf(records, vertex), DEGREE) <= <u32>limit);
    }
    for (; head < tail; head++) {
      const vertex = int(queue, head);
      const record = recordOf(records, vertex);
      const degree = load<i32>(record, DEGREE);
      const sum = load<i32>(record, SUM);
      let p = select(sum, -1, degree > 0);
      let q = -1;
      if (degree === 2) {
        const squaredGap: i64 = 2 * load<i64>(record, SQUARES) - <i64>sum * <i64>sum;
        const gap = <i32>(sqrt<f64>(<f64>squaredGap) + 0.5);
        p = (sum - gap) >> 1;
        q = sum - p;
        setInt(queue, tail, q);
        tail += <i32>(inline.always(touch(recordOf(records, q), vertex, -1)) === limit);
      }
      if (degree > 0) {
        setInt(queue, tail, p);
        tail += <i32>(inline.always(touch(recordOf(records, p), vertex, -1)) === limit);
      }
      store<i32>(record, ~head, DEGREE);
      store<i32>(record, p, SUM);
      store<u64>(record, <u32>q, SQUARES);
    }
  }
  return tail;
}

function sendToCore(record: usize): void {
  store<i32>(record, load<i32>(record, SIZE) | IN_CORE, SIZE);
}

function inCore(records: usize, vertex: i32): bool {
  return load<i32>(recordOf(records, vertex), SIZE) < 0;
}

/**
 * Sends to the core each peeled vertex whose parents are not joined, or are one vertex twice, with its ancestors.
 * Returns the number of peripheral vertices, which are left at the front of `queue`, children first.
 */
export function keepPeriphery(g: Peeling, peeled: i32): i32 {
  const vertexCount = g.vertexCount;
  const records = g.records;
  const queue = g.queue;
  for (let vertex = 0; peeled < vertexCount && vertex < vertexCount; vertex++) {
    const record = recordOf(records, vertex);
    if (load<i32>(record, DEGREE) >= 0) store<i32>(record, IN_CORE, SIZE);
  }
  let coreRow = 0;
  for (let rank = 0; rank < peeled; rank++) {
    const vertex = int(queue, rank);
    const record = recordOf(records, vertex);
    const size = load<i32>(record, SIZE);
    let p = load<i32>(record, SUM);
    let q = load<i32>(record, SQUARES);
    let fills = false;
    if (q >= 0) {
      const inOrder = ~load<u32>(recordOf(records, p), DEGREE) < ~load<u32>(recordOf(records, q), DEGREE);
      const both = p ^ q;
      p = select(p, q, inOrder);
      q = both ^ p;
      store<i32>(record, p, SUM);
      store<i32>(record, q, SQUARES);
      const parent = recordOf(records, p);
      const joined = <i32>(load<i32>(parent, SUM) === q) | <i32>(load<i32>(parent, SQUARES) === q);
      fills = p === q || (load<i32>(parent, DEGREE) < 0 && !joined);
    }
    if (size < 0 || fills) {
      sendToCore(record);
      if (p >= 0) sendToCore(recordOf(records, p));
      if (q >= 0) sendToCore(recordOf(records, q));
    } else {
      if (p >= 0) addInt(recordOf(records, p) + SIZE, 0, size + 1);
      setInt(queue, coreRow++, vertex);
    }
  }
  return coreRow;
}

/**
 * Lists the core breadth first in queue[coreRow, vertexCount).
 * start: vertexCount + 1 i32, neighbours: 2·edgeCount i32 and seen: vertexCount bytes are work space.
 */
export function walkCore(g: Peeling, coreRow: i32, start: usize, neighbours: usize, seen: usize): void {
  const vertexCount = g.vertexCount;
  const edgeCount = g.edgeCount;
  const ends = g.ends;
  const records = g.records;
  const queue = g.queue;
  fillInts(start, vertexCount, 0);
  for (let at = 0; at < 2 * edgeCount; at++) addInt(start, int(ends, at), 1);
  accumulateInts(start, vertexCount);
  for (let at = 0; at < 2 * edgeCount; at++) setInt(neighbours, addInt(start, int(ends, at), -1) - 1, int(ends, at ^ 1));
  for (let vertex = 0; vertex < vertexCount; vertex++) store<u8>(seen + vertex, <u8>!inCore(records, vertex));
  let head = coreRow;
  let tail = coreRow;
  for (let root = 0; root < vertexCount; root++) {
    if (load<u8>(seen + root)) continue;
    store<u8>(seen + root, 1);
    setInt(queue, tail++, root);
    for (; head < tail; head++) {
      const vertex = int(queue, head);
      for (let at = int(start, vertex), end = int(start, vertex + 1); at < end; at++) {
        const next = int(neighbours, at);
        setInt(queue, tail, next);
        tail += 1 - load<u8>(seen + next);
        store<u8>(seen + next, 1);
      }
    }
  }
}

/** Gives each vertex its row. rowOf (out): vertexCount i32; cursors: (vertexCount >> 9) + 1 i32 of work space. */
export function assignRows(g: Peeling, coreRow: i32, rowOf: usize, cursors: usize): void {
  const vertexCount = g.vertexCount;
  const records = g.records;
  const queue = g.queue;
  let used = 0;
  for (let row = coreRow; row < vertexCount; row++) {
    const vertex = int(queue, row);
    const record = recordOf(records, vertex);
    used += load<i32>(record, SIZE) & ~IN_CORE;
    store<i32>(record, used, SIZE);
    setInt(rowOf, vertex, row);
  }
  for (let rank = coreRow - 1; rank >= 0; rank--) {
    const vertex = int(queue, rank);
    const record = recordOf(records, vertex);
    const size = load<i32>(record, SIZE) + 1;
    const parent = load<i32>(record, SUM);
    if (parent < 0) used += size;
    const row = (parent < 0 ? used : addInt(recordOf(records, parent) + SIZE, 0, -size)) - 1;
    store<i32>(record, row, SIZE);
    setInt(rowOf, vertex, row);
  }
  // Within a block, rows go back to the order of peeling, so that a row seldom waits for the one before it.
  for (let block = 0; block <= coreRow >> BLOCK_BITS; block++) setInt(cursors, block, block << BLOCK_BITS);
  for (let rank = 0; rank < coreRow; rank++) {
    const vertex = int(queue, rank);
    setInt(rowOf, vertex, addInt(cursors, int(rowOf, vertex) >> BLOCK_BITS, 1));
  }
}
