// A few hundred seeded cases that differ in shape, size, kind of signal, units, offsets, noise and gaps.

import { randomNormal } from 'd3-random';
import { DIMENSIONS } from '../../src/complex/dimensions.ts';
import type { SimplicialComplex, Spinor } from '../../src/index.ts';
import { seededRandom } from '../../src/random.ts';
import { rootMeanSquare } from './flow-cases.ts';
import { FRESH_KINDS, FRESH_SHAPES } from './fresh-cases.ts';
import { below, FAMILIAR, UNFAMILIAR } from './networks.ts';
import { REVIEW_KINDS, REVIEW_SHAPES } from './review-cases.ts';
import { FAMILIAR_KINDS, UNFAMILIAR_KINDS } from './signals.ts';

export type Dimension = (typeof DIMENSIONS)[number];

export interface VariedCase {
  name: string;
  kind: string;
  seed: number;
  complex: SimplicialComplex;
  truth: Partial<Spinor>;
  /** In units of each dimension's spread. */
  noise: number;
  /** The share of values that is hidden. */
  gaps: number;
}

/** The mean of the observed values on nodes, and 0 on the simplices that have an orientation. */
export function centerOf(values: Float64Array, dimension: Dimension): number {
  const seen = values.filter((value) => !Number.isNaN(value));
  return dimension === 'nodes' ? seen.reduce((sum, value) => sum + value, 0) / seen.length : 0;
}

export function spreadOf(values: Float64Array, dimension: Dimension): number {
  const center = centerOf(values, dimension);
  return rootMeanSquare(values.map((value) => value - center));
}

export const dimensionsOf = (signal: Partial<Spinor>): [Dimension, Float64Array][] =>
  DIMENSIONS.flatMap((key) => (signal[key]?.length ? [[key, signal[key]] as [Dimension, Float64Array]] : []));

/** No two sets share a seed, a shape or a kind. Only the last had no part in choosing the model's rules. */
export const SETS = {
  development: { first: 1000, shapes: FAMILIAR, kinds: FAMILIAR_KINDS },
  'held-out': { first: 500_000, shapes: UNFAMILIAR, kinds: UNFAMILIAR_KINDS },
  review: { first: 900_000, shapes: REVIEW_SHAPES, kinds: REVIEW_KINDS },
  fresh: { first: 1_300_000, shapes: FRESH_SHAPES, kinds: FRESH_KINDS },
};

export async function variedCase(set: keyof typeof SETS, index: number): Promise<VariedCase> {
  const seed = index + SETS[set].first;
  const random = seededRandom(seed);
  const pick = <Item>(items: Item[]): Item => items[below(items.length, random)];
  const [shape, build] = pick(Object.entries(SETS[set].shapes));
  const kinds = Object.entries(SETS[set].kinds);
  const [kind, make] = kinds[index % kinds.length];
  const complex = build(Math.round(8 * 100 ** random()), random);
  const truth: Partial<Spinor> = {};
  for (const [key, values] of dimensionsOf(await make(complex, random))) {
    const spread = spreadOf(values, key);
    if (!(spread > 1e-9 * rootMeanSquare(values))) continue;
    const [unit, offset] = [10 ** pick([0, 0, 6 * random() - 3]), key === 'nodes' ? pick([0, 3, 300]) : 0];
    truth[key] = values.map((value) => unit * (value + offset * spread));
  }
  const [noise, gaps] = [pick([0, 0, 0.01, 0.05, 0.1, 0.3, 0.6, 1]), pick([0, 0, 0, 0.1, 0.3, 0.6])];
  const name = `${kind} on ${shape} of ${complex.nodeCount}, noise ${noise}, gaps ${gaps}`;
  return { name, kind, seed, complex, truth, noise, gaps };
}

export function drawFrom(
  { truth, noise, gaps, seed }: Omit<VariedCase, 'name' | 'kind' | 'complex'>,
  draw: number,
): Partial<Spinor> {
  const random = seededRandom(1000 * seed + draw);
  const normal = randomNormal.source(random)();
  return Object.fromEntries(
    dimensionsOf(truth).map(([key, values]) => {
      const level = noise * spreadOf(values, key);
      return [key, values.map((value, at) => (at > 0 && random() < gaps ? Number.NaN : value + level * normal()))];
    }),
  );
}

/** Sums over draws, for one dimension of one case. */
export class Tally {
  private readonly sums = { input: 0, output: 0, blank: 0, filled: 0, size: 0, covered: 0, barred: 0 };

  add(key: Dimension, truth: Float64Array, input: Float64Array, output: Float64Array, deviation?: Float64Array): void {
    const center = centerOf(input, key);
    const squares = { input: 0, output: 0, blank: 0, filled: 0, size: 0 };
    for (const [at, value] of truth.entries()) {
      const gap = Number.isNaN(input[at]);
      squares[gap ? 'blank' : 'input'] += ((gap ? center : input[at]) - value) ** 2;
      squares[gap ? 'filled' : 'output'] += (output[at] - value) ** 2;
      squares.size += gap ? 0 : (value - center) ** 2;
      // An exact value lies in any interval, so it says nothing about them.
      if (!deviation || input[at] === value) continue;
      this.sums.barred++;
      this.sums.covered += Number(Math.abs(output[at] - value) <= 1.96 * deviation[at]);
    }
    for (const [name, value] of Object.entries(squares)) this.sums[name as keyof typeof squares] += Math.sqrt(value);
  }

  /** On observed values, the error over the input's. NaN for a clean signal. */
  get error(): number {
    return this.sums.input > 0 ? this.sums.output / this.sums.input : Number.NaN;
  }

  /** In gaps, the error over that of zeros, or on nodes of the mean. */
  get gapError(): number {
    return this.sums.filled / this.sums.blank;
  }

  /** How much a clean signal changed, relative to its spread. NaN for a noisy one. */
  get change(): number {
    return this.sums.input > 0 ? Number.NaN : this.sums.output / this.sums.size;
  }

  /** The share of true values that lay in their 95% intervals. */
  get coverage(): number {
    return this.sums.covered / this.sums.barred;
  }
}
