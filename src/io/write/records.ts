// Writes results that are not signals: rows of numbers and labels, and sparse matrices.
import type { SparseMatrix } from '../../complex/boundary.ts';
import { guard } from '../dataset/labels.ts';
import { csvCell } from './cell.ts';

const ROWS_A_PIECE = 4096;

export function* numberTable(
  names: string[],
  rows: (number | string)[][],
  format: 'csv' | 'tsv' | 'json',
): Generator<string> {
  const gap = format === 'tsv' ? '\t' : ',';
  const line = (row: (number | string)[], at: number): string =>
    format === 'json'
      ? `{${row.map((value, k) => `${JSON.stringify(names[k])}:${JSON.stringify(typeof value === 'string' ? guard(value) : value)}`).join()}}${at < rows.length - 1 ? ',' : ''}\n`
      : `${row.map((value) => (typeof value === 'string' ? csvCell(value) : value)).join(gap)}\n`;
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
