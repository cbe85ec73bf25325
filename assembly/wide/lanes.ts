// Two signals at once, one in each lane, through the factors of factor/periphery.ts: the real one projects, and the complex
// one filters. Signals are read and written in the caller's order, so nothing is permuted twice.
import { fillInts, int, pair, real, setInt, setPair, setReal, splatReal } from '../basics/access';
import { add, mul, sub } from '../basics/arithmetic';

@unmanaged
export class Lanes {
  rows: i32;
  links: i32;
  /** The matrix, as in complex/matrix.ts, and its two factors. */
  start: usize;
  edges: usize;
  entry: usize;
  pivot: usize;
  shiftedEntry: usize;
  shiftedPivot: usize;
  /** One i32 a row: its node or triangle, or −1 for a hub. */
  simplexOf: usize;
  /** Two i32 a link: 16 times a row, plus 1 if C's entry is −1. The row `rows` stands for none, and with HUB added for none beside a hub. */
  linkRows: usize;
  /** 0, or with weights one f64 a link, and one a node or triangle, by which its value is multiplied on the way in and out. */
  linkScale: usize;
  ownScale: usize;
  /** 0, or as in complex/groups.ts, with one f64 a group: its measure. */
  group: usize;
  groupMeasure: usize;
  groups: i32;
  /** Work space: one pair a row and one more; two pairs a row; and one pair a group. */
  potential: usize;
  u: usize;
  levels: usize;
}

const HUB = 2;

/** Writes `simplexOf`, and rewrites `linkRows`, which listLinkRows has filled. */
export function layOutLanes(l: Lanes, rowOf: usize, own: i32): void {
  fillInts(l.simplexOf, l.rows, 0xff);
  for (let simplex = 0; simplex < own; simplex++) setInt(l.simplexOf, int(rowOf, simplex), simplex);
  for (let at = 0; at < 2 * l.links; at++) {
    const code = int(l.linkRows, at);
    setInt(l.linkRows, at, code < 0 ? 16 * l.rows + HUB * ~code : 16 * (code >> 1) + (code & 1));
    if (code === -2 && l.linkScale) setReal(l.linkScale, at >> 1, 1 / real(l.linkScale, at >> 1));
  }
}

function both(at: usize, stride: u32): v128 {
  return v128.load64_lane(at + stride, v128.load64_zero(at), 1);
}

function storeBoth(at: usize, stride: u32, value: v128): void {
  v128.store64_lane(at, value, 0);
  v128.store64_lane(at + stride, value, 1);
}

function turned(code: i32, value: v128): v128 {
  return v128.xor(value, i64x2.shl(i64x2.splat(code), 63));
}

function addTo(at: usize, value: v128): void {
  v128.store(at, add(v128.load(at), value));
}

/** potential ← Cb, and u ← zMa + Cb. `own` and `links` hold the first signal, and `stride` bytes on, the second. */
export function readLanes(l: Lanes, own: usize, links: usize, stride: u32, mass: f64, width: f64): void {
  const p = l.potential;
  memory.fill(p, 0, 16 * <usize>(l.rows + 1));
  memory.fill(l.levels, 0, 16 * <usize>l.groups);
  for (let link = 0, count = l.links, linkRows = l.linkRows, scale = l.linkScale; link < count; link++) {
    let b = both(links + 8 * <usize>link, stride);
    if (scale) b = mul(b, splatReal(scale, link));
    const i = int(linkRows, 2 * link);
    const j = int(linkRows, 2 * link + 1);
    addTo(p + (i & ~15), turned(i, b));
    addTo(p + (j & ~15), turned(j, b));
  }
  for (let row = 0, count = l.rows, u = l.u, scale = l.ownScale, group = l.group; row < count; row++) {
    const simplex = int(l.simplexOf, row);
    let a = v128.andnot(both(own + 8 * <usize>max(simplex, 0), stride), i32x4.splat(simplex >> 31));
    if (scale) a = mul(a, splatReal(scale, max(simplex, 0)));
    if (group) addTo(l.levels + 8 * <usize>int(group, row), a);
    setPair(u, 2 * row, add(mul(f64x2.splat(mass), a), pair(p, row)));
    setPair(u, 2 * row + 1, mul(f64x2.splat(width), a));
  }
}

/** Solves with both factors, in place. */
export function solveLanes(l: Lanes): void {
  const p = l.potential;
  const u = l.u;
  const start = l.start;
  const edges = l.edges;
  const entry = l.entry;
  const shifted = l.shiftedEntry;
  for (let e = 0, count = int(start, l.rows); e < count; e++) {
    const row = int(edges, 2 * e);
    const parent = int(edges, 2 * e + 1);
    const re = pair(u, 2 * row);
    const im = pair(u, 2 * row + 1);
    const a = splatReal(shifted, 2 * e);
    const b = splatReal(shifted, 2 * e + 1);
    setPair(p, parent, sub(pair(p, parent), mul(splatReal(entry, e), pair(p, row))));
    setPair(u, 2 * parent, sub(pair(u, 2 * parent), sub(mul(a, re), mul(b, im))));
    setPair(u, 2 * parent + 1, sub(pair(u, 2 * parent + 1), add(mul(a, im), mul(b, re))));
  }
  for (let row = l.rows - 1, e = int(start, l.rows) - 1, pivot = l.pivot, inverse = l.shiftedPivot; row >= 0; row--) {
    const c = splatReal(inverse, 2 * row);
    const d = splatReal(inverse, 2 * row + 1);
    let own = mul(splatReal(pivot, row), pair(p, row));
    let re = sub(mul(c, pair(u, 2 * row)), mul(d, pair(u, 2 * row + 1)));
    let im = add(mul(c, pair(u, 2 * row + 1)), mul(d, pair(u, 2 * row)));
    for (const first = int(start, row); e >= first; e--) {
      const parent = int(edges, 2 * e + 1);
      const a = splatReal(shifted, 2 * e);
      const b = splatReal(shifted, 2 * e + 1);
      own = sub(own, mul(splatReal(entry, e), pair(p, parent)));
      re = sub(re, sub(mul(a, pair(u, 2 * parent)), mul(b, pair(u, 2 * parent + 1))));
      im = sub(im, add(mul(a, pair(u, 2 * parent + 1)), mul(b, pair(u, 2 * parent))));
    }
    setPair(p, row, own);
    setPair(u, 2 * row, re);
    setPair(u, 2 * row + 1, im);
  }
}

/**
 * Writes the filtered nodes or triangles to `own`, with `inputShare` times their harmonic part, and adds x − inputShare·s̃ₙ to `links`,
 * as resolventFilter does. `given` are the links that were read.
 */
export function writeLanes(
  l: Lanes, own: usize, links: usize, given: usize, stride: u32, mass: f64, width: f64, inputShare: f64,
): void {
  const p = l.potential;
  const atZero = (width * width) / (mass * mass + width * width);
  const onRe = f64x2.splat(-atZero);
  const onIm = f64x2.splat((atZero * mass) / width);
  const onPotential = f64x2.splat(atZero - inputShare);
  for (let g = 0; g < l.groups; g++) {
    setPair(l.levels, g, mul(pair(l.levels, g), f64x2.splat((inputShare - atZero) / real(l.groupMeasure, g))));
  }
  for (let row = 0, count = l.rows, u = l.u, scale = l.ownScale, group = l.group; row < count; row++) {
    const im = pair(u, 2 * row + 1);
    setPair(p, row, add(add(mul(onRe, pair(u, 2 * row)), mul(onIm, im)), mul(onPotential, pair(p, row))));
    const simplex = int(l.simplexOf, row);
    if (simplex < 0) continue;
    let a = mul(f64x2.splat(width), im);
    if (group) a = add(a, v128.load(l.levels + 8 * <usize>int(group, row)));
    storeBoth(own + 8 * <usize>simplex, stride, scale ? mul(a, splatReal(scale, simplex)) : a);
  }
  setPair(p, l.rows, f64x2.splat(0));
  for (let link = 0, count = l.links, linkRows = l.linkRows, scale = l.linkScale; link < count; link++) {
    const at = (<usize>link) << 3;
    const i = int(linkRows, 2 * link);
    const j = int(linkRows, 2 * link + 1);
    let b = add(turned(i, v128.load(p + (i & ~15))), turned(j, v128.load(p + (j & ~15))));
    if (scale) b = mul(b, splatReal(scale, link));
    // A hub's unknown is what its link's triangles give, less what was read.
    b = sub(b, v128.and(mul(f64x2.splat(inputShare), both(given + at, stride)), i32x4.splat(-(j & HUB) >> 31)));
    storeBoth(links + at, stride, add(both(links + at, stride), b));
  }
}
