// Conjugate gradients (Hestenes and Stiefel, 1952) on A = I + τ(D − m)², with D = [[0, B], [Bᵀ, 0]], matrix-free.
//
// A vector holds the lower simplices, then the upper ones. With w = (D − m)p, pᵀAp = ‖p‖² + τ‖w‖² and
// Ap = p + τ(D − m)w, so one scatter of the pair (p, w) from the upper simplices gives both Bp and Bw, and one
// gather finishes the step. Loops take two simplices at a time; every range is even.
import { int, real, setReal, signed } from '../basics/access';
import { add, firsts, lanes, mul, seconds, sub, total } from '../basics/arithmetic';
import { meet, sumShares, teamSize } from '../basics/team';

export const LISTED = 1;

@unmanaged
export class CgSystem {
  /** The faces of an upper cell: 2 for a link, with signs (−, +), 3 for a triangle, with (+, −, +), or else LISTED. */
  arity: i32;
  /** The lower simplices are [0, lowerEnd) and the upper ones [lowerEnd, length), both with padding. */
  lowerEnd: i32;
  length: i32;
  /**
   * `arity` byte offsets (8·index) an upper simplex. The address is shifted so that its index in the vector finds them.
   * For LISTED it is one address a cell, and one more: where its offsets begin, each with 1 added for the sign −.
   */
  faces: usize;
  /** One i32 a slot, as in cg-layout.ts. */
  source: usize;
  /**
   * For each member of the team, 4 i32: its lower range, and the upper range whose faces all lie in it. One more record
   * follows, whose upper range crosses members.
   */
  ranges: usize;
  /** 0, or one f64 a slot. Then D = diag(weight)·[[0, B], [Bᵀ, 0]] and inner products divide by the weight. */
  weight: usize;
}

@unmanaged
export class CgRun {
  system: CgSystem;
  x: usize;
  r: usize;
  p: usize;
  /** One pair a lower simplex, zero between steps. */
  sums: usize;
  /** 2 f64, ‖r‖² and β, which let a later call go on. */
  state: usize;
}

function byteOf(i: i32): usize {
  return (<usize>i) << 3;
}

/** Face k of two neighbouring simplices, from an array with 8 << shift bytes an entry. */
function gatherTwo(array: usize, shift: usize, face: usize, arity: usize, k: usize): v128 {
  const one = v128.load64_zero(array + (load<usize>(face + 4 * k) << shift));
  return v128.load64_lane(array + (load<usize>(face + 4 * (arity + k)) << shift), one, 1);
}

function sumListed(array: usize, shift: usize, face: usize): f64 {
  let sum: f64 = 0;
  for (let at = load<usize>(face), end = load<usize>(face, 4); at < end; at += 4) {
    sum += signed(load<i32>(at), load<f64>(array + ((load<usize>(at) & ~1) << shift)));
  }
  return sum;
}

function coboundary(array: usize, shift: usize, face: usize, arity: usize): v128 {
  if (arity === LISTED) return lanes(sumListed(array, shift, face), sumListed(array, shift, face + 4));
  const a = inline.always(gatherTwo(array, shift, face, arity, 0));
  const b = inline.always(gatherTwo(array, shift, face, arity, 1));
  return arity === 2 ? sub(b, a) : add(sub(a, b), inline.always(gatherTwo(array, shift, face, arity, 2)));
}

function scatterTo(sums: usize, face: usize, value: v128, negative: bool): void {
  const address = sums + (load<usize>(face) << 1);
  v128.store(address, negative ? sub(v128.load(address), value) : add(v128.load(address), value));
}

function scatterListed(sums: usize, face: usize, value: v128): void {
  for (let at = load<usize>(face), end = load<usize>(face, 4); at < end; at += 4) {
    const address = sums + ((load<usize>(at) & ~1) << 1);
    v128.store(address, add(v128.load(address), v128.xor(value, i64x2.shl(i64x2.splat(load<i32>(at)), 63))));
  }
}

function scatterBoundary(sums: usize, face: usize, arity: usize, value: v128): void {
  if (arity === LISTED) {
    scatterListed(sums, face, value);
    return;
  }
  inline.always(scatterTo(sums, face, value, arity === 2));
  inline.always(scatterTo(sums, face + 4, value, arity === 3));
  if (arity === 3) inline.always(scatterTo(sums, face + 8, value, false));
}

function weigh(value: v128, weight: usize, at: usize): v128 {
  return weight ? mul(value, v128.load(weight + at)) : value;
}

function unweigh(value: v128, weight: usize, at: usize): v128 {
  return weight ? f64x2.div(value, v128.load(weight + at)) : value;
}

/** Upper simplices: p ← r + βp, then sums += (Bp, Bw). Returns their share of pᵀAp. */
function spreadLoop(
  arity: usize, weight: usize, faces: usize, r: usize, p: usize, sums: usize, beta: v128, m: v128, tau: v128,
  begin: i32, end: i32,
): v128 {
  let energy = f64x2.splat(0);
  let face = faces + 4 * arity * <usize>begin;
  for (let at = byteOf(begin), stop = byteOf(end); at < stop; at += 16, face += 8 * arity) {
    const own = add(v128.load(r + at), mul(beta, v128.load(p + at)));
    v128.store(p + at, own);
    const w = sub(inline.always(weigh(inline.always(coboundary(p, 0, face, arity)), weight, at)), mul(m, own));
    energy = add(energy, inline.always(unweigh(add(mul(own, own), mul(tau, mul(w, w))), weight, at)));
    inline.always(scatterBoundary(sums, face, arity, firsts(own, w)));
    inline.always(scatterBoundary(sums, face + 4 * arity, arity, seconds(own, w)));
  }
  return energy;
}

function spread(
  arity: i32, weight: usize, faces: usize, r: usize, p: usize, sums: usize, beta: v128, m: v128, tau: v128, range: usize,
): v128 {
  const begin = int(range, 2);
  const end = int(range, 3);
  if (weight || arity === LISTED) return inline.always(spreadLoop(arity, weight, faces, r, p, sums, beta, m, tau, begin, end));
  if (arity === 2) return inline.always(spreadLoop(2, 0, faces, r, p, sums, beta, m, tau, begin, end));
  return inline.always(spreadLoop(3, 0, faces, r, p, sums, beta, m, tau, begin, end));
}

/** Lower simplices: sums ← (τ(w − mp), Ap). Returns their share of pᵀAp. */
function finishLower(weight: usize, p: usize, sums: usize, m: v128, tau: v128, begin: i32, end: i32): v128 {
  let energy = f64x2.splat(0);
  for (let at = byteOf(begin), stop = byteOf(end); at < stop; at += 16) {
    const left = v128.load(sums + 2 * at);
    const right = v128.load(sums + 2 * at, 16);
    const own = v128.load(p + at);
    const w = sub(weigh(firsts(left, right), weight, at), mul(m, own));
    const product = add(own, mul(tau, sub(weigh(seconds(left, right), weight, at), mul(m, w))));
    const source = mul(tau, sub(w, mul(m, own)));
    v128.store(sums + 2 * at, firsts(source, product));
    v128.store(sums + 2 * at, seconds(source, product), 16);
    energy = add(energy, unweigh(add(mul(own, own), mul(tau, mul(w, w))), weight, at));
  }
  return energy;
}

/** Upper simplices: x += αp and r −= αAp, where Ap = (1 + τm²)p + Bᵀτ(w − mp). Returns their share of ‖r‖². */
function advanceLoop(
  arity: usize, weight: usize, faces: usize, x: usize, r: usize, p: usize, sums: usize, alpha: v128, centre: v128,
  begin: i32, end: i32,
): v128 {
  let squares = f64x2.splat(0);
  let face = faces + 4 * arity * <usize>begin;
  for (let at = byteOf(begin), stop = byteOf(end); at < stop; at += 16, face += 8 * arity) {
    const own = v128.load(p + at);
    const product = add(mul(centre, own), inline.always(weigh(inline.always(coboundary(sums, 1, face, arity)), weight, at)));
    const residual = sub(v128.load(r + at), mul(alpha, product));
    v128.store(r + at, residual);
    v128.store(x + at, add(v128.load(x + at), mul(alpha, own)));
    squares = add(squares, inline.always(unweigh(mul(residual, residual), weight, at)));
  }
  return squares;
}

function advanceUpper(
  arity: i32, weight: usize, faces: usize, x: usize, r: usize, p: usize, sums: usize, alpha: v128, centre: v128,
  range: usize,
): v128 {
  const begin = int(range, 2);
  const end = int(range, 3);
  if (weight || arity === LISTED) return inline.always(advanceLoop(arity, weight, faces, x, r, p, sums, alpha, centre, begin, end));
  if (arity === 2) return inline.always(advanceLoop(2, 0, faces, x, r, p, sums, alpha, centre, begin, end));
  return inline.always(advanceLoop(3, 0, faces, x, r, p, sums, alpha, centre, begin, end));
}

/** Lower simplices: r −= αAp. Returns their share of ‖r‖². */
function advanceLower(weight: usize, r: usize, sums: usize, alpha: v128, begin: i32, end: i32): v128 {
  let squares = f64x2.splat(0);
  for (let at = byteOf(begin), stop = byteOf(end); at < stop; at += 16) {
    const product = seconds(v128.load(sums + 2 * at), v128.load(sums + 2 * at, 16));
    const residual = sub(v128.load(r + at), mul(alpha, product));
    v128.store(r + at, residual);
    squares = add(squares, unweigh(mul(residual, residual), weight, at));
  }
  return squares;
}

/** Lower simplices: x += αp, p ← r + βp, sums ← 0. */
function turnLower(x: usize, r: usize, p: usize, sums: usize, alpha: v128, beta: v128, begin: i32, end: i32): void {
  const zero = f64x2.splat(0);
  for (let at = byteOf(begin), stop = byteOf(end); at < stop; at += 16) {
    const own = v128.load(p + at);
    v128.store(x + at, add(v128.load(x + at), mul(alpha, own)));
    v128.store(p + at, add(v128.load(r + at), mul(beta, own)));
    v128.store(sums + 2 * at, zero);
    v128.store(sums + 2 * at, zero, 16);
  }
}

/** Takes up to `limit` steps, until ‖r‖² ≤ goal, and returns how many. To start, set p = r and state = (‖r‖², 0). */
export function cgIterate(team: usize, rank: i32, run: CgRun, limit: i32, goal: f64, mass: f64, tau: f64): i32 {
  const x = run.x;
  const r = run.r;
  const p = run.p;
  const sums = run.sums;
  const state = run.state;
  const arity = run.system.arity;
  const weight = run.system.weight;
  const faces = run.system.faces;
  const ranges = run.system.ranges;
  const own = ranges + 16 * <usize>rank;
  const crossing = ranges + 16 * <usize>teamSize(team);
  const begin = int(own, 0);
  const end = int(own, 1);
  const m = f64x2.splat(mass);
  const taus = f64x2.splat(tau);
  const centre = f64x2.splat(1 + tau * mass * mass);
  let squares = real(state, 0);
  let beta = f64x2.splat(real(state, 1));
  let steps = 0;
  for (; steps < limit && squares > goal; steps++) {
    let energy = spread(arity, weight, faces, r, p, sums, beta, m, taus, own);
    meet(team, rank);
    if (rank === 0) energy = add(energy, spread(arity, weight, faces, r, p, sums, beta, m, taus, crossing));
    meet(team, rank);
    energy = add(energy, finishLower(weight, p, sums, m, taus, begin, end));
    const alpha = f64x2.splat(squares / total(sumShares(team, rank, energy)));
    let share = advanceUpper(arity, weight, faces, x, r, p, sums, alpha, centre, own);
    if (rank === 0) share = add(share, advanceUpper(arity, weight, faces, x, r, p, sums, alpha, centre, crossing));
    share = add(share, advanceLower(weight, r, sums, alpha, begin, end));
    const next = total(sumShares(team, rank, share));
    beta = f64x2.splat(next / squares);
    squares = next;
    turnLower(x, r, p, sums, alpha, beta, begin, end);
  }
  meet(team, rank);
  if (rank === 0) {
    setReal(state, 0, squares);
    setReal(state, 1, f64x2.extract_lane(beta, 0));
  }
  return steps;
}

/** out = (D − m)x, on one thread. */
export function cgShiftedProduct(system: CgSystem, out: usize, x: usize, mass: f64): void {
  const arity = system.arity;
  const weight = system.weight;
  const faces = system.faces;
  const lowerEnd = system.lowerEnd;
  const upperEnd = system.length;
  memory.fill(out, 0, byteOf(lowerEnd));
  let face = faces + 4 * <usize>arity * <usize>lowerEnd;
  for (let i = lowerEnd; i < upperEnd; i++, face += 4 * arity) {
    const listed = arity === LISTED;
    const end = listed ? load<usize>(face, 4) : face + 4 * arity;
    let sum: f64 = 0;
    for (let entry = listed ? load<usize>(face) : face, k = arity - 1; entry < end; entry += 4, k++) {
      const sign = listed ? load<i32>(entry) : k;
      const at = load<usize>(entry) & ~1;
      sum += signed(sign, load<f64>(x + at));
      store<f64>(out + at, load<f64>(out + at) + signed(sign, real(x, i)));
    }
    setReal(out, i, sum);
  }
  for (let at: usize = 0; at < byteOf(upperEnd); at += 16) {
    v128.store(out + at, sub(weigh(v128.load(out + at), weight, at), mul(f64x2.splat(mass), v128.load(x + at))));
  }
}
