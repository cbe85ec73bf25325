// Faults that last. Each kind of fault says how the readings of a span would have to be corrected, and the rows say by how much that
// correction d makes the series likelier: by −dᵀQx − ½dᵀQd. A change that the neighbours confirm loses.

import { SERIES } from '../priors.ts';
import { quantileOf, type Sizes, type Trace } from './trace.ts';

export const FAULT_KINDS = ['stuck', 'dead', 'reversed', 'shifted', 'spiking'] as const;
export type FaultKind = (typeof FAULT_KINDS)[number];

/** The times [begin, end) of one sensor. */
export interface FaultSpan {
  kind: FaultKind;
  begin: number;
  end: number;
  gain: number;
}

const MOST_SORTED = 400;
/** Of a Gaussian reading's gains by a change of its own, three in four are under `bulk`, and all but one in twenty under `tail`. */
const GAUSSIAN_GAIN = { bulk: 0.66, tail: 2 };

/** By how much these gains exceed a Gaussian's, at the quantile of their bulk or of their tail. */
const excessIn = (part: 'bulk' | 'tail', { arena }: Trace, gains: Sizes): number =>
  quantileOf(arena, gains, part === 'bulk' ? 0.75 : 0.95, MOST_SORTED) / GAUSSIAN_GAIN[part];

/** The length from which a run is rare, beside runs of these `lengths` among `count` readings. Each goes on with one chance. */
export function rareLength(lengths: number[], count: number): number {
  const [starts, onward] = [lengths.length + 1, lengths.reduce((sum, length) => sum + length - 2, 0)];
  return 2 + Math.log(SERIES.rareRun / starts) / Math.log((onward + starts / (count + 2)) / (onward + starts));
}

function flatSpans(trace: Trace, least: number): FaultSpan[] {
  const { readings, values, times, kernels, own } = trace;
  const runs = trace.runs().sort((a, b) => b[1] - a[1]);
  const lengths = runs.map(([, length]) => length);
  const rare = rareLength(lengths, times.length);
  const stepOf = (at: number): number => Math.abs(readings[times[at]] - readings[times[at - 1]]);
  const resolution = kernels.leastStep(own.at);
  return runs.flatMap(([first, length], rank) => {
    // A quiet value that is rounded stays the same, and comes and goes by its last digit.
    if (length < 3 || !(stepOf(first) > 1.5 * resolution || !(stepOf(first + length) <= 1.5 * resolution))) return [];
    const [begin, end] = [times[first], times[first + length - 1] + 1];
    const [before, after] = [values[begin - 1] ?? values[end] ?? 0, values[end] ?? values[begin - 1] ?? 0];
    // The correction puts a straight line in place of the run.
    const slope = (after - before) / (end - begin + 1);
    const gain = kernels.gainOf(own.at, before + slope, slope, -1, begin, end);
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

/** The span that gains most by a change of sign, and then those before and after it. A reading of zero has the value `zero`. */
function reversedSpans(trace: Trace, zero: number, from: number, to: number, least: number): FaultSpan[] {
  const { arena, kernels, own, values, indices } = trace;
  // A sensor that is reversed for most of the time has only another direction.
  const gain = kernels.bestReversal(own.at, zero, from, to, own.length / 2, indices);
  if (!(gain > least)) return [];
  const [begin, end] = arena.ints(indices, 2);
  // A neighbour's fault may gain by it too, but leaves no jump in this sensor's own readings.
  const jumpsOf = (sign: number): number =>
    [begin, end].reduce((sum, t) => sum + ((values[t] - zero - sign * (values[t - 1] - zero)) ** 2 || 0), 0);
  const found: FaultSpan[] = jumpsOf(-1) < jumpsOf(1) ? [{ kind: 'reversed', begin, end, gain }] : [];
  return [
    ...reversedSpans(trace, zero, from, begin - own.reach, least),
    ...found,
    ...reversedSpans(trace, zero, end + own.reach, to, least),
  ];
}

/** A shift starts and ends where the misses jump, by as much each way. The sensor's own readings must jump too. */
function shiftedSpans(trace: Trace, least: number): FaultSpan[] {
  const { arena, kernels, own } = trace;
  const jumps = { at: trace.spare, count: own.count - 1 };
  kernels.listJumps(own.at, jumps.at);
  const edges = trace.above(jumps, SERIES.jump * quantileOf(arena, jumps, 0.95, MOST_SORTED), true);
  const { values, times } = trace;
  const jumpAt = (at: number): number => values[times[at + 1]] - values[times[at]];
  return edges.slice(1).flatMap((last, k): FaultSpan[] => {
    const [begin, end] = [times[edges[k] + 1], times[last] + 1];
    const [up, down] = [1, -1].map((sign) => kernels.gainOf(own.at, sign, 0, 0, begin, end));
    const [shift, gain] = [(up - down) / (2 * (up + down)), (up - down) ** 2 / (-8 * (up + down))];
    const fits = (jump: number): boolean => Math.abs(jump - shift) < 2 * SERIES.back * Math.abs(shift);
    return end - begin > 1 && fits(jumpAt(edges[k])) && fits(-jumpAt(last)) && gain > least
      ? [{ kind: end - begin > 2 ? 'shifted' : 'spiking', begin, end, gain }]
      : [];
  });
}

/** A spike rises and falls back, by about its miss. The edge of a longer fault does only one, and the echo of a neighbour's neither. */
function isSpike({ arena, own, values }: Trace, t: number): boolean {
  const [rise, fall] = [t - 1, t + 1].map((other) => values[t] - (values[other] ?? values[2 * t - other]));
  const miss = arena.floats(own.gradient, own.length)[t] / arena.reals(own.band, 1)[0];
  // The first rows read a level past, and so miss by as much as the series moves in a step.
  if (t < SERIES.lags && Math.abs(miss) < SERIES.jump * Math.abs(values[t + 2] - values[t + 1])) return false;
  return Math.min(rise / miss, fall / miss, rise / fall, fall / rise) > SERIES.back;
}

/** Many spikes loosen their sensor's row and fill its tail, so each is held against the other readings' `gains`. */
function spikesOf(trace: Trace, gains: Sizes): FaultSpan[] {
  const { arena, kernels, own, spare, indices } = trace;
  // A count that is mostly zero is judged by its changes.
  const changes = { at: spare, count: kernels.keepChanges(own.at, gains.at, spare) };
  const suspects = trace
    .above(gains, SERIES.faultGain * excessIn('bulk', trace, changes), false)
    .filter((at) => isSpike(trace, trace.times[at]));
  if (suspects.length === 0) return [];
  arena.ints(indices, suspects.length).set(suspects);
  const rest = { at: spare, count: kernels.keepApart(gains.at, gains.count, indices, suspects.length, spare) };
  const share = kernels.sumSizes(rest.at, rest.count) / kernels.sumSizes(gains.at, gains.count);
  const least = SERIES.faultGain * Math.max(SERIES.leastTail, share, excessIn('tail', trace, rest));
  const [{ times }, all] = [trace, arena.reals(gains.at, gains.count)];
  return suspects
    .filter((at) => all[at] > least)
    .map((at) => ({ kind: 'spiking', begin: times[at], end: times[at] + 1, gain: all[at] }));
}

/** One sensor's faults, which do not overlap, in order of time. A reading of zero has the value `zero`. */
export function findSpans(trace: Trace, zero: number): FaultSpan[] {
  const { at, count, length, turns } = trace.own;
  if (count < SERIES.enoughReadings) return [];
  const gains = { at: trace.sizes, count };
  trace.kernels.listGains(at, gains.at);
  // A long fault may itself fill the tail, so that counts only up to a multiple of the bulk.
  const [tail, bulk] = [excessIn('tail', trace, gains), excessIn('bulk', trace, gains)];
  const least = SERIES.faultGain * Math.max(1, Math.min(tail, SERIES.mostTail * bulk));
  const others = [
    ...(turns ? reversedSpans(trace, zero, 0, length, least) : []),
    ...shiftedSpans(trace, least),
    ...spikesOf(trace, gains),
  ];
  const kept = flatSpans(trace, least);
  // The readings next to a fault miss too.
  for (const span of others.sort((a, b) => b.gain - a.gain))
    if (!kept.some(({ begin, end }) => span.begin <= end && begin <= span.end)) kept.push(span);
  return kept.sort((a, b) => a.begin - b.begin);
}
