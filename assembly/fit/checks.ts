// Sums of observed values that are pure noise wherever a law holds, each divided by the size that unit noise gives it.
// `value` and `noise` are whole spinors. `noise` holds variances, with 0 in a gap; without it (address 0) all are 1.
import { addReal, int, real, setInt, setReal, signed } from '../basics/access';
import { BoundaryMatrix, firstFace } from '../complex/boundary';
import { findRoot } from '../complex/groups';

/** The first four are those of sector 1, and the last two those of each later sector. */
export enum Check { Gradient, Laplacian, Divergence, DivergenceGradient, Curl, UpperDivergence }

/** The graph, and the sector that Curl and UpperDivergence look at. */
@unmanaged
export class Simplices {
  nodes: i32;
  links: i32;
  ends: usize;
  boundary: BoundaryMatrix;
  /** Where the sector's lower cells begin in a spinor, and how many they are. */
  lower: i32;
  lowerCount: i32;
  /** 0, or one f64 a simplex. Values are then those on which the weighted operator is symmetric. */
  weights: usize;
}

@unmanaged
export class Checks {
  on: Simplices;
  value: usize;
  noise: usize;
  /** As many f64 each as the largest dimension has cells. */
  sums: usize;
  norms: usize;
  /** 3N f64. */
  work: usize;
}

function varianceAt(noise: usize, index: i32): f64 {
  const variance = noise ? real(noise, index) : 1;
  return variance > 0 ? variance : Infinity;
}

/** What turns a value into one that obeys a law without weights: √W for a flow, and 1/√W for a difference. */
function factorAt(c: Checks, index: i32, asFlow: bool): f64 {
  if (!c.on.weights) return 1;
  return asFlow ? sqrt(real(c.on.weights, index)) : 1 / sqrt(real(c.on.weights, index));
}

function addTerm(c: Checks, check: i32, sign: f64, index: i32, asFlow: bool = false): void {
  const weight = sign * factorAt(c, index, asFlow);
  addReal(c.sums, check, weight * real(c.value, index));
  addReal(c.norms, check, weight * weight * varianceAt(c.noise, index));
}

/** A node against the mean of its observed neighbours. */
function sumLaplacians(c: Checks): void {
  const on = c.on;
  memory.fill(c.work, 0, (<usize>on.nodes) << 3);
  for (let half = 0; half < 2 * on.links; half++) {
    if (varianceAt(c.noise, int(on.ends, half)) === Infinity) continue;
    addTerm(c, int(on.ends, half ^ 1), 1, int(on.ends, half));
    addReal(c.work, int(on.ends, half ^ 1), 1);
  }
  for (let node = 0; node < on.nodes; node++) addTerm(c, node, -real(c.work, node), node);
}

/** Nodes that a gap joins are balanced as one. With `differences`, the differences of these balances along the links. */
function sumDivergences(c: Checks, differences: bool): void {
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
  if (!differences) return;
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
  const bytes = (<usize>max(max(on.nodes, on.links), max(on.lowerCount, on.boundary.count))) << 3;
  memory.fill(c.sums, 0, bytes);
  memory.fill(c.norms, 0, bytes);
  for (let half = 0; kind === Check.Gradient && half < 2 * on.links; half++) addTerm(c, half >> 1, signed(half, 1), int(on.ends, half));
  if (kind === Check.Laplacian) sumLaplacians(c);
  if (kind === Check.Divergence || kind === Check.DivergenceGradient) sumDivergences(c, kind === Check.DivergenceGradient);
  for (let cell = 0, at = 0; kind >= Check.Curl && cell < on.boundary.count; cell++) {
    for (const end = firstFace(on.boundary, cell + 1); at < end; at++) {
      const code = int(on.boundary.face, at);
      if (kind === Check.Curl) addTerm(c, cell, signed(code, 1), on.lower + (code >> 1));
      else addTerm(c, code >> 1, signed(code, 1), on.lower + on.lowerCount + cell, true);
    }
  }
  const size =
    kind >= Check.Curl ? (kind === Check.Curl ? on.boundary.count : on.lowerCount)
    : kind === Check.Laplacian || kind === Check.Divergence ? on.nodes : on.links;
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
