// Any table as Apache Parquet. The library loads on first use.
import type { BasicType } from 'hyparquet-writer';

function typeOf(cells: unknown[]): BasicType {
  const kinds = new Set<string>();
  for (const cell of cells) if (cell !== null) kinds.add(cell instanceof Date ? 'date' : typeof cell);
  const types: Record<string, BasicType> = {
    '': 'DOUBLE',
    number: 'DOUBLE',
    bigint: 'INT64',
    boolean: 'BOOLEAN',
    date: 'TIMESTAMP',
  };
  return types[[...kinds].join()] ?? 'STRING';
}

/** The rows are drawn at the call. NaN and an empty text are stored as null. The first `labels` columns are text, even if blank. */
export async function writeParquet(
  names: string[],
  rows: Iterable<readonly unknown[]>,
  labels = 0,
): Promise<Uint8Array> {
  const columns = names.map((): unknown[] => []);
  for (const row of rows)
    for (const [k, column] of columns.entries())
      column.push(row[k] === '' || Number.isNaN(row[k]) ? null : (row[k] ?? null));
  const taken = new Set<string>();
  const columnData = columns.map((cells, k) => {
    let name = names[k];
    while (taken.size === taken.add(name).size) name = `'${name}`;
    const type = k < labels ? 'STRING' : typeOf(cells);
    return { name, type, data: type === 'STRING' ? cells.map((cell) => (cell === null ? null : String(cell))) : cells };
  });
  const { parquetWriteBuffer } = await import('hyparquet-writer');
  return new Uint8Array(parquetWriteBuffer({ columnData }));
}
