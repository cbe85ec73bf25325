// The table of --details: the input, output, deviation and status of each simplex, or of each reading.
import { sizeOf } from '../../complex/complex.ts';
import { inDimension, listOf } from '../../complex/dimensions.ts';
import type { Spinor } from '../../complex/spinor.ts';
import type { DenoiseResult } from '../../filters/result.ts';
import type { GivenTable } from '../dataset/assemble.ts';
import { type InputRows, locator, type ReadResult } from '../dataset/dataset.ts';
import { unguard } from '../dataset/labels.ts';
import { isNumber } from '../text/numbers.ts';
import { csvCell } from './cell.ts';
import { geojsonPieces } from './geojson.ts';
import { writeParquet } from './parquet.ts';
import { storedLabel, structureColumns } from './write.ts';

export interface Detailed {
  name: string;
  /** Its index among the dataset's signals. */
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

/** NaN stands for a blank. */
type Cell = number | string | boolean;

/**
 * Gives one signal's cells. It must be called for the rows in their order; `row` is −1 for a simplex that has none,
 * which `turn` may reverse.
 */
function cellWriter(
  { index, input, result }: Detailed,
  rows?: InputRows,
): (k: number, at: number, row: number, turn?: number) => Cell[][] {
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
  return (k, at, row, turn = 1) => {
    const [read, sign] =
      rows && row >= 0 ? [rows.values[index][row], rows.codes[row] & 1 ? -1 : 1] : [turn * inputs[k][at], turn];
    const output = sign * (outputs[k]?.[at] ?? Number.NaN);
    const status = Number.isNaN(read) ? 'inferred' : isOutlier(k, at) ? 'outlier' : 'observed';
    return [
      [read, output, deviations[k]?.[at] ?? Number.NaN, result.signal ? status : 'failed'],
      [read - output, result.undetermined ? open[k].has(at) : Number.NaN],
    ];
  };
}

/** With several signals, each has its columns, named after it. */
const namesOf = (all: Detailed[]): string[] =>
  COLUMNS.flatMap((group) =>
    all.flatMap(({ name }) => group.map((column) => (all.length > 1 ? `${name}_${column}` : column))),
  );

const inOrder = (groups: Cell[][][]): Cell[] => COLUMNS.flatMap((_, group) => groups.flatMap((each) => each[group]));

/** The header, then the rows. With readings, each input row has a row, in its own direction. `cells` stand for the labels. */
function* detailRows({ complex, order, rows }: ReadResult, all: Detailed[], cells: string[]): Generator<Cell[]> {
  const { before, after } = structureColumns(complex);
  yield [...before, ...namesOf(all), ...after];
  const [locate, writers] = [locator(complex), all.map((one) => cellWriter(one, rows))];
  const codes = rows?.codes ?? new Int32Array();
  const listed = new Uint8Array(sizeOf(complex));
  for (const code of codes) listed[code >> 1] = 1;
  const others = order.filter((simplex) => !listed[simplex]);
  for (let row = 0; row < codes.length + others.length; row++) {
    const own = row < codes.length ? rows : undefined;
    const [k, at] = locate(own ? codes[row] >> 1 : others[row - codes.length]);
    const vertices =
      own?.vertices.subarray(before.length * row, before.length * (row + 1)) ?? complex.verticesOf(k, at);
    const values = inOrder(writers.map((write) => write(k, at, own ? row : -1)));
    yield [...before.map((_, v) => cells[vertices[v]] ?? ''), ...values, ...after.map(() => k)];
  }
}

export function* detailPieces(dataset: ReadResult, all: Detailed[], gap = ','): Generator<string> {
  const rows = detailRows(dataset, all, dataset.labels.map(csvCell));
  const lines = [`${(rows.next().value as string[]).map(csvCell).join(gap)}\n`];
  for (const row of rows)
    if (lines.push(`${row.map((cell) => (Number.isNaN(cell) ? '' : cell)).join(gap)}\n`) >= ROWS_A_PIECE)
      yield lines.splice(0).join('');
  yield lines.join('');
}

export function detailsAsParquet(dataset: ReadResult, all: Detailed[]): Promise<Uint8Array> {
  const rows = detailRows(dataset, all, dataset.labels.map(storedLabel));
  return writeParquet(rows.next().value as string[], rows, structureColumns(dataset.complex).before.length);
}

/** A column whose name the user's features have already is put after `dirac_`, so that theirs stays. */
export function detailsAsGeojson(dataset: ReadResult, all: Detailed[]): Generator<string> {
  const taken = new Set(dataset.layer?.features.flatMap(({ feature }) => Object.keys(feature.properties ?? {})));
  const [names, writers] = [
    namesOf(all).map((name) => (taken.has(name) ? `dirac_${name}` : name)),
    all.map((one) => cellWriter(one)),
  ];
  return geojsonPieces(dataset, (k, at, sign) =>
    Object.fromEntries(
      inOrder(writers.map((write) => write(k, at, -1, sign))).map((cell, column) => [names[column], cell]),
    ),
  );
}

/** The user's own rows and columns, and then the output in each row's direction, its deviation, and its status. */
export function* annotatedPieces(
  { complex }: ReadResult,
  { names, each, codes }: GivenTable,
  one: Detailed,
): Generator<string> {
  const [locate, write] = [locator(complex), cellWriter(one)];
  const added = COLUMNS[0].slice(1).map((name) => (names.includes(name) ? `dirac_${name}` : name));
  const lines = [`${[...names, ...added].map(csvCell)}\n`];
  // A number with its sign or its decimal comma is no formula, and keeps its spelling.
  const textOf = (cell: string): string => (isNumber(cell) ? cell.replace(/^.*,.*$/, '"$&"') : csvCell(unguard(cell)));
  each((cells) => {
    const code = codes[lines.length - 1];
    const results = code < 0 ? ['', '', 'skipped'] : write(...locate(code >> 1), -1, code & 1 ? -1 : 1)[0].slice(1);
    lines.push(
      `${[...names.map((_, k) => textOf(cells[k])), ...results.map((cell) => (Number.isNaN(cell) ? '' : cell))]}\n`,
    );
  });
  yield* lines;
}
