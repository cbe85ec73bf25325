// A series' table again, with the estimates in place of its values.
import { DIMENSIONS } from '../../complex/dimensions.ts';
import type { Spinor } from '../../complex/spinor.ts';
import { unguard } from '../dataset/labels.ts';
import { filledWidth } from '../table/grid.ts';
import { csvCell } from '../write/cell.ts';
import { writeParquet } from '../write/parquet.ts';
import type { Layout } from './layout.ts';
import type { Target } from './network.ts';
import type { MatchedTable } from './read.ts';

const LINES_A_PIECE = 1024;

export const valueAt = (signal: Spinor, { dimension, index, sign }: Target): number =>
  sign * signal[DIMENSIONS[dimension]][index] + 0;

export const numberCell = (value: number): string => (Number.isNaN(value) ? '' : String(value));

/** A date with a clock time needs no quotes, which would change how it is spelled. */
export const textCell = (text: string): string => (/^\d[\d/.-]+ \d[\w:.+ -]*$/.test(text) ? text : csvCell(text));

/** One line. `values` stand in the layout's value columns. */
export function lineOf({ header, values: columns }: Layout, cells: string[], values: number[], gap: string): string {
  const texts: string[] = Array(filledWidth(header.cells));
  for (const [k, value] of values.entries()) texts[columns[k]] = numberCell(value);
  for (let column = 0; column < texts.length; column++) texts[column] ??= textCell(unguard(cells[column]));
  return `${texts.join(gap)}\n`;
}

/** The same rows in the same order, under the same header. */
export function tablePieces({ layout, each, steps, targetOf }: MatchedTable, signals: Spinor[], gap: string): string[] {
  const [pieces, lines] = [[] as string[], [lineOf(layout, layout.header.cells, [], gap)]];
  let row = 0;
  each((cells) => {
    const values = layout.values.map((_, k) => valueAt(signals[steps[row]], targetOf(row, k)));
    row++;
    if (lines.push(lineOf(layout, cells, values, gap)) * values.length >= LINES_A_PIECE)
      pieces.push(lines.splice(0).join(''));
  });
  return [...pieces, lines.join('')];
}

/** The same as Parquet. The other cells keep the types that they had. */
export function tableAsParquet(
  { layout, each, steps, targetOf }: MatchedTable,
  signals: Spinor[],
): Promise<Uint8Array> {
  const rows: unknown[][] = [];
  each((cells, _, typed) => {
    const row = [...(typed ?? cells.map(unguard))];
    for (const [k, column] of layout.values.entries())
      row[column] = valueAt(signals[steps[rows.length]], targetOf(rows.length, k));
    rows.push(row);
  });
  return writeParquet(layout.header.cells.slice(0, filledWidth(layout.header.cells)), rows);
}
