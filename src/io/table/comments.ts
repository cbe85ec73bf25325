// Tells comment lines from rows whose first label starts with the same mark.
import { show } from '../../errors.ts';
import type { ReadOptions } from '../options.ts';
import { isMissing, isNumber } from '../text/numbers.ts';
import { fileError } from '../text/source.ts';
import { filledWidth, type Grid } from './grid.ts';

const MARK = /^(?:#|%|\/\/)/;
const MARK_AND_GAP = /^(?:[#%]+|\/\/+)(?:\s|$)/;

export const isMarked = (cell: string, { comment }: ReadOptions): boolean =>
  comment === undefined ? MARK.test(cell) : comment !== 'none' && cell.startsWith(comment);

/** A marked row's cells without the mark, as they are when NumPy writes a header. */
export function unmarked(cells: string[]): string[] {
  const first = cells[0].replace(/^(?:[#%]+|\/\/+)\s*/, '');
  return first === '' ? cells.slice(1) : [first, ...cells.slice(1)];
}

/** Whether labels such as #metoo are in use: they also turn up past the first cell, or on every row. */
export function marksAreLabels({ sample, certain }: Grid, options: ReadOptions): boolean {
  if (certain) return true;
  if (options.comment !== undefined) return false;
  const glued = (cell: string): boolean => MARK.test(cell) && !MARK_AND_GAP.test(cell) && !isMissing(cell);
  const rows = sample.filter(({ cells }) => !MARK_AND_GAP.test(cells[0]));
  if (rows.length > 1 && rows.slice(1).every(({ cells }) => glued(cells[0]))) return true;
  const firsts = new Set(rows.map(({ cells }) => cells[0]).filter(glued));
  return rows.some(({ cells }) => firsts.has(cells[1]) && cells[1] !== cells[0]);
}

/** The test for comment lines. A marked line that would also do as a row of `width` cells is refused. */
export function commentTest(
  grid: Grid,
  options: ReadOptions,
  width?: number,
): (cells: string[], line: number) => boolean {
  if (grid.certain) return () => false;
  const labels = marksAreLabels(grid, options);
  return (cells, line) => {
    if (!isMarked(cells[0], options)) return false;
    if (options.comment !== undefined || MARK_AND_GAP.test(cells[0])) return true;
    const filled = filledWidth(cells);
    const fits = width === undefined ? filled > 1 : cells.length >= width && filled <= width && filled > 1;
    if (labels) return !fits;
    if (!fits || (grid.delimiter === 'space' && !isNumber(cells[filled - 1]))) return true;
    const mark = MARK.exec(cells[0])?.[0];
    throw fileError(
      grid.name,
      line,
      `${show(cells[0])} could be a label or start a comment; say which with --comment none or --comment '${mark}'`,
      { comment: 'none' },
    );
  };
}
