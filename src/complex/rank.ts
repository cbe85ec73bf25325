// The exact rank of a sparse integer matrix, by elimination on whole numbers with the sparsest line first.

/** A matrix by its non-zero entries, none of them twice. */
export interface Entries {
  row: number[];
  column: number[];
  value: number[];
}

/**
 * A row or column with one entry is a pivot that changes no other entry. Removes such pivots while there are any,
 * in linear time, and returns their number with the entries that are left.
 */
function peel({ row, column }: Entries, rowCount: number, columnCount: number): { rank: number; left: number[] } {
  const lineCount = rowCount + columnCount;
  const lineOf = (half: number): number => (half & 1 ? rowCount + column[half >> 1] : row[half >> 1]);
  const size = new Int32Array(lineCount);
  const head = new Int32Array(lineCount).fill(-1);
  const next = new Int32Array(2 * row.length);
  for (let half = 0; half < next.length; half++) {
    const line = lineOf(half);
    size[line]++;
    next[half] = head[line];
    head[line] = half;
  }
  const gone = new Uint8Array(row.length);
  const singles: number[] = [];
  for (let line = 0; line < lineCount; line++) if (size[line] === 1) singles.push(line);
  let rank = 0;
  for (const line of singles) {
    if (size[line] !== 1) continue;
    let pivot = head[line];
    while (gone[pivot >> 1]) pivot = next[pivot];
    rank++;
    const crossing = lineOf(pivot ^ 1);
    size[crossing] = 0;
    for (let half = head[crossing]; half >= 0; half = next[half]) {
      if (gone[half >> 1]) continue;
      gone[half >> 1] = 1;
      if (--size[lineOf(half ^ 1)] === 1) singles.push(lineOf(half ^ 1));
    }
  }
  return { rank, left: [...row.keys()].filter((entry) => !gone[entry]) };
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

export function exactRank(entries: Entries, rowCount: number, columnCount: number): number {
  const peeled = peel(entries, rowCount, columnCount);
  const columns = new Map<number, Column>();
  const columnsOn = new Map<number, Set<Column>>();
  for (const entry of peeled.left) {
    const row = entries.row[entry];
    const column = columns.get(entries.column[entry]) ?? new Map<number, bigint>();
    columns.set(entries.column[entry], column.set(row, BigInt(entries.value[entry])));
    columnsOn.set(row, (columnsOn.get(row) ?? new Set<Column>()).add(column));
  }
  // A column is queued again whenever it changes; a place in the queue that no longer matches its size is passed over.
  const bySize: Column[][] = [];
  let smallest = 1;
  const enqueue = (column: Column): void => {
    if (column.size === 0) return;
    bySize[column.size] ??= [];
    bySize[column.size].push(column);
    smallest = Math.min(smallest, column.size);
  };
  for (const column of columns.values()) enqueue(column);
  const crowd = (row: number): number => columnsOn.get(row)?.size ?? 0;
  let { rank } = peeled;
  while (smallest < bySize.length) {
    const pivot = bySize[smallest]?.pop();
    if (!pivot) smallest++;
    if (pivot?.size !== smallest) continue;
    rank++;
    const rows = [...pivot.keys()];
    for (const at of rows) columnsOn.get(at)?.delete(pivot);
    const row = rows.reduce((best, at) => (crowd(at) < crowd(best) ? at : best));
    for (const target of [...(columnsOn.get(row) ?? [])]) {
      reduce(target, pivot, row, columnsOn);
      enqueue(target);
    }
    pivot.clear();
  }
  return rank;
}
