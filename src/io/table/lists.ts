// Files with any number of labels a line: lists of simplices, and trajectories.
import { counted } from '../../errors.ts';
import { type Collector, DIMENSION_COLUMN } from '../dataset/collector.ts';
import { unguard } from '../dataset/labels.ts';
import { isIndexName, plainName } from '../text/names.ts';
import { isNumber, isWhole } from '../text/numbers.ts';
import { fileError } from '../text/source.ts';
import { commentTest, isMarked } from './comments.ts';
import { filledWidth, type Grid } from './grid.ts';
import { findHeading, type Heading, isNumeric, vertexColumnsIn } from './header.ts';
import { checkCountLine, checkLabels } from './plausibility.ts';
import { readRows, readTable, rowsOf } from './table.ts';
import { findVertexColumns, namedEnds } from './vertices.ts';

function eachList(
  grid: Grid,
  firstLine: number,
  collector: Collector,
  take: (labels: string[], line: number) => void,
): void {
  const isComment = commentTest(grid, collector.options);
  const numeric = isNumeric(grid.sample, 1);
  grid.each((cells, line) => {
    if (line < firstLine || isComment(cells, line)) return;
    // Rows padded to one width end in nothing, or in NaN or NA among numbers.
    const labels = cells.slice(
      0,
      cells.findLastIndex((cell) => cell !== '' && !(numeric && /^(?:NaN|nan|NA)$/.test(cell))) + 1,
    );
    if (labels.includes(''))
      throw fileError(grid.name, line, `cell ${labels.indexOf('') + 1} is empty; expected a label`);
    take(labels.map(unguard), line);
  });
}

/** The first line of data. Above numbers, lines of words are titles or a header. */
function firstListLine(grid: Grid, { options, notices }: Collector): number {
  const rows = grid.sample.filter(({ cells }) => !isMarked(cells[0], options));
  const header = grid.header ?? options.header;
  if (header !== undefined) return header ? (rows[0]?.line ?? 0) + 1 : 0;
  const start = rows.findIndex(({ cells }) => isNumber(cells[0]));
  if (start <= 0 || !rows.slice(start).every(({ cells }) => isNumber(cells[0])) || 2 * start > rows.length) return 0;
  notices.push(
    `${grid.name}: took the lines before line ${rows[start].line} for a heading; --no-header reads them as data.`,
  );
  return rows[start - 1].line + 1;
}

/** The vertex columns of a list that is really a table: it has a header, or weights after two vertices. */
function tableColumns(grid: Grid, heading: Heading, collector: Collector): number[] | undefined {
  const { names, rows, width } = heading;
  const { options, notices } = collector;
  if (options.vertexColumns?.some((list) => list.length > 1) && width > 2)
    return findVertexColumns(grid, heading, 'spinor', collector);
  const named = vertexColumnsIn(heading, 3) ?? namedEnds(heading);
  if (named?.length === 3 && /^w$/i.test(names?.[named[2]] ?? ''))
    notices.push(`${grid.name}: read each row as a triangle. If w is a weight, use --vertex-columns 1,2.`);
  if (named) return named;
  if (rows.some(({ cells }) => filledWidth(cells) !== width)) return undefined;
  const first = Number(names !== undefined && width > 2 && isIndexName(names[0]));
  const kindOf = (k: number): string =>
    !isNumeric(rows, k)
      ? 'text'
      : rows.some(({ cells }) => !isWhole(cells[k]) || (/[.,]/.test(cells[k]) && !/[.,]/.test(cells[first])))
        ? 'fraction'
        : 'whole';
  const columns = [first];
  while (first + columns.length < width && (columns.length < 2 || kindOf(first + columns.length) === kindOf(first)))
    columns.push(first + columns.length);
  const labelsIn = (k: number): Set<string> => new Set(rows.map(({ cells }) => cells[k]));
  const meet = (one: number, other: number): boolean =>
    labelsIn(one).size + labelsIn(other).size > new Set([...labelsIn(one), ...labelsIn(other)]).size;
  // A weight or a time shares no label with the two ends, which share some with each other.
  const last = columns[columns.length - 1];
  if (
    columns.length > 2 &&
    rows.length > 2 &&
    !options.readAs &&
    meet(first, first + 1) &&
    !meet(first, last) &&
    !meet(first + 1, last) &&
    new Set(rows.map(({ cells }) => cells.slice(0, 2).sort().join())).size > 2 &&
    (labelsIn(last).size === 1
      ? rows[0].cells[last] === '1'
      : rows.every(({ cells }) => Number(cells[last]) > 100 * rows.length))
  ) {
    const ends = [first + 1, first + 2].map(String);
    const text = `column ${last + 1} could hold vertices, or a weight or a time; say which with --vertex-columns ${ends} or --read-as rows`;
    throw fileError(grid.name, rows[0].line, text, { vertexColumns: [ends] });
  }
  if (first + columns.length < width)
    notices.push(`${grid.name}: took the first ${columns.length} columns for vertices, and left out the rest.`);
  else if (columns.length === 3)
    notices.push(
      `${grid.name}: read each row as a triangle. If the third column is a weight, use --vertex-columns 1,2.`,
    );
  return columns.length <= 3 ? columns : undefined;
}

const hasHeaderWith = ({ sample }: Grid, names: string[]): boolean =>
  sample.some(({ cells }) => names.every((name) => cells.some((cell) => plainName(cell) === plainName(name))));

export function readSimplexList(grid: Grid, collector: Collector): void {
  if (hasHeaderWith(grid, [DIMENSION_COLUMN])) {
    readTable(grid, 'spinor', collector, 'complex');
    return;
  }
  const listing = collector.open(grid.name, 'complex');
  const rows = grid.sample.filter(({ cells }) => grid.certain || !isMarked(cells[0], collector.options));
  const later = rows.slice(Math.min(5, rows.length >> 1));
  const even = later.every(({ cells }) => cells.length === later[0].cells.length);
  const notices: string[] = [];
  const heading = findHeading(grid, collector.options, notices);
  // In a ragged list, a short first line is a simplex like any other.
  const titled = notices.length === 0 || heading.names || isNumeric(heading.rows, 0);
  // Letters such as a, b, c are no header of a ragged list whose other rows have them as labels.
  const isLabel = (name: string): boolean =>
    /^[a-z]$/i.test(name) && rows.filter(({ cells }) => cells.includes(name)).length > 1;
  const headless =
    (grid.header ?? collector.options.header) === undefined &&
    rows.some(({ cells }) => cells.length !== rows[0].cells.length) &&
    heading.names?.some(isLabel);
  const columns = even && titled && !headless ? tableColumns(grid, heading, collector) : undefined;
  if (columns && (heading.names || columns.length < heading.width)) {
    collector.notices.push(...notices);
    readRows(grid, heading, columns, [], true, collector, listing);
    if (heading.names && columns.length === 2)
      collector.networks.push(() => rowsOf(grid, heading, columns, collector.options));
    return;
  }
  const firstLine = firstListLine(grid, collector);
  const data = rows.filter(({ line }) => line >= firstLine);
  checkLabels(grid, data, collector, true);
  eachList(grid, firstLine, collector, (labels, line) => collector.addSimplex(listing, line, labels));
  checkCountLine(grid, data[0], listing, collector);
}

/** One ring of nodes a line; or, under a header that names the vertex columns, a table that may have values. */
export function readPolygons(grid: Grid, collector: Collector): void {
  const { options } = collector;
  if (options.vertexColumns?.some((list) => list.length > 2) || hasHeaderWith(grid, ['v0', 'v1', 'v2'])) {
    const vertexColumns = options.vertexColumns?.filter((list) => list.length > 2);
    readTable(grid, 'spinor', collector, 'polygons', { ...options, vertexColumns });
    return;
  }
  const listing = collector.open(grid.name, 'complex');
  eachList(grid, firstListLine(grid, collector), collector, (labels, line) => {
    // A ring may end by naming its first node again, as in a GIS.
    const ring = labels.length > 1 && labels[0] === labels.at(-1) ? labels.slice(0, -1) : labels;
    if (ring.length < 3)
      throw fileError(grid.name, line, `found ${counted(ring.length, 'node')}; expected a ring of at least three`);
    listing.addCell(
      line,
      ring.map((label) => collector.labels.numberOf(label)),
      true,
    );
  });
}

/** A node and then its neighbours on each line. */
export function readAdjacencyList(grid: Grid, collector: Collector): void {
  const listing = collector.open(grid.name, 'complex');
  eachList(grid, firstListLine(grid, collector), collector, ([node, ...neighbours], line) => {
    collector.addSimplex(listing, line, [node]);
    for (const other of neighbours) collector.addSimplex(listing, line, [node, other]);
  });
  collector.notices.push(`${grid.name}: read each line as a node and its neighbours.`);
}

/** One path a line. Each step adds 1 to the flow along its link. */
export function readTrajectories(grid: Grid, collector: Collector): void {
  const listing = collector.open(grid.name, 'steps');
  listing.signals = ['flow'];
  let stays = 0;
  eachList(grid, firstListLine(grid, collector), collector, (labels, line) => {
    const nodes = labels.map((label) => collector.labels.numberOf(label));
    for (let at = 1; at < nodes.length; at++) {
      if (nodes[at] === nodes[at - 1]) {
        stays++;
        continue;
      }
      listing.add(line, nodes[at - 1], nodes[at]);
      listing.values.push(1);
    }
  });
  if (listing.arities.length === 0)
    throw fileError(grid.name, 0, 'no path has a step; expected two or more nodes on a line');
  if (stays > 0) collector.notices.push(`${grid.name}: ${counted(stays, 'step')} stayed on a node, and added no flow.`);
}
