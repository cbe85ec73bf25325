// Approximate Cholesky factorisation of a signed graph Laplacian (after Kyng and Sachdeva, 2016). Eliminating a row
// would join all its d neighbours; it joins them instead by a random tree of d − 1 edges that is right on average.
// The random numbers have a fixed seed. A hub is left out, and its edges only ground their rows.
//
// A half edge is 16 bytes: the next in its row's list, the row it leads to, and its weight −K (0 once it is dead).
// Half edges 2e and 2e + 1 are twins. An entry of the factor is 16 bytes: its column, its row, and −L.
import { addInt, addReal, fillInts, int, real, setInt, setReal } from '../basics/access';
import { SectorMatrix } from '../complex/matrix';

/** The graph that is left to eliminate. Arrays hold one i32 a row, unless they say otherwise. */
@unmanaged
export class Elimination {
  /** 3 i32: the rows alive, the entries written and the sweeps made. */
  state: usize;
  /** 32 bytes an edge. */
  halves: usize;
  head: usize;
  degree: usize;
  alive: usize;
  /** One f64 a row. */
  excess: usize;
  /** One f64 a row: 1/D, or 0 at the last row of a singular component. */
  inverse: usize;
  /** Work space. `touched` is zero at first, `star` has 16 bytes a row, and `suffix` rowCount + 1 f64. */
  touched: usize;
  position: usize;
  star: usize;
  suffix: usize;
}

const TO = 4;
const WEIGHT = 8;

function slot(array: usize, i: i32): usize {
  return array + ((<usize>i) << 4);
}

function attach(halves: usize, head: usize, half: i32, from: i32, to: i32, weight: f64): void {
  const address = slot(halves, half);
  store<i32>(address, int(head, from));
  store<i32>(address, to, TO);
  store<f64>(address, weight, WEIGHT);
  setInt(head, from, half);
}

/** Builds the lists. */
export function linkHalfEdges(g: Elimination, m: SectorMatrix): void {
  fillInts(g.head, m.rowCount, 0xff);
  fillInts(g.degree, m.rowCount, 0);
  for (let row = 0; row < m.rowCount; row++) {
    setReal(g.excess, row, real(m.measure, row) === 0 ? 0 : real(m.ground, row));
    setInt(g.alive, row, row);
  }
  for (let e = 0; e < m.edgeCount; e++) {
    const low = int(m.edges, 2 * e);
    const high = int(m.edges, 2 * e + 1);
    if (real(m.measure, low) === 0) addReal(g.excess, high, 1 - 1 / real(m.diagonal, low));
    else if (real(m.measure, high) === 0) addReal(g.excess, low, 1 - 1 / real(m.diagonal, high));
    else {
      attach(g.halves, g.head, 2 * e, low, high, -real(m.value, e));
      attach(g.halves, g.head, 2 * e + 1, high, low, -real(m.value, e));
      addInt(g.degree, low, 1);
      addInt(g.degree, high, 1);
    }
  }
}

/** Copies a row's live edges to `star` as (half edge, neighbour, weight), merging parallel ones. Returns how many. */
function gatherStar(row: i32, halves: usize, head: usize, degree: usize, excess: usize, position: usize, star: usize): i32 {
  let count = 0;
  for (let half = int(head, row); half >= 0; half = load<i32>(slot(halves, half))) {
    const weight = load<f64>(slot(halves, half), WEIGHT);
    if (weight === 0) continue;
    const to = load<i32>(slot(halves, half), TO);
    const known = int(position, to);
    if (<u32>known < <u32>count && load<i32>(slot(star, known), TO) === to) {
      const before = load<f64>(slot(star, known), WEIGHT);
      store<f64>(slot(star, known), before + weight, WEIGHT);
      store<f64>(slot(halves, half ^ 1), 0, WEIGHT);
      addInt(degree, to, -1);
      if (before * weight < 0) {
        // Edges of opposite sign cancel, and what cancels grounds both ends.
        const lost = 2 * min(abs(before), abs(weight));
        addReal(excess, row, lost);
        addReal(excess, to, lost);
      }
    } else {
      setInt(position, to, count);
      store<i32>(slot(star, count), half);
      store<i32>(slot(star, count), to, TO);
      store<f64>(slot(star, count++), weight, WEIGHT);
    }
  }
  return count;
}

/** Shell sort by rising |weight|; on the usual few entries it is an insertion sort. */
function sortStar(star: usize, count: i32): void {
  let gap = 1;
  while (gap * 9 < count - 16) gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3) {
    for (let i = gap; i < count; i++) {
      const moved = v128.load(slot(star, i));
      const key = abs(load<f64>(slot(star, i), WEIGHT));
      let at = i;
      for (; at >= gap && abs(load<f64>(slot(star, at - gap), WEIGHT)) > key; at -= gap) {
        v128.store(slot(star, at), v128.load(slot(star, at - gap)));
      }
      v128.store(slot(star, at), moved);
    }
  }
}

/** A number in [0, 1) that depends only on `key`. */
function uniform(key: i32): f64 {
  let bits = <u64>key * 0x9e3779b97f4a7c15;
  bits = (bits ^ (bits >> 31)) * 0xd6e8feb86659fd93;
  return <f64>(<i32>(bits >> 33)) * (1.0 / 2147483648.0);
}

/**
 * One sweep: eliminates rows of low degree, no two of them neighbours, while `capacity` entries allow.
 * factor (out): 16 bytes an entry.
 */
export function eliminateSweep(g: Elimination, factor: usize, capacity: i32): void {
  const state = g.state;
  const inverse = g.inverse;
  const halves = g.halves;
  const head = g.head;
  const degree = g.degree;
  const alive = g.alive;
  const excess = g.excess;
  const touched = g.touched;
  const position = g.position;
  const star = g.star;
  const suffix = g.suffix;
  const aliveCount = int(state, 0);
  let written = int(state, 1);
  const sweep = addInt(state, 2, 1) + 1;
  let degrees: i64 = 0;
  for (let k = 0; k < aliveCount; k++) degrees += int(degree, int(alive, k));
  const limit = max(2, <i32>(degrees / aliveCount));
  let kept = 0;
  for (let k = 0; k < aliveCount; k++) {
    const row = int(alive, k);
    if (int(degree, row) > limit || int(touched, row) === sweep || written + int(degree, row) > capacity) {
      setInt(alive, kept++, row);
      continue;
    }
    const count = gatherStar(row, halves, head, degree, excess, position, star);
    sortStar(star, count);
    let sum: f64 = 0;
    setReal(suffix, count, 0);
    for (let i = count - 1; i >= 0; i--) {
      sum += abs(load<f64>(slot(star, i), WEIGHT));
      setReal(suffix, i, sum);
    }
    const grounding = real(excess, row);
    const scale = sum + grounding > 0 ? 1 / (sum + grounding) : 0;
    setReal(inverse, row, scale);
    for (let i = 0; i < count; i++) {
      const half = load<i32>(slot(star, i));
      const to = load<i32>(slot(star, i), TO);
      const share = load<f64>(slot(star, i), WEIGHT) * scale;
      store<i32>(slot(factor, written), row);
      store<i32>(slot(factor, written), to, TO);
      store<f64>(slot(factor, written++), share, WEIGHT);
      addReal(excess, to, abs(share) * grounding);
      setInt(touched, to, sweep);
      const rest = real(suffix, i + 1);
      if (rest === 0 || share === 0) {
        store<f64>(slot(halves, half ^ 1), 0, WEIGHT);
        addInt(degree, to, -1);
        continue;
      }
      // Pick a later neighbour in proportion to its weight. The edge to the eliminated row is reused for it.
      const draw = rest * uniform(written);
      let pick = i + 1;
      for (let span = count - pick; span > 1; span -= span >> 1) {
        pick += select(span >> 1, 0, real(suffix, pick + (span >> 1)) > draw);
      }
      const partner = load<i32>(slot(star, pick), TO);
      const weight = share * copysign(rest, load<f64>(slot(star, pick), WEIGHT));
      store<i32>(slot(halves, half ^ 1), partner, TO);
      store<f64>(slot(halves, half ^ 1), weight, WEIGHT);
      attach(halves, head, half, partner, to, weight);
      addInt(degree, partner, 1);
    }
  }
  setInt(state, 0, kept);
  setInt(state, 1, written);
}

/** x ← (LDLᵀ)⁻¹x. The loops run over entries, not columns, so they have no branch to mispredict. */
export function solveApproximate(x: usize, factor: usize, entryCount: i32, inverse: usize, rowCount: i32): void {
  const end = slot(factor, entryCount);
  for (let at = factor; at < end; at += 16) {
    addReal(x, load<i32>(at, TO), load<f64>(at, WEIGHT) * real(x, load<i32>(at)));
  }
  for (let row = 0; row < rowCount; row++) setReal(x, row, real(x, row) * real(inverse, row));
  for (let at = end; at > factor; ) {
    at -= 16;
    addReal(x, load<i32>(at), load<f64>(at, WEIGHT) * real(x, load<i32>(at, TO)));
  }
}
