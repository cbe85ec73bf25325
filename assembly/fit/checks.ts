// Sums of observed values that are pure noise wherever a law holds, each divided by the size that unit noise gives it.
// value and noise are as in laws.ts, on a whole spinor; without `noise` (address 0) every value has the variance 1.
import { addReal, int, real, setInt, setReal, signed } from '../basics/access';
import { findRoot } from '../complex/groups';
import { Simplices } from './laws';

/** As CHECKS in src/filters/noise/bounds.ts. */
enum Check { Step, Bend, Divergence, Jolt, Curl, Twist }

@unmanaged
export class Checks {
  on: Simplices;
  value: usize;
  noise: usize;
  /** max(N, L, T) f64 each. */
  sums: usize;
  norms: usize;
  /** 3N f64. */
  work: usize;
}

function varianceAt(noise: usize, place: i32): f64 {
  const variance = noise ? real(noise, place) : 1;
  return variance > 0 ? variance : Infinity;
}

/** What turns a value into one that obeys a law without weights: √W for a flow, and 1/√W for a difference. */
function factorAt(c: Checks, place: i32, asFlow: bool): f64 {
  if (!c.on.weights) return 1;
  return asFlow ? sqrt(real(c.on.weights, place)) : 1 / sqrt(real(c.on.weights, place));
}

function addTerm(c: Checks, check: i32, sign: f64, place: i32, asFlow: bool = false): void {
  const weight = sign * factorAt(c, place, asFlow);
  addReal(c.sums, check, weight * real(c.value, place));
  addReal(c.norms, check, weight * weight * varianceAt(c.noise, place));
}

/** A node against the mean of its observed neighbours. */
function sumBends(c: Checks): void {
  const on = c.on;
  memory.fill(c.work, 0, (<usize>on.nodes) << 3);
  for (let half = 0; half < 2 * on.links; half++) {
    if (varianceAt(c.noise, int(on.ends, half)) === Infinity) continue;
    addTerm(c, int(on.ends, half ^ 1), 1, int(on.ends, half));
    addReal(c.work, int(on.ends, half ^ 1), 1);
  }
  for (let node = 0; node < on.nodes; node++) addTerm(c, node, -real(c.work, node), node);
}

/** Nodes that a gap joins are balanced as one. With `jolts`, the differences of these balances along the links. */
function sumDivergences(c: Checks, jolts: bool): void {
  const on = c.on;
  const parent = c.work;
  for (let node = 0; node < on.nodes; node++) setInt(parent, node, node);
  for (let link = 0; link < on.links; link++) {
    if (varianceAt(c.noise, on.nodes + link) < Infinity) continue;
    setInt(parent, findRoot(parent, int(on.ends, 2 * link)), findRoot(parent, int(on.ends, 2 * link + 1)));
  }
  for (let half = 0; half < 2 * on.links; half++) {
    const root = findRoot(parent, int(on.ends, half));
    if (root !== findRoot(parent, int(on.ends, half ^ 1))) addTerm(c, root, signed(half, 1), on.nodes + (half >> 1), true);
  }
  if (!jolts) return;
  const bytes = (<usize>on.nodes) << 3;
  const sums = c.work + bytes;
  const norms = sums + bytes;
  memory.copy(sums, c.sums, bytes);
  memory.copy(norms, c.norms, bytes);
  for (let link = 0; link < on.links; link++) {
    const i = findRoot(parent, int(on.ends, 2 * link));
    const j = findRoot(parent, int(on.ends, 2 * link + 1));
    const factor = factorAt(c, on.nodes + link, true);
    setReal(c.sums, link, real(sums, i) - real(sums, j));
    setReal(c.norms, link, i === j ? 0 : real(norms, i) + real(norms, j) + 2 * factor * factor * varianceAt(c.noise, on.nodes + link));
  }
}

/** Writes the sizes of one kind of check to `sums`, and returns their number. */
export function listChecks(c: Checks, kind: i32): i32 {
  const on = c.on;
  const bytes = (<usize>max(on.nodes, max(on.links, on.triangles))) << 3;
  memory.fill(c.sums, 0, bytes);
  memory.fill(c.norms, 0, bytes);
  for (let half = 0; kind === Check.Step && half < 2 * on.links; half++) addTerm(c, half >> 1, signed(half, 1), int(on.ends, half));
  if (kind === Check.Bend) sumBends(c);
  if (kind === Check.Divergence || kind === Check.Jolt) sumDivergences(c, kind === Check.Jolt);
  for (let face = 0; kind >= Check.Curl && face < 3 * on.triangles; face++) {
    const code = int(on.faces, face);
    if (kind === Check.Curl) addTerm(c, face / 3, signed(code, 1), on.nodes + (code >> 1));
    else addTerm(c, code >> 1, signed(code, 1), on.nodes + on.links + face / 3, true);
  }
  const size = kind === Check.Curl ? on.triangles : kind === Check.Bend || kind === Check.Divergence ? on.nodes : on.links;
  let count = 0;
  for (let check = 0; check < size; check++) {
    const norm = real(c.norms, check);
    if (norm > 0 && norm < Infinity) setReal(c.sums, count++, abs(real(c.sums, check)) / sqrt(norm));
  }
  return count;
}

/** The deviation of the narrow Gaussian core of `count` sizes in rising order, from those within twice itself. */
export function coreOf(sizes: usize, count: i32): f64 {
  let core = real(sizes, count >> 1) / 0.6745;
  for (let round = 0, before = -1; round < 50; round++) {
    let squares: f64 = 0;
    let inside = 0;
    for (; inside < count && real(sizes, inside) <= 2 * core; inside++) squares += real(sizes, inside) * real(sizes, inside);
    if (inside === before) break;
    before = inside;
    core = sqrt(squares / <f64>inside) / 0.8796;
  }
  return core;
}

/**
 * Sets aside each link that unbalances its two ends by equal and opposite amounts, by turning its noise negative. The
 * amount must exceed `far`, and six times the deviation `core` of a balance, and the link's value must be mostly that.
 */
export function setAsidePairs(c: Checks, core: f64, far: f64): void {
  const on = c.on;
  memory.fill(c.sums, 0, (<usize>on.nodes) << 3);
  memory.fill(c.norms, 0, (<usize>on.nodes) << 3);
  sumDivergences(c, false);
  for (let link = 0; link < on.links; link++) {
    const place = on.nodes + link;
    const i = findRoot(c.work, int(on.ends, 2 * link));
    const j = findRoot(c.work, int(on.ends, 2 * link + 1));
    const factor = factorAt(c, place, true);
    const own = factor * factor * varianceAt(c.noise, place);
    const both = real(c.norms, i) + real(c.norms, j);
    // An end with no other link cannot balance, and a pinned value is not in doubt.
    if (i === j || !(real(c.noise, place) > 2e-16) || !(min(real(c.norms, i), real(c.norms, j)) > 1.01 * own)) continue;
    const excess = (real(c.sums, i) - real(c.sums, j)) / 2;
    const rest = abs(real(c.sums, i) + real(c.sums, j));
    const value = factor * real(c.value, place);
    if (abs(excess) < max(far * factor, 6 * core * sqrt(both / 2)) || rest > 3.5 * core * sqrt(both)) continue;
    if (abs(value - excess) > 0.5 * abs(value)) continue;
    setReal(c.noise, place, -real(c.noise, place));
    setReal(c.sums, i, 0);
    setReal(c.sums, j, 0);
  }
}
