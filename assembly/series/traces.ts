// The passes over one sensor's run that the search for its faults takes. With Q the rows' precision matrix, a correction d of the
// values x makes the series likelier by its gain, −dᵀQx − ½dᵀQd. Lists of sizes are f64, and run along the times that have a reading.
import { float, int, real, setInt, setReal } from '../basics/access';

@unmanaged
export class Trace {
  length: i32;
  /** f64, with NaN in the gaps. */
  readings: usize;
  /** f32: x, with its gaps filled, and Qx. */
  values: usize;
  gradient: usize;
  /** reach + 1 f64: Q's entries between its own values that are 0, 1, 2, … steps apart. */
  band: usize;
  reach: i32;
  /** (out) The `count` times that have a reading, as i32; and 1 if the first reading is 0, or another has the opposite sign. */
  times: usize;
  count: i32;
  turns: i32;
}

function readingAt(s: Trace, at: i32): f64 {
  return real(s.readings, int(s.times, at));
}

export function listTimes(s: Trace): void {
  let count = 0;
  for (let t = 0; t < s.length; t++) if (!isNaN(real(s.readings, t))) setInt(s.times, count++, t);
  s.count = count;
  s.turns = 0;
  for (let at = 0; at < count; at++) s.turns |= <i32>(readingAt(s, at) * readingAt(s, 0) < 0 || readingAt(s, 0) === 0);
}

/** Lists the runs of equal readings, each as its first index among the times and its length. Returns their number. out: `count` i32. */
export function listRuns(s: Trace, out: usize): i32 {
  let runs = 0;
  for (let first = 0, next = 1; next <= s.count; next++) {
    if (next < s.count && readingAt(s, next) === readingAt(s, first)) continue;
    if (next - first > 1) {
      setInt(out, 2 * runs, first);
      setInt(out, 2 * runs++ + 1, next - first);
    }
    first = next;
  }
  return runs;
}

/** The least change from one reading to the next that is not 0. */
export function leastStep(s: Trace): f64 {
  let least = Infinity;
  for (let at = 1; at < s.count; at++) {
    const step = abs(readingAt(s, at) - readingAt(s, at - 1));
    if (step > 0 && step < least) least = step;
  }
  return least;
}

/** What the time t adds to the gain of the correction level + slope·(t − begin) + factor·x, which starts at `begin`. */
function gainAt(s: Trace, level: f64, slope: f64, factor: f64, begin: i32, t: i32): f64 {
  const own = level + slope * <f64>(t - begin) + factor * float(s.values, t);
  let sum = float(s.gradient, t) + 0.5 * real(s.band, 0) * own;
  for (let lag = 1; lag <= min(s.reach, t - begin); lag++)
    sum += real(s.band, lag) * (level + slope * <f64>(t - lag - begin) + factor * float(s.values, t - lag));
  return -own * sum;
}

/** The gain of that correction over the times [begin, end). */
export function gainOf(s: Trace, level: f64, slope: f64, factor: f64, begin: i32, end: i32): f64 {
  let gain: f64 = 0;
  for (let t = begin; t < end; t++) gain += gainAt(s, level, slope, factor, begin, t);
  return gain;
}

/**
 * Finds the span within [from, to) that gains most by being mirrored in `zero`, is no shorter than the reach, and no longer than
 * `longest`. Returns its gain, and writes its begin and end to two i32.
 */
export function bestReversal(s: Trace, zero: f64, from: i32, to: i32, longest: f64, out: usize): f64 {
  // The bands count a jump at each end of a span, but there is none at the ends of the series.
  let jump: f64 = 0;
  for (let lag = 1; lag <= s.reach; lag++) jump -= 2 * <f64>lag * real(s.band, lag);
  const atFirst = jump * (zero - float(s.values, 0)) * (zero - float(s.values, 0));
  const atLast = jump * (zero - float(s.values, s.length - 1)) * (zero - float(s.values, s.length - 1));
  let best = -Infinity;
  let gain = -Infinity;
  for (let t = from + s.reach - 1, begin = from; t < to; t++) {
    const start = t + 1 - s.reach;
    const fresh = gainOf(s, 2 * zero, 0, -2, start, t + 1) + (start === 0 ? atFirst : 0);
    gain += gainAt(s, 2 * zero, 0, -2, begin, t);
    if (fresh > gain || <f64>(t - begin) >= longest) {
      begin = start;
      gain = fresh;
    }
    const whole = gain + (t === s.length - 1 ? atLast : 0);
    if (!(whole > best)) continue;
    best = whole;
    setInt(out, 0, begin);
    setInt(out, 1, t + 1);
  }
  return best;
}

/** What each reading gains by the best change of its own. */
export function listGains(s: Trace, out: usize): void {
  for (let at = 0; at < s.count; at++) {
    const miss = float(s.gradient, int(s.times, at));
    setReal(out, at, (miss * miss) / (2 * real(s.band, 0)));
  }
}

/** The size of each miss, (Qx)² over Q's diagonal, which is a run of f32. */
export function listMissSizes(s: Trace, diagonal: usize, out: usize): void {
  for (let at = 0; at < s.count; at++) {
    const miss = float(s.gradient, int(s.times, at));
    setReal(out, at, (miss * miss) / float(diagonal, int(s.times, at)));
  }
}

/** By how much Qx jumps from each reading to the next. */
export function listJumps(s: Trace, out: usize): void {
  for (let at = 1; at < s.count; at++) setReal(out, at - 1, abs(float(s.gradient, int(s.times, at)) - float(s.gradient, int(s.times, at - 1))));
}

/** Copies the sizes of the readings that differ from the one before, and returns their number. */
export function keepChanges(s: Trace, sizes: usize, out: usize): i32 {
  let kept = 0;
  for (let at = 0; at < s.count; at++) if (at === 0 || readingAt(s, at) !== readingAt(s, at - 1)) setReal(out, kept++, real(sizes, at));
  return kept;
}

/** Copies the sizes that are neither at nor beside one of the rising `indices` (i32), and returns their number. */
export function keepApart(sizes: usize, count: i32, indices: usize, indexCount: i32, out: usize): i32 {
  let kept = 0;
  for (let at = 0, next = 0; at < count; at++) {
    while (next < indexCount && int(indices, next) + 1 < at) next++;
    if (next === indexCount || at < int(indices, next) - 1) setReal(out, kept++, real(sizes, at));
  }
  return kept;
}

/** Lists the indices of the sizes above `limit`; with `peaks`, of those alone that have no larger one beside them. Returns their number. */
export function listLarge(sizes: usize, count: i32, limit: f64, peaks: bool, out: usize): i32 {
  let found = 0;
  for (let at = 0; at < count; at++) {
    const size = real(sizes, at);
    if (!(size > limit)) continue;
    if (!peaks || !((at > 0 && real(sizes, at - 1) > size) || (at + 1 < count && real(sizes, at + 1) > size))) setInt(out, found++, at);
  }
  return found;
}

export function sumSizes(sizes: usize, count: i32): f64 {
  let sum: f64 = 0;
  for (let at = 0; at < count; at++) sum += real(sizes, at);
  return sum;
}

/** The size of the given rank, from 0, among `taken` evenly spaced ones, by Hoare's selection. work: `taken` f64. */
export function selectSize(sizes: usize, count: i32, taken: i32, rank: i32, work: usize): f64 {
  for (let k = 0; k < taken; k++) {
    const size = real(sizes, <i32>((<i64>k * <i64>count) / <i64>taken));
    setReal(work, k, isNaN(size) ? Infinity : size);
  }
  for (let low = 0, high = taken - 1; low < high; ) {
    const pivot = real(work, rank);
    let i = low;
    let j = high;
    while (i <= j) {
      while (real(work, i) < pivot) i++;
      while (real(work, j) > pivot) j--;
      if (i > j) break;
      const size = real(work, i);
      setReal(work, i++, real(work, j));
      setReal(work, j--, size);
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
  return real(work, rank);
}
