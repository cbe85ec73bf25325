import { checkKeys, isList } from '../checks.ts';
import { counted, DiracError, show } from '../errors.ts';
import type { Counts } from './complex.ts';

/** One number for each node, link and triangle, in the complex's order. */
export interface Spinor {
  nodes: Float64Array;
  links: Float64Array;
  triangles: Float64Array;
}

/** A spinor as a caller gives it, in arrays or typed arrays. They are never modified. */
export interface SpinorLike {
  nodes?: ArrayLike<number>;
  links?: ArrayLike<number>;
  triangles?: ArrayLike<number>;
}

export const DIMENSIONS = ['nodes', 'links', 'triangles'] as const;

/** Where each dimension begins, and where the last ends, when a spinor is laid out as one vector. */
export function offsetsOf({ nodeCount, linkCount, triangleCount }: Counts): number[] {
  return [0, nodeCount, nodeCount + linkCount, nodeCount + linkCount + triangleCount];
}

/** Copies one vector into a spinor of three separate arrays. */
export function splitSpinor(counts: Counts, vector: Float64Array): Spinor {
  const offsets = offsetsOf(counts);
  const [nodes, links, triangles] = [0, 1, 2].map((k) => vector.slice(offsets[k], offsets[k + 1]));
  return { nodes, links, triangles };
}

/** Refuses the value at `index` of a spinor laid out as one vector. */
export function refuseValue(counts: Counts, index: number, value: unknown, what: string): never {
  const offsets = offsetsOf(counts);
  const k = offsets.findLastIndex((offset) => offset <= index);
  throw new DiracError(
    'invalid-signal',
    `${what}.${DIMENSIONS[k]}[${index - offsets[k]}] is ${show(value)}; expected a finite number`,
  );
}

/** Checks a spinor's shape and copies it into one vector. A dimension left out becomes NaN, which means unobserved. */
export function joinSpinor(counts: Counts, spinor: unknown, vector: Float64Array, what = 'signal'): void {
  const given = checkKeys(spinor, DIMENSIONS, what, 'invalid-signal');
  const offsets = offsetsOf(counts);
  DIMENSIONS.forEach((dimension, k) => {
    const values = given[dimension];
    const count = offsets[k + 1] - offsets[k];
    if (values === undefined) {
      vector.fill(Number.NaN, offsets[k], offsets[k + 1]);
      return;
    }
    if (!isList(values) || values.length !== count) {
      const found = isList(values) ? `has ${counted(values.length, 'value')}` : `is ${show(values)}`;
      throw new DiracError(
        'invalid-signal',
        `${what}.${dimension} ${found}; expected ${counted(count, 'value')}, one for each ${dimension.slice(0, -1)}`,
      );
    }
    for (let at = 0, end = Array.isArray(values) ? count : Math.min(count, 1); at < end; at++) {
      if (typeof values[at] !== 'number') refuseValue(counts, offsets[k] + at, values[at], what);
    }
    vector.set(values as ArrayLike<number>, offsets[k]);
  });
}
