// The table of --details: the input, output, deviation and status of each simplex, or of each reading.
import { inDimension, listOf } from '../../complex/dimensions.ts';
import type { Spinor } from '../../complex/spinor.ts';
import type { DenoiseResult } from '../../filters/result.ts';
import { type InputRows, locator, type ReadResult } from '../dataset/dataset.ts';
import { csvCell, structureColumns } from './write.ts';

export interface Detailed {
  name: string;
  /** Its place among the dataset's signals. */
  index: number;
  input: Spinor;
  /** A signal that failed has none of these. */
  result: Partial<Pick<DenoiseResult, 'signal' | 'deviation' | 'outliers' | 'readingOutliers' | 'undetermined'>>;
}

/** All signals have the first group before any has the second, so that a program finds each column where it has always been. */
const COLUMNS = [
  ['input', 'output', 'deviation', 'status'],
  ['residual', 'undetermined'],
];
const ROWS_A_PIECE = 4096;
const cellOf = (value = Number.NaN): string => (Number.isNaN(value) ? '' : String(value));

/** Gives one signal's cells. It must be called for the rows in their order; `row` is −1 for a simplex that has none. */
function cellWriter(
  { index, input, result }: Detailed,
  rows?: InputRows,
): (k: number, at: number, row: number) => string[][] {
  const [inputs, outputs, deviations] = [
    listOf(input),
    listOf<Float64Array>(result.signal ?? {}),
    listOf<Float64Array>(result.deviation ?? {}),
  ] as const;
  const [first, further, open] = [result.outliers, result.readingOutliers, result.undetermined].map((lists) =>
    inputs.map((_, k) => new Set(inDimension(lists, k))),
  );
  const [seen, furtherSeen] = [inputs.map(({ length }) => new Uint8Array(rows ? length : 0)), inputs.map(() => 0)];
  const isOutlier = (k: number, at: number): boolean => {
    if (rows && seen[k][at]) return further[k].has(furtherSeen[k]++);
    if (rows) seen[k][at] = 1;
    return first[k].has(at);
  };
  return (k, at, row) => {
    const [read, sign] =
      rows && row >= 0 ? [rows.values[index][row], rows.codes[row] & 1 ? -1 : 1] : [inputs[k][at], 1];
    const output = sign * (outputs[k]?.[at] ?? Number.NaN);
    const status = Number.isNaN(read) ? 'inferred' : isOutlier(k, at) ? 'outlier' : 'observed';
    return [
      [cellOf(read), cellOf(output), cellOf(deviations[k]?.[at]), result.signal ? status : 'failed'],
      [cellOf(read - output), result.undetermined ? String(open[k].has(at)) : ''],
    ];
  };
}

/** With several signals, each has its columns, named after it. With readings, each input row has a row, in its own direction. */
export function* detailPieces(
  { complex, labels, order, rows }: ReadResult,
  all: Detailed[],
  gap = ',',
): Generator<string> {
  const names = COLUMNS.flatMap((group) =>
    all.flatMap(({ name }) => group.map((column) => (all.length > 1 ? `${name}_${column}` : column))),
  );
  const { before, after } = structureColumns(complex);
  yield `${[...before, ...names, ...after].map(csvCell).join(gap)}\n`;
  const [cells, locate, writers] = [labels.map(csvCell), locator(complex), all.map((one) => cellWriter(one, rows))];
  const codes = rows?.codes ?? new Int32Array();
  const listed = new Uint8Array(order.length);
  for (const code of codes) listed[code >> 1] = 1;
  const others = order.filter((place) => !listed[place]);
  const lineOf = (row: number): string => {
    const own = row < codes.length ? rows : undefined;
    const [k, at] = locate(own ? codes[row] >> 1 : others[row - codes.length]);
    const vertices =
      own?.vertices.subarray(before.length * row, before.length * (row + 1)) ?? complex.verticesOf(k, at);
    const groups = writers.map((write) => write(k, at, own ? row : -1));
    const values = COLUMNS.flatMap((_, group) => groups.flatMap((each) => each[group]));
    return `${[...before.map((_, v) => cells[vertices[v]] ?? ''), ...values, ...after.map(() => k)].join(gap)}\n`;
  };
  const count = codes.length + others.length;
  for (let first = 0; first < count; first += ROWS_A_PIECE)
    yield Array.from({ length: Math.min(ROWS_A_PIECE, count - first) }, (_, k) => lineOf(first + k)).join('');
}
