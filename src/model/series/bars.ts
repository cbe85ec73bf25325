// The rows are taken as exact and their residuals as light-tailed, so the variances of gaps are too small, most of all deep in a long
// one. This hides readings in runs like the real gaps, estimates them, and finds the factor at which 95% lie in their intervals.
import { seededRandom } from '../../random.ts';
import type { Steps } from '../../steps.ts';
import type { Arena } from '../../wasm/arena.ts';
import { SERIES } from '../priors.ts';
import { usualLimit } from './episodes.ts';
import type { Stretch } from './history.ts';
import { recall } from './recall.ts';

/** Gaps are classed by their distance from a reading: 1, up to 4, and more. */
const CLASSES = [1, 4, Number.POSITIVE_INFINITY];
/** A 95% quantile needs this many values. */
const LEAST_PROBES = 40;

/** 0 for a reading, and otherwise 1 plus the gap's class. */
export const classOf = (distance: number): number =>
  distance > 0 ? 1 + CLASSES.findIndex((most) => distance <= most) : 0;

export function classesOf(readings: Float64Array, length: number): Uint8Array {
  const classes = new Uint8Array(readings.length);
  eachGap(readings, length, (begin, end) => {
    for (let at = begin; at < end; at++) {
      const distance = Math.min(begin % length ? at - begin + 1 : length, end % length ? end - at : length);
      classes[at] = classOf(distance);
    }
  });
  return classes;
}

function eachGap(readings: Float64Array, length: number, visit: (begin: number, end: number) => void): void {
  for (let begin = 0, end = 0; begin < readings.length; begin = end) {
    end = begin + 1;
    if (!Number.isNaN(readings[begin])) continue;
    while (end % length && Number.isNaN(readings[end])) end++;
    visit(begin, end);
  }
}

/** Gaps of these `sizes`, or else the real ones, are copied to other sensors and cycles, until the share `SERIES.probes` is hidden. */
function withProbes({ readings, length, period }: Stretch, sizes: number[]): Float64Array {
  const [probed, random, gaps] = [readings.slice(), seededRandom(0), sizes.flatMap((size) => [0, size])];
  eachGap(readings, length, (begin, end) => {
    if (sizes.length === 0 && end - begin < length) gaps.push(begin % length, Math.min(end - begin, length >> 1));
  });
  const below = (count: number): number => Math.floor(count * random());
  for (let hidden = 0; gaps.length > 0 && hidden < SERIES.probes * readings.length; ) {
    const [gap, cycle] = [2 * below(gaps.length / 2), period || 1];
    const size = Math.max(1, gaps[gap + 1]);
    const begin = Math.min(length - size, (gaps[gap] % cycle) + cycle * below(length / cycle));
    const at = length * below(readings.length / length) + begin;
    probed.fill(Number.NaN, at, at + size);
    hidden += size;
  }
  return probed;
}

/** The factor on the variance of a reading, and of a gap of each class. The probes have the `sizes` given, or those of the real gaps. */
export function* calibrate(arena: Arena, stretch: Stretch, sizes: number[] = []): Steps<number[]> {
  const { readings, length, noise } = stretch;
  const probed = withProbes(stretch, sizes);
  const classes = classesOf(probed, length);
  if (!classes.some((one, at) => one > 0 && !Number.isNaN(readings[at]))) return [1, ...CLASSES.map(() => 1)];
  const { mean, variance } = yield* recall(arena, { ...stretch, readings: probed });
  const misses = CLASSES.map((): number[] => []);
  for (let at = 0; at < readings.length; at++) {
    const miss = (readings[at] - mean[at]) ** 2 / (variance[at] + (noise[Math.floor(at / length)] ** 2 || 0));
    if (classes[at] > 0 && Number.isFinite(miss)) misses[classes[at] - 1].push(miss);
  }
  const factorOf = (list: number[]): number | undefined =>
    list.length < LEAST_PROBES ? undefined : usualLimit(Float64Array.from(list)) / 1.96 ** 2;
  const pooled = factorOf(misses.flat()) ?? 1;
  return [1, ...misses.map((list) => factorOf(list) ?? pooled)];
}
