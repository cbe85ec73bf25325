// Apache Parquet, as a table. The library and its decompressors load on first use. In messages, the first row counts as line 2.
import type { ColumnData, FileMetaData } from 'hyparquet';
import { counted, DiracError } from '../../errors.ts';
import { type Grid, headedGrid, type TypedRows } from '../table/grid.ts';
import { checkBytes, fileError, LIMITS, reasonOf, type Source, startsWith, tooDeep } from '../text/source.ts';
import { readGrid } from './delimited.ts';
import type { Format } from './format.ts';

const MAGIC = [0x50, 0x41, 0x52, 0x31];

/** A label may start with the same four letters, and then goes on as text. */
export const isParquet = (bytes: Uint8Array): boolean =>
  startsWith(bytes, ...MAGIC) && ((bytes[4] < 32 && ![9, 10, 13].includes(bytes[4])) || bytes[4] > 126);

/** Refuses a file that would unpack to more than the limits, from what its footer says. */
function checkSize(name: string, { schema, row_groups: groups }: FileMetaData): void {
  const open: number[] = [];
  for (const { num_children: children } of schema) {
    if (open.length > 0) open[open.length - 1]--;
    if (children && open.push(children) > LIMITS.depth) throw tooDeep(name, 0);
    while (open.at(-1) === 0) open.pop();
  }
  let [cells, bytes] = [0, 0];
  for (const { num_rows: rows, columns } of groups)
    for (const { meta_data: chunk } of columns) {
      if (!(rows >= 0 && chunk && chunk.num_values >= 0 && chunk.total_uncompressed_size >= 0))
        throw new Error('a count is negative');
      cells += Math.max(Number(rows), Number(chunk.num_values));
      bytes += Number(chunk.total_uncompressed_size);
    }
  if (cells > LIMITS.sheetCells)
    throw fileError(
      name,
      0,
      `it has ${counted(cells, 'cell')}; the limit is ${counted(LIMITS.sheetCells, 'cell')}`,
      'too-large',
    );
  checkBytes(name, bytes, LIMITS.bytes, 'the unpacked table');
}

async function columnsOf({ name, bytes }: Source): Promise<Map<string, ColumnData[]>> {
  const [{ decodeColumns, parquetMetadata }, file] = [await import('./parquet-pages.ts'), new Uint8Array(bytes).buffer];
  const metadata = parquetMetadata(file);
  checkSize(name, metadata);
  return decodeColumns(file, metadata);
}

/** A shape or a record is no value, and its text could be long. */
const plain = (value: unknown): unknown =>
  typeof value === 'object' && value !== null && !(value instanceof Date) && !Array.isArray(value) ? '{…}' : value;

export async function readParquet(source: Source): Promise<Grid> {
  const columns = await columnsOf(source).catch((error: unknown) => {
    throw error instanceof DiracError
      ? error
      : fileError(source.name, 0, `the Parquet file is damaged or cut short (${reasonOf(error)})`);
  });
  const rows: TypedRows = (take) => {
    const cursors = [...columns.values()].map(function* (chunks): Generator<unknown> {
      for (const { columnData } of chunks) yield* columnData;
    });
    for (let line = 2; ; line++) {
      const steps = cursors.map((cursor) => cursor.next());
      if (steps[0]?.done ?? true) return;
      take(
        steps.map(({ value }) => plain(value)),
        line,
      );
    }
  };
  return headedGrid(source.name, [...columns.keys()], rows);
}

export const parquet: Format = {
  recognises: ({ bytes }) => isParquet(bytes),
  read: async (file) => readGrid(file, await readParquet(file)),
};
