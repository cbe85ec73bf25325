// Finds a table's columns by name, and decides which of them hold values.
import { counted, show } from '../../errors.ts';
import { unguard } from '../dataset/labels.ts';
import type { ReadOptions } from '../options.ts';
import { isIndexName, namesKey, namesLink, plainName } from '../text/names.ts';
import { isMissing, isWhole, unitOf } from '../text/numbers.ts';
import { fileError } from '../text/source.ts';
import type { Grid } from './grid.ts';
import { type Heading, isNumeric } from './header.ts';

/** Columns that Gephi and others add, and that are never a signal though they may be numbers or empty. */
const BOOKKEEPING =
  /^(?:id|label|timeset|type|key|fid|objectid|edgeid|linkid|name|notes?|comments?|geometry|(?:the)?geom|wkt)$/;

/** By name, whatever its case and spacing, or by number from 1. −1 if there is none. */
export function findColumn({ names, width }: Pick<Heading, 'names' | 'width'>, wanted: string): number {
  const named = [String, plainName]
    .map((form) => names?.findIndex((name) => form(name) === form(wanted)) ?? -1)
    .find((at) => at >= 0);
  return named ?? (/^[1-9]\d*$/.test(wanted) && Number(wanted) <= width ? Number(wanted) - 1 : -1);
}

export const hasColumn = (heading: Heading, wanted: string): boolean => findColumn(heading, wanted) >= 0;

export function describeColumns({ names, width }: Heading): string {
  return names
    ? `its columns are ${names.slice(0, 12).map(show).join(', ')}`
    : `it has ${counted(width, 'column')} and no header`;
}

/** A signal whose name would pass for a column of structure is written with an apostrophe. */
const GUARDED_NAME = /^'('*(?:v\d+|cell[\s_.-]*dimension))$/i;

export interface ValueColumn {
  column: number;
  name: string;
  /** For a value that is not one cell's number: the text of that number. */
  derive?(cells: string[], line: number): string;
}

/** The unit that follows each number of a column, as in "1924 veh". */
function unitIn({ rows }: Heading, column: number): string | undefined {
  const units = rows.flatMap(({ cells }) => (isMissing(cells[column] ?? '') ? [] : [unitOf(cells[column])]));
  return units.filter((unit) => unit === units[0]).length > units.length / 2 ? units[0] : undefined;
}

/** The columns of numbers, without those that only tell rows apart. Failing those, the numbers that have a unit. */
function measuredColumns(heading: Heading, others: number[], vertices: number[]): number[] {
  const { names, rows } = heading;
  const cellsOf = (k: number): string[] => rows.map(({ cells }) => cells[k] ?? '').filter((cell) => !isMissing(cell));
  const isBookkeeping = (k: number): boolean =>
    names
      ? BOOKKEEPING.test(plainName(names[k])) ||
        (namesLink(names[k]) && k < vertices[0]) ||
        (isIndexName(names[k]) && (k < Math.max(...vertices) || names[k].startsWith('__')))
      : k < vertices[0] && cellsOf(k).every(isWhole);
  const own = names?.slice(0, 3).join() === 'v0,v1,v2';
  const free = others.filter((k) => own || !isBookkeeping(k));
  const columns = free.filter((k) => isNumeric(rows, k) || (Boolean(names?.[k]) && cellsOf(k).length === 0));
  const isKey = (k: number): boolean =>
    !own && namesKey(names?.[k] ?? '') && !cellsOf(k).some((cell) => /^-?\d*[.,]\d*[1-9]/.test(cell));
  const measured = columns.filter((k) => !isKey(k));
  if (measured.some((k) => isNumeric(rows, k))) return measured;
  const withUnits = free.filter((k) => unitIn(heading, k));
  return withUnits.length > 0 ? withUnits : columns;
}

/** Says which of the `others` hold something, and are not among the `kept`. */
export function noteLeftOut(
  name: string,
  { names, rows }: Heading,
  others: number[],
  kept: number[],
  notices: string[],
): void {
  const taken = new Set(kept);
  const list = others.flatMap((k) => {
    const example = taken.has(k) ? undefined : rows.find(({ cells }) => !isMissing(cells[k] ?? ''))?.cells[k];
    return example === undefined || (names && isIndexName(names[k]))
      ? []
      : `${names ? show(names[k]) : k + 1} (${show(example)}, …)`;
  });
  const shown = `${list.slice(0, 12).join(', ')}${list.length > 12 ? ` and ${list.length - 12} more` : ''}`;
  if (list.length > 0)
    notices.push(
      `${name}: left out the ${list.length > 1 ? 'columns' : 'column'} ${shown}; --value-columns picks the values.`,
    );
}

/** `others` are the columns that are not spoken for. */
export function findValueColumns(
  grid: Pick<Grid, 'name' | 'usual'>,
  heading: Heading,
  vertices: number[],
  others: number[],
  { options, notices }: { options: ReadOptions; notices: string[] },
): ValueColumn[] {
  const { names } = heading;
  const free = new Set(others);
  const among = (wanted: string[]): number[] => [
    ...new Set(wanted.map((one) => findColumn(heading, one)).filter((k) => free.has(k))),
  ];
  let columns = grid.usual ? among(grid.usual) : measuredColumns(heading, others, vertices);
  if (options.valueColumns) {
    const asked = among(options.valueColumns);
    if (asked.length === 0 && columns.length > 0 && !grid.usual)
      throw fileError(grid.name, 0, `--value-columns names none of its value columns: ${describeColumns(heading)}`);
    if (asked.length > 0 || !grid.usual) columns = asked;
  } else noteLeftOut(grid.name, heading, others, columns, notices);
  const seen = new Set<string>();
  return columns.map((column, k) => {
    const name =
      unguard(names?.[column] ?? '').replace(GUARDED_NAME, '$1') || (columns.length > 1 ? `value${k + 1}` : 'value');
    if (seen.has(name))
      throw fileError(
        grid.name,
        heading.firstLine - 1,
        `two columns are called ${show(name)}; rename one, or pick by number with --value-columns`,
      );
    seen.add(name);
    const unit = isNumeric(heading.rows, column) ? undefined : unitIn(heading, column);
    if (unit === undefined) return { column, name };
    notices.push(`${grid.name}: read ${show(name)} without its unit ${show(unit)}.`);
    const derive = (cells: string[]): string =>
      unitOf(cells[column]) === unit ? cells[column].slice(0, -unit.length).trimEnd() : cells[column];
    return { column, name, derive };
  });
}
