// The Chebyshev recurrence of X = (2/Λ)M⁻¹K − I on two vectors at once, one in each lane.
// Vectors hold one pair a slot, laid out by slices.ts.
import { int, pair, real, setPair, setReal, splatReal } from '../basics/access';
import { add, first, lanes, mul, second, sub, swap } from '../basics/arithmetic';
import { meet, sumShares } from '../basics/team';

@unmanaged
export class SlicedMatrix {
  /** As in slices.ts. */
  shape: usize;
  columns: usize;
  weights: usize;
  /** One f64 a slot: diagonal/measure. */
  centre: usize;
  /** One f64 a slot; read only with weights. */
  measure: usize;
  /** 4 i32 a member of the team: its slices of ordinary rows, then of hubs. */
  ranges: usize;
  /** Work space: 64 bytes a member. */
  shares: usize;
}

@unmanaged
export class ChebyshevRun {
  plan: SlicedMatrix;
  /** The last two vectors of the recurrence. */
  even: usize;
  odd: usize;
  /** The pair that a sum is applied to. */
  source: usize;
  /** 3 f64 for each k: the moments, or the series. */
  terms: usize;
}

const FILL_HUBS = 0;
const MOMENTS = 1;
const CLENSHAW = 2;

function term(x: usize, column: usize, weight: usize, weighted: bool, k: usize): v128 {
  const value = v128.load(x + load<usize>(column + 4 * k));
  return weighted ? mul(value, v128.load64_splat(weight + 8 * k)) : value;
}

/**
 * One pass over the slices [begin, end).
 * FILL_HUBS: sets x on hubs, so that ordinary rows can read them as neighbours.
 * MOMENTS:   y ← factor·Xx − y; writes 3 pairs to `extra`: x·x and y·x lane by lane, then (x₀·x₁, y₀·x₁).
 * CLENSHAW:  y ← factor·Xx − y + straight·s + crossed·swap(s), where s is `extra`.
 */
function sweep(
  mode: i32, weighted: bool, plan: SlicedMatrix, x: usize, y: usize, scale: f64, factor: f64,
  extra: usize, straight: v128, crossed: v128, begin: i32, end: i32,
): void {
  const shape = plan.shape;
  const centre = plan.centre;
  const measure = plan.measure;
  const outer = f64x2.splat(factor * scale);
  const inner = f64x2.splat(factor);
  let column = plan.columns + ((<usize>int(shape, 3 * begin)) << 4);
  let weight = plan.weights + ((<usize>int(shape, 3 * begin)) << 5);
  let xx = f64x2.splat(0);
  let xSwapped = xx;
  let yx = xx;
  let ySwapped = xx;
  for (let slice = begin; slice < end; slice++) {
    const slot = 4 * slice;
    let s0 = mode === FILL_HUBS ? f64x2.splat(0) : mul(splatReal(centre, slot), pair(x, slot));
    let s1 = mode === FILL_HUBS ? s0 : mul(splatReal(centre, slot + 1), pair(x, slot + 1));
    let s2 = mode === FILL_HUBS ? s0 : mul(splatReal(centre, slot + 2), pair(x, slot + 2));
    let s3 = mode === FILL_HUBS ? s0 : mul(splatReal(centre, slot + 3), pair(x, slot + 3));
    for (const stop = column + ((<usize>int(shape, 3 * slice + 1)) << 4); column < stop; column += 16, weight += 32) {
      s0 = sub(s0, inline.always(term(x, column, weight, weighted, 0)));
      s1 = sub(s1, inline.always(term(x, column, weight, weighted, 1)));
      s2 = sub(s2, inline.always(term(x, column, weight, weighted, 2)));
      s3 = sub(s3, inline.always(term(x, column, weight, weighted, 3)));
    }
    for (const stop = column + ((<usize>int(shape, 3 * slice + 2)) << 4); column < stop; column += 16, weight += 32) {
      s0 = add(s0, inline.always(term(x, column, weight, weighted, 0)));
      s1 = add(s1, inline.always(term(x, column, weight, weighted, 1)));
      s2 = add(s2, inline.always(term(x, column, weight, weighted, 2)));
      s3 = add(s3, inline.always(term(x, column, weight, weighted, 3)));
    }
    if (mode === FILL_HUBS) {
      setPair(x, slot, s0);
      setPair(x, slot + 1, s1);
      setPair(x, slot + 2, s2);
      setPair(x, slot + 3, s3);
      continue;
    }
    s0 = inline.always(step(mode, s0, x, y, slot, outer, inner, extra, straight, crossed));
    s1 = inline.always(step(mode, s1, x, y, slot + 1, outer, inner, extra, straight, crossed));
    s2 = inline.always(step(mode, s2, x, y, slot + 2, outer, inner, extra, straight, crossed));
    s3 = inline.always(step(mode, s3, x, y, slot + 3, outer, inner, extra, straight, crossed));
    if (mode === MOMENTS) {
      const x0 = inline.always(measured(x, measure, weighted, slot));
      const x1 = inline.always(measured(x, measure, weighted, slot + 1));
      const x2 = inline.always(measured(x, measure, weighted, slot + 2));
      const x3 = inline.always(measured(x, measure, weighted, slot + 3));
      xx = add(xx, inline.always(sumOfProducts(x0, pair(x, slot), x1, pair(x, slot + 1), x2, pair(x, slot + 2), x3, pair(x, slot + 3))));
      yx = add(yx, inline.always(sumOfProducts(x0, s0, x1, s1, x2, s2, x3, s3)));
      const w0 = swap(x0);
      const w1 = swap(x1);
      const w2 = swap(x2);
      const w3 = swap(x3);
      xSwapped = add(xSwapped, inline.always(sumOfProducts(w0, pair(x, slot), w1, pair(x, slot + 1), w2, pair(x, slot + 2), w3, pair(x, slot + 3))));
      ySwapped = add(ySwapped, inline.always(sumOfProducts(w0, s0, w1, s1, w2, s2, w3, s3)));
    }
  }
  if (mode === MOMENTS) {
    setPair(extra, 0, xx);
    setPair(extra, 1, yx);
    setPair(extra, 2, lanes(first(xSwapped), first(ySwapped)));
  }
}

function step(
  mode: i32, product: v128, x: usize, y: usize, slot: i32, outer: v128, inner: v128,
  source: usize, straight: v128, crossed: v128,
): v128 {
  let next = sub(mul(outer, product), add(mul(inner, pair(x, slot)), pair(y, slot)));
  if (mode === CLENSHAW) next = add(next, add(mul(straight, pair(source, slot)), mul(crossed, swap(pair(source, slot)))));
  setPair(y, slot, next);
  return next;
}

function measured(x: usize, measure: usize, weighted: bool, slot: i32): v128 {
  return weighted ? mul(splatReal(measure, slot), pair(x, slot)) : pair(x, slot);
}

function sumOfProducts(a: v128, b: v128, c: v128, d: v128, e: v128, f: v128, g: v128, h: v128): v128 {
  return add(add(mul(a, b), mul(c, d)), add(mul(e, f), mul(g, h)));
}

function fillHubSlots(team: usize, rank: i32, plan: SlicedMatrix, x: usize): void {
  const begin = int(plan.ranges, 4 * rank + 2);
  const end = int(plan.ranges, 4 * rank + 3);
  const none = f64x2.splat(0);
  const weighted = plan.weights !== 0;
  inline.always(sweep(FILL_HUBS, weighted, plan, x, 0, 0, 0, 0, none, none, begin, end));
  meet(team, rank);
}

function momentPass(rank: i32, plan: SlicedMatrix, x: usize, y: usize, scale: f64, factor: f64, out: usize): void {
  const begin = int(plan.ranges, 4 * rank);
  const end = int(plan.ranges, 4 * rank + 1);
  const none = f64x2.splat(0);
  if (plan.weights) inline.always(sweep(MOMENTS, true, plan, x, y, scale, factor, out, none, none, begin, end));
  else inline.always(sweep(MOMENTS, false, plan, x, y, scale, factor, out, none, none, begin, end));
}

function clenshawPass(
  rank: i32, plan: SlicedMatrix, x: usize, y: usize, scale: f64, factor: f64, source: usize, straight: v128, crossed: v128,
): void {
  const begin = int(plan.ranges, 4 * rank);
  const end = int(plan.ranges, 4 * rank + 1);
  if (plan.weights) inline.always(sweep(CLENSHAW, true, plan, x, y, scale, factor, source, straight, crossed, begin, end));
  else inline.always(sweep(CLENSHAW, false, plan, x, y, scale, factor, source, straight, crossed, begin, end));
}

/** Stores moment k, from Tₖ = 2TᵢTⱼ − Tⱼ₋ᵢ with j − i = k mod 2. */
function storeMoment(moments: usize, k: i32, straight: v128, crossed: f64): void {
  const base = 3 * (k & 1);
  setReal(moments, 3 * k, k < 2 ? first(straight) : 2 * first(straight) - real(moments, base));
  setReal(moments, 3 * k + 1, k < 2 ? crossed : 2 * crossed - real(moments, base + 1));
  setReal(moments, 3 * k + 2, k < 2 ? second(straight) : 2 * second(straight) - real(moments, base + 2));
}

/**
 * Runs passes [begin, end) of the recurrence on the pair (a, p); pass k gives moments 2k and 2k + 1. scale = 2/Λ.
 * Before pass 0, `even` holds (a, p) and `odd` zero. `terms` gets aᵀTₖa, aᵀTₖp and pᵀTₖp for each k.
 */
export function chebyshevMoments(team: usize, rank: i32, run: ChebyshevRun, scale: f64, begin: i32, end: i32): void {
  const plan = run.plan;
  const even = run.even;
  const odd = run.odd;
  const moments = run.terms;
  const own = plan.shares + ((<usize>rank) << 6);
  for (let k = begin; k < end; k++) {
    const x = k & 1 ? odd : even;
    fillHubSlots(team, rank, plan, x);
    momentPass(rank, plan, x, k & 1 ? even : odd, scale, k === 0 ? 1 : 2, own);
    const xx = sumShares(team, rank, pair(own, 0));
    const yx = sumShares(team, rank, pair(own, 1));
    const crossed = sumShares(team, rank, pair(own, 2));
    if (rank !== 0) continue;
    storeMoment(moments, 2 * k, xx, first(crossed));
    storeMoment(moments, 2 * k + 1, yx, second(crossed));
  }
}

/**
 * Runs Clenshaw's recurrence for Σ [[gₖ, hₖ], [hₖ, qₖ]]·Tₖ(X)·source, from term end − 1 down to term `begin`.
 * `even` and `odd` start at zero; after term 0 the sum is in `even`. `terms` holds gₖ, hₖ and qₖ for each k.
 */
export function chebyshevSum(team: usize, rank: i32, run: ChebyshevRun, scale: f64, begin: i32, end: i32): void {
  const plan = run.plan;
  const even = run.even;
  const odd = run.odd;
  const source = run.source;
  const series = run.terms;
  for (let k = end - 1; k >= begin; k--) {
    const x = k & 1 ? even : odd;
    fillHubSlots(team, rank, plan, x);
    const straight = lanes(real(series, 3 * k), real(series, 3 * k + 2));
    clenshawPass(rank, plan, x, k & 1 ? odd : even, scale, k === 0 ? 1 : 2, source, straight, splatReal(series, 3 * k + 1));
    meet(team, rank);
  }
}

/** out[placeOf[row]] = (a[row], b[row]) */
export function packPairs(out: usize, a: usize, b: usize, slotOf: usize, rowCount: i32): void {
  for (let row = 0; row < rowCount; row++) setPair(out, int(slotOf, row), lanes(real(a, row), real(b, row)));
}

/** (a[row], b[row]) = x[placeOf[row]] */
export function unpackPairs(a: usize, b: usize, x: usize, slotOf: usize, rowCount: i32): void {
  for (let row = 0; row < rowCount; row++) {
    setReal(a, row, first(pair(x, int(slotOf, row))));
    setReal(b, row, second(pair(x, int(slotOf, row))));
  }
}
