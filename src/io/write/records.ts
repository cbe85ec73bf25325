// Writes results that are not signals: rows of numbers, and sparse matrices.
import type { SparseMatrix } from '../../spectrum/operators.ts';
import { csvCell } from './write.ts';

const ROWS_A_PIECE = 4096;

export function* numberTable(names: string[], rows: number[][], format: 'csv' | 'tsv' | 'json'): Generator<string> {
  const gap = format === 'tsv' ? '\t' : ',';
  const line = (row: number[], at: number): string =>
    format === 'json'
      ? `{${row.map((value, k) => `${JSON.stringify(names[k])}:${JSON.stringify(value)}`).join()}}${at < rows.length - 1 ? ',' : ''}\n`
      : `${row.join(gap)}\n`;
  yield format === 'json' ? '[\n' : `${names.map(csvCell).join(gap)}\n`;
  for (let at = 0; at < rows.length; at += ROWS_A_PIECE)
    yield rows
      .slice(at, at + ROWS_A_PIECE)
      .map((row, k) => line(row, at + k))
      .join('');
  if (format === 'json') yield ']\n';
}

export function* matrixMarket({ rowCount, columnCount, rows, columns, values }: SparseMatrix): Generator<string> {
  yield `%%MatrixMarket matrix coordinate real general\n${rowCount} ${columnCount} ${values.length}\n`;
  for (let first = 0; first < values.length; first += ROWS_A_PIECE) {
    yield Array.from(
      values.subarray(first, first + ROWS_A_PIECE),
      (value, k) => `${rows[first + k] + 1} ${columns[first + k] + 1} ${value}\n`,
    ).join('');
  }
}
