// The weights of a complex's simplices, checked once.
import { isList } from '../checks.ts';
import { counted, DiracError, show } from '../errors.ts';
import { keyOf, listOf, namedOf, nounOf, readDimensions } from './dimensions.ts';

export const LINK_VALUES = ['differences', 'flows'] as const;

/** Positive, finite weights in the order of the simplices. One that is not given, or whose simplex was implied, is 1. */
export interface WeightsDescription {
  nodes?: ArrayLike<number>;
  links?: ArrayLike<number>;
  triangles?: ArrayLike<number>;
  /** For the dimensions from 3 on. */
  higher?: readonly (ArrayLike<number> | undefined)[];
  /**
   * What a link holds; required beside `links`. `differences`: a score's margin or a voltage drop, and the weight says how
   * much it counts. `flows`: a current, and the weight is the link's conductance.
   */
  linkValues?: (typeof LINK_VALUES)[number];
}

/** One weight for every simplex. Read only. */
export interface Weights {
  readonly nodes: Float64Array;
  readonly links: Float64Array;
  readonly triangles: Float64Array;
  readonly higher?: Float64Array[];
  readonly linkValues: (typeof LINK_VALUES)[number];
}

/** Their squares and ratios must stay far inside the range of numbers. */
export const isWeight = (value: unknown): value is number =>
  typeof value === 'number' && value >= 1e-50 && value <= 1e50;
export const A_WEIGHT = 'a number above 0, from 1e-50 to 1e50';

function fault(name: string, found: string, expected: string): DiracError {
  return new DiracError('invalid-complex', `weights.${name} ${found}; expected ${expected}`);
}

/** `listed` has the number of simplices that were given in each dimension, and `counts` that with the implied ones. */
export function readWeights(value: unknown, listed: readonly number[], counts: readonly number[]): Weights | undefined {
  if (value === undefined) return undefined;
  const given = readDimensions(value, 'weights', 'invalid-complex', ['linkValues']);
  const { linkValues = given[1] === undefined ? 'differences' : undefined } = value as WeightsDescription;
  if (linkValues !== 'differences' && linkValues !== 'flows')
    throw fault(
      'linkValues',
      linkValues === undefined ? 'is missing' : `is ${show(linkValues)}`,
      '"differences" or "flows", to say what a link holds',
    );
  const lists = Array.from({ length: Math.max(given.length, counts.length) }, (_, k) => {
    const [key, list, all] = [keyOf(k), given[k], new Float64Array(counts[k] ?? 0).fill(1)];
    if (list === undefined) return all;
    if (!isList(list) || (list.length !== listed[k] && list.length !== all.length)) {
      const found = isList(list) ? `has ${counted(list.length, 'value')}` : `is ${show(list)}`;
      throw fault(key, found, `${counted(listed[k] ?? all.length, 'value')}, one for each ${nounOf(k)}`);
    }
    for (let at = 0; at < list.length; at++)
      if (!isWeight(list[at])) throw fault(`${key}[${at}]`, `is ${show(list[at])}`, A_WEIGHT);
    all.set(list as ArrayLike<number>);
    return all;
  });
  return Object.freeze({ ...namedOf(lists.slice(0, counts.length)), linkValues });
}

/** Whether any weight differs from 1. If none does, the faster plain operator gives the same. */
export const hasEffect = (weights: Weights | undefined): weights is Weights =>
  weights !== undefined && listOf(weights).some((list) => list.some((weight) => weight !== 1));
