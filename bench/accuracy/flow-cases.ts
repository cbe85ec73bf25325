// Measured flows, and the seeded ways in which they are spoiled.
import { randomNormal } from 'd3-random';
import type { SimplicialComplex } from '../../src/index.ts';
import { seededRandom } from '../../src/random.ts';
import { network, roads, town } from '../data.ts';

export interface Flow {
  name: string;
  complex: SimplicialComplex;
  truth: Float64Array;
}

export async function measuredFlows(): Promise<Flow[]> {
  const sets = {
    Anaheim: await roads('anaheim'),
    Chicago: await roads('chicago-sketch'),
    drifters: await network('drifters', 'flow'),
    water: await network('water', 'flow'),
    power: await network('power', 'value'),
    currency: await network('currency', 'value'),
  };
  return Object.entries(sets).flatMap(([name, set]) =>
    set ? [{ name, complex: set.complex, truth: set.signals[0].signal.links }] : [],
  );
}

export const FAULTS = [
  'noise 0.1',
  'noise 0.3',
  'noise 0.6',
  'uneven',
  'outliers',
  'hidden 0.1',
  'hidden 0.4',
  'hidden 0.7',
] as const;

export type Fault = (typeof FAULTS)[number];

/** Meters that are off by 30 noise levels, read zero, or have the wrong sign. */
export const METER_FAULTS = ['off', 'dead', 'reversed'] as const;

/** The flows that are conserved at most nodes. */
export async function meteredFlows(): Promise<Flow[]> {
  const { complex, signals } = await town();
  const real = (await measuredFlows()).filter(({ name }) => ['Anaheim', 'Chicago', 'water'].includes(name));
  return [...real, { name: 'the town', complex, truth: signals[0].signal.links }];
}

export interface Spoiled {
  values: Float64Array;
  /** Each value's noise level, where the filter is told it. */
  noise?: Float64Array;
  /** The places of the gross errors. */
  bad: Set<number>;
}

export const rootMeanSquare = (values: Float64Array): number =>
  Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

/** Noise is in units of the flow's root mean square. */
export function spoil(truth: Float64Array, fault: Fault, draw: number): Spoiled {
  const random = seededRandom(100 * draw + FAULTS.indexOf(fault));
  const normal = randomNormal.source(random)();
  const size = rootMeanSquare(truth);
  const [kind, amount] = fault.split(' ');
  const bad = new Set<number>();
  if (kind === 'hidden') return { values: truth.map((value) => (random() < Number(amount) ? Number.NaN : value)), bad };
  const noise = truth.map(() => size * (kind === 'uneven' && random() < 0.2 ? 1 : Number(amount ?? 0.1)));
  const values = truth.map((value, at) => {
    if (kind === 'outliers' && random() < 0.02) bad.add(at);
    return value + noise[at] * normal() + (bad.has(at) ? (random() < 0.5 ? 5 : -5) * size : 0);
  });
  return { values, noise: kind === 'uneven' ? noise : undefined, bad };
}

/** Noise of 0.04, 8% gaps, and twelve bad meters among those whose flow is at least twelve times the noise. */
export function spoilMeters(truth: Float64Array, fault: (typeof METER_FAULTS)[number], draw: number): Spoiled {
  const random = seededRandom(7000 + 10 * draw + METER_FAULTS.indexOf(fault));
  const [normal, level] = [randomNormal.source(random)(), 0.04 * rootMeanSquare(truth)];
  const busy = [...truth.keys()].filter((at) => Math.abs(truth[at]) > 12 * level).map((at) => [random(), at]);
  const bad = new Set(
    busy
      .sort((a, b) => a[0] - b[0])
      .slice(0, 12)
      .map(([, at]) => at),
  );
  const values = truth.map((value, at) => {
    const read = value + level * normal();
    if (bad.has(at)) return { off: read + (random() < 0.5 ? 30 : -30) * level, dead: 0, reversed: -read }[fault];
    return random() < 0.08 ? Number.NaN : read;
  });
  return { values, bad };
}

/** With gaps, the error in them over that of zeros. Otherwise the error over the input's. */
export function relativeError(truth: Float64Array, input: Float64Array, output: ArrayLike<number>): number {
  const gaps = input.some(Number.isNaN);
  let [after, before] = [0, 0];
  for (const [at, value] of truth.entries()) {
    if (gaps && !Number.isNaN(input[at])) continue;
    after += (output[at] - value) ** 2;
    before += ((gaps ? 0 : input[at]) - value) ** 2;
  }
  return Math.sqrt(after / before);
}
