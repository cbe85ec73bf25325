import { isList } from '../checks.ts';
import { counted, DiracError, show } from '../errors.ts';
import { type CellComplex, type Counts, structureOf } from './complex.ts';
import { type ByDimension, keyOf, listOf, namedOf, nounOf, readDimensions } from './dimensions.ts';

/** One number for each node, link and triangle, in the complex's order. `triangles` are all cells of dimension 2. */
export interface Spinor {
  nodes: Float64Array;
  links: Float64Array;
  triangles: Float64Array;
}

/** A spinor with the values of a complex's higher dimensions too. */
export type WholeSpinor = ByDimension<Float64Array>;

/**
 * A spinor as a caller gives it, in arrays or typed arrays, which are never modified. A dimension left out, or a NaN,
 * is unobserved.
 */
export interface SpinorLike {
  nodes?: ArrayLike<number>;
  links?: ArrayLike<number>;
  triangles?: ArrayLike<number>;
}

/** A signal as a list by dimension. A dimension that is `undefined`, or past the list's end, is unobserved. */
export type SignalList = readonly (ArrayLike<number> | undefined | null)[];

/** A signal in any of its forms. What is returned for it has the same form. */
export type Signal = (SpinorLike & { higher?: SignalList }) | SignalList;

/** Where each dimension begins, and where the last ends, when a spinor is laid out as one vector. */
export function offsetsOf({ counts }: Counts): number[] {
  const offsets = [0];
  for (const count of counts) offsets.push(offsets[offsets.length - 1] + count);
  return offsets;
}

/** One vector seen as a spinor, with no copy. */
export function viewSpinor(counts: Counts, vector: Float64Array): WholeSpinor {
  const offsets = offsetsOf(counts);
  return namedOf(offsets.slice(1).map((end, k) => vector.subarray(offsets[k], end)));
}

/** Copies one vector into a spinor of separate arrays. */
export const splitSpinor = (counts: Counts, vector: Float64Array): WholeSpinor =>
  namedOf(listOf(viewSpinor(counts, vector)).map((values) => values.slice()));

/** Refuses the value at `index` of a spinor laid out as one vector. */
export function refuseValue(counts: Counts, index: number, value: unknown, what: string): never {
  const offsets = offsetsOf(counts);
  const k = offsets.findLastIndex((offset) => offset <= index);
  throw new DiracError(
    'invalid-signal',
    `${what}${k < 3 ? `.${keyOf(k)}` : `[${k}]`}[${index - offsets[k]}] is ${Number.isNaN(value) ? 'unobserved (NaN, or left out), which only denoising can infer' : show(value)}; expected a finite number`,
  );
}

/** Checks a spinor's shape, and copies each dimension into `target`. One that is left out becomes NaN. */
export function fillSpinor(target: WholeSpinor, spinor: unknown, what: string): WholeSpinor {
  if (Array.isArray(spinor) && typeof spinor[0] === 'number')
    throw new DiracError(
      'invalid-signal',
      `found numbers alone as the ${what}; expected an object { nodes, links, triangles }, or a list with an array for each dimension`,
    );
  const [given, arrays] = [readDimensions(spinor, what, 'invalid-signal'), listOf(target)];
  for (let k = 0; k < Math.max(given.length, arrays.length); k++) {
    const [values, count] = [given[k], arrays[k]?.length ?? 0];
    const name = (): string => (Array.isArray(spinor) ? `${what}[${k}]` : `${what}.${keyOf(k)}`);
    if (values === undefined) {
      arrays[k]?.fill(Number.NaN);
      continue;
    }
    if (!isList(values) || values.length !== count) {
      const found = isList(values) ? `has ${counted(values.length, 'value')}` : `is ${show(values)}`;
      throw new DiracError(
        'invalid-signal',
        `${name()} ${found}; expected ${counted(count, 'value')}, one for each ${nounOf(k)}`,
      );
    }
    for (let at = 0, end = Array.isArray(values) ? count : Math.min(count, 1); at < end; at++) {
      if (typeof values[at] === 'number') continue;
      throw new DiracError('invalid-signal', `${name()}[${at}] is ${show(values[at])}; expected a number`);
    }
    arrays[k]?.set(values as ArrayLike<number>);
  }
  return target;
}

/** Checks a caller's spinor, and copies it into one vector. */
export function joinSpinor(counts: Counts, spinor: unknown, vector: Float64Array, what = 'signal'): void {
  fillSpinor(viewSpinor(counts, vector), spinor, what);
}

/** Checks a caller's spinor, and copies it into new arrays. */
export function copySpinor({ counts }: Counts, spinor: unknown, what = 'signal'): WholeSpinor {
  return fillSpinor(namedOf(counts.map((count) => new Float64Array(count))), spinor, what);
}

/** What an asynchronous function keeps of a caller's spinor, which may be refilled as soon as the call returns. */
export function takeSpinor(complex: CellComplex, spinor: unknown, what = 'signal'): WholeSpinor {
  structureOf(complex);
  return copySpinor(complex, spinor, what);
}

/** How a caller gave a signal: by the three names alone, by those and `higher`, or as a list of so many dimensions. */
export type Form = 'named' | 'whole' | number;

export const formOf = ({ dimension }: CellComplex, signal: unknown): Form =>
  Array.isArray(signal) ? Math.max(signal.length, dimension + 1) : Object(signal).higher ? 'whole' : 'named';

/** Something of each dimension, in a caller's form. The types of the public functions say which that is. */
export function inForm<Each extends Partial<ByDimension<unknown>>>(form: Form, each: Each): Each {
  const { higher, ...named } = each;
  if (form === 'whole' || (form === 'named' && !higher)) return each;
  return (form === 'named' ? named : listOf(each).slice(0, form)) as Each;
}
