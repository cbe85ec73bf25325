// The projection and the filter of one range, for z = m + iε. The way down solves Lq = Cb with the real factor and
// Lu = zMa + Cb with the complex one. The way up finishes both, and writes the cells as resolventFilter does.
//
// A slot interleaves its three runs, so 16 bytes of signals take 48 there: q, Re u and Im u. The loops over a run test at
// their ends, as V8 otherwise computes their constants anew in each turn.
import { fetchItem, int, real, signed } from '../basics/access';
import { add, addAt, Block, madd, msub, mul, splat } from './block';
import { AT_HUB, EDGES, KEPT, OWN, RANGE, rangeStart, recordOf, Schedule, UNUSED } from './schedule';

/** One strip of one range. It lies in the last slot of `local`, after a spare one. */
@unmanaged
class Strip {
  cells: usize;
  pitch: usize;
  /** 0, or the schedule's cells. */
  indices: usize;
  /** The range's first cell, which stands in for any that is missing. */
  first: i32;
  gains: usize;
  local: usize;
  kept: usize;
  /** The bytes of a slot, and of the step from one kept slot to the next. A step of 0 makes them all the spare one. */
  slot: usize;
  step: usize;
}

function cellOf(t: Strip, at: i32): usize {
  const listed = select(t.first, at, at < 0);
  return t.cells + t.pitch * <usize>(t.indices ? int(t.indices, listed) : listed - t.first);
}

function slotAt(t: Strip, slot: i32): usize {
  return select(t.local + t.slot * <usize>~slot, t.kept + t.step * <usize>slot, slot < 0);
}

/** way: 0 in, 1 out. */
function gainOf(t: Strip, at: i32, way: i32): f64 {
  return at < 0 ? 0 : t.gains ? real(t.gains, 2 * at + way) : 1;
}

export function keptOf(s: Schedule, b: Block, strip: i32): usize {
  return b.kept + <usize>b.run * <usize>(3 * s.kept + s.groups + 1) * <usize>strip;
}

function aim(s: Schedule, b: Block, range: i32, strip: i32, cells: usize): Strip {
  const t = changetype<Strip>(b.local + 3 * (RANGE + 1) * <usize>b.run);
  t.cells = cells + <usize>(b.run * strip);
  t.pitch = b.pitch;
  t.indices = b.whole ? s.cells : 0;
  t.first = int(s.cellStart, range);
  t.gains = s.gains;
  t.local = b.local;
  t.kept = keptOf(s, b, strip);
  t.step = t.slot = 3 * b.run;
  return t;
}

function passOn<T>(to: usize, given: v128, l: v128, lRe: v128, lIm: v128, q: v128, re: v128, im: v128): void {
  v128.store(to, msub<T>(add<T>(v128.load(to), given), l, q));
  v128.store(to, madd<T>(msub<T>(add<T>(v128.load(to, 16), given), lRe, re), lIm, im), 16);
  v128.store(to, msub<T>(msub<T>(v128.load(to, 32), lRe, im), lIm, re), 32);
}

/** N has as many bytes as the row has edges, and four for none. */
function edgesIn<N>(): i32 {
  return <i32>sizeof<N>() & 3;
}

function rowDown<T, N>(s: Schedule, t: Strip, record: usize, own: usize, e: i32, mass: f64, width: f64): void {
  const gain = gainOf(t, int(record, OWN), 0);
  const onRe = splat<T>(gain * mass);
  const onIm = splat<T>(gain * width);
  const entry = s.real.entry + 8 * <usize>e;
  const shifted = s.shifted.entry + 16 * <usize>e;
  const last = max(edgesIn<N>() - 1, 0);
  const code1 = int(record, EDGES + 1);
  const code2 = int(record, EDGES + 3);
  const in1 = splat<T>(signed(code1, gainOf(t, code1 >> 4, 0)));
  const in2 = splat<T>(signed(code2, gainOf(t, code2 >> 4, 0)));
  const turn1 = splat<T>(signed(code1 ^ (code1 >> 1), 1));
  const turn2 = splat<T>(signed(code2 ^ (code2 >> 1), 1));
  const l1 = splat<T>(real(entry, 0));
  const re1 = splat<T>(real(shifted, 0));
  const im1 = splat<T>(real(shifted, 1));
  const l2 = splat<T>(real(entry, last));
  const re2 = splat<T>(real(shifted, 2 * last));
  const im2 = splat<T>(real(shifted, 2 * last + 1));
  const cell = cellOf(t, int(record, OWN));
  const link1 = cellOf(t, code1 >> 4);
  const link2 = cellOf(t, code2 >> 4);
  const parent1 = slotAt(t, int(record, EDGES));
  const parent2 = slotAt(t, int(record, EDGES + 2));
  let k: usize = 0;
  let j: usize = 0;
  const end = t.slot;
  do {
    const a = v128.load(cell + k);
    const b1 = edgesIn<N>() > 0 ? mul<T>(in1, v128.load(link1 + k)) : a;
    const b2 = edgesIn<N>() > 1 ? mul<T>(in2, v128.load(link2 + k)) : a;
    let q = v128.load(own + j);
    let re = madd<T>(v128.load(own + j, 16), onRe, a);
    const im = madd<T>(v128.load(own + j, 32), onIm, a);
    if (edgesIn<N>() > 0) {
      const both = edgesIn<N>() > 1 ? add<T>(b1, b2) : b1;
      q = add<T>(q, both);
      re = add<T>(re, both);
      v128.store(own + j, q);
    }
    v128.store(own + j, re, 16);
    v128.store(own + j, im, 32);
    if (edgesIn<N>() > 0) inline.always(passOn<T>(parent1 + j, mul<T>(turn1, b1), l1, re1, im1, q, re, im));
    if (edgesIn<N>() > 1) inline.always(passOn<T>(parent2 + j, mul<T>(turn2, b2), l2, re2, im2, q, re, im));
    k += 16;
    j += 48;
  } while (j < end);
}

function looseDown<T>(t: Strip, code: i32, slot: i32): void {
  const gain = splat<T>(signed(code, gainOf(t, code >> 4, 0)));
  let from = cellOf(t, code >> 4);
  let to = slotAt(t, slot);
  const end = to + t.slot;
  do {
    const b = mul<T>(gain, v128.load(from));
    addAt<T>(to, b, 0);
    addAt<T>(to, b, 16);
    from += 16;
    to += 48;
  } while (to < end);
}

/** `again`: the rows outside the range have had their share. */
function down<T>(s: Schedule, b: Block, range: i32, strip: i32, again: bool): void {
  const m = s.matrix;
  const begin = rangeStart(m, range);
  const end = rangeStart(m, range + 1);
  const peripheral = begin < m.coreRow;
  const t = aim(s, b, range, strip, b.source);
  const mass = real(b.filter, 0);
  const width = real(b.filter, 1);
  if (peripheral) memory.fill(t.local, 0, t.slot * <usize>(end - begin));
  for (let row = begin; peripheral && row < end; row++) {
    const kept = int(recordOf(s, row), KEPT);
    if (kept >= 0) memory.copy(slotAt(t, ~(row - begin)), slotAt(t, kept), t.slot);
  }
  if (again) {
    t.kept = slotAt(t, ~RANGE);
    t.step = 0;
    memory.fill(t.kept, 0, t.slot);
  }
  for (let at = 3 * int(s.looseStart, range), stop = 3 * int(s.looseStart, range + 1); at < stop; at += 3) {
    const code = int(s.loose, at);
    if ((code & UNUSED) !== UNUSED) looseDown<T>(t, code, int(s.loose, at + 1));
    if ((code & UNUSED) === 0) looseDown<T>(t, (code & ~1) | ((code >> 1) & 1), int(s.loose, at + 2));
  }
  for (let row = begin; row < end; row++) {
    const record = recordOf(s, row);
    const own = slotAt(t, peripheral ? ~(row - begin) : int(record, KEPT));
    const e = peripheral ? int(m.start, row) : 0;
    const edges = peripheral ? int(m.start, row + 1) - e : 0;
    if (edges === 2) rowDown<T, i16>(s, t, record, own, e, mass, width);
    else if (edges === 1) rowDown<T, i8>(s, t, record, own, e, mass, width);
    else rowDown<T, i32>(s, t, record, own, 0, mass, width);
  }
}

/** Adds the range's own cells to their groups' levels. They are summed apart first, which keeps single precision's digits. */
function sumLevels<T>(s: Schedule, b: Block, range: i32, strip: i32): void {
  const t = aim(s, b, range, strip, b.source);
  const run = <usize>b.run;
  const sum = t.local;
  memory.fill(sum, 0, run);
  for (let row = rangeStart(s.matrix, range), end = rangeStart(s.matrix, range + 1); row < end; row++) {
    const code = int(s.group, row);
    if (code < 0) continue;
    const at = int(recordOf(s, row), OWN);
    const gain = splat<T>(signed(code, gainOf(t, at, 0)));
    for (let k: usize = 0, cell = cellOf(t, at); k < run; k += 16) addAt<T>(sum, mul<T>(gain, v128.load(cell + k)), k);
    if (row + 1 < end && int(s.group, row + 1) >> 1 === code >> 1) continue;
    for (let k: usize = 0, level = slotAt(t, s.kept) + run * <usize>(code >> 1); k < run; k += 16) addAt<T>(level, v128.load(sum + k), k);
    memory.fill(sum, 0, run);
  }
}

/** The potential whose differences the links gain. weights: its three factors, as v128. */
function potential<T>(weights: usize, q: v128, re: v128, im: v128): v128 {
  return madd<T>(madd<T>(mul<T>(v128.load(weights), q), v128.load(weights, 16), re), v128.load(weights, 32), im);
}

function potentialAt<T>(weights: usize, at: usize): v128 {
  return inline.always(potential<T>(weights, v128.load(at), v128.load(at, 16), v128.load(at, 32)));
}

/** Solves for a peripheral row, whose parents are solved for. */
function rowUp<T, N>(s: Schedule, t: Strip, row: i32, own: usize, e: i32): void {
  const record = recordOf(s, row);
  const entry = s.real.entry + 8 * <usize>e;
  const shifted = s.shifted.entry + 16 * <usize>e;
  const last = max(edgesIn<N>() - 1, 0);
  const d = splat<T>(real(s.real.pivot, row));
  const dRe = splat<T>(real(s.shifted.pivot, 2 * row));
  const dIm = splat<T>(real(s.shifted.pivot, 2 * row + 1));
  const l1 = splat<T>(real(entry, 0));
  const re1 = splat<T>(real(shifted, 0));
  const im1 = splat<T>(real(shifted, 1));
  const l2 = splat<T>(real(entry, last));
  const re2 = splat<T>(real(shifted, 2 * last));
  const im2 = splat<T>(real(shifted, 2 * last + 1));
  let first = slotAt(t, int(record, EDGES));
  let second = slotAt(t, int(record, EDGES + 2));
  let at = own;
  const end = own + t.slot;
  do {
    let q = mul<T>(d, v128.load(at));
    let re = msub<T>(mul<T>(dRe, v128.load(at, 16)), dIm, v128.load(at, 32));
    let im = madd<T>(mul<T>(dRe, v128.load(at, 32)), dIm, v128.load(at, 16));
    if (edgesIn<N>() > 0) {
      q = msub<T>(q, l1, v128.load(first));
      re = madd<T>(msub<T>(re, re1, v128.load(first, 16)), im1, v128.load(first, 32));
      im = msub<T>(msub<T>(im, re1, v128.load(first, 32)), im1, v128.load(first, 16));
    }
    if (edgesIn<N>() > 1) {
      q = msub<T>(q, l2, v128.load(second));
      re = madd<T>(msub<T>(re, re2, v128.load(second, 16)), im2, v128.load(second, 32));
      im = msub<T>(msub<T>(im, re2, v128.load(second, 32)), im2, v128.load(second, 16));
    }
    v128.store(at, q);
    v128.store(at, re, 16);
    v128.store(at, im, 32);
    at += 48;
    first += 48;
    second += 48;
  } while (at < end);
}

/** A hub's unknown is what its link's cells give, so that link loses its share of the input. */
function writeLink<T>(t: Strip, code: i32, own: usize, other: usize, weights: usize, share: f64): void {
  const gain = gainOf(t, code >> 4, 1);
  const onFirst = splat<T>(signed(code, gain));
  const onSecond = splat<T>(code & UNUSED ? 0 : signed(code >> 1, gain));
  const retained = splat<T>(code & AT_HUB ? 1 - share : 1);
  let to = cellOf(t, code >> 4);
  let j: usize = 0;
  const end = t.slot;
  do {
    const change = madd<T>(mul<T>(onFirst, inline.always(potentialAt<T>(weights, own + j))), onSecond, inline.always(potentialAt<T>(weights, other + j)));
    v128.store(to, madd<T>(change, retained, v128.load(to)));
    to += 16;
    j += 48;
  } while (j < end);
}

function up<T>(s: Schedule, b: Block, range: i32, strip: i32): void {
  const m = s.matrix;
  const begin = rangeStart(m, range);
  const peripheral = begin < m.coreRow;
  if (peripheral) down<T>(s, b, range, strip, true);
  const t = aim(s, b, range, strip, b.target);
  const mass = real(b.filter, 0);
  const width = real(b.filter, 1);
  const share = real(b.filter, 2);
  const atZero = (width * width) / (mass * mass + width * width);
  const weights = slotAt(t, ~RANGE);
  v128.store(weights, splat<T>(atZero - share));
  v128.store(weights, splat<T>(-atZero), 16);
  v128.store(weights, splat<T>((atZero * mass) / width), 32);
  for (let row = rangeStart(m, range + 1) - 1; row >= begin; row--) {
    const record = recordOf(s, row);
    const own = slotAt(t, peripheral ? ~(row - begin) : int(record, KEPT));
    if (peripheral) {
      const e = int(m.start, row);
      const edges = int(m.start, row + 1) - e;
      if (edges === 2) rowUp<T, i16>(s, t, row, own, e);
      else if (edges === 1) rowUp<T, i8>(s, t, row, own, e);
      else rowUp<T, i32>(s, t, row, own, 0);
      if (int(record, KEPT) >= 0) memory.copy(slotAt(t, int(record, KEPT)), own, t.slot);
      for (let k = EDGES; k < EDGES + 2 * edges; k += 2) {
        if (int(record, k + 1) >= 0) writeLink<T>(t, int(record, k + 1), own, slotAt(t, int(record, k)), weights, share);
      }
    }
    if (int(record, OWN) < 0) continue;
    const gain = gainOf(t, int(record, OWN), 1);
    const code = s.groups ? int(s.group, row) : -1;
    const onLevel = splat<T>(code < 0 ? 0 : signed(code, (gain * (share - atZero)) / real(s.groupMeasure, code >> 1)));
    const onIm = splat<T>(gain * width);
    const retained = splat<T>(1 - share);
    let level = slotAt(t, s.kept) + <usize>b.run * <usize>select(s.groups, code >> 1, code < 0);
    let to = cellOf(t, int(record, OWN));
    let at = own;
    const stop = own + t.slot;
    do {
      v128.store(to, madd<T>(madd<T>(mul<T>(retained, v128.load(to)), onIm, v128.load(at, 32)), onLevel, v128.load(level)));
      to += 16;
      level += 16;
      at += 48;
    } while (at < stop);
  }
  for (let at = 3 * int(s.looseStart, range), stop = 3 * int(s.looseStart, range + 1); at < stop; at += 3) {
    const code = int(s.loose, at);
    if ((code & UNUSED) !== UNUSED) writeLink<T>(t, code, slotAt(t, int(s.loose, at + 1)), slotAt(t, int(s.loose, at + 2)), weights, share);
  }
}

function pass<T>(s: Schedule, b: Block, range: i32, upwards: bool): void {
  // A loop that does nothing else has the most loads under way at once.
  for (let at = int(s.cellStart, range), end = int(s.cellStart, range + 1); b.whole && at < end; at++) {
    fetchItem<u8>(b.source + <usize>b.pitch * <usize>int(s.cells, at), 0);
  }
  for (let strip = 0; strip < b.strips; strip++) {
    if (upwards) up<T>(s, b, range, strip);
    else {
      down<T>(s, b, range, strip, false);
      if (s.groups) sumLevels<T>(s, b, range, strip);
    }
  }
}

/** The ranges go down in their order. Then the core is solved, and they go up from the last. */
export function passRange(s: Schedule, b: Block, range: i32, upwards: bool): void {
  if (b.single) pass<f32>(s, b, range, upwards);
  else pass<f64>(s, b, range, upwards);
}
