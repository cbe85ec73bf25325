// A series and its options, checked and copied once on entry, and what comes of them.

import { checkKeys, checkNumber, isList, refuse, wholeFrom } from '../checks.ts';
import { type CellComplex, sizeOf, structureOf } from '../complex/complex.ts';
import type { SomeDimensions } from '../complex/dimensions.ts';
import { keyOf, readDimensions } from '../complex/dimensions.ts';
import { copySpinor, type Spinor } from '../complex/spinor.ts';
import { counted, DiracError } from '../errors.ts';
import type { FaultKind } from '../model/series/episodes.ts';
import type { Watch } from '../steps.ts';
import type { DenoiseOptions } from './options.ts';
import { checkDimensions, type Namer, readSettings, type Settings } from './settings.ts';

/** Further sensors of one dimension, beside the one that each simplex has in the series. */
export interface FurtherSensors {
  /** The simplex that each one reads. */
  index: ArrayLike<number>;
  /** For each time, their readings in the simplices' orientation, with NaN for a gap. */
  value: readonly ArrayLike<number>[];
}

/** The options of `denoiseSeries`, and of `fit` on a series. A `noise` for each value holds at all times. */
export interface SeriesOptions
  extends Pick<DenoiseOptions, 'noise' | 'errorBars' | 'conserved' | 'nodeValues' | 'nonnegative' | 'outliers'>,
    Watch {
  method?: 'series';
  /** The steps in a day or another cycle. Default 0, for none. */
  period?: number;
  readings?: SomeDimensions<FurtherSensors>;
}

/** One sensor. */
export interface SensorPlace {
  dimension: keyof Spinor;
  /** Its simplex. */
  index: number;
  /** Its index among the further sensors, if it is one. */
  further?: number;
}

/** What is wrong with a reading. */
export interface Alarm extends SensorPlace {
  kind: FaultKind;
}

/** A fault from the time `first` to the time `last`, which are indices in the series. */
export interface Episode extends Alarm {
  first: number;
  last: number;
}

/** How well one sensor read. */
export interface SensorReport extends SensorPlace {
  /** The number of its readings, and of those that lie in episodes. */
  readings: number;
  faulty: number;
  /** The deviation of its readings from the truth, apart from the bias. */
  noise: number;
  /** By how much it reads too high, if a second sensor or a stated law checks it. */
  bias?: number;
}

/** What `denoiseSeries` returns. */
export interface SeriesResult {
  /** One signal a time. A dimension that was never observed is NaN. */
  signals: Spinor[];
  /** With `errorBars`: each value's standard deviation. */
  deviations?: Spinor[];
  /** The period that was used. */
  period: number;
  /** The number of values that were filled in. */
  filled: number;
  /** In order of time. */
  episodes: Episode[];
  /** The sensors that have a reading, the worst first. */
  sensors: SensorReport[];
  converged: boolean;
  warnings: string[];
}

/** One time of a series, from the past alone, with each value's standard deviation. */
export interface StepResult {
  signal: Spinor;
  deviation: Spinor;
  alarms: Alarm[];
  converged: boolean;
}

export interface SeriesJob {
  signals: Spinor[];
  /** By dimension. */
  further: ({ index: Int32Array; value: Float64Array[] } | undefined)[];
  settings: Settings;
  period: number;
}

export const SERIES_KEYS = ['noise', 'errorBars', 'conserved', 'nodeValues', 'nonnegative', 'outliers'] as const;

/** The most simplices × times. Fewer than 32 times count as 32, as each sensor has rows of its own. */
export const MOST_SERIES_VALUES = 4e7;

export function checkSeriesSize(simplices: number, times: number): void {
  if (simplices * Math.max(32, times) <= MOST_SERIES_VALUES) return;
  throw new DiracError(
    'too-large',
    `${counted(simplices, 'simplex', 'simplices')} at ${counted(times, 'time')} are over the limit of ${counted(MOST_SERIES_VALUES, 'value')} in a series; split it in time`,
  );
}

/** A copy of `count` readings. */
export function takeReadings(list: unknown, count: number, name: string): Float64Array {
  if (!isList(list) || list.length !== count)
    refuse(name, list, `${counted(count, 'number')}, one for each further sensor`);
  return Float64Array.from(list as ArrayLike<unknown>, (one, at) =>
    typeof one === 'number' ? one : refuse(`${name}[${at}]`, one, 'a number'),
  );
}

export function readSeries(complex: CellComplex, series: unknown, options: unknown, name: Namer = String): SeriesJob {
  const keys = [...SERIES_KEYS, 'method', 'period', 'readings', 'onProgress', 'abortSignal'];
  const { method = 'series', period = 0, readings = {}, ...rest } = checkKeys(options, keys, 'options');
  if (method !== 'series') refuse(name('method'), method, 'series, or none');
  if (period === 1) refuse(name('period'), period, '0 for none, or at least 2');
  structureOf(complex);
  if (!Array.isArray(series) || series.length === 0)
    return refuse('series', series, 'an array with one signal for each time');
  const lists = readDimensions(readings, 'option readings').map(
    (one, k) => one && checkKeys(one, ['index', 'value'], `option readings.${keyOf(k)}`),
  );
  const counts = lists.map((list) =>
    list && isList((list as FurtherSensors).index) ? (list as FurtherSensors).index.length : 0,
  );
  checkSeriesSize(
    counts.reduce((sum, count) => sum + count, sizeOf(complex)),
    series.length,
  );
  const signals = Array.from(series, (one, at) => copySpinor(complex, one, `series[${at}]`));
  const further = lists.map((list, k) => {
    if (!list) return undefined;
    const key = keyOf(k);
    const { index, value } = list as Record<string, unknown>;
    if (!isList(index)) return refuse(`readings.${key}.index`, index, 'an array of simplices');
    if (!Array.isArray(value) || value.length !== series.length)
      return refuse(`readings.${key}.value`, value, `${counted(series.length, 'array')}, one for each time`);
    const range = wholeFrom(0, (complex.counts[k] ?? 0) - 1);
    return {
      index: Int32Array.from(index, (one, at) => checkNumber(`readings.${key}.index[${at}]`, one, range)),
      value: Array.from(value, (list, at) => takeReadings(list, index.length, `readings.${key}.value[${at}]`)),
    };
  });
  const settings = readSettings(rest, name);
  checkDimensions(complex, settings, name);
  return {
    signals,
    further,
    settings,
    period: checkNumber(name('period'), period, wholeFrom(0)),
  };
}
