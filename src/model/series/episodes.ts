// Faults that last. Each kind of fault says how the readings of a span would have to be corrected, and the rows say by how much that
// correction d makes the series likelier: by −dᵀQx − ½dᵀQd. A change that the neighbours confirm loses.
import { SERIES } from '../priors.ts';

export const FAULT_KINDS = ['stuck', 'dead', 'reversed', 'shifted', 'spiking'] as const;
export type FaultKind = (typeof FAULT_KINDS)[number];

/** The times [begin, end) of one sensor. */
export interface Span {
  kind: FaultKind;
  begin: number;
  end: number;
  gain: number;
}

/** One sensor. But for `readings`, which has NaN in its gaps, all is in the model's units. */
export interface Trace {
  readings: Float64Array;
  /** With its gaps filled. */
  values: Float32Array;
  /** The value that a reading of zero has. */
  zero: number;
  /** Qx, and Q's entries between its own values that are 0, 1, 2, … steps apart. */
  gradient: Float32Array;
  band: Float64Array;
}

/** The size under which this share of them lies. */
export function usualLimit(sizes: Float64Array, share = 0.95): number {
  return sizes.sort()[Math.min(sizes.length - 1, Math.ceil(share * (sizes.length + 1)) - 1)] ?? 0;
}

const MOST_SORTED = 400;

/** The same of `count` sizes, from evenly spaced ones. */
function sampledLimit(count: number, sizeAt: (at: number) => number, share?: number): number {
  const sizes = new Float64Array(Math.min(count, MOST_SORTED));
  for (let k = 0; k < sizes.length; k++) sizes[k] = sizeAt(Math.floor((k * count) / sizes.length));
  return usualLimit(sizes, share);
}

/** The indices below `count` that pass a test. */
export function indicesWhere(count: number, passes: (at: number) => boolean): number[] {
  const indices: number[] = [];
  for (let at = 0; at < count; at++) if (passes(at)) indices.push(at);
  return indices;
}

/** What the time t adds to the gain of a correction that starts at `begin`. */
function gainAt({ gradient, band }: Trace, correction: (t: number) => number, begin: number, t: number): number {
  const own = correction(t);
  let sum = gradient[t] + 0.5 * band[0] * own;
  for (let lag = 1; lag < band.length && t - lag >= begin; lag++) sum += band[lag] * correction(t - lag);
  return -own * sum;
}

function gainOf(trace: Trace, correction: (t: number) => number, begin: number, end: number): number {
  let gain = 0;
  for (let t = begin; t < end; t++) gain += gainAt(trace, correction, begin, t);
  return gain;
}

/** Runs of equal readings, as indices among the `times` that have one. */
export function runsOf(readings: Float64Array, times: ArrayLike<number>): [number, number][] {
  const runs: [number, number][] = [];
  for (let first = 0, next = 1; next <= times.length; next++) {
    if (next < times.length && readings[times[next]] === readings[times[first]]) continue;
    if (next - first > 1) runs.push([first, next - first]);
    first = next;
  }
  return runs;
}

/** The length from which a run is rare, beside runs of these `lengths` among `count` readings. Each goes on with one chance. */
export function rareLength(lengths: number[], count: number): number {
  const [starts, onward] = [lengths.length + 1, lengths.reduce((sum, length) => sum + length - 2, 0)];
  return 2 + Math.log(SERIES.rareRun / starts) / Math.log((onward + starts / (count + 2)) / (onward + starts));
}

function flatSpans(trace: Trace, times: number[], least: number): Span[] {
  const { readings, values } = trace;
  const runs = runsOf(readings, times).sort((a, b) => b[1] - a[1]);
  const lengths = runs.map(([, length]) => length);
  const rare = rareLength(lengths, times.length);
  const stepOf = (at: number): number => Math.abs(readings[times[at]] - readings[times[at - 1]]);
  const resolution = times.reduce((least, _, at) => Math.min(least, stepOf(at) || least), Number.POSITIVE_INFINITY);
  return runs.flatMap(([first, length], rank) => {
    // A quiet value that is rounded stays the same, and comes and goes by its last digit.
    if (length < 3 || !(stepOf(first) > 1.5 * resolution || !(stepOf(first + length) <= 1.5 * resolution))) return [];
    const [begin, end] = [times[first], times[first + length - 1] + 1];
    const [before, after] = [values[begin - 1] ?? values[end] ?? 0, values[end] ?? values[begin - 1] ?? 0];
    const line = (t: number): number => before + ((after - before) * (t - begin + 1)) / (end - begin + 1) - values[t];
    const gain = gainOf(trace, line, begin, end);
    const shorter = rank < SERIES.otherRuns ? lengths.findIndex((other) => other < length / 2) : rank;
    const peers = shorter < 0 ? lengths.length : shorter;
    const limit = rank < peers && peers <= SERIES.otherRuns ? rareLength(lengths.slice(peers), times.length) : rare;
    // Rows that were mostly learned on the run itself cannot confirm it.
    const found = length > limit ? gain > -least || 2 * length > times.length : gain > least;
    return found
      ? [{ kind: readings[begin] === 0 ? 'dead' : 'stuck', begin, end, gain: Number.POSITIVE_INFINITY }]
      : [];
  });
}

/** The span that gains most by a change of sign, and then those before and after it. */
function reversedSpans(trace: Trace, from: number, to: number, least: number): Span[] {
  const flip = (t: number): number => 2 * (trace.zero - trace.values[t]);
  const reach = trace.band.length - 1;
  // The bands count a jump at each end of a span, but there is none at the ends of the series.
  const jump = -0.5 * trace.band.reduce((sum, entry, lag) => sum + lag * entry, 0);
  const freeAt = (t: number, end: number): number => (t === end ? jump * flip(t) ** 2 : 0);
  const best: Span = { kind: 'reversed', begin: 0, end: 0, gain: least };
  for (let [t, begin, gain] = [from + reach - 1, from, Number.NEGATIVE_INFINITY]; t < to; t++) {
    const fresh = gainOf(trace, flip, t + 1 - reach, t + 1) + freeAt(t + 1 - reach, 0);
    gain += gainAt(trace, flip, begin, t);
    // A sensor that is reversed for most of the time has only another direction.
    if (fresh > gain || t - begin >= trace.values.length / 2) [begin, gain] = [t + 1 - reach, fresh];
    const whole = gain + freeAt(t, trace.values.length - 1);
    if (whole > best.gain) Object.assign(best, { begin, end: t + 1, gain: whole });
  }
  if (best.end === 0) return [];
  // A neighbour's fault may gain by it too, but leaves no jump in this sensor's own readings.
  const jumpsOf = (sign: number): number =>
    [best.begin, best.end].reduce(
      (sum, t) => sum + ((trace.values[t] - trace.zero - sign * (trace.values[t - 1] - trace.zero)) ** 2 || 0),
      0,
    );
  const own = jumpsOf(-1) < jumpsOf(1) ? [best] : [];
  return [
    ...reversedSpans(trace, from, best.begin - reach, least),
    ...own,
    ...reversedSpans(trace, best.end + reach, to, least),
  ];
}

/** A shift starts and ends where the misses jump, by as much each way. The sensor's own readings must jump too. */
function shiftedSpans(trace: Trace, times: number[], least: number): Span[] {
  const { gradient, values } = trace;
  const jumpAt = (at: number, run = gradient): number => run[times[at + 1]] - run[times[at]];
  const limit = SERIES.jump * sampledLimit(times.length - 1, (at) => Math.abs(jumpAt(at)));
  const isEdge = (at: number, size = Math.abs(jumpAt(at))): boolean =>
    size > limit && !(Math.abs(jumpAt(at - 1)) > size || Math.abs(jumpAt(at + 1)) > size);
  const edges = indicesWhere(times.length - 1, (at) => isEdge(at));
  return edges.slice(1).flatMap((last, k): Span[] => {
    const [begin, end] = [times[edges[k] + 1], times[last] + 1];
    const [up, down] = [1, -1].map((sign) => gainOf(trace, () => sign, begin, end));
    const [shift, gain] = [(up - down) / (2 * (up + down)), (up - down) ** 2 / (-8 * (up + down))];
    const fits = (jump: number): boolean => Math.abs(jump - shift) < 2 * SERIES.back * Math.abs(shift);
    const isOwn = fits(jumpAt(edges[k], values)) && fits(-jumpAt(last, values));
    return end - begin > 1 && isOwn && gain > least
      ? [{ kind: end - begin > 2 ? 'shifted' : 'spiking', begin, end, gain }]
      : [];
  });
}

/** A spike rises and falls back, by about its miss. The edge of a longer fault does only one, and the echo of a neighbour's neither. */
function isSpike({ values, gradient, band }: Trace, t: number): boolean {
  const [rise, fall] = [t - 1, t + 1].map((other) => values[t] - (values[other] ?? values[2 * t - other]));
  const miss = gradient[t] / band[0];
  // The first rows read a level past, and so miss by as much as the series moves in a step.
  if (t < SERIES.lags && Math.abs(miss) < SERIES.jump * Math.abs(values[t + 2] - values[t + 1])) return false;
  return Math.min(rise / miss, fall / miss, rise / fall, fall / rise) > SERIES.back;
}

/**
 * Indices among the `times`. Many spikes loosen their sensor's row and fill its tail, so each is held against the other readings.
 * `alone` is what a reading gains by a change of its own. Of a Gaussian's, three in four are under 0.66, and all but one in twenty under 2.
 */
function spikesOf(trace: Trace, times: number[], alone: (at: number) => number): number[] {
  const { readings } = trace;
  // A count that is mostly zero is judged by its changes.
  const changes = indicesWhere(times.length, (at) => readings[times[at]] !== readings[times[at - 1]]);
  const usual = (SERIES.faultGain * sampledLimit(changes.length, (at) => alone(changes[at]), 0.75)) / 0.66;
  const suspects = indicesWhere(times.length, (at) => alone(at) > usual && isSpike(trace, times[at]));
  if (suspects.length === 0) return [];
  const spoiled = new Set(suspects.flatMap((at) => [at - 1, at, at + 1]));
  const rest = indicesWhere(times.length, (at) => !spoiled.has(at));
  const share = rest.reduce((sum, at) => sum + alone(at), 0) / times.reduce((sum, _, at) => sum + alone(at), 0);
  const least =
    SERIES.faultGain * Math.max(SERIES.leastTail, share, sampledLimit(rest.length, (at) => alone(rest[at])) / 2);
  return suspects.filter((at) => alone(at) > least);
}

/** One sensor's faults, which do not overlap, in order of time. */
export function findSpans(trace: Trace): Span[] {
  const { readings, gradient, band } = trace;
  const times = indicesWhere(readings.length, (t) => !Number.isNaN(readings[t]));
  if (times.length < SERIES.enoughReadings) return [];
  const alone = (at: number): number => gradient[times[at]] ** 2 / (2 * band[0]);
  // A long fault may itself fill the tail, so that counts only up to a multiple of the bulk.
  const [tail, bulk] = [sampledLimit(times.length, alone) / 2, sampledLimit(times.length, alone, 0.75) / 0.66];
  const least = SERIES.faultGain * Math.max(1, Math.min(tail, SERIES.mostTail * bulk));
  const spikes = spikesOf(trace, times, alone);
  const turns = times.some((t) => readings[t] * readings[times[0]] < 0 || readings[times[0]] === 0);
  const others: Span[] = [
    ...(turns ? reversedSpans(trace, 0, readings.length, least) : []),
    ...shiftedSpans(trace, times, least),
    ...spikes.map((at): Span => ({ kind: 'spiking', begin: times[at], end: times[at] + 1, gain: alone(at) })),
  ];
  const kept = flatSpans(trace, times, least);
  // The readings next to a fault miss too.
  for (const span of others.sort((a, b) => b.gain - a.gain))
    if (!kept.some(({ begin, end }) => span.begin <= end && begin <= span.end)) kept.push(span);
  return kept.sort((a, b) => a.begin - b.begin);
}
