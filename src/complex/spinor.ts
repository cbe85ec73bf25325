import { checkKeys, isList } from '../checks.ts';
import { counted, DiracError, show } from '../errors.ts';
import { type Counts, facesOf, type SimplicialComplex } from './complex.ts';
import { DIMENSIONS } from './dimensions.ts';

/** One number for each node, link and triangle, in the complex's order. */
export interface Spinor {
  nodes: Float64Array;
  links: Float64Array;
  triangles: Float64Array;
}

/**
 * A spinor as a caller gives it, in arrays or typed arrays, which are never modified. A dimension left out, or a NaN,
 * is unobserved.
 */
export interface SpinorLike {
  nodes?: ArrayLike<number>;
  links?: ArrayLike<number>;
  triangles?: ArrayLike<number>;
}

export { DIMENSIONS };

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
    `${what}.${DIMENSIONS[k]}[${index - offsets[k]}] is ${Number.isNaN(value) ? 'unobserved (NaN, or left out), which only denoising can infer' : show(value)}; expected a finite number`,
  );
}

/** Checks a spinor's shape, and copies each dimension into `target`. One that is left out becomes NaN. */
export function fillSpinor(target: Spinor, spinor: unknown, what: string): Spinor {
  const given = checkKeys(spinor, DIMENSIONS, what, 'invalid-signal');
  for (const dimension of DIMENSIONS) {
    const values = given[dimension];
    const count = target[dimension].length;
    if (values === undefined) {
      target[dimension].fill(Number.NaN);
      continue;
    }
    if (!isList(values) || values.length !== count) {
      const found = isList(values) ? `has ${counted(values.length, 'value')}` : `is ${show(values)}`;
      const expected = `${counted(count, 'value')}, one for each ${dimension.slice(0, -1)}`;
      throw new DiracError('invalid-signal', `${what}.${dimension} ${found}; expected ${expected}`);
    }
    for (let at = 0, end = Array.isArray(values) ? count : Math.min(count, 1); at < end; at++) {
      if (typeof values[at] === 'number') continue;
      throw new DiracError('invalid-signal', `${what}.${dimension}[${at}] is ${show(values[at])}; expected a number`);
    }
    target[dimension].set(values as ArrayLike<number>);
  }
  return target;
}

/** One vector seen as a spinor, with no copy. */
export function viewSpinor(counts: Counts, vector: Float64Array): Spinor {
  const offsets = offsetsOf(counts);
  const [nodes, links, triangles] = [0, 1, 2].map((k) => vector.subarray(offsets[k], offsets[k + 1]));
  return { nodes, links, triangles };
}

/** Checks a caller's spinor, and copies it into one vector. */
export function joinSpinor(counts: Counts, spinor: unknown, vector: Float64Array, what = 'signal'): void {
  fillSpinor(viewSpinor(counts, vector), spinor, what);
}

/** Checks a caller's spinor, and copies it into new arrays. */
export function copySpinor({ nodeCount, linkCount, triangleCount }: Counts, spinor: unknown, what = 'signal'): Spinor {
  const [nodes, links, triangles] = [nodeCount, linkCount, triangleCount].map((count) => new Float64Array(count));
  return fillSpinor({ nodes, links, triangles }, spinor, what);
}

/** What an asynchronous function keeps of a caller's spinor, which may be refilled as soon as the call returns. */
export function takeSpinor(complex: SimplicialComplex, spinor: unknown, what = 'signal'): Spinor {
  facesOf(complex);
  return copySpinor(complex, spinor, what);
}
