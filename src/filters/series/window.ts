// One window of a series, from its readings to what the history and the laws make of them.
import { listOf, pluralOf } from '../../complex/dimensions.ts';
import { DiracError } from '../../errors.ts';
import { SERIES } from '../../model/priors.ts';
import type { Frame } from '../../model/series/frames.ts';
import { LawSolver, type SeriesLaws } from '../../model/series/laws.ts';
import { type Neighbours, nearestSensors } from '../../model/series/sensors.ts';
import { findFaults, type SensorFault, type Smoothed, smooth, withoutFaults } from '../../model/series/smoothing.ts';
import { type Stretch, summarize } from '../../model/series/stretch.ts';
import type { Space } from '../../solvers/sector/space.ts';
import { type Steps, within } from '../../steps.ts';
import type { Arena } from '../../wasm/arena.ts';
import type { Scope } from '../../wasm/scope.ts';
import type { SeriesJob } from '../series-options.ts';
import { SensorSet } from './sensors.ts';

export interface Opened {
  job: SeriesJob;
  set: SensorSet;
  neighbours: Neighbours;
  /** The job's period if the series holds two cycles, and otherwise 0. */
  period: number;
  /** The most times in a window. */
  width: number;
}

const hasReading = (values?: Float64Array): boolean => Boolean(values?.some((value) => !Number.isNaN(value)));

export function openSeries(space: Space, job: SeriesJob, scope: Scope): Opened {
  const { signals, further, settings } = job;
  const layout = space.complex.counts.map((_, k) =>
    signals.some((signal, t) => hasReading(listOf(signal)[k]) || hasReading(further[k]?.value[t]))
      ? (further[k]?.index ?? [])
      : undefined,
  );
  if (!layout.some(Boolean))
    throw new DiracError('invalid-signal', 'nothing in the series is observed; expected at least one number');
  const set = new SensorSet(space, layout, settings, scope);
  const period = signals.length >= 2 * job.period ? job.period : 0;
  const wanted = Math.min(SERIES.mostWindow, Math.floor(SERIES.windowValues / set.count));
  const width = Math.max(wanted, SERIES.leastWindow, 4 * period);
  return { job, set, period, width, neighbours: nearestSensors(set.network.cells, set.network.sensors, scope) };
}

/** The times [from, to). A dimension whose noise is not given, and that is never negative there, is fitted as roots. */
export function stretchOf(arena: Arena, { job, set, neighbours, period }: Opened, from: number, to: number): Stretch {
  const [length, { noise, sensors }] = [to - from, set.network];
  const readings = new Float64Array(set.count * length);
  for (let t = from; t < to; t++) {
    const further = job.further.map((one) => one?.value[t]);
    set.gather(job.signals[t], further, `series[${t}]`, readings.subarray(t - from), length);
  }
  const [seen, plain] = [new Set<number>(), new Set<number>()];
  const { counts, least } = summarize(arena, { readings, length });
  for (const [sensor, count] of counts.entries()) {
    if (count > 0) seen.add(sensors.dimension[sensor]);
    if (noise[sensor] > 0 || least[sensor] < 0) plain.add(sensors.dimension[sensor]);
  }
  const empty = set.layout.findIndex((sensors, k) => sensors && !seen.has(k));
  if (empty >= 0)
    throw new DiracError(
      'invalid-signal',
      `no value on the ${pluralOf(empty)} is observed from the time ${from} to ${to - 1}, which are fitted together; expected at least one, or the series split there`,
    );
  return {
    readings,
    length,
    period,
    neighbours,
    noise,
    roots: Uint8Array.from(sensors.dimension, (k) => Number(!plain.has(k))),
  };
}

export function frameAt({ mean, variance, counts }: Smoothed, length: number, t: number): Frame {
  const frame = { mean: counts.slice(), variance: counts.slice() };
  for (let sensor = 0; sensor < counts.length; sensor++) {
    frame.mean[sensor] = mean[sensor * length + t];
    frame.variance[sensor] = variance[sensor * length + t];
  }
  return frame;
}

/** Evenly spaced times, and for each dimension one at which it has a value. */
function sampledTimes({ mean }: Smoothed, { length, neighbours }: Stretch): number[] {
  const count = Math.min(length, SERIES.sampledTimes);
  const times = new Set(Array.from({ length: count }, (_, k) => Math.floor(((k + 0.5) * length) / count)));
  for (const k of new Set(Array.from(neighbours.dimension))) {
    const first = Array.prototype.indexOf.call(neighbours.dimension, k) * length;
    if (first >= 0) times.add(mean.subarray(first).findIndex((value) => !Number.isNaN(value)) % length);
  }
  return [...times];
}

export interface WindowFit {
  /** Without the readings that were set aside. */
  stretch: Stretch;
  faults: SensorFault[];
  smoothed: Smoothed;
  laws: SeriesLaws;
}

export function* fitWindow(arena: Arena, { job, set }: Opened, given: Stretch): Steps<WindowFit> {
  const faults = given.length < SERIES.enoughReadings ? [] : yield* findFaults(arena, given);
  const stretch = { ...given, readings: withoutFaults(given, job.settings.stated?.keep ? [] : faults) };
  const smoothed = yield* within(smooth(arena, stretch), 0.2, 0.9);
  const frames = sampledTimes(smoothed, stretch).map((t) => frameAt(smoothed, stretch.length, t));
  const laws = yield* within(LawSolver.learn(arena, set.network, frames, smoothed.counts), 0.9, 0.9);
  return { stretch, faults, smoothed, laws };
}
