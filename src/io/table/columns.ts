// Decides which columns of a table hold vertices, and which hold values.
import { counted, show } from '../../errors.ts';
import type { Collector } from '../dataset/collector.ts';
import { unguard } from '../dataset/labels.ts';
import type { ReadOptions } from '../options.ts';
import { plainName } from '../text/names.ts';
import { isMissing } from '../text/numbers.ts';
import { fileError } from '../text/source.ts';
import type { Grid, Row } from './grid.ts';
import { type Heading, isIndexName, isNumeric, vertexColumnsIn } from './header.ts';

/** The number of vertex columns, or `spinor` for a table whose rows have any number of vertices. */
export type TableKind = 1 | 2 | 3 | 'spinor';

/** Columns that Gephi and others add, and that are never a signal though they may be numbers or empty. */
const BOOKKEEPING = /^(?:id|label|timeset|type|key|fid|objectid|edgeid|linkid|name|notes?|comments?)$/;

const ID_OF_LINK = /^(?:link|edge|arc|pipe|line|branch|road|segment)(?:id|no|number)?$/;

export function findColumn({ names, width }: Heading, wanted: string): number {
  const named = [String, plainName]
    .map((form) => names?.findIndex((name) => form(name) === form(wanted)) ?? -1)
    .find((at) => at >= 0);
  return named ?? (/^[1-9]\d*$/.test(wanted) && Number(wanted) <= width ? Number(wanted) - 1 : -1);
}

function describeColumns({ names, width }: Heading): string {
  return names
    ? `its columns are ${names.slice(0, 12).map(show).join(', ')}`
    : `it has ${counted(width, 'column')} and no header`;
}

const countsOn = (rows: Row[], column: number): boolean =>
  rows.length > 1 && rows.every(({ cells }, k) => cells[column] === String(k + Number(rows[0].cells[column])));

const countsRows = (rows: Row[]): boolean => countsOn(rows, 0) && ['0', '1'].includes(rows[0].cells[0]);

const isWhole = (rows: Row[], column: number): boolean =>
  rows.every(({ cells }) => /^\d+(?:\.0+)?$/.test(cells[column] ?? ''));

/** Whether the first column only numbers the rows. */
function hasIndex(grid: Grid, { names, rows, width }: Heading, arity: number): boolean {
  if (width <= arity) return false;
  if (names && !isIndexName(names[0])) return false;
  if (names && arity > 1) return names[1] !== '';
  if (!countsRows(rows)) return false;
  if (!isNumeric(rows, arity) && rows.some(({ cells }) => !isMissing(cells[arity] ?? '')))
    return !isNumeric(rows, 1) && width > arity + 1;
  if (
    names ||
    arity === 1 ||
    rows.length < 4 ||
    width === arity + 1 ||
    !isWhole(rows, arity) ||
    isWhole(rows, arity + 1)
  )
    return false;
  const [own, shifted] = [1, 2].map((first) => Array.from({ length: arity }, (_, k) => first + k).join());
  throw fileError(
    grid.name,
    rows[0].line,
    `the first column could be vertices or row numbers; say which with --vertex-columns ${own} or ${shifted}`,
  );
}

export function findVertexColumns(
  grid: Grid,
  heading: Heading,
  kind: TableKind,
  options: ReadOptions,
  notices: string[],
): number[] {
  const { names, rows } = heading;
  const line = rows[0]?.line ?? 0;
  if (grid.arity) {
    if (kind === 'spinor' || kind === grid.arity) return [0, 1, 2].slice(0, grid.arity);
    throw fileError(grid.name, 0, `each row has ${counted(grid.arity, 'vertex', 'vertices')}; expected ${kind}`);
  }
  const asked = options.vertexColumns?.find((list) => kind === 'spinor' || list.length === kind);
  if (asked) {
    return asked.map((wanted) => {
      const column = findColumn(heading, wanted);
      if (column < 0)
        throw fileError(grid.name, 0, `--vertex-columns asks for ${show(wanted)}, but ${describeColumns(heading)}`);
      return column;
    });
  }
  if (kind !== 1 && names && rows.length > 1 && rows.every(({ cells }, k) => cells[0] === names[k + 1]))
    throw fileError(
      grid.name,
      line,
      'the rows and the columns have the same labels, as in an adjacency matrix; expected a square of numbers, given to --links or --complex',
    );
  const arities = kind === 'spinor' ? [3, 2, 1] : [kind];
  const named = arities.map((arity) => vertexColumnsIn(heading, arity)).find(Boolean);
  if (names && named && kind !== 'spinor') {
    const more = [3, 2].find(
      (arity) => arity > kind && vertexColumnsIn(heading, arity)?.every((column) => !/^(?:.|V\d)$/.test(names[column])),
    );
    if (more && !(kind === 1 && plainName(names[named[0]]).startsWith('node'))) {
      throw fileError(
        grid.name,
        0,
        `the header names ${more} vertex columns; expected ${kind}. Give the file as TABLE, or use --vertex-columns`,
      );
    }
  }
  // A column that is asked for as a value is no vertex, whatever its name.
  const asValue = named?.findIndex((column, k) => k > 2 && options.valueColumns?.includes(names?.[column] ?? '')) ?? -1;
  if (named && asValue > 0) return named.slice(0, asValue);
  if (named && kind !== 'spinor' && named.length > kind)
    throw fileError(
      grid.name,
      0,
      `the header names ${named.length} vertex columns; expected ${kind}. Give the file as TABLE or to --polygons, or use --vertex-columns`,
    );
  return named ?? leadingColumns(grid, heading, kind, options, notices);
}

/** With no name to go by, the vertices come first. */
function leadingColumns(
  grid: Grid,
  heading: Heading,
  kind: TableKind,
  options: ReadOptions,
  notices: string[],
): number[] {
  const { names, rows, width } = heading;
  const line = rows[0]?.line ?? 0;
  const arity = kind === 'spinor' ? 3 : kind;
  const skipped = Number(hasIndex(grid, heading, arity));
  if (kind === 'spinor' && !(width > 3 && rows.some(({ cells }) => isMissing(cells[skipped + 2] ?? '')))) {
    const advice = 'Give a table of one dimension to --nodes, --links or --triangles, or use --vertex-columns';
    throw fileError(
      grid.name,
      line,
      `expected the columns v0, v1, v2 and then values, but ${describeColumns(heading)}. ${advice}`,
    );
  }
  if (width < arity)
    throw fileError(
      grid.name,
      line,
      `expected ${arity} vertex columns, but ${describeColumns(heading)}; see --delimiter`,
    );
  const columns = Array.from({ length: arity }, (_, k) => k + skipped);
  const listed = names && columns.map((column) => show(names[column])).join(', ');
  const cellsOf = (column: number): Set<string> => new Set(rows.map(({ cells }) => cells[column]));
  const meet = (one: number, other: number): boolean => {
    const labels = cellsOf(one);
    return rows.some(({ cells }) => labels.has(cells[other]));
  };
  // The vertex columns of a complex share labels. An id, a year or a value in front of them shares none.
  const misplaced =
    kind !== 'spinor' &&
    kind > 1 &&
    width > skipped + kind &&
    !meet(skipped, skipped + 1) &&
    meet(skipped + kind - 1, skipped + kind) &&
    (!isNumeric(rows, skipped + kind) ||
      (isWhole(rows, skipped + kind) &&
        countsOn(rows, skipped) &&
        !meet(skipped, skipped + kind) &&
        cellsOf(skipped + 1).size > 1));
  const leading = plainName(names?.[skipped] ?? '');
  if (
    misplaced ||
    (arity > 1 && width > skipped + arity && ID_OF_LINK.test(leading)) ||
    (arity > 1 && BOOKKEEPING.test(leading))
  ) {
    const guess = columns.map((column) => column + 2).join();
    throw fileError(
      grid.name,
      line,
      `column ${skipped + 1} does not seem to hold vertices; say which do, such as with --vertex-columns ${guess}`,
      { vertexColumns: [...(options.vertexColumns ?? []), guess.split(',')] },
    );
  }
  if (listed && !(arity === 1 && isIndexName(names[skipped])))
    notices.push(`${grid.name}: took ${listed} for the vertices; --vertex-columns picks others.`);
  const fractional = (column: number): boolean =>
    rows.some(({ cells }) => /^[-+]?\d*[.,]\d*[1-9]/.test(cells[column] ?? ''));
  if (columns.some(fractional) && (!fractional(skipped) || width === 1)) {
    throw fileError(
      grid.name,
      line,
      `expected ${counted(arity, 'vertex column')} before the values, but column ${1 + (columns.find(fractional) ?? 0)} holds fractions; if they are labels, use --vertex-columns`,
    );
  }
  return columns;
}

/** A table of nodes may have an index and a name. If the links use the one that was not picked, it is that. */
export function joiningColumn(
  grid: Grid,
  { names, rows }: Heading,
  picked: number,
  { labels, notices }: Collector,
): number {
  const isUsed = (column: number): boolean =>
    rows.filter(({ cells }) => labels.has(cells[column] ?? '')).length > rows.length / 2;
  if (!names || rows.some(({ cells }) => labels.has(cells[picked] ?? ''))) return picked;
  const other = names.findIndex(
    (name, k) => (isIndexName(name) || /id$|^(?:name|label)$/.test(plainName(name))) && isUsed(k),
  );
  if (other < 0) return picked;
  notices.push(`${grid.name}: joined on the column ${show(names[other])}, whose labels the other files use.`);
  return other;
}

/** A signal whose name would pass for a column of structure is written with an apostrophe. */
const GUARDED_NAME = /^'('*(?:v\d+|cell[\s_.-]*dimension))$/i;

export interface ValueColumn {
  column: number;
  name: string;
}

export function findValueColumns(
  grid: Grid,
  heading: Heading,
  vertices: number[],
  options: ReadOptions,
  notices: string[],
  taken: number[] = [],
): ValueColumn[] {
  const { names, rows, width } = heading;
  const others = Array.from({ length: width }, (_, k) => k).filter((k) => !vertices.includes(k) && !taken.includes(k));
  const own = names?.slice(0, 3).join() === 'v0,v1,v2';
  const isBookkeeping = (k: number): boolean =>
    names
      ? !own &&
        (BOOKKEEPING.test(plainName(names[k])) ||
          (ID_OF_LINK.test(plainName(names[k])) && k < vertices[0]) ||
          (isIndexName(names[k]) && k < Math.max(...vertices)))
      : k < vertices[0] && countsRows(rows);
  const isEmpty = (k: number): boolean => rows.every(({ cells }) => isMissing(cells[k] ?? ''));
  let columns = others.filter((k) => !isBookkeeping(k) && (isNumeric(rows, k) || (isEmpty(k) && Boolean(names?.[k]))));
  if (options.valueColumns) {
    const asked = options.valueColumns.map((wanted) => findColumn(heading, wanted)).filter((k) => others.includes(k));
    if (asked.length === 0 && columns.length > 0) {
      throw fileError(grid.name, 0, `--value-columns names none of its value columns: ${describeColumns(heading)}`);
    }
    columns = [...new Set(asked)];
  } else {
    const kept = new Set(columns);
    const left = others.filter((k) => !kept.has(k) && !isEmpty(k) && !(names && isIndexName(names[k])));
    const list = left
      .map((k) => `${names ? show(names[k]) : k + 1} (${show(rows.find(({ cells }) => cells[k])?.cells[k])}, …)`)
      .join(', ');
    if (left.length > 0)
      notices.push(
        `${grid.name}: left out the ${left.length > 1 ? 'columns' : 'column'} ${list}; --value-columns picks the values.`,
      );
  }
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
    return { column, name };
  });
}

export const hasColumn = (heading: Heading, wanted: string): boolean => findColumn(heading, wanted) >= 0;
