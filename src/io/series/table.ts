// One long or wide table, as readings: each has a sensor, a time and a value.

import { markNote, suspectMark } from '../dataset/gaps.ts';
import { unguard } from '../dataset/labels.ts';
import { gridIn } from '../formats/given.ts';
import { isParquet, readParquet } from '../formats/parquet.ts';
import { readSheet } from '../formats/workbook.ts';
import { commentTest } from '../table/comments.ts';
import { delimitedGrid } from '../table/delimited.ts';
import { filledWidth, type Grid, type Take } from '../table/grid.ts';
import { isUnitsRow } from '../table/header.ts';
import { numberReader } from '../table/table.ts';
import { Growing } from '../text/growing.ts';
import { unpack } from '../text/gzip.ts';
import { blankMarked, gapMarks } from '../text/numbers.ts';
import { fileError, type Source } from '../text/source.ts';
import { openText } from '../text/text.ts';
import { isZip } from '../text/zip.ts';
import { checkWidth, type Head, keyOf, type Layout, type SeriesReadOptions } from './layout.ts';

/** A table under its header. */
export interface Headed extends Head {
  grid: Grid;
  each(take: Take): void;
}

/** Comments, and titles that are narrower than the rows below, may come before the header. */
export async function openTable(given: Source, options: SeriesReadOptions, notices: string[]): Promise<Headed> {
  const source = await unpack(given);
  const grid =
    gridIn(source) ??
    (isParquet(source.bytes)
      ? await readParquet(source)
      : isZip(source.bytes)
        ? await readSheet(source, options.sheet, notices)
        : delimitedGrid(openText(source, notices), options));
  return underHeader(grid, options, notices);
}

export function underHeader(grid: Grid, options: SeriesReadOptions, notices: string[]): Headed {
  const isComment = commentTest(grid, options);
  const sample = grid.sample.filter(({ cells, line }) => !isComment(cells, line));
  const first = sample.findIndex(
    ({ cells }, at) => filledWidth(cells) > 1 || !sample.slice(at).some((row) => filledWidth(row.cells) > 1),
  );
  const [header, ...rows] = sample.slice(first);
  if (rows.length === 0) throw fileError(grid.name, 0, 'it has no rows of data; expected a header, and a row under it');
  if (first > 0)
    notices.push(`${grid.name}: took line ${header.line} for the header, and what is above it for a title.`);
  const units = !grid.certain && isUnitsRow(rows[0], rows.slice(1)) ? rows.shift() : undefined;
  if (units) notices.push(`${grid.name}: took line ${units.line} for the columns' units.`);
  const each = (take: Take): void =>
    grid.each((cells, line, typed) => {
      if (line <= (units ?? header).line || isComment(cells, line)) return;
      checkWidth({ name: grid.name, header }, cells, line);
      take(cells, line, typed);
    });
  return { grid, header, rows, each };
}

export interface SeriesTable extends Headed {
  layout: Layout;
  /** The distinct names of sensors and texts of times, and for each the line that first has it. */
  keys: string[][];
  keyLines: number[];
  times: string[];
  timeLines: number[];
  /** One entry a row. In a wide table `key` is empty, and the keys are the columns. */
  time: Int32Array;
  key: Int32Array;
  lines: Int32Array;
  /** For each row, those of its value columns. */
  values: Float64Array;
}

export function readSeriesTable(
  headed: Headed,
  layout: Layout,
  options: SeriesReadOptions,
  notices: string[],
): SeriesTable {
  const { name, header, vertices } = layout;
  const numbers = numberReader(headed.grid, options);
  const [time, key, lines, values] = [
    new Growing(Int32Array),
    new Growing(Int32Array),
    new Growing(Int32Array),
    new Growing(Float64Array),
  ];
  const [timeNumbers, keyNumbers] = [new Map<string, number>(), new Map<string, number>()];
  const keys = vertices ? [] : layout.values.map((column) => keyOf(layout, header.cells, header.line, column));
  const [keyLines, timeLines] = [keys.map(() => header.line), [] as number[]];
  headed.each((cells, line, typed) => {
    const text = unguard(cells[layout.time]);
    if (!timeNumbers.has(text)) timeNumbers.set(text, timeLines.push(line) - 1);
    time.push(timeNumbers.get(text) as number);
    lines.push(line);
    if (vertices) {
      const joined = vertices
        .map((column) => cells[column])
        .join('\n')
        .normalize();
      if (!keyNumbers.has(joined)) {
        keyNumbers.set(joined, keyLines.push(line) - 1);
        keys.push(keyOf(layout, cells, line, 0));
      }
      key.push(keyNumbers.get(joined) as number);
    }
    for (const column of layout.values)
      values.push(numbers.read(cells[column], line, header.cells[column], values.length, typed?.[column]));
  });
  numbers.finish(values.filled);
  blankMarked(values.filled, gapMarks(options.missing));
  const suspect = suspectMark(values.filled, 0, 1);
  if (suspect) notices.push(markNote(name, lines.array[Math.floor(suspect.first / layout.values.length)], suspect, ''));
  const lists = { time: time.filled, key: key.filled, lines: lines.filled, values: values.filled };
  return {
    ...headed,
    layout: { ...layout, name },
    keys,
    keyLines,
    times: [...timeNumbers.keys()],
    timeLines,
    ...lists,
  };
}
