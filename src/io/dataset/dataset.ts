import { widestOf } from '../../complex/boundary.ts';
import { type CellComplex, structureOf, verticesIn } from '../../complex/complex.ts';
import { type ByDimension, listOf, pluralOf } from '../../complex/dimensions.ts';
import type { WholeSpinor } from '../../complex/spinor.ts';
import { offsetsOf } from '../../complex/spinor.ts';
import type { Statements } from '../../filters/statements.ts';
import { fileError } from '../text/source.ts';

/** A signal with the name of its column. Unobserved values are NaN. */
export interface NamedSignal {
  name: string;
  signal: WholeSpinor;
  /** With `duplicates: 'readings'`: each simplex's readings after the first, which is in `signal`. For the option `readings`. */
  readings?: Statements['readings'];
  /** With `duplicates: 'readings'` and `noiseColumn`: the levels of the readings in `signal`. For the option `noise`. */
  noise?: Partial<WholeSpinor>;
}

/** The rows that hold values, in the order of the files. */
export interface InputRows {
  /** Twice the index of each row's simplex, plus 1 if the row runs against it. */
  codes: Int32Array;
  /** As many nodes a row as the largest cell has, and at least three, as the row lists them; −1 for a vertex that it lacks. */
  vertices: Int32Array;
  /** For each signal, each row's value as it was written. */
  values: Float64Array[];
}

/** A feature of GeoJSON, as its file has it. */
export type Feature = Record<string, unknown>;

/** The GeoJSON that a dataset was read from, into which its results are written back. */
export interface Layer {
  /** Those of the collection, such as `name` and `crs`. */
  members: Record<string, unknown>;
  /** Each has twice the index of its cell, plus 1 if it runs against that; or −1 if it was skipped. */
  features: { feature: Feature; code: number }[];
}

/** A complex with labels and signals: what files are read into and written from. */
export interface Dataset {
  complex: CellComplex;
  signals: NamedSignal[];
  /** Each node's label. Default: its index. */
  labels?: readonly string[];
  /** The order of the rows, as indices in all dimensions laid end to end. Default: that order. */
  order?: Int32Array;
  /** How many of the first cells in `order` had a row in a table. Default: all. */
  listed?: number;
  /** From GeoJSON. */
  layer?: Layer;
  /** x and y for each node, if the files gave any. */
  positions?: Float64Array;
  /** The nodes that had no position, and were placed among their neighbours. */
  unplaced?: number[];
  /** Whether the files called the positions longitude and latitude. */
  geographic?: boolean;
}

/** A dataset, with an account of how it was read. */
export interface ReadResult extends Dataset {
  labels: string[];
  order: Int32Array;
  /** From `noiseColumn`: the levels of the dimensions that had one, for the option `noise`. With readings, each signal has its own. */
  noise?: Partial<WholeSpinor>;
  /** With `duplicates: 'readings'`. */
  rows?: InputRows;
  /** For each dimension, the first row whose value changed its sign to be summed, or to follow another file's orientation. */
  reversed?: Partial<ByDimension<{ name: string; line: number }>>;
  /** The rows that were merged into an earlier row of the same simplex. */
  merged: number;
  /** The rows that were skipped as self-loops. */
  skipped: number;
  /** What was assumed, left out or added, in plain sentences. */
  notices: string[];
}

/** Finds the simplex at an index: it returns the dimension, and the number within that. */
export function locator(complex: CellComplex): (simplex: number) => [number, number] {
  const offsets = offsetsOf(complex);
  return (simplex) => {
    const k = offsets.findLastIndex((offset) => offset <= simplex);
    return [k, simplex - offsets[k]];
  };
}

/** The vertex columns that a table of the complex's cells has. Refuses a complex that no table describes. */
export function vertexWidth(complex: CellComplex): number {
  const { boundaries } = structureOf(complex);
  for (const at of boundaries.keys()) verticesIn(complex, at + 2);
  return Math.max(3, ...boundaries.map((cells) => widestOf(cells)));
}

/** A bound holds in the direction of the user's row, so a row whose sign was turned cannot take it. */
export function checkDirections(nonnegative: true | boolean[] | undefined, { reversed }: ReadResult): void {
  const rows = listOf(reversed ?? {});
  const k = rows.findIndex((one, at) => one && (nonnegative === true || nonnegative?.[at]));
  const row = rows[k];
  if (!row) return;
  throw fileError(
    row.name,
    row.line,
    `this row runs against an earlier one or against the complex's orientation, so its value counts as negative; expected all ${pluralOf(k)} in one direction each, ${k === 1 ? '--duplicates separate for two-way links, ' : ''}or --nonnegative with only the other dimensions`,
    k === 1 ? { duplicates: 'separate' } : undefined,
  );
}
