// The rows of a series in an arena, as assembly/series/rows.ts has them, and as the plain data that a model stores.
import type { Address } from '../../wasm/address.ts';
import type { Arena } from '../../wasm/arena.ts';
import type { Scope } from '../../wasm/scope.ts';
import { seriesKernels } from '../../wasm/series-kernels.ts';
import { newStruct, type Struct } from '../../wasm/structure.ts';

/** One row a sensor. Its first term is the sensor's own value, and its residual has the variance 1. */
export type LaggedRows = Struct<'LaggedRows'>;
export type StoredRows = Record<'start' | 'source' | 'lag' | 'weight', number[]>;

export const termCount = (arena: Arena, { start, count }: LaggedRows): number => arena.ints(start, count + 1)[count];

/** `count` rows of at most so many `terms` in all, which are still to be written. */
export function newRows(count: number, terms: number, scope: Scope): LaggedRows {
  const [start, source, lag, weight] = [count + 1, terms, terms, terms].map((length) => scope.ints(length));
  return newStruct(scope, 'LaggedRows', { count, start, source, lag, weight });
}

export function loadRows(stored: StoredRows, scope: Scope): LaggedRows {
  const rows = newRows(stored.start.length - 1, stored.source.length, scope);
  for (const key of ['start', 'source', 'lag'] as const)
    scope.arena.ints(rows[key], stored[key].length).set(stored[key]);
  scope.arena.floats(rows.weight, stored.weight.length).set(stored.weight);
  return rows;
}

export function storeRows(arena: Arena, rows: LaggedRows): StoredRows {
  const terms = termCount(arena, rows);
  const [source, lag] = [rows.source, rows.lag].map((list) => [...arena.ints(list, terms)]);
  return {
    start: [...arena.ints(rows.start, rows.count + 1)],
    source,
    lag,
    weight: [...arena.floats(rows.weight, terms)],
  };
}

/** For each sensor and each baseline, the terms that read it. Their `source` is the row. */
export function transpose(rows: LaggedRows, scope: Scope): LaggedRows {
  const turned = newRows(2 * rows.count, termCount(scope.arena, rows), scope);
  seriesKernels(scope.arena).transposeRows(rows.at, turned.at);
  return turned;
}

/** The terms that read the present values. */
export function presentOf(rows: LaggedRows, scope: Scope): LaggedRows {
  const terms = termCount(scope.arena, rows);
  const [lag, weight] = [scope.zeros((terms + 1) >> 1), scope.ints(terms)];
  seriesKernels(scope.arena).keepPresent(rows.at, weight);
  return newStruct(scope, 'LaggedRows', { ...rows, lag, weight });
}

/** For each sensor, the entries of AᵀA between its own values that are 0 to `lags` steps apart. */
export function bandsOf(rows: LaggedRows, lags: number, scope: Scope): Address {
  const bands = scope.zeros(rows.count * (lags + 1));
  seriesKernels(scope.arena).writeBands(transpose(rows, scope).at, lags, bands);
  return bands;
}
