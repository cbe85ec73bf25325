// Files with any number of labels a line: lists of simplices, and trajectories.
import { counted } from '../../errors.ts';
import type { Collector } from '../dataset/collector.ts';
import { unguard } from '../dataset/labels.ts';
import { findVertexColumns } from '../table/columns.ts';
import { commentTest, isMarked } from '../table/comments.ts';
import { filledWidth, type Grid } from '../table/grid.ts';
import { findHeading, type Heading, isIndexName, isNumeric, namedVertices } from '../table/header.ts';
import { readRows } from '../table/table.ts';
import { isNumber } from '../text/numbers.ts';
import { fileError } from '../text/source.ts';
import type { Text } from '../text/text.ts';

/** NetworkX and TopoNetX end a line with a dictionary of attributes. */
export function withoutAttributes(text: Text): Text {
  function* pieces(): Generator<string> {
    for (const piece of text.pieces())
      yield piece.includes('{') ? piece.replace(/[ \t,;]\{(?:['"].*)?\} *$/gm, '') : piece;
  }
  return { ...text, pieces };
}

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
  if (options.header !== undefined) return options.header ? (rows[0]?.line ?? 0) + 1 : 0;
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
    return findVertexColumns(grid, heading, 'spinor', options, notices);
  const named = names && (namedVertices(names, 3) ?? namedVertices(names, 2));
  if (named) return named;
  if (rows.some(({ cells }) => filledWidth(cells) !== width)) return undefined;
  const first = Number(names !== undefined && width > 2 && isIndexName(names[0]));
  const kindOf = (k: number): string =>
    !isNumeric(rows, k)
      ? 'text'
      : rows.some(
            ({ cells }) => /[.,]\d*[1-9]|^[-−]/.test(cells[k]) || (/[.,]/.test(cells[k]) && !/[.,]/.test(cells[first])),
          )
        ? 'fraction'
        : 'whole';
  const columns = [first];
  while (first + columns.length < width && (columns.length < 2 || kindOf(first + columns.length) === kindOf(first)))
    columns.push(first + columns.length);
  if (first + columns.length < width)
    notices.push(`${grid.name}: took the first ${columns.length} columns for vertices, and left out the rest.`);
  else if (columns.length === 3)
    notices.push(
      `${grid.name}: read each row as a triangle. If the third column is a weight, use --vertex-columns 1,2.`,
    );
  return columns.length <= 3 ? columns : undefined;
}

export function readSimplexList(grid: Grid, collector: Collector): void {
  const listing = collector.open(grid.name, 'complex');
  const rows = grid.sample.filter(({ cells }) => !isMarked(cells[0], collector.options));
  const later = rows.slice(Math.min(5, rows.length >> 1));
  const even = later.every(({ cells }) => cells.length === later[0].cells.length);
  const notices: string[] = [];
  const heading = findHeading(grid, collector.options, notices);
  // In a ragged list, a short first line is a simplex like any other.
  const titled = notices.length === 0 || heading.names || isNumeric(heading.rows, 0);
  const columns = even && titled ? tableColumns(grid, heading, collector) : undefined;
  if (columns && (heading.names || columns.length < heading.width)) {
    collector.notices.push(...notices);
    readRows(grid, heading, columns, [], true, collector, listing);
    return;
  }
  eachList(grid, firstListLine(grid, collector), collector, (labels, line) =>
    collector.addSimplex(listing, line, labels),
  );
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
