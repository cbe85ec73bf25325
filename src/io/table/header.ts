// Finds where a table's rows begin, and what its columns are called.
import { show } from '../../errors.ts';
import type { ReadOptions } from '../options.ts';
import { isIndexName, isTime, namesNode, namesTime, opposedNames, plainName } from '../text/names.ts';
import { isMissing, isNumber, isWhole } from '../text/numbers.ts';
import { fileError } from '../text/source.ts';
import { isMarked, marksAreLabels, unmarked } from './comments.ts';
import { filledWidth, type Grid, type Row } from './grid.ts';

export interface Heading {
  /** One for each column, if there is a header. */
  names?: string[];
  width: number;
  /** The line of the first row of data. */
  firstLine: number;
  /** The sample's rows of data. */
  rows: Row[];
}

const NUMBERED = ['v', 'node', 'vertex', 'n', 'id'].flatMap((stem) => [
  [0, 1, 2].map((k) => stem + k),
  [1, 2, 3].map((k) => stem + k),
]);
const split = (lists: string): string[][] => lists.split(', ').map((list) => list.split(' '));
const LETTERS = split('u v w, i j k, a b c');
const ENDS = split(
  'source target, from to, src dst, src dest, tail head, origin destination, start end, source destination, init term',
);
const NAMED_ENDS = [...ENDS, ...split('a b, f t, i j, u v, 1 2, up down, upstream downstream')];
const PAIRS = [
  ...ENDS.flatMap((pair) => [pair, pair.map((name) => `${name}id`)]),
  ...['node', 'nodeid', 'bus', 'vertex', 'junction']
    .flatMap((noun) => NAMED_ENDS.flatMap((pair) => [pair.map((name) => name + noun), pair.map((name) => noun + name)]))
    .filter(([first]) => !/^(?:node|vertex)1$/.test(first)),
];

/** The usual names of the vertex columns, for one, two and three vertices. */
const VERTEX_NAMES = [
  split('node, nodeid, nodes, vertex, v0, id, name, label'),
  [...PAIRS, ...[...NUMBERED, ...LETTERS].map((names) => names.slice(0, 2))],
  [...NUMBERED, ...LETTERS],
];

/** The columns that bear the usual names for `arity` vertices. */
export function namedVertices(names: string[], arity: number): number[] | undefined {
  const plain = names.map(plainName);
  // A lone letter also names values, as in u and v for a velocity, so letters count only at the front.
  const fits = (list: string[]): boolean =>
    list.every((name) => plain.includes(name)) &&
    (list[0].length > 1 || plain.indexOf(list[0]) <= Number(isIndexName(names[0])));
  return VERTEX_NAMES[arity - 1].find(fits)?.map((name) => plain.indexOf(name));
}

/** Whether a column holds fractions or negative numbers. */
export const holdsValues = (rows: Row[], column: number): boolean =>
  rows.some(({ cells }) => isNumber(cells[column] ?? '') && !isWhole(cells[column]));

/** After v0, v1 and v2, the columns v3, v4, … hold vertices too. A table that has v1 twice has signals of such names. */
function withLaterVertices(names: string[], columns: number[]): number[] {
  const plain = names.map((name) => name.trim().toLowerCase());
  if (plain[columns[0]] !== 'v0' || plain.lastIndexOf('v1') !== columns[1]) return columns;
  const all = [...columns];
  while (plain.includes(`v${all.length}`)) all.push(plain.indexOf(`v${all.length}`));
  return all;
}

/** The same, unless the last only bears a vertex's name, as the weights do in u, v, w. */
export function vertexColumnsIn({ names, rows }: Heading, arity: number): number[] | undefined {
  const columns = names && namedVertices(names, arity);
  if (!columns || arity < 3) return columns;
  if (names.slice(0, 3).join() === 'v0,v1,v2') return withLaterVertices(names, columns);
  const [first, , last] = columns;
  const unlike = isNumeric(rows, last) && !isNumeric(rows, first);
  return unlike || (holdsValues(rows, last) && !holdsValues(rows, first))
    ? undefined
    : withLaterVertices(names, columns);
}

/** Whether most of what a column holds is numbers. */
export function isNumeric(rows: Row[], column: number): boolean {
  let balance = 0;
  let numbers = 0;
  for (const { cells } of rows) {
    if (isMissing(cells[column] ?? '')) continue;
    const number = isNumber(cells[column]);
    numbers += Number(number);
    balance += number ? 1 : -1;
  }
  return numbers > 0 && balance >= 0;
}

function commonest(values: number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, next) => (next[1] >= best[1] ? next : best), [0, 0])[0];
}

/** A row that names vertex columns, and cannot be data whose labels happen to be such names. */
function isNamedHeader({ cells }: Row, later: Row[]): boolean {
  const columns =
    [3, 2, 1].map((arity) => namedVertices(cells, arity)).find(Boolean) ??
    (cells.some((cell) => /\d/.test(cell))
      ? undefined
      : opposedNames(cells).find(({ stem }) =>
          stem === '' ? cells.every((cell) => cell.length !== 1) : namesNode(stem),
        )?.columns);
  if (!columns || (filledWidth(cells) < 2 && later.some((row) => filledWidth(row.cells) > 1))) return false;
  if (cells.slice(0, 3).join() === 'v0,v1,v2' && later.some((row) => row.cells[1] === '')) return true;
  const letters =
    cells[columns[0]].length === 1 || /^(?:v|n|id|node|vertex|bus|junction)\W?\d$/i.test(cells[columns[0]]);
  if (
    letters &&
    cells.slice(0, 3).join() !== 'v0,v1,v2' &&
    cells.some((cell) => cell !== '' && (isNumber(cell) || isMissing(cell)))
  ) {
    return columns.every((column) => isNumeric(later, column));
  }
  return cells.some((cell, k) => !isNumber(cell) && isNumeric(later, k)) || !recurs(cells, columns, later) || !letters;
}

/** Whether one of a row's cells in `columns` turns up again in those columns. */
function recurs(cells: string[], columns: number[], later: Row[]): boolean {
  const own = new Set(columns.map((column) => cells[column]).filter(Boolean));
  return later.some((row) => columns.some((column) => own.has(row.cells[column])));
}

/** Whether a line of another width is rather a row whose labels hold spaces: it has a later row's label, or ends in a fraction. */
function isSpacedRow({ cells }: Row, later: Row[]): boolean {
  const labels = new Set(later.flatMap((row) => row.cells.slice(0, 2)));
  const last = cells[cells.length - 1];
  return (
    cells.some((cell, k) => labels.has(cell) && (k < 2 || !isNumber(cell))) ||
    (cells.length > (later[0]?.cells.length ?? 0) && isNumber(last) && !isWhole(last))
  );
}

/** pandas numbers the columns of a frame that has no names. */
function isCountingHeader(grid: Grid, { cells, line }: Row, later: Row[]): boolean {
  const skipped = Number(cells[0] === '');
  if (cells.length < 2 || !cells.slice(skipped).every((cell, k) => cell === String(k))) return false;
  // Above labels that are words, or beside an index, it can be nothing else.
  if (
    skipped ||
    (cells.length > 2 &&
      later.length > 1 &&
      later.every((row) => !isNumber(row.cells[0]) && !isNumber(row.cells[1] ?? '')))
  )
    return true;
  const last = later.map((row) => row.cells[cells.length - 1] ?? '').filter((cell) => !isMissing(cell));
  if (last.length === 0 || !last.every((cell) => isNumber(cell) && /[.,]/.test(cell))) return false;
  throw fileError(
    grid.name,
    line,
    `${cells.join(', ')} could be data or the columns' numbers; say which with --header or --no-header`,
  );
}

/** The position of the first row of data among `rows`, and whether the one before it is a header. */
function findStart(grid: Grid, rows: Row[], width: number): [number, boolean] {
  const later = (at: number): Row[] => rows.slice(at + 1, at + 400);
  const bulk =
    rows.length > 8 ? rows.slice(Math.min(30, rows.length >> 1), 200) : rows.slice(-Math.ceil(rows.length / 2));
  const numeric = Array.from({ length: Math.min(width, 200) }, (_, k) => k).filter((k) => isNumeric(bulk, k));
  const numbersIn = ({ cells }: Row): number => numeric.filter((k) => isNumber(cells[k] ?? '')).length;
  const isFull = (row: Row): boolean => row.cells.length >= width && numbersIn(row) === numeric.length;
  // Lines of metadata above a header, such as "Year,2020", may look like rows; three in a run are the table.
  for (let at = 0, run = 0; at < Math.min(rows.length, 60) && run < 3; at++) {
    const { cells, line } = rows[at];
    if (isNamedHeader(rows[at], later(at))) {
      // Both of its first cells go on to be labels, so it may be a row with a slip in its value.
      if (
        cells[0].length > 1 ||
        ![0, 1].every((k) => later(at).some((row) => row.cells.slice(0, 2).includes(cells[k])))
      )
        return [at + 1, true];
      throw fileError(
        grid.name,
        line,
        `${show(cells.join(', '))} could be the header or a row of data; say which with --header or --no-header`,
      );
    }
    if (rows[at].cells.slice(0, 3).join() === 'v0,v1,v2' && at === 0 && !/[.,]/.test(rows[at].cells[3] ?? ''))
      throw fileError(
        grid.name,
        rows[at].line,
        'v0, v1, v2 could be labels or the header; say which with --header or --no-header',
      );
    run = numeric.length > 0 && isFull(rows[at]) ? run + 1 : 0;
  }
  const isTitle = (row: Row): boolean => {
    const filled = row.cells.filter(Boolean).length;
    if (grid.delimiter === 'space' && numeric.length > 0 && row.cells.length !== width)
      return !isNumber(row.cells[0]) && !isSpacedRow(row, later(rows.indexOf(row)));
    return (
      filled === 1 &&
      width > 1 &&
      !isNumber(row.cells.find(Boolean) ?? '') &&
      row.cells[0] !== '' &&
      !recurs(row.cells, [0, 1], later(rows.indexOf(row)))
    );
  };
  // A line of counts, such as the nodes and the links, that is narrower than the rows.
  const counts = rows[0].cells.filter(Boolean);
  let at = Number(
    counts.length < width && counts.every(isWhole) && Number(counts.at(-1)) === rows.length - 1 && rows.length > 2,
  );
  while (at < Math.min(rows.length - 1, 60) && isTitle(rows[at])) at++;
  const first = rows[at];
  // Above a column of times or row numbers, the other names may be numbers, such as the ids of sensors.
  const indexed =
    (first.cells[0] === '' || namesTime(first.cells[0])) &&
    later(at).length > 0 &&
    later(at).every(({ cells }) => isNumber(cells[0]) || isTime(cells[0]));
  if (indexed || isCountingHeader(grid, first, later(at))) return [at + 1, true];
  if (grid.delimiter === 'space' && first.cells.length > width && isSpacedRow(first, later(at))) return [at, false];
  const wordIn = (k: number): boolean => !isMissing(first.cells[k] ?? '') && !/^[-+−.,]?\d/.test(first.cells[k]);
  // Dates and results such as 2-1 show a header as numbers do.
  const isFigures = (cell = ''): boolean => isTime(cell) || /^\d+ ?[-–] ?\d+\b/.test(cell);
  const aboveFigures = (cell: string, k: number): boolean =>
    k < 200 &&
    /^\p{L}/u.test(cell) &&
    later(at).filter(({ cells }) => isFigures(cells[k])).length > later(at).length / 2;
  if (
    !first.cells.some((cell) => /^[-+]?\d/.test(cell)) &&
    first.cells.some(aboveFigures) &&
    !recurs(first.cells, [0, 1], later(at))
  )
    return [at + 1, true];
  const isHeader =
    numeric.length > 0
      ? numeric.some(wordIn) &&
        (numbersIn(first) === 0 || (wordIn(0) && numeric[0] === 0)) &&
        !(width > 2 && recurs(first.cells, [0, 1], later(at)))
      : width > 1 &&
        first.cells.every((cell, k) => cell === `${first.cells[0].slice(0, -1)}${k + 1}`) &&
        !recurs(first.cells, [0, 1], later(at));
  // R leaves the column of row names out of the header.
  const above = rows[at - 1];
  if (!isHeader && above?.cells.length === width - 1 && numeric.length > 0 && grid.delimiter === 'space')
    return [at, true];
  return isHeader ? [at + 1, true] : [at, false];
}

/** A row under the header with words above numbers, such as `,,veh/h`, and with no label. */
export function isUnitsRow(row: Row | undefined, later: Row[]): boolean {
  const isFiller = (cell: string): boolean => /^(?:[-–]?|[([].*[)\]]|units?)$/i.test(cell);
  const isUnit = (cell: string, k: number): boolean =>
    k > 0 && !isMissing(cell) && !/^[-+−.,]?\d/.test(cell) && isNumeric(later, k);
  const cells = row?.cells ?? [];
  return cells.some(isUnit) && cells.every((cell, k) => isFiller(cell) || isUnit(cell, k));
}

export function findHeading(grid: Grid, options: ReadOptions, notices: string[]): Heading {
  const labels = marksAreLabels(grid, options);
  const rows = grid.sample.filter(
    ({ cells }) =>
      grid.certain || !isMarked(cells[0], options) || (labels && /^\W+\w/.test(cells[0]) && !/^\W*\s/.test(cells[0])),
  );
  if (rows.length === 0) throw fileError(grid.name, 0, 'the file has no rows');
  const rawWidth = commonest(rows.map(({ cells }) => cells.length));
  const widthOf = (some: Row[]): number =>
    Math.max(1, ...some.filter(({ cells }) => cells.length === rawWidth).map(({ cells }) => filledWidth(cells)));
  const stated = grid.header ?? options.header;
  const [start, hasHeader] =
    stated === undefined ? findStart(grid, rows, widthOf(rows.slice(rows.length >> 1))) : [Number(stated), stated];
  const data = rows.slice(start);
  const titles = start - Number(hasHeader);
  if (titles > 0)
    notices.push(
      `${grid.name}: took ${titles === 1 ? `line ${rows[0].line}` : `lines ${rows[0].line} to ${rows[titles - 1].line}`} for a title.`,
    );

  let header = hasHeader ? rows[start - 1] : undefined;
  let firstLine = (rows[start - 1]?.line ?? 0) + 1;
  const above = grid.sample[grid.sample.indexOf(data[0]) - 1];
  if (!header && stated === undefined && above && isMarked(above.cells[0], options)) {
    const cells = unmarked(above.cells);
    if (
      filledWidth(cells) === widthOf(data) &&
      !cells.some(isNumber) &&
      (grid.delimiter !== 'space' || isNamedHeader({ ...above, cells }, data))
    ) {
      header = { ...above, cells };
      firstLine = above.line + 1;
    }
  }
  if (!header) return { width: widthOf(data), firstLine, rows: data };
  if (!grid.certain && isUnitsRow(data[0], data.slice(1))) {
    const { line } = data.shift() as Row;
    notices.push(`${grid.name}: took line ${line} for the columns' units.`);
    firstLine = line + 1;
  }
  const names = header.cells.slice(0, filledWidth(header.cells));
  const distinct = new Set(data.map(({ cells }) => cells[0])).size === data.length;
  const oneShort =
    data.length > 0 &&
    distinct &&
    names.length === header.cells.length &&
    data.every(({ cells }) => filledWidth(cells) === names.length + 1);
  // With commas, one cell too many may as well be a decimal comma, so R's own row names are asked for.
  if (
    oneShort &&
    (grid.delimiter !== ',' ||
      data.every(({ cells }, k) => cells[0] === String(k + 1) && !/^\d+$/.test(cells[names.length])))
  )
    names.unshift('');
  return { names, width: names.length, firstLine, rows: data };
}
