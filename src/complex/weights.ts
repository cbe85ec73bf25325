// The weights of a complex's simplices, checked once.
import { checkKeys, isList } from '../checks.ts';
import { counted, DiracError, show } from '../errors.ts';
import { DIMENSIONS } from './dimensions.ts';

export const LINK_VALUES = ['differences', 'flows'] as const;

/** Positive, finite weights in the order of the simplices. One that is not given, or whose simplex was implied, is 1. */
export interface WeightsDescription {
  nodes?: ArrayLike<number>;
  links?: ArrayLike<number>;
  triangles?: ArrayLike<number>;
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
export function readWeights(value: unknown, listed: number[], counts: number[]): Weights | undefined {
  if (value === undefined) return undefined;
  const given = checkKeys(value, [...DIMENSIONS, 'linkValues'], 'weights', 'invalid-complex');
  const { linkValues = given.links === undefined ? 'differences' : undefined } = given;
  if (linkValues !== 'differences' && linkValues !== 'flows')
    throw fault(
      'linkValues',
      linkValues === undefined ? 'is missing' : `is ${show(linkValues)}`,
      '"differences" or "flows", to say what a link holds',
    );
  const [nodes, links, triangles] = DIMENSIONS.map((key, k) => {
    const [list, all] = [given[key], new Float64Array(counts[k]).fill(1)];
    if (list === undefined) return all;
    if (!isList(list) || (list.length !== listed[k] && list.length !== counts[k])) {
      const found = isList(list) ? `has ${counted(list.length, 'value')}` : `is ${show(list)}`;
      throw fault(key, found, `${counted(listed[k], 'value')}, one for each ${key.slice(0, -1)}`);
    }
    for (let at = 0; at < list.length; at++)
      if (!isWeight(list[at])) throw fault(`${key}[${at}]`, `is ${show(list[at])}`, A_WEIGHT);
    all.set(list as ArrayLike<number>);
    return all;
  });
  return Object.freeze({ nodes, links, triangles, linkValues });
}

/** Whether any weight differs from 1. If none does, the faster plain operator gives the same. */
export const hasEffect = (weights: Weights | undefined): weights is Weights =>
  weights !== undefined && DIMENSIONS.some((key) => weights[key].some((weight) => weight !== 1));
