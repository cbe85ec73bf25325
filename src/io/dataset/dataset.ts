import type { SimplicialComplex } from '../../complex/complex.ts';
import { offsetsOf, type Spinor } from '../../complex/spinor.ts';

/** A signal with the name of its column. Unobserved values are NaN. */
export interface NamedSignal {
  name: string;
  signal: Spinor;
}

/** A complex with labels and signals: what files are read into and written from. */
export interface Dataset {
  complex: SimplicialComplex;
  signals: NamedSignal[];
  /** Each node's label. Default: its index. */
  labels?: readonly string[];
  /** The order of the rows, as places in nodes, links and triangles laid end to end. Default: that order. */
  order?: Int32Array;
  /** x and y for each node, if the files gave them all. */
  positions?: Float64Array;
  /** Whether the files called the positions longitude and latitude. */
  geographic?: boolean;
}

/** A dataset, with an account of how it was read. */
export interface ReadResult extends Dataset {
  labels: string[];
  order: Int32Array;
  /** From `noiseColumn`: the levels of the dimensions that had one, for the option `noise`. */
  noise?: Partial<Spinor>;
  /** The rows that were merged into an earlier row of the same simplex. */
  merged: number;
  /** The rows that were skipped as self-loops. */
  skipped: number;
  /** What was assumed, left out or added, in plain sentences. */
  notices: string[];
}

/** Finds the simplex at a place: it returns the dimension, and the number within that. */
export function locator(complex: SimplicialComplex): (place: number) => [number, number] {
  const [, links, triangles] = offsetsOf(complex);
  return (place) => (place < links ? [0, place] : place < triangles ? [1, place - links] : [2, place - triangles]);
}

export function verticesOf(complex: SimplicialComplex, dimension: number, index: number): number[] {
  const { links, triangles } = complex;
  if (dimension === 0) return [index];
  return dimension === 1
    ? [links[2 * index], links[2 * index + 1]]
    : [triangles[3 * index], triangles[3 * index + 1], triangles[3 * index + 2]];
}
