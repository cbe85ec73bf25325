// Finds a matrix in rows of numbers, with or without labels along its edges.
import type { ReadOptions } from '../options.ts';
import { isMarked } from '../table/comments.ts';
import { filledWidth, type Grid, type Row, visitUntil } from '../table/grid.ts';
import { namedVertices } from '../table/header.ts';
import { numberReader } from '../table/table.ts';
import { namesTime } from '../text/names.ts';
import { isMissing, isNumber } from '../text/numbers.ts';
import { fileError } from '../text/source.ts';
import { Matrix } from './matrix.ts';

/** Where a grid's numbers lie. */
export interface Block {
  columnLabels?: string[];
  /** 1 if each row starts with its label. */
  skipped: number;
  width: number;
  /** The sample's rows, without labels. */
  rows: Row[];
  /** Whether the rows and the columns have the same labels. */
  mirrored: boolean;
  /** Whether they only share some, as origins and destinations do. */
  crossed: boolean;
}

/** A dash is no entry, as on the diagonal of a table of trips. */
const isDash = (cell: string): boolean => /^[-–—−]$/.test(cell);
const isEntry = (cell: string): boolean => isMissing(cell) || isNumber(cell) || isDash(cell);

/** Whether distinct labels down the side are largely those along the top. Numbers from 0 up are an index, and no such labels. */
function sharesLabels([corner, ...top]: string[], side: string[]): boolean {
  const [labels, shared] = [new Set(side), top.filter((cell) => side.includes(cell)).length];
  const isIndex = side.every((cell, k) => cell === String(k));
  return (
    !isNumber(corner) &&
    !namesTime(corner) &&
    !isIndex &&
    labels.size === side.length &&
    shared > 1 &&
    2 * shared >= Math.min(top.length, side.length)
  );
}

export function findBlock({ sample }: Grid, options: ReadOptions): Block | undefined {
  const unmarked = sample.filter(({ cells }) => !isMarked(cells[0], options));
  const isTitle = ({ cells }: Row): boolean => filledWidth(cells) === 1 && !isEntry(cells[0]);
  const all = unmarked.slice(
    Math.max(
      0,
      unmarked.findIndex((row) => !isTitle(row)),
    ),
  );
  const [first, second] = all.map(({ cells }) => cells);
  if (!first) return undefined;
  const corner = second && second.length === first.length + 1 ? 0 : 1;
  const mirrored = all.length > 2 && all.slice(1).every(({ cells }, k) => cells[0] === first[k + corner]);
  const counting = first.length > 3 && first.every((cell, k) => cell === String(k));
  const isSquare = all.length - 1 === filledWidth(first) - corner || all.length > 20;
  // Any symmetric matrix has its first row down its side, so numbers count as labels only if they rise.
  const rising = first.slice(2).every((cell, k) => Number(cell) > Number(first[k + 1]));
  const labelled = mirrored && isSquare && (corner === 0 || !isNumber(first[0]) || (all.length > 4 && rising));
  const crossed =
    !labelled &&
    corner === 1 &&
    sharesLabels(
      first,
      all.slice(1).map(({ cells }) => cells[0]),
    );
  // A row of numbers with a slip or a blank in it is no header.
  const worded = first.filter((cell) => !isEntry(cell)).length > filledWidth(first) / 2;
  const cornered =
    first[0] === '' &&
    new Set(first).size === first.length &&
    second?.[0] !== '' &&
    !first.some((cell) => /^[-−]/.test(cell));
  const headed = options.header ?? (labelled || crossed || counting || worded || cornered);
  if (
    headed &&
    !labelled &&
    !options.readAs &&
    [3, 2].some((arity) => namedVertices(first, arity)?.every((k) => !/^(?:[a-z]|[vn]\d)$/i.test(first[k])))
  )
    return undefined;
  const body = all.slice(Number(headed));
  const skipped = Number(
    (headed && (labelled || crossed || first[0] === '' || corner === 0)) ||
      (body.length > 0 && body.every(({ cells }) => !isEntry(cells[0]))),
  );
  const rows = body.map(({ cells, line }) => ({ cells: cells.slice(skipped), line }));
  const columnLabels = headed ? first.slice(skipped * corner, filledWidth(first)) : undefined;
  const width = columnLabels?.length ?? Math.max(0, ...rows.map(({ cells }) => filledWidth(cells)));
  const fits = ({ cells }: Row): boolean => cells.length >= width && filledWidth(cells) <= width;
  // One slip is named when the block is read.
  const slips = rows.reduce((sum, { cells }) => sum + cells.filter((cell) => !isEntry(cell)).length, 0);
  return rows.length > 0 && rows.every(fits) && slips <= Number(rows.length * width > 8)
    ? { columnLabels, skipped, width, rows, mirrored: headed && labelled, crossed: headed && crossed }
    : undefined;
}

/** The block's rows, counted no further than `most`. */
export function countRows(grid: Grid, { rows }: Block, options: ReadOptions, most: number): number {
  let count = 0;
  if (rows.length >= most) return most;
  visitUntil((stop) =>
    grid.each((cells, line) => line >= rows[0].line && !isMarked(cells[0], options) && ++count >= most && stop()),
  );
  return count;
}

/** A blank is no entry, and NA one that was not observed. */
export function readBlock(grid: Grid, block: Block, options: ReadOptions): Matrix {
  const { skipped, width, rows, columnLabels } = block;
  const [matrix, numbers, rowLabels] = [new Matrix(grid.name, 0, width), numberReader(grid, options), [] as string[]];
  grid.each((cells, line, typed) => {
    if (line < rows[0].line || isMarked(cells[0], options)) return;
    if (cells.length < skipped + width || filledWidth(cells) > skipped + width)
      throw fileError(
        grid.name,
        line,
        `found ${cells.length - skipped} entries; expected ${width}, as in the other rows`,
      );
    for (let column = 0; column < width; column++) {
      const [cell, value] = [cells[skipped + column], typed?.[skipped + column]];
      if (cell !== '0' && cell !== '' && !isDash(cell))
        matrix.add(
          matrix.shape[0],
          column,
          numbers.read(cell, line, `${column + 1}`, matrix.values.length, value),
          line,
        );
    }
    rowLabels[matrix.shape[0]++] = cells[0];
  });
  numbers.finish(matrix.values.array);
  matrix.labels = [skipped ? rowLabels : undefined, columnLabels];
  if (block.crossed && columnLabels) matrix.makeSquare(rowLabels, columnLabels);
  return matrix;
}
