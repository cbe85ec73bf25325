// A basis of the columns of a sparse integer matrix, by elimination on whole numbers with the sparsest line first.

/** A matrix by its non-zero entries, none of them twice. */
export interface Entries {
  row: number[];
  column: number[];
  value: number[];
}

function greatestDivisor(one: bigint, other: bigint): bigint {
  let [a, b] = [one, other];
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

type Column = Map<number, bigint>;

/** Clears `row` from `target` with a multiple of `pivot`, and keeps `columnsOn` up to date. */
function reduce(target: Column, pivot: Column, row: number, columnsOn: Map<number, Set<Column>>): void {
  const [own, leading] = [target.get(row) ?? 0n, pivot.get(row) ?? 1n];
  const exact = own % leading === 0n;
  if (!exact) for (const [at, value] of target) target.set(at, value * leading);
  const multiple = exact ? own / leading : own;
  for (const [at, value] of pivot) {
    const result = (target.get(at) ?? 0n) - multiple * value;
    if (result === 0n) {
      target.delete(at);
      columnsOn.get(at)?.delete(target);
    } else {
      target.set(at, result);
      columnsOn.get(at)?.add(target);
    }
  }
  if (exact) return;
  const divisor = [...target.values()].reduce(greatestDivisor, 0n);
  for (const [at, value] of target) target.set(at, value / divisor);
}

export function independentColumns(entries: Entries): number[] {
  const columns = new Map<number, Column>();
  const columnsOn = new Map<number, Set<Column>>();
  for (const [entry, row] of entries.row.entries()) {
    const column = columns.get(entries.column[entry]) ?? new Map<number, bigint>();
    columns.set(entries.column[entry], column.set(row, BigInt(entries.value[entry])));
    columnsOn.set(row, (columnsOn.get(row) ?? new Set<Column>()).add(column));
  }
  // A column is queued again whenever it changes; an index in the queue that no longer matches its size is passed over.
  const bySize: Column[][] = [];
  let smallest = 1;
  const enqueue = (column: Column): void => {
    if (column.size === 0) return;
    bySize[column.size] ??= [];
    bySize[column.size].push(column);
    smallest = Math.min(smallest, column.size);
  };
  for (const column of columns.values()) enqueue(column);
  const degreeOf = (row: number): number => columnsOn.get(row)?.size ?? 0;
  const numbers = new Map([...columns].map(([number, column]) => [column, number]));
  const basis: number[] = [];
  while (smallest < bySize.length) {
    const pivot = bySize[smallest]?.pop();
    if (!pivot) smallest++;
    if (pivot?.size !== smallest) continue;
    basis.push(numbers.get(pivot) as number);
    const rows = [...pivot.keys()];
    for (const at of rows) columnsOn.get(at)?.delete(pivot);
    const row = rows.reduce((best, at) => (degreeOf(at) < degreeOf(best) ? at : best));
    for (const target of [...(columnsOn.get(row) ?? [])]) {
      reduce(target, pivot, row, columnsOn);
      enqueue(target);
    }
    pivot.clear();
  }
  return basis;
}
