// An approximate minimum degree ordering (after Amestoy, Davis and Duff, 1996) on a quotient graph.
//
// An eliminated vertex lives on as an "element": the list of the live vertices that it joined into a clique. A live
// vertex lists its elements, then its remaining neighbours. Vertices with equal lists merge into one of larger weight.
// A long list is brought up to date only now and then, so that a hub does not cost the square of its degree.
// Each vertex has a record of 16 i32; the offsets below name its fields.
import { addInt, fillInts, int, setInt, setReal } from '../basics/access';
import { entryOr } from './pattern';
import { Symbolic } from './symbolic';

/** Work space for n vertices. */
@unmanaged
export class QuotientGraph {
  /** 16n i32. */
  records: usize;
  /** 6·edgeCount + 2n i32. */
  pool: usize;
  /** n + 1 i32 each. */
  buckets: usize;
  table: usize;
  /** 0, or n i32 each: a stage for each vertex, and the vertices by stage. Each stage is eliminated before the next. */
  stage: usize;
  waiting: usize;
}

const FIRST = 0; // where its list begins in the pool
const LENGTH = 1;
const ELEMENTS = 2; // how many of the list's entries are elements
const WEIGHT = 3; // vertices it stands for; 0 once merged, eliminated or set aside
const DEGREE = 4; // of a vertex, a bound on its degree; of an element, its total weight, or −1 once absorbed
const OUTSIDE = 5; // of an element: the weight it has outside the newest element
const VISIT = 6; // the pivot that last touched it, plus 1
const NEXT = 7; // in a degree bucket, or in a hash bucket while it is in none
const PREVIOUS = 8;
const HASH = 9;
const MEMBER = 10; // the next vertex merged into the same one, or −1
const LAST_MEMBER = 11;
const MARK = 12;
const STAGE = 13;
const SKIPPED = 14; // the elements that it has joined since its list was up to date
const HOST = 15; // of an element, itself or the one that absorbed it; −1 for a vertex

/** Each element that a vertex joins pays for reading this many entries of its list. */
const READS = 32;

function get(records: usize, vertex: i32, field: i32): i32 {
  return load<i32>(records + ((<usize>vertex) << 6) + ((<usize>field) << 2));
}

function set(records: usize, vertex: i32, field: i32, value: i32): void {
  store<i32>(records + ((<usize>vertex) << 6) + ((<usize>field) << 2), value);
}

function enlist(records: usize, buckets: usize, vertex: i32, degree: i32): void {
  const next = int(buckets, degree);
  set(records, vertex, DEGREE, degree);
  set(records, vertex, NEXT, next);
  set(records, vertex, PREVIOUS, -1);
  if (next >= 0) set(records, next, PREVIOUS, vertex);
  setInt(buckets, degree, vertex);
}

function delist(records: usize, buckets: usize, vertex: i32): void {
  const next = get(records, vertex, NEXT);
  const previous = get(records, vertex, PREVIOUS);
  if (next >= 0) set(records, next, PREVIOUS, previous);
  if (previous >= 0) set(records, previous, NEXT, next);
  else setInt(buckets, get(records, vertex, DEGREE), next);
}

/** Lays out each vertex's distinct neighbours. Vertices above `denseDegree` are set aside with weight 0. */
function layOut(records: usize, pool: usize, n: i32, edges: usize, edgeCount: i32, base: i32, denseDegree: i32): void {
  memory.fill(records, 0, (<usize>n) << 6);
  for (let at = 0; at < 2 * edgeCount; at++) addInt(records, 16 * (int(edges, at) - base) + LENGTH, 1);
  for (let vertex = 0, used = 0; vertex < n; vertex++) {
    used += get(records, vertex, LENGTH);
    set(records, vertex, FIRST, used);
  }
  for (let at = 0; at < 2 * edgeCount; at++) {
    setInt(pool, addInt(records, 16 * (int(edges, at) - base) + FIRST, -1) - 1, int(edges, at ^ 1) - base);
  }
  for (let vertex = 0; vertex < n; vertex++) {
    const begin = get(records, vertex, FIRST);
    let kept = begin;
    for (let at = begin; at < begin + get(records, vertex, LENGTH); at++) {
      const other = int(pool, at);
      if (get(records, other, MARK) !== ~vertex) setInt(pool, kept++, other);
      set(records, other, MARK, ~vertex);
    }
    set(records, vertex, LENGTH, kept - begin);
    set(records, vertex, WEIGHT, <i32>(kept - begin <= denseDegree));
    set(records, vertex, MEMBER, -1);
    set(records, vertex, HOST, -1);
    set(records, vertex, DEGREE, kept - begin);
    set(records, vertex, LAST_MEMBER, vertex);
  }
}

/** Copies the live, unvisited vertices of pool[begin, end) to pool[used…], and returns the new `used`. */
function collect(records: usize, pool: usize, buckets: usize, begin: i32, end: i32, used: i32, visit: i32): i32 {
  let next = used;
  for (let at = begin; at < end; at++) {
    const vertex = int(pool, at);
    if (get(records, vertex, WEIGHT) === 0 || get(records, vertex, VISIT) === visit) continue;
    set(records, vertex, VISIT, visit);
    if (get(records, vertex, STAGE) === get(records, visit - 1, STAGE)) delist(records, buckets, vertex);
    setInt(pool, next++, vertex);
  }
  return next;
}

/** Replaces what has been eliminated in a vertex's list by the live elements that hold it, but for the pivot's. */
function refresh(records: usize, pool: usize, vertex: i32, pivot: i32, mark: i32): void {
  const list = get(records, vertex, FIRST);
  let elementsEnd = list;
  let kept = list;
  for (let at = list, end = list + get(records, vertex, LENGTH); at < end; at++) {
    let other = int(pool, at);
    if (get(records, other, WEIGHT) > 0) setInt(pool, kept++, other);
    if (get(records, other, HOST) < 0) continue;
    for (let host = get(records, other, HOST); host !== other; host = get(records, other, HOST)) {
      set(records, other, HOST, get(records, host, HOST));
      other = host;
    }
    if (other === pivot || get(records, other, MARK) === mark) continue;
    set(records, other, MARK, mark);
    setInt(pool, kept++, int(pool, elementsEnd));
    setInt(pool, elementsEnd++, other);
  }
  set(records, vertex, ELEMENTS, elementsEnd - list);
  set(records, vertex, LENGTH, kept - list);
  set(records, vertex, SKIPPED, 0);
  set(records, vertex, DEGREE, i32.MAX_VALUE >> 1);
}

function absorb(records: usize, element: i32, pivot: i32): void {
  set(records, element, DEGREE, -1);
  set(records, element, HOST, pivot);
}

/** Finds how much of each element that touches the new one, pool[begin, end), lies outside it. */
function weighElements(records: usize, pool: usize, begin: i32, end: i32, visit: i32): void {
  for (let at = begin; at < end; at++) {
    const vertex = int(pool, at);
    const list = get(records, vertex, FIRST);
    for (let k = list, stop = list + get(records, vertex, ELEMENTS); k < stop; k++) {
      const element = int(pool, k);
      const before = get(records, element, get(records, element, VISIT) === visit ? OUTSIDE : DEGREE);
      set(records, element, OUTSIDE, before - get(records, vertex, WEIGHT));
      set(records, element, VISIT, visit);
    }
  }
}

/** Drops from a vertex's list what the pivot's element now covers, adds that element, and bounds the degree outside it. */
function prune(records: usize, pool: usize, vertex: i32, pivot: i32): void {
  const list = get(records, vertex, FIRST);
  const neighbours = list + get(records, vertex, ELEMENTS);
  let kept = list;
  let degree: i64 = 0;
  let hash = 0;
  for (let at = list; at < neighbours; at++) {
    const element = int(pool, at);
    const outside = get(records, element, OUTSIDE);
    if (outside <= 0) {
      absorb(records, element, pivot);
      continue;
    }
    degree += outside;
    hash += element;
    setInt(pool, kept++, element);
  }
  const elementsEnd = kept;
  for (let at = neighbours, end = list + get(records, vertex, LENGTH); at < end; at++) {
    const other = int(pool, at);
    if (get(records, other, WEIGHT) === 0 || get(records, other, VISIT) === pivot + 1) continue;
    degree += get(records, other, WEIGHT);
    hash += other;
    setInt(pool, kept++, other);
  }
  // The pivot or one of its elements has left the list, so there is room.
  setInt(pool, kept, int(pool, elementsEnd));
  setInt(pool, elementsEnd, pivot);
  set(records, vertex, ELEMENTS, elementsEnd - list + 1);
  set(records, vertex, LENGTH, kept - list + 1);
  set(records, vertex, DEGREE, <i32>min<i64>(degree, get(records, vertex, DEGREE)));
  set(records, vertex, HASH, hash);
}

function sameList(records: usize, pool: usize, vertex: i32, other: i32, mark: i32): bool {
  const length = get(records, vertex, LENGTH);
  if (get(records, other, HASH) !== get(records, vertex, HASH) || get(records, other, LENGTH) !== length) return false;
  if (get(records, other, STAGE) !== get(records, vertex, STAGE)) return false;
  for (let k = 0; k < length; k++) set(records, int(pool, get(records, vertex, FIRST) + k), MARK, mark);
  for (let k = 0; k < length; k++) {
    if (get(records, int(pool, get(records, other, FIRST) + k), MARK) !== mark) return false;
  }
  return true;
}

/** Merges the vertices of pool[begin, end) that have equal lists. Returns the last mark used. */
function mergeTwins(records: usize, pool: usize, table: usize, begin: i32, end: i32, lastMark: i32): i32 {
  let mark = lastMark;
  fillInts(table, end - begin, 0xff);
  for (let at = begin; at < end; at++) {
    const vertex = int(pool, at);
    const slot = <i32>(<u32>get(records, vertex, HASH) % <u32>(end - begin));
    let twin = int(table, slot);
    while (twin >= 0 && !sameList(records, pool, vertex, twin, ++mark)) twin = get(records, twin, NEXT);
    if (twin < 0) {
      set(records, vertex, NEXT, int(table, slot));
      setInt(table, slot, vertex);
      continue;
    }
    set(records, twin, WEIGHT, get(records, twin, WEIGHT) + get(records, vertex, WEIGHT));
    set(records, vertex, WEIGHT, 0);
    set(records, get(records, twin, LAST_MEMBER), MEMBER, vertex);
    set(records, twin, LAST_MEMBER, get(records, vertex, LAST_MEMBER));
  }
  return mark;
}

/** Moves the lists of the elements still alive to the front of their part of the pool, and returns its new end. */
function compact(records: usize, pool: usize, order: usize, done: i32, begin: i32): i32 {
  let used = begin;
  for (let k = 0; k < done; k++) {
    const element = int(order, k);
    const list = get(records, element, FIRST);
    if (list < begin || get(records, element, DEGREE) <= 0) continue;
    memory.copy(pool + ((<usize>used) << 2), pool + ((<usize>list) << 2), (<usize>get(records, element, LENGTH)) << 2);
    set(records, element, FIRST, used);
    used += get(records, element, LENGTH);
  }
  return used;
}

/**
 * Writes `order`, and in `cost` an estimate. Gives up, returning false, once the factor is sure to pass about
 * `entryLimit` entries or `workLimit` multiplications.
 */
export function minimumDegree(s: Symbolic, q: QuotientGraph, denseDegree: i32, entryLimit: f64, workLimit: f64): bool {
  const n = s.size;
  const edgeCount = s.edgeCount;
  const order = s.order;
  const cost = s.cost;
  const records = q.records;
  const pool = q.pool;
  const buckets = q.buckets;
  const table = q.table;
  layOut(records, pool, n, s.edges, edgeCount, s.base, denseDegree);
  fillInts(buckets, n + 1, 0xff);
  let live = n;
  for (let vertex = n - 1; vertex >= 0; vertex--) {
    if (q.stage) set(records, vertex, STAGE, int(q.stage, vertex));
    if (get(records, vertex, WEIGHT) === 0) setInt(order, --live, vertex);
  }
  let used = 2 * edgeCount;
  let lowest = 0;
  let mark = 0;
  let entries: f64 = 0;
  let work: f64 = 0;
  for (let done = 0, listed = 0, next = 0; done < live; ) {
    for (let stage = -1; next < n && (done === listed || stage >= 0); next++) {
      const vertex = entryOr(q.waiting, next);
      if (stage >= 0 && get(records, vertex, STAGE) !== stage) break;
      if (get(records, vertex, WEIGHT) === 0) continue;
      enlist(records, buckets, vertex, get(records, vertex, DEGREE));
      listed += get(records, vertex, WEIGHT);
      stage = get(records, vertex, STAGE);
      lowest = 0;
    }
    while (int(buckets, lowest) < 0) lowest++;
    const pivot = int(buckets, lowest);
    delist(records, buckets, pivot);
    const weight = get(records, pivot, WEIGHT);
    if (get(records, pivot, SKIPPED)) refresh(records, pool, pivot, pivot, ++mark);
    set(records, pivot, WEIGHT, 0);
    set(records, pivot, HOST, pivot);
    if (used > 6 * edgeCount + n) used = compact(records, pool, order, done, 2 * edgeCount);
    for (let member = pivot; member >= 0; member = get(records, member, MEMBER)) setInt(order, done++, member);

    const begin = used;
    const list = get(records, pivot, FIRST);
    const neighbours = list + get(records, pivot, ELEMENTS);
    for (let at = list; at < neighbours; at++) {
      const element = int(pool, at);
      if (get(records, element, DEGREE) < 0) continue;
      const from = get(records, element, FIRST);
      used = collect(records, pool, buckets, from, from + get(records, element, LENGTH), used, pivot + 1);
      absorb(records, element, pivot);
    }
    used = collect(records, pool, buckets, neighbours, list + get(records, pivot, LENGTH), used, pivot + 1);
    let size = 0;
    // The vertices whose lists are left as they are go to the front.
    let fresh = begin;
    for (let at = begin; at < used; at++) {
      const vertex = int(pool, at);
      const skipped = get(records, vertex, SKIPPED);
      size += get(records, vertex, WEIGHT);
      if (get(records, vertex, LENGTH) > READS * (skipped + 1) + used - begin) {
        set(records, vertex, SKIPPED, skipped + 1);
        setInt(pool, at, int(pool, fresh));
        setInt(pool, fresh++, vertex);
      } else if (skipped) refresh(records, pool, vertex, pivot, ++mark);
    }
    for (let at = begin; at < fresh; at++) set(records, int(pool, at), DEGREE, max(get(records, int(pool, at), DEGREE) - size, 0));
    weighElements(records, pool, fresh, used, pivot + 1);
    for (let at = fresh; at < used; at++) prune(records, pool, int(pool, at), pivot);
    mark = mergeTwins(records, pool, table, fresh, used, mark);

    let kept = begin;
    for (let at = begin; at < used; at++) {
      const vertex = int(pool, at);
      const own = get(records, vertex, WEIGHT);
      if (own === 0) continue;
      const degree = min(get(records, vertex, DEGREE) + size, live - done) - own;
      setInt(pool, kept++, vertex);
      set(records, vertex, DEGREE, degree);
      if (get(records, vertex, STAGE) !== get(records, pivot, STAGE)) continue;
      enlist(records, buckets, vertex, degree);
      lowest = min(lowest, degree);
    }
    used = kept;
    set(records, pivot, FIRST, begin);
    set(records, pivot, LENGTH, kept - begin);
    set(records, pivot, DEGREE, size);

    for (let k = 0; k < weight; k++) {
      entries += size + k;
      work += 0.5 * <f64>(size + k) * <f64>(size + k);
    }
    // The new clique has still to be eliminated, which costs at least as much as a dense matrix of its size.
    const clique = <f64>size;
    const leastEntries = entries + 0.5 * clique * (clique - 1);
    const leastWork = work + (clique * clique * clique) / 6;
    setReal(cost, 0, leastEntries);
    setReal(cost, 1, leastWork);
    if (leastEntries > entryLimit || leastWork > workLimit) return false;
  }
  return true;
}
