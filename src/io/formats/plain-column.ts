// Values with no vertices beside them, in the order of a matrix's simplices: one column of numbers, or one row.
import { counted } from '../../errors.ts';
import { readColumn } from '../matrices/meaning.ts';
import { isMarked } from '../table/comments.ts';
import { filledWidth, type Grid } from '../table/grid.ts';
import { isNumeric } from '../table/header.ts';
import { isIndexName } from '../text/names.ts';
import { isMissing, isNumber } from '../text/numbers.ts';
import { fileError } from '../text/source.ts';
import { dimensionOf, type InputFile } from './format.ts';

const isValue = (cell = ''): boolean => isNumber(cell) || isMissing(cell);

/** False if the grid is something else. */
export function readPlainColumn({ name, role, collector }: InputFile, grid: Grid): boolean {
  const [{ options, labels, ordered }, dimension] = [collector, dimensionOf(role)];
  const count = ordered[dimension]?.arities.length;
  const rows = grid.sample.filter(({ cells }) => !isMarked(cells[0], options));
  if (count === undefined || rows.length === 0) return false;
  const oneRow = rows.length === 1 && rows[0].cells.length === count && rows[0].cells.every(isValue);
  // pandas writes an index first, and may call the column 0.
  const indexed = dimension > 0 && rows[0].cells.length === 2 && isIndexName(rows[0].cells[0]);
  const worded = rows.findIndex(({ cells }) => cells.some((cell) => cell !== '' && isValue(cell)));
  const start = Math.max(worded, Number(options.header ?? indexed));
  const body = rows.slice(start);
  const width = filledWidth(body[0]?.cells ?? []);
  const columns = Array.from({ length: width }, (_, k) => k).slice(Number(indexed));
  const [column, another] = columns.filter((k) => width === 1 || isNumeric(body, k));
  const named = columns.some((k) => k !== column && body.some(({ cells }) => labels.has(cells[k] ?? '')));
  if (!oneRow && (column === undefined || another !== undefined || named || worded < 0)) return false;
  const [values, lines]: [unknown[], number[]] = [[], []];
  grid.each((cells, line, typed) => {
    if (line < body[0].line || isMarked(cells[0], options)) return;
    if (filledWidth(cells) > width)
      throw fileError(name, line, `found ${counted(filledWidth(cells), 'cell')}; expected ${width}`);
    for (const value of oneRow ? (typed ?? cells) : [(typed ?? cells)[column]]) lines[values.push(value) - 1] = line;
  });
  const title = rows.slice(0, start).findLast(({ cells }) => /^\p{L}/u.test(cells[column] ?? ''))?.cells[column];
  readColumn(name, title ?? 'value', values, lines, dimension, collector);
  return true;
}
