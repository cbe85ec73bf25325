// A short series has little history, so its estimate leans on that of each time alone. One weight holds for a whole time, which keeps
// any law that both estimates obey.
import { listOf, pluralOf } from '../../complex/dimensions.ts';
import type { Spinor } from '../../complex/spinor.ts';
import { SERIES } from '../../model/priors.ts';
import type { Space } from '../../solvers/sector/space.ts';
import { type Steps, within } from '../../steps.ts';
import { denoiseSteps } from '../denoise.ts';
import type { DenoiseResult } from '../result.ts';
import type { Episode } from '../series-options.ts';
import type { Opened } from './window.ts';

export interface Snapshot {
  result: DenoiseResult;
  input: Spinor;
  outliers: Episode[];
}

/** None for a long series, or for a time that lacks one of the observed dimensions. */
export function* filterSnapshots(space: Space, { job, set }: Opened): Steps<(Snapshot | undefined)[]> {
  const { signals, further, settings } = job;
  const snapshots: (Snapshot | undefined)[] = [];
  for (const [t, signal] of signals.length < SERIES.shortSeries ? signals.entries() : []) {
    const read = further.map((one) => [...(one?.index.keys() ?? [])].filter((at) => !Number.isNaN(one?.value[t][at])));
    if (listOf(signal).some((own, k) => set.layout[k] && !read[k]?.length && own.every(Number.isNaN))) continue;
    const readings = further.map((one, k) => {
      const levels = typeof settings.noise === 'object' ? settings.noise[k] : undefined;
      const index = Int32Array.from(read[k], (at) => one?.index[at] ?? 0);
      const noise = typeof levels === 'object' ? Float64Array.from(index, (cell) => levels[cell]) : undefined;
      return one && { index, value: Float64Array.from(read[k], (at) => one.value[t][at]), noise };
    });
    const stated = further.some(Boolean) ? { ...settings.stated, readings } : settings.stated;
    const steps = denoiseSteps(space, signal, { ...settings, stated, errorBars: true });
    const result = yield* silently(within(steps, t / signals.length, (t + 1) / signals.length));
    const spike = { kind: 'spiking', first: t, last: t } as const;
    const outliers = listOf(result.outliers).flatMap((own, k) => [
      ...own.map((index) => ({ dimension: pluralOf(k) as Episode['dimension'], index, ...spike })),
      ...(listOf(result.readingOutliers ?? {})[k] ?? []).map((at) => ({
        dimension: pluralOf(k) as Episode['dimension'],
        index: readings[k]?.index[at] ?? 0,
        further: read[k][at],
        ...spike,
      })),
    ]);
    snapshots[t] = { result, input: structuredClone(signal), outliers };
  }
  return snapshots;
}

/** A snapshot's end is not the job's. */
function* silently<Result>(steps: Steps<Result>): Steps<Result> {
  try {
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      yield step.value && 'stage' in step.value ? { ...step.value, stage: 'filtering' } : step.value;
    }
  } finally {
    steps.return(undefined as Result);
  }
}

/**
 * Blends a snapshot into one time's estimate and deviations. Its odds fall to nothing as the series grows, and follow its precision
 * in the gaps. Returns its weight.
 */
export function blend(snapshot: Snapshot, length: number, estimate: Spinor, bars: Spinor): number {
  const [signal, deviation, input, alone, theirs] = [
    estimate,
    bars,
    snapshot.input,
    snapshot.result.signal,
    snapshot.result.deviation as Spinor,
  ].map((one) => listOf(one));
  const keys = [...signal.keys()].filter((key) => signal[key].some((value) => !Number.isNaN(value)));
  const ratios = keys
    .flatMap((key) =>
      [...input[key].keys()].flatMap((at) =>
        Number.isNaN(input[key][at]) ? (deviation[key][at] / theirs[key][at]) ** 2 : [],
      ),
    )
    .filter((ratio) => ratio > 0 && Number.isFinite(ratio))
    .sort((a, b) => a - b);
  const trust = Math.min(1, (SERIES.shortSeries - length) / (SERIES.shortSeries - SERIES.leastReadings + 1));
  const odds = trust * (ratios[ratios.length >> 1] ?? 1);
  const weight = odds / (odds + 1 - trust);
  for (const key of keys)
    for (let at = 0; at < signal[key].length; at++) {
      const [own, other] = [signal[key][at], alone[key][at]];
      const variance = (1 - weight) * deviation[key][at] ** 2 + weight * theirs[key][at] ** 2;
      deviation[key][at] = Math.sqrt(variance + weight * (1 - weight) * (own - other) ** 2);
      signal[key][at] = other + (1 - weight) * (own - other);
    }
  return weight;
}
