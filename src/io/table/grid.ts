// Rows of trimmed cells, whatever they came from: delimited text, a workbook or JSON records.
import { show } from '../../errors.ts';
import type { ReadOptions } from '../options.ts';
import { fileError, LIMITS, reasonOf, type Source, unzip } from '../text/source.ts';
import { parseJson, type Text } from '../text/text.ts';

export interface Row {
  cells: string[];
  line: number;
}

/** Reads as many whole lines as it can from the start of `text`, and returns where it stopped. */
export type Skim = (text: string, line: number, delimiter: string) => { at: number; line: number };

export interface Grid {
  name: string;
  /** The first rows that are not blank. */
  sample: Row[];
  /** As the option `delimiter` spells it, if the rows came from delimited text. */
  delimiter?: string;
  /** Whether the first row is known to name the columns. */
  header?: boolean;
  /** Visits every row that is not blank. Past the sample, `skim` may take rows first. */
  each(take: (cells: string[], line: number) => void, skim?: Skim): void;
}

export const SAMPLE_ROWS = 2000;

export const isBlank = (cells: string[]): boolean => cells.every((cell) => cell === '');

/** The cells up to the last that holds something. */
export const filledWidth = (cells: string[]): number => cells.findLastIndex((cell) => cell !== '') + 1;

export function cellOf(value: unknown): string {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'an invalid date' : value.toISOString();
  if (Object.is(value, -0)) return '-0';
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : String(value ?? '').trim();
}

function gridOf(name: string, table: unknown[][], header?: boolean): Grid {
  const rows = table
    .map((cells, at) => ({ cells: cells.map(cellOf), line: at + 1 }))
    .filter((row) => !isBlank(row.cells));
  return {
    name,
    header,
    sample: rows.slice(0, SAMPLE_ROWS),
    each: (take) => {
      for (const { cells, line } of rows) take(cells, line);
    },
  };
}

export async function workbookGrid(source: Source, { sheet }: ReadOptions): Promise<Grid> {
  const { name, bytes } = source;
  await unzip(source, () => false, LIMITS.wholeBytes);
  const { default: readWorkbook } = await import('read-excel-file/universal');
  const sheets = await readWorkbook(new Uint8Array(bytes).buffer).catch((error: unknown) => {
    throw fileError(name, 0, `this zip file is not a readable .xlsx workbook (${reasonOf(error)})`);
  });
  const filled = sheets.filter(({ data }) => data.length > 0);
  const chosen =
    sheet === undefined
      ? filled.length <= 1 && (filled[0] ?? sheets[0])
      : (sheets.find((one) => one.sheet.toLowerCase() === sheet.toLowerCase()) ?? sheets[Number(sheet) - 1]);
  if (chosen) return gridOf(sheets.length > 1 ? `${name}, sheet ${show(chosen.sheet)}` : name, chosen.data);
  const cause = sheet === undefined ? 'several sheets hold data' : `there is no sheet ${show(sheet)}`;
  throw fileError(name, 0, `${cause}; pick one of ${sheets.map((one) => show(one.sheet)).join(', ')} with --sheet`);
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** An array of records, or of arrays. As in this package's own JSON, the first record counts as line 2. */
export function jsonGrid(text: Text): Grid {
  const { value, whole } = parseJson(text);
  if (Array.isArray(value) && value.length > 0 && value.every(Array.isArray)) return gridOf(text.name, value);
  if (!Array.isArray(value) || !value.every(isRecord)) {
    throw fileError(
      text.name,
      0,
      'expected JSON with one record a row, as pandas writes with orient="records"; HIF goes to --complex',
    );
  }
  // An object lists keys such as "2020" first, so their order is taken from the text.
  const keys = new Set<string>();
  for (const record of value) for (const key of Object.keys(record)) keys.add(key);
  const place = (key: string): number => whole.indexOf(`${JSON.stringify(key)}:`) >>> 0;
  const names = [...keys]
    .map((key) => ({ key, at: place(key) }))
    .sort((a, b) => a.at - b.at)
    .map(({ key }) => key);
  const rows = value.map((record) => names.map((key) => (Object.hasOwn(record, key) ? record[key] : '')));
  return gridOf(text.name, [names, ...rows], true);
}
