// Reads a table of simplices and values.
import { counted, show } from '../../errors.ts';
import {
  ATTRIBUTES,
  type Attribute,
  type Collector,
  DIMENSION_COLUMN,
  type Listing,
  type Rows,
} from '../dataset/collector.ts';
import { unguard } from '../dataset/labels.ts';
import type { ReadOptions } from '../options.ts';
import { NumberReader } from '../text/numbers.ts';
import { fileError } from '../text/source.ts';
import { findColumn, findValueColumns, hasColumn, noteLeftOut, type ValueColumn } from './columns.ts';
import { commentTest } from './comments.ts';
import {
  filledWidth,
  type Grid,
  headedGrid,
  SAMPLE_ROWS,
  type Take,
  type TakePlain,
  type TypedRows,
  visitUntil,
  withGapsShown,
} from './grid.ts';
import { findHeading, type Heading } from './header.ts';
import { joinById } from './join.ts';
import { PlainRowReader } from './plain-rows.ts';
import { checkCountLine, checkLabels, noteTotal } from './plausibility.ts';
import { findMargin } from './scores.ts';
import { findVertexColumns, type TableKind } from './vertices.ts';

/** Visits the rows of data, each of which has the table's width. */
export function eachRow(
  grid: Grid,
  { firstLine, width, names }: Heading,
  options: ReadOptions,
  take: Take,
  takePlain?: TakePlain,
): void {
  const isComment = commentTest(grid, options, width);
  grid.each(
    (cells, line, typed) => {
      if (line < firstLine || isComment(cells, line)) return;
      if (cells.length !== width && (cells.length < width || filledWidth(cells) > width)) {
        const found = counted(cells.length < width ? cells.length : filledWidth(cells), 'cell');
        const hint =
          grid.delimiter === ',' && cells.length > width
            ? 'a comma inside a cell needs quotes'
            : grid.delimiter === 'space' && cells.length > width
              ? 'a label with a space needs quotes'
              : 'see --delimiter';
        throw fileError(
          grid.name,
          line,
          `found ${found}; expected ${width}, as in ${names ? 'the header' : 'the other rows'} (${hint})`,
        );
      }
      take(cells, line, typed);
    },
    firstLine < SAMPLE_ROWS && options.comment === undefined ? takePlain : undefined,
  );
}

/** A table's rows, for a later look. */
export function rowsOf(grid: Grid, heading: Heading, vertices: number[], options: ReadOptions): Rows {
  const names = heading.names ?? Array.from({ length: heading.width }, (_, k) => `column ${k + 1}`);
  const each: Rows['each'] = (take, most = Number.POSITIVE_INFINITY) =>
    visitUntil((stop) => {
      let count = 0;
      eachRow(grid, heading, options, (cells, line) => (count++ < most ? take(cells, line) : stop()));
    });
  return { name: grid.name, names, vertices, each };
}

export const numberReader = (grid: Grid, options: ReadOptions): NumberReader =>
  new NumberReader(grid.name, options, grid.delimiter !== ';');

/**
 * R and MATLAB write NA or NaN for a vertex that a row lacks. These are labels, as NA is Namibia's, in a file that leaves
 * such cells empty, or where one starts a row.
 */
function absenceTest(
  grid: Grid,
  { rows }: Heading,
  column: number,
  vertices: number[],
  notices: string[],
): (cell: string, line: number) => boolean {
  const hasBlank = (k: number): boolean => rows.some(({ cells }) => cells[k] === '');
  const isLabel = vertices.some(hasBlank) || rows.some(({ cells }) => /^(?:NA|NaN|nan)$/.test(cells[vertices[0]]));
  let marker = isLabel ? '' : undefined;
  // Only where the other reading is likely too.
  let ambiguous = isLabel ? !hasBlank(column) : rows.every(({ cells }) => /^[A-Z]{2}$/.test(cells[vertices[0]]));
  return (cell, line) => {
    if (cell !== '' && cell !== 'NA' && cell !== 'NaN' && cell !== 'nan') return false;
    marker ??= cell;
    if (ambiguous && cell !== '') {
      notices.push(
        `${grid.name}, line ${line}: read ${cell} in column ${column + 1} as ${cell === marker ? 'no vertex' : 'a label'}.`,
      );
      ambiguous = false;
    }
    if (cell === '' && marker !== '') {
      throw fileError(
        grid.name,
        line,
        `column ${column + 1} has both empty cells and ${marker}, which could be a label or no vertex; put a node's row first, or leave those cells empty`,
      );
    }
    return cell === marker;
  };
}

/** Reads the rows into a listing. With `ragged`, a row may lack its later vertices. */
export function readRows(
  grid: Grid,
  heading: Heading,
  vertices: number[],
  values: ValueColumn[],
  ragged: boolean,
  collector: Collector,
  listing: Listing,
): void {
  const { labels, options } = collector;
  const numbers = numberReader(grid, options);
  const isAbsent = vertices.map((column, k) =>
    ragged && k > 0 ? absenceTest(grid, heading, column, vertices, collector.notices) : (cell: string) => cell === '',
  );
  if (!heading.names)
    checkLabels(
      grid,
      heading.rows.map(({ cells, line }) => ({ cells: vertices.map((k) => cells[k] ?? ''), line })),
      collector,
      false,
    );
  const plainRows = new PlainRowReader({
    width: heading.width,
    vertices,
    values,
    ragged,
    isAbsent,
    labels,
    numbers,
    listing,
  });
  const found = [-1, -1, -1];
  listing.signals = values.slice(0, values.length - listing.attributes.length).map(({ name }) => name);
  eachRow(
    grid,
    heading,
    options,
    (cells, line, typed) => {
      for (let k = 0; k < vertices.length; k++) {
        const cell = cells[vertices[k]];
        found[k] = isAbsent[k](cell, line) ? -1 : labels.numberOf(unguard(cell));
        if (found[k] < 0 ? k === 0 || !ragged : k > 0 && found[k - 1] < 0) {
          const column = vertices[found[k] < 0 ? k : k - 1];
          throw fileError(
            grid.name,
            line,
            `the column ${heading.names ? show(heading.names[column]) : column + 1} is empty; expected a vertex`,
          );
        }
      }
      listing.add(line, found[0], found[1], found[2]);
      for (let k = 3; found[k] >= 0; k++) listing.extend(found[k]);
      for (const { column, name, derive } of values)
        listing.values.push(
          derive
            ? numbers.read(derive(cells, line), line, name, listing.values.length)
            : numbers.read(cells[column], line, name, listing.values.length, typed?.[column]),
        );
    },
    values.some(({ derive }) => derive) ? undefined : (...piece) => plainRows.take(...piece),
  );
  numbers.finish(listing.values.array);
  if (listing.arities.length === 0) collector.notices.push(`${grid.name} has a header, and no rows.`);
  if (!heading.names) checkCountLine(grid, heading.rows[0], listing, collector);
  noteTotal(listing, collector);
}

/** Takes the rows' dimensions from their column. Without one, a row of a file of `polygons` has the dimension 2. */
function markCells(listing: Listing, polygons: boolean): void {
  const { name, arities, lines } = listing;
  const stated = listing.column('dimension');
  listing.separate = stated !== undefined;
  for (let row = 0; (stated || polygons) && row < arities.length; row++) {
    const [arity, k] = [arities.array[row], stated?.(row) ?? 2];
    if (k === 2 && arity > 3) listing.rings.add(row);
    else if (k !== arity - 1) {
      const expected = stated
        ? `${arity - 1}${arity > 3 ? ', or 2 for a polygon,' : ''} in ${DIMENSION_COLUMN}, not ${Number.isNaN(k) ? 'a blank' : k}`
        : 'at least three';
      throw fileError(
        name,
        lines.array[row],
        `the row has ${counted(arity, 'vertex', 'vertices')}; expected ${expected}`,
      );
    }
  }
}

export function readTable(
  given: Grid,
  kind: TableKind,
  collector: Collector,
  role: 'table' | 'complex' | 'polygons' = 'table',
  options = collector.options,
): void {
  const { notices } = collector;
  const grid = withGapsShown(given, options);
  // An array of no records cannot name its columns, and needs none.
  if (grid.header && grid.sample.length === 0) {
    collector.open(grid.name, 'table');
    return;
  }
  const heading = findHeading(grid, options, notices);
  const reading = { options, notices, labels: collector.labels };
  const networks = (): Rows[] => collector.networks.map((make) => make());
  const joined =
    kind === 2 &&
    !grid.ends &&
    joinById(grid, heading, (take) => eachRow(grid, heading, options, take), networks, reading);
  if (joined) {
    collector.joined = true;
    readTable(joined, kind, collector, role, options);
    return;
  }
  const vertices = findVertexColumns(grid, heading, kind, reading);
  const attributes = ([...Object.keys(ATTRIBUTES), 'dimension'] as Attribute[]).flatMap((attribute) => {
    const name =
      attribute === 'dimension' ? DIMENSION_COLUMN : role === 'complex' ? '' : (options[ATTRIBUTES[attribute]] ?? '');
    const column = name ? findColumn(heading, name) : -1;
    if (vertices.includes(column))
      throw fileError(grid.name, 0, `--${attribute}-column asks for ${show(name)}, which holds vertices`);
    return column < 0 ? [] : [{ attribute, column, name }];
  });
  const taken = new Set([...vertices, ...attributes.map(({ column }) => column), grid.linkId]);
  const others = Array.from({ length: heading.width }, (_, k) => k).filter((k) => !taken.has(k));
  const margin =
    role === 'table' && vertices.length === 2 ? findMargin(grid.name, heading, vertices, others, reading) : undefined;
  if (margin && !options.valueColumns) noteLeftOut(grid.name, heading, others, margin.columns, notices);
  const values =
    role === 'complex' ? [] : margin ? [margin] : findValueColumns(grid, heading, vertices, others, reading);
  for (const wanted of options.valueColumns ?? []) if (hasColumn(heading, wanted)) collector.columnsFound.add(wanted);
  const ragged = kind === 'spinor' && (vertices.length >= 3 || heading.names?.[vertices[0]].toLowerCase() === 'v0');
  const listing = collector.open(grid.name, role === 'complex' ? role : 'table');
  listing.vertexNames = heading.names && vertices.map((column) => heading.names?.[column] ?? '');
  listing.attributes = attributes.map(({ attribute }) => attribute);
  listing.origin = {
    ...rowsOf(grid, heading, vertices, options),
    measured: [...(margin?.columns ?? values.map(({ column }) => column)), ...attributes.map(({ column }) => column)],
    linkId: grid.linkId,
    games: margin !== undefined,
  };
  readRows(grid, heading, vertices, [...values, ...attributes], ragged, collector, listing);
  markCells(listing, role === 'polygons');
}

/** If no table of values has the column of weights, it is taken from a table that gave only structure. */
export function readNetworkWeights(collector: Collector): void {
  const { options, listings, networks } = collector;
  if (options.weightColumn === undefined || listings.some(({ attributes }) => attributes.includes('weight'))) return;
  for (const { name, names, vertices, each } of networks.map((make) => make())) {
    const column = findColumn({ names, width: names.length }, options.weightColumn);
    if (column < 0) continue;
    const rows: TypedRows = (take) =>
      each((cells, line) =>
        take(
          [...vertices, column].map((k) => cells[k]),
          line,
        ),
      );
    const grid = headedGrid(name, ['source', 'target', names[column]], rows, 2);
    const listing = collector.open(name, 'complex');
    listing.attributes = ['weight'];
    readRows(
      grid,
      findHeading(grid, options, []),
      [0, 1],
      [{ column: 2, name: names[column] }],
      false,
      collector,
      listing,
    );
  }
}
