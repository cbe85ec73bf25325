// A series as the model's sensors: one for each simplex of an observed dimension, and the further ones.

import { refuse } from '../../checks.ts';
import { keyOf, listOf, nounOf, pluralOf } from '../../complex/dimensions.ts';
import type { Spinor } from '../../complex/spinor.ts';
import { counted, DiracError } from '../../errors.ts';
import type { Network } from '../../model/series/laws.ts';
import { cellsOf } from '../../model/simplicial.ts';
import type { Space } from '../../solvers/sector/space.ts';
import type { Scope } from '../../wasm/scope.ts';
import { checkIndices, premisesFor } from '../measured/measurements.ts';
import type { SensorPlace } from '../series-options.ts';
import type { Settings } from '../settings.ts';

/** Squares of values must not overflow. */
const LARGEST = 1e100;

/** For each observed dimension, the simplices of its further sensors. */
export type SensorLayout = (ArrayLike<number> | undefined | null)[];

export class SensorSet {
  readonly network: Network;
  readonly count: number;
  readonly layout: SensorLayout;
  /** For each dimension: its first sensor, its first further one, and its end. */
  private readonly ranges: number[][] = [];
  /** The sensors whose noise is infinite. */
  private readonly useless: number[];

  constructor(space: Space, layout: SensorLayout, { stated = {}, noise: given }: Settings, scope: Scope) {
    const terminals = stated.terminals ?? [];
    checkIndices(terminals, 'conserved.except', 0, space.complex.nodeCount);
    const cells = cellsOf(space, terminals, scope);
    const observed = [...cells.keys()].filter((k) => layout[k]);
    let count = 0;
    for (const k of observed) {
      this.ranges[k] = [count, count + cells[k].count, count + cells[k].count + (layout[k]?.length ?? 0)];
      count = this.ranges[k][2];
    }
    const [dimension, cell, own] = [0, 1, 2].map(() => new Int32Array(count));
    const noise = new Float64Array(count);
    for (const k of observed) {
      const [[begin, further, end], levels] = [this.ranges[k], typeof given === 'object' ? given[k] : given];
      if (typeof levels === 'object' && levels.length !== cells[k].count)
        refuse(`noise.${keyOf(k)}`, levels, `${counted(cells[k].count, 'level')}, one for each ${nounOf(k)}`);
      for (let sensor = begin; sensor < end; sensor++) {
        cell[sensor] = sensor < further ? sensor - begin : (layout[k] as ArrayLike<number>)[sensor - further];
        [dimension[sensor], own[sensor]] = [k, begin + cell[sensor]];
        noise[sensor] = (typeof levels === 'object' ? levels[cell[sensor]] : levels) ?? Number.NaN;
      }
    }
    [this.count, this.layout] = [count, layout];
    this.useless = [...noise.keys()].filter((sensor) => noise[sensor] === Number.POSITIVE_INFINITY);
    for (const sensor of this.useless) noise[sensor] = Number.NaN;
    this.network = {
      cells,
      sensors: { dimension, cell, own },
      premises: premisesFor(space.complex, stated, observed),
      noise,
    };
  }

  locate(sensor: number): SensorPlace {
    const { dimension, cell } = this.network.sensors;
    const further = sensor - this.ranges[dimension[sensor]][1];
    return {
      dimension: pluralOf(dimension[sensor]) as SensorPlace['dimension'],
      index: cell[sensor],
      ...(further >= 0 && { further }),
    };
  }

  /** Writes one time's readings to every `stride`-th index of `out`. `name` is the signal's, in a message. */
  gather(signal: Spinor, further: (Float64Array | undefined)[], name: string, out: Float64Array, stride = 1): void {
    for (const [k, own] of listOf(signal).entries()) {
      if (!this.ranges[k]) continue;
      const key = keyOf(k);
      for (const [side, values = []] of [own, further[k]].entries())
        for (let at = 0, sensor = this.ranges[k][side]; sensor < this.ranges[k][side + 1]; at++, sensor++) {
          const value = values[at] ?? Number.NaN;
          if (Math.abs(value) > LARGEST)
            throw new DiracError(
              'invalid-signal',
              `${side ? `the further reading ${at} of ${name}.${key}` : `${name}.${key}[${at}]`} is ${value}; expected a number under ${LARGEST} in size, or NaN for a gap`,
            );
          out[sensor * stride] = value;
        }
    }
    for (const sensor of this.useless) out[sensor * stride] = Number.NaN;
  }

  /** Writes the values of the simplices' own sensors to a signal. */
  scatter(values: Float64Array, signal: Spinor): Spinor {
    for (const [k, own] of listOf(signal).entries())
      if (this.ranges[k]) own.set(values.subarray(this.ranges[k][0], this.ranges[k][1]));
    return signal;
  }
}
