// What the model is fitted to: a complex as its boundary matrices, in any number of dimensions, and readings on its cells.
import type { Address } from '../wasm/address.ts';
import type { Arena } from '../wasm/arena.ts';
import { fitKernels } from '../wasm/fit-kernels.ts';
import { borrow, type Scope } from '../wasm/scope.ts';
import type { Struct } from '../wasm/structure.ts';
import { PRIORS } from './priors.ts';

export type Readings = Struct<'Readings'>;

/** The cells of one dimension. Each array has one real a cell, or is 0. */
export interface Cells {
  count: number;
  /** Their faces. Nodes have none. */
  boundary?: Struct<'BoundaryMatrix'>;
  /** The weights over `typicalWeight`, which is their geometric mean. */
  weights: Address;
  typicalWeight: number;
  /** Whether a value is its weight times a difference, and not the difference itself. */
  flows: boolean;
  /** For links: whether several may join the same two nodes. */
  parallel?: boolean;
  /** 1 where a sample lacks some of the cells above. */
  cut: Address;
  /** 1 where flow may enter or leave. */
  terminals: Address;
  readings?: Readings;
}

/** By dimension. */
export type Data = Cells[];

/** A dimension's values are fitted as (value − center)/unit. */
export interface Units {
  center: number;
  unit: number;
}

export const observedIn = (data: Data): number[] => [...data.keys()].filter((k) => data[k].readings?.count);
export const readingCount = (data: Data): number => data.reduce((sum, { readings }) => sum + (readings?.count ?? 0), 0);

/** Runs a kernel that leaves `count` sums, which start at zero. */
export function sumsOf(arena: Arena, count: number, kernel: (out: Address) => void): number[] {
  return borrow(arena, (work) => {
    const out = work.zeros(count);
    kernel(out);
    return [...arena.reals(out, count)];
  });
}

/** The number of entries in the cells' boundary matrix. */
export const sideCount = (arena: Arena, { boundary, count }: Cells): number =>
  boundary ? arena.ints(boundary.start, count + 1)[count] : 0;

/** Those entries with every sign made positive; or with `plain`, as indices that have no sign. */
export function facesWithoutSigns(cells: Cells, plain: boolean, scope: Scope): Address {
  const length = sideCount(scope.arena, cells);
  const faces = scope.ints(length);
  fitKernels(scope.arena).dropSigns(cells.boundary?.face ?? 0, length, plain, faces);
  return faces;
}

/** The weights to a power, which is 0, ±1 or 2 times ±1; or 0 if all are 1. */
export function weightsTo({ weights, count }: Cells, power: number, scope: Scope): Address {
  if (!weights || power === 0) return 0;
  const { divideEntries, multiplyEntries } = scope.arena.kernels;
  const out = scope.filled(count, 1);
  (power > 0 ? multiplyEntries : divideEntries)(out, out, weights, 0, count);
  return out;
}

const MOST_SORTED = 20_001;

/** The mean, if `centered`, and the root mean square about it. Values beyond `wild` times the usual ones are first drawn in. */
export function unitsOf(arena: Arena, readings: Readings, centered: boolean, wild = PRIORS.wild): Units {
  const { count } = readings;
  const all = arena.reals(readings.value, count);
  const kept = Math.min(count, MOST_SORTED);
  const some = new Float64Array(kept).map((_, k) => all[Math.floor((k * count) / kept)]);
  const median = centered ? some.sort()[kept >> 1] : 0;
  const sorted = some.map((value) => Math.abs(value - median)).sort();
  const sizes = sorted.subarray(sorted.lastIndexOf(0) + 1);
  const largest = arena.kernels.largestMagnitude(readings.value, 0, count);
  // Values that are all alike have no spread, so their own size stands in for it.
  if (sizes.length === 0) return { center: median, unit: largest || 1 };
  const usual = sizes[Math.floor(PRIORS.usual * (sizes.length - 1))];
  const reach = Math.max(PRIORS.tightest * largest, Math.min(wild * usual, 2 * largest));
  const [sum, squares] = sumsOf(arena, 2, (out) => fitKernels(arena).sumClipped(readings.at, median, reach, out));
  const mean = centered ? sum / count : 0;
  return { center: median + reach * mean, unit: reach * Math.sqrt(squares / count - mean ** 2) };
}

/** 1 for each cell that has no reading, and 0 for the others. */
export function gapsOf({ count, readings }: Cells, scope: Scope): Address {
  const [gaps, read] = [scope.filled(count, 1), readings?.count ?? 0];
  borrow(scope.arena, (work) => scope.arena.kernels.scatter(gaps, work.zeros(read), readings?.cell ?? 0, 0, read));
  return gaps;
}
