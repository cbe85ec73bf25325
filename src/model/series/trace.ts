// One sensor's run in an arena, with the lists and quantiles that assembly/series/traces.ts takes of it.
import { type Address, past } from '../../wasm/address.ts';
import type { Arena } from '../../wasm/arena.ts';
import type { Kernels } from '../../wasm/generated/series-kernels.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { seriesKernels } from '../../wasm/series-kernels.ts';
import { newStruct, readStruct, type Struct } from '../../wasm/structure.ts';
import { SERIES } from '../priors.ts';
import type { History } from './history.ts';

/** A list of reals in an arena. */
export interface Sizes {
  at: Address;
  count: number;
}

/** The size under which this share of them lies, among at most `most` evenly spaced ones. */
export function quantileOf(arena: Arena, { at, count }: Sizes, share = 0.95, most = count): number {
  const taken = Math.min(count, most);
  const rank = Math.min(taken - 1, Math.ceil(share * (taken + 1)) - 1);
  return taken && borrow(arena, (work) => seriesKernels(arena).selectSize(at, count, taken, rank, work.reals(taken)));
}

/** The factor on their variance that puts 95% of these squared misses within 1.96 deviations. */
export const excessOf = (arena: Arena, misses: Sizes): number => quantileOf(arena, misses) / 1.96 ** 2;

/** Its views die when the memory grows. */
export class Trace {
  readonly arena: Arena;
  readonly kernels: Kernels;
  readonly own: Struct<'Trace'>;
  /** Work space: two lists of reals and one of ints, each with one entry a time. */
  readonly sizes: Address;
  readonly spare: Address;
  readonly indices: Address;

  /** `gradient` is the panel of Qx, and `bands` are those of `bandsOf`. */
  constructor(
    { panel, runs, mean }: History,
    sensor: number,
    { gradient = 0, bands = 0 }: { gradient?: Address; bands?: Address },
    scope: Scope,
  ) {
    const { length } = runs;
    [this.arena, this.kernels] = [panel.arena, panel.kernels];
    [this.sizes, this.spare, this.indices] = [scope.reals(length), scope.reals(length), scope.ints(length)];
    const { at } = newStruct(scope, 'Trace', {
      length,
      readings: past(runs.values, 8 * sensor * length),
      values: panel.runAt(mean, sensor),
      gradient: panel.runAt(gradient, sensor),
      band: past(bands, 8 * sensor * (SERIES.lags + 1)),
      reach: SERIES.lags,
      times: scope.ints(length),
    });
    this.kernels.listTimes(at);
    this.own = readStruct(this.arena, 'Trace', at);
  }

  get times(): Int32Array {
    return this.arena.ints(this.own.times, this.own.count);
  }

  get readings(): Float64Array {
    return this.arena.reals(this.own.readings, this.own.length);
  }

  get values(): Float32Array {
    return this.arena.floats(this.own.values, this.own.length);
  }

  /** Runs of equal readings, each as its first index among the times and its length. */
  runs(): [number, number][] {
    const all = this.arena.ints(this.indices, 2 * this.kernels.listRuns(this.own.at, this.indices));
    return Array.from({ length: all.length / 2 }, (_, run) => [all[2 * run], all[2 * run + 1]]);
  }

  /** The indices of the sizes above `limit`; with `peaks`, of those alone that have no larger one beside them. */
  above({ at, count }: Sizes, limit: number, peaks: boolean): number[] {
    return [...this.arena.ints(this.indices, this.kernels.listLarge(at, count, limit, peaks, this.indices))];
  }
}
