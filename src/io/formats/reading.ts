// Decides whether rows of cells are a matrix, an edge index or an adjacency list, and not one simplex each.
import { type Block, countRows, findBlock } from '../matrices/dense.ts';
import type { ReadOptions } from '../options.ts';
import { isMarked } from '../table/comments.ts';
import { filledWidth, type Grid, type Row, visitUntil } from '../table/grid.ts';
import { isMissing, isNumber, isWhole } from '../text/numbers.ts';
import { fileError } from '../text/source.ts';
import type { InputFile } from './format.ts';

type Reading = NonNullable<ReadOptions['readAs']> | 'matrix';

const isZero = (cell: string): boolean => cell === '' || Number(cell.replace(',', '.')) === 0;

function twoReadings({ name }: InputFile, what: string, other: NonNullable<ReadOptions['readAs']>): never {
  const text = `this could be ${what}, or one simplex a row; say which with --read-as ${other} or --read-as rows`;
  throw fileError(name, 0, text, { readAs: other });
}

/** Whether a row of numbers would do as a simplex of so many vertices. */
function isSimplex({ cells }: Row, arity: number): boolean {
  const vertices = cells.slice(0, arity);
  return vertices.every(isWhole) && new Set(vertices.map(Number)).size === arity;
}

function readingOfNumbers(file: InputFile, grid: Grid, block: Block): Reading {
  const { role, collector } = file;
  const { rows, width, mirrored, columnLabels, skipped } = block;
  if (mirrored || block.crossed) return 'matrix';
  const arity = role === 'links' ? Math.min(2, width) : width;
  const misfits = rows.filter((row) => !isSimplex(row, arity)).length;
  const signs = rows.every(({ cells }) =>
    cells.every((cell) => isZero(cell) || /^[-+−]?1(?:[.,]0*)?(?:e\+0+)?$/.test(cell) || !isNumber(cell)),
  );
  if (
    signs &&
    misfits > 0 &&
    (width > 2 || (role === 'complex' && rows.some(({ cells }) => cells.some((cell) => /^[-−]1/.test(cell))))) &&
    !(role === 'links' && skipped && !columnLabels)
  )
    return 'matrix';
  const count = countRows(grid, block, collector.options, width + 1);
  if (count === 2 && width > 3 && !columnLabels && !skipped && rows.every(({ cells }) => cells.every(isWhole))) {
    if (role === 'complex' && misfits > 0) return 'edge-index';
    const labels = new Set(rows.flatMap(({ cells }) => cells));
    if (width > 4 && labels.size < 1.5 * width) twoReadings(file, 'the sources and the targets of links', 'edge-index');
  }
  if (count !== width || width < 3 || (skipped && !columnLabels && width < 4)) return 'rows';
  const hollow = rows.every(({ cells }, k) => isZero(cells[k]) || isMissing(cells[k]));
  const symmetric = rows.every(({ cells }, i) => rows.every((other, j) => cells[j] === other.cells[i]));
  if (hollow && (misfits > 0 || width > 3 || skipped)) return 'matrix';
  if (
    width > 3 &&
    misfits > rows.length / 2 &&
    (symmetric || role === 'links' || rows.every((row) => !isSimplex(row, 2)))
  )
    return 'matrix';
  // The links of a network share their ends.
  const ends = rows.flatMap(({ cells }) => cells.slice(0, 2));
  const apart = width > 4 && !columnLabels && (role === 'complex' || new Set(ends).size === ends.length);
  return (hollow && symmetric) || apart ? twoReadings(file, 'an adjacency matrix', 'adjacency-matrix') : 'rows';
}

/** NetworkX's adjacency lists have one line for each node, which starts it. */
function isAdjacencyList(grid: Grid, options: ReadOptions): boolean {
  const [heads, others, widths] = [new Set<string>(), new Set<string>(), new Set<number>()];
  let distinct = true;
  visitUntil((stop) =>
    grid.each((cells) => {
      if (isMarked(cells[0], options)) return;
      distinct = heads.size < heads.add(cells[0]).size;
      if (!distinct) stop();
      widths.add(filledWidth(cells));
      for (const cell of cells) if (cell !== '') others.add(cell);
    }),
  );
  return distinct && heads.size === others.size && widths.size > 1 && Math.max(...widths) > 2;
}

export function readingOf(file: InputFile, grid: Grid): [Reading, Block?] {
  const { name, role, collector } = file;
  const { readAs, vertexColumns } = collector.options;
  if (grid.certain || (role !== 'complex' && role !== 'links') || readAs === 'rows') return ['rows'];
  if (vertexColumns?.some((list) => list.length > 1) && !readAs) return ['rows'];
  const block = findBlock(grid, collector.options);
  // Beside a complex, the option is about that, and the links are a table of values.
  if (readAs && !(role === 'links' && collector.listings.length > 0)) return [readAs, block];
  const reading = block ? readingOfNumbers(file, grid, block) : 'rows';
  if (reading !== 'rows') return [reading, block];
  if (/\.adjlist(?:\.gz)?$/i.test(name)) return ['adjacency-list'];
  const ragged = new Set(grid.sample.map(({ cells }) => filledWidth(cells))).size > 1;
  if (ragged && role === 'complex' && isAdjacencyList(grid, collector.options))
    twoReadings(file, 'a node and its neighbours on each line', 'adjacency-list');
  return ['rows'];
}
