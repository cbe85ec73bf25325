// Which cells of a series' table hold what. A long table has a row for each sensor and time, and a wide one a row for each time.
import { counted, show } from '../../errors.ts';
import { unguard } from '../dataset/labels.ts';
import type { ReadOptions } from '../options.ts';
import { findColumn } from '../table/columns.ts';
import { filledWidth, type Grid, type Row } from '../table/grid.ts';
import { namedVertices } from '../table/header.ts';
import { namedEnds, scoredColumns } from '../table/vertices.ts';
import { namesKey, plainName } from '../text/names.ts';
import { isMissing, isNumber } from '../text/numbers.ts';
import { fileError } from '../text/source.ts';
import type { DateOrder } from './times.ts';

export interface SeriesReadOptions extends ReadOptions {
  /** The column of times. A table that has it is long, unless it was given as wide. */
  timeColumn?: string;
  dateOrder?: DateOrder;
}

/** A table's header, and some rows of data. */
export interface Head {
  grid: Pick<Grid, 'name' | 'ends' | 'linkId'>;
  header: Row;
  rows: Row[];
}

export interface Layout {
  name: string;
  header: Row;
  time: number;
  /** Absent in a wide table. */
  vertices?: number[];
  values: number[];
}

/** By name, whatever its case and spacing, or by number from 1. −1 if there is none. */
export function columnOf(names: string[], wanted: string): number {
  return findColumn({ names, width: names.length }, wanted);
}

export function requireColumn(name: string, { cells, line }: Row, flag: string, wanted: string): number {
  const column = columnOf(cells, wanted);
  if (column >= 0) return column;
  throw fileError(
    name,
    line,
    `${flag} asks for ${show(wanted)}; expected one of the columns ${cells.slice(0, 8).map(show).join(', ')}`,
  );
}

/** The vertex columns among the `free` ones. With several `arities`, their names must say how many there are. */
export function verticesIn(
  { grid, header, rows }: Head,
  free: number[],
  arities: number[],
  options: ReadOptions,
): number[] {
  if (grid.ends) return grid.ends;
  const asked = options.vertexColumns?.find((list) => arities.includes(list.length));
  if (asked) return asked.map((one) => requireColumn(grid.name, header, '--vertex-columns', one));
  const [names, ...own] = [header, ...rows].map(({ cells }) => free.map((column) => cells[column] ?? ''));
  const heading = {
    names,
    width: free.length,
    firstLine: 0,
    rows: own.map((cells, k) => ({ cells, line: rows[k].line })),
  };
  const named = arities.map((arity) => (arity === 2 ? namedEnds(heading) : namedVertices(names, arity))).find(Boolean);
  if (named) return named.map((at) => free[at]);
  if (arities.length > 1 || free.length < arities[0])
    throw fileError(grid.name, header.line, 'no column has the name of a vertex; name them with --vertex-columns');
  return scoredColumns(grid, heading, arities[0], { options, notices: [] }, free).map((at) => free[at]);
}

/** `arities` are the numbers of vertices that a row may have. */
export function longLayout(table: Head, arities: number[], options: SeriesReadOptions): Layout {
  const [{ name, linkId }, { header, rows }] = [table.grid, table];
  const time = requireColumn(name, header, '--time-column', options.timeColumn ?? 'time');
  const asked = options.valueColumns?.map((one) => columnOf(header.cells, one)).filter((column) => column >= 0) ?? [];
  // A first column with no name is the index that pandas writes.
  const free = [...header.cells.keys()].filter(
    (column) => column !== time && header.cells[column] !== '' && !asked.includes(column) && column !== linkId,
  );
  const vertices = verticesIn(table, free, arities, options);
  const others = free.filter((column) => !vertices.includes(column));
  const isNumeric = (column: number): boolean => {
    const cells = rows.map((row) => row.cells[column] ?? '').filter((cell) => !isMissing(cell));
    return cells.filter(isNumber).length > cells.length / 2;
  };
  const measured = others.filter((column) => isNumeric(column) && !namesKey(header.cells[column]));
  const values = asked.length > 0 ? asked : others.length === 1 ? others : measured;
  if (values.length === 1) return { name, header, time, vertices, values };
  const found =
    values.length > 0
      ? `the value columns ${values.map((column) => show(header.cells[column])).join(', ')}`
      : 'no column of values';
  throw fileError(name, header.line, `found ${found}; a series takes one, which --value-columns names`);
}

export function wideLayout(name: string, header: Row, options: SeriesReadOptions): Layout {
  const { cells, line } = header;
  const named = cells.findIndex((cell) => /^(?:time|date|datetime|timestamp|snapshot)$/.test(plainName(cell)));
  const time =
    [options.timeColumn === undefined ? -1 : columnOf(cells, options.timeColumn), named, 0].find((at) => at >= 0) ?? 0;
  const asked = options.valueColumns?.map((one) => cells.indexOf(one)).filter((column) => column >= 0) ?? [];
  const values =
    asked.length > 0 ? asked : [...cells.keys()].filter((column) => column !== time && cells[column] !== '');
  if (values.length === 0)
    throw fileError(name, line, 'found one column; expected the times, and a column for each sensor (see --delimiter)');
  const nameless = cells.findIndex(
    (cell, column) => cell === '' && column !== time && column > 0 && column < filledWidth(cells),
  );
  if (nameless >= 0 && asked.length === 0)
    throw fileError(name, line, `column ${nameless + 1} has no name; expected a node's label or a link's id`);
  return { name, header, time, values };
}

export function checkWidth({ name, header }: Pick<Layout, 'name' | 'header'>, cells: string[], line: number): void {
  const width = filledWidth(header.cells);
  if (cells.length >= width && filledWidth(cells) <= width) return;
  const found = counted(cells.length < width ? cells.length : filledWidth(cells), 'cell');
  throw fileError(name, line, `found ${found}; expected ${width}, as in the header (see --delimiter)`);
}

/** What a row calls the sensor in a column: its vertices, or the column's name. */
export function keyOf({ name, header, vertices }: Layout, cells: string[], line: number, column: number): string[] {
  if (!vertices) return [unguard(header.cells[column])];
  const labels = vertices.map((at) => unguard(cells[at]));
  const key = labels.slice(0, filledWidth(labels));
  if (key.length === 0 || key.includes('')) throw fileError(name, line, 'a vertex is missing; expected a label');
  if (new Set(key).size < key.length)
    throw fileError(name, line, `the vertex ${show(key[0])} is repeated; expected distinct ones`);
  return key;
}
