// The rows of a series as lists of terms, each a weight on one sensor's run, some steps back.
import { accumulateInts, addInt, addReal, fillInts, float, int, real, setFloat, setInt, setReal } from '../basics/access';
import { Terms } from './panel';

@unmanaged
export class LaggedRows {
  count: i32;
  /** count + 1 i32: where each row's terms begin. */
  start: usize;
  /** Two i32 and one f32 a term: the sensor that it reads, or `count` more for that one's baseline; the steps back; the weight. */
  source: usize;
  lag: usize;
  weight: usize;
}

/** Lists the terms that read each sensor and each baseline, so `out` has twice the rows. A term's `source` becomes its row. */
export function transposeRows(rows: LaggedRows, out: LaggedRows): void {
  fillInts(out.start, out.count, 0);
  for (let term = int(rows.start, rows.count) - 1; term >= 0; term--) addInt(out.start, int(rows.source, term), 1);
  accumulateInts(out.start, out.count);
  for (let row = rows.count - 1; row >= 0; row--) {
    for (let term = int(rows.start, row + 1) - 1; term >= int(rows.start, row); term--) {
      const at = addInt(out.start, int(rows.source, term), -1) - 1;
      setInt(out.source, at, row);
      setInt(out.lag, at, int(rows.lag, term));
      setInt(out.weight, at, int(rows.weight, term));
    }
  }
}

/** Writes the terms' offsets, for runs that lie `stride` apart and steps back that lie `lagStride` apart. */
export function writeOffsets(rows: LaggedRows, stride: i32, lagStride: i32, terms: Terms): void {
  for (let term = int(rows.start, rows.count) - 1; term >= 0; term--)
    setInt(terms.offset, term, stride * int(rows.source, term) + lagStride * int(rows.lag, term));
}

/** out: one f32 a term. */
export function squareWeights(rows: LaggedRows, out: usize): void {
  for (let term = int(rows.start, rows.count) - 1; term >= 0; term--) setFloat(out, term, float(rows.weight, term) * float(rows.weight, term));
}

function readsPresent(rows: LaggedRows, term: i32): bool {
  return int(rows.lag, term) === 0 && int(rows.source, term) < rows.count;
}

/** The weights of the terms that read the present values, and 0 for the others. out: one f32 a term. */
export function keepPresent(rows: LaggedRows, out: usize): void {
  for (let term = int(rows.start, rows.count) - 1; term >= 0; term--) setFloat(out, term, readsPresent(rows, term) ? float(rows.weight, term) : 0);
}

/** From the transpose of A: the entries of AᵀA between a sensor's own values 0 to `lags` steps apart. bands: lags + 1 zeros a sensor. */
export function writeBands(turned: LaggedRows, lags: i32, bands: usize): void {
  for (let sensor = 0; sensor < turned.count >> 1; sensor++) {
    for (let term = int(turned.start, sensor), end = int(turned.start, sensor + 1); term < end; term++) {
      for (let other = term; other < end && int(turned.source, other) === int(turned.source, term); other++) {
        const apart = abs(int(turned.lag, other) - int(turned.lag, term));
        if (apart <= lags) addReal(bands, sensor * (lags + 1) + apart, float(turned.weight, term) * float(turned.weight, other));
      }
    }
  }
}

/** Sets to 0 each gain that a larger one shares a row with at the present time. gains, kept (a copy of them): one f64 a sensor. */
export function keepLargest(rows: LaggedRows, gains: usize, kept: usize): void {
  for (let row = 0; row < rows.count; row++) {
    const first = int(rows.start, row);
    const end = int(rows.start, row + 1);
    let most: f64 = 0;
    for (let term = first; term < end; term++) if (readsPresent(rows, term)) most = max(most, real(gains, int(rows.source, term)));
    for (let term = first; term < end; term++)
      if (readsPresent(rows, term) && real(gains, int(rows.source, term)) < most) setReal(kept, int(rows.source, term), 0);
  }
}

/** What a row may read. */
@unmanaged
export class Features {
  /** `width` i32 a sensor: its candidates, the best first, and −1 where there are no more. */
  ranked: usize;
  width: i32;
  /** One f64 a sensor. A row reads the present values only of sensors that come earlier in this order. */
  order: usize;
  /** `lagCount` i32: the steps back at which it reads its own sensor, starting with 0. */
  lags: usize;
  lagCount: i32;
  /** How many values of its baseline it reads, how many earlier neighbours, and how many others one step back. */
  baselines: i32;
  neighbours: i32;
  laggedNeighbours: i32;
}

function putTerm(rows: LaggedRows, term: i32, sensor: i32, lag: i32): i32 {
  setInt(rows.source, term, sensor);
  setInt(rows.lag, term, lag);
  return term + 1;
}

/** Writes all of the rows but their weights. */
export function listTerms(f: Features, rows: LaggedRows): void {
  let term = 0;
  for (let sensor = 0; sensor < rows.count; sensor++) {
    setInt(rows.start, sensor, term);
    for (let k = 0; k < f.lagCount; k++) term = putTerm(rows, term, sensor, int(f.lags, k));
    for (let back = 0; back < f.baselines; back++) term = putTerm(rows, term, rows.count + sensor, back);
    for (let rank = 0, taken = 0; rank < f.width && taken < f.neighbours; rank++) {
      const other = int(f.ranked, sensor * f.width + rank);
      if (other < 0) break;
      const earlier = real(f.order, other) < real(f.order, sensor);
      if (earlier) term = putTerm(rows, term, other, 0);
      if (earlier || rank < f.laggedNeighbours) term = putTerm(rows, term, other, 1);
      taken += <i32>earlier;
    }
  }
  setInt(rows.start, rows.count, term);
}
