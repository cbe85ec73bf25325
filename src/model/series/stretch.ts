// A stretch of a series: its readings, and the units in which the model fits them.
import type { Arena } from '../../wasm/arena.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { seriesKernels } from '../../wasm/series-kernels.ts';
import { newStruct, type Struct } from '../../wasm/structure.ts';
import { SERIES } from '../priors.ts';
import type { Neighbours } from './sensors.ts';

export interface Stretch {
  /** One run of `length` readings a sensor, with NaN in the gaps. */
  readings: Float64Array;
  length: number;
  /** The steps in a cycle, or 0. */
  period: number;
  neighbours: Neighbours;
  /** Each sensor's noise level, or NaN. */
  noise: Float64Array;
  /** 1 for a sensor that is fitted as square roots, as those of counts and discharges vary evenly. */
  roots: Uint8Array;
}

type Readings = Pick<Stretch, 'readings' | 'length'>;

/** The readings in an arena. */
export function runsOf({ readings, length }: Readings, scope: Scope): Struct<'Runs'> {
  return newStruct(scope, 'Runs', { count: readings.length / length, length, values: scope.realsFrom(readings) });
}

/** For each sensor, over the times [begin, end): the number of its readings, the sum of their squares, and the least of them or 0. */
export function summarize(
  arena: Arena,
  stretch: Readings,
  begin = 0,
  end = stretch.length,
): Record<'counts' | 'squares' | 'least', Float64Array> {
  return borrow(arena, (work) => {
    const { at, count } = runsOf(stretch, work);
    const sums = [work.reals(count), work.reals(count), work.reals(count)] as const;
    seriesKernels(arena).sumRuns(at, begin, end, ...sums);
    const [counts, squares, least] = sums.map((list) => arena.reals(list, count).slice());
    return { counts, squares, least };
  });
}

const UNIT_LISTS = ['center', 'scale', 'counts', 'roots', 'given', 'white'] as const;

/** The units of `count` sensors, as assembly/series/units.ts describes them. Lists that are left out hold zeros. */
export function newUnits(
  count: number,
  lists: Partial<Record<(typeof UNIT_LISTS)[number], ArrayLike<number>>>,
  scope: Scope,
): Struct<'SensorUnits'> {
  const arrays = UNIT_LISTS.map((name) => [name, lists[name] ? scope.realsFrom(lists[name]) : scope.zeros(count)]);
  const limits = scope.realsFrom([SERIES.leastReadings, SERIES.leastSignalShare]);
  return newStruct(scope, 'SensorUnits', { ...Object.fromEntries(arrays), limits });
}
