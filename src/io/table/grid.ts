// Rows of trimmed cells, whatever they came from.
import { counted } from '../../errors.ts';
import type { ReadOptions } from '../options.ts';
import { isRecord } from '../text/json.ts';
import { gapMarks } from '../text/numbers.ts';
import { fileError, LIMITS } from '../text/source.ts';

export interface Row {
  cells: string[];
  line: number;
}

/** Reads as many whole lines as it can from the start of `text`, and returns where it stopped. */
export type TakePlain = (text: string, line: number, delimiter: string) => { at: number; line: number };

/** `typed` holds the cells as a format with types had them. A number there is never read from its text. */
export type Take = (cells: string[], line: number, typed?: readonly unknown[]) => void;

export interface Grid {
  name: string;
  /** The first rows that are not blank. */
  sample: Row[];
  /** As the option `delimiter` spells it, if the rows came from delimited text. */
  delimiter?: string;
  /** Whether the first row is known to name the columns. */
  header?: boolean;
  /** Whether the format itself says that each row is a simplex. Such rows hold no comments. */
  certain?: boolean;
  /** How many vertex columns come first, if the format says so. */
  arity?: number;
  /** The value columns to take unless others are asked for, if the format says so. */
  usual?: string[];
  /** In a table that was joined with its network: the columns of the links' ends, and that of their ids. */
  ends?: number[];
  linkId?: number;
  /** Visits every row that is not blank. Past the sample, `takePlain` may take rows first. */
  each(take: Take, takePlain?: TakePlain): void;
}

export const SAMPLE_ROWS = 2000;

export const isBlank = (cells: string[]): boolean => cells.every((cell) => cell === '');

/** The cells up to the last that holds something. */
export const filledWidth = (cells: string[]): number => cells.findLastIndex((cell) => cell !== '') + 1;

/** The grid with NA in its sample for the user's words for a gap, so that those do not pass for a header or a column of text. */
export function withGapsShown(grid: Grid, { missing }: ReadOptions): Grid {
  const { texts } = gapMarks(missing);
  if (texts.size === 0) return grid;
  const shown = (cell: string): string => (texts.has(cell.toLowerCase()) ? 'NA' : cell);
  return { ...grid, sample: grid.sample.map(({ cells, line }) => ({ cells: cells.map(shown), line })) };
}

export function cellOf(value: unknown): string {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'an invalid date' : value.toISOString();
  if (Object.is(value, -0)) return '-0';
  // As NetworkX writes a node that is a tuple.
  if (Array.isArray(value)) return `(${value.map(cellOf).join(', ')})`;
  return isRecord(value) ? JSON.stringify(value) : String(value ?? '').trim();
}

export type TypedRows = (take: (values: readonly unknown[], line: number) => void) => void;
type Known = Pick<Grid, 'header' | 'certain' | 'arity'>;

const ENOUGH = Symbol('enough');

/** Runs a visit that `stop` may end early. */
export function visitUntil(visit: (stop: () => never) => void): void {
  try {
    visit(() => {
      throw ENOUGH;
    });
  } catch (error) {
    if (error !== ENOUGH) throw error;
  }
}

/** A grid of rows that are made anew at each visit, and so need no memory. */
export function typedGrid(name: string, rows: TypedRows, known: Known = {}): Grid {
  const each = (take: Take): void =>
    rows((values, line) => {
      const cells = values.map(cellOf);
      if (!isBlank(cells)) take(cells, line, values);
    });
  const sample: Row[] = [];
  visitUntil((stop) => each((cells, line) => sample.push({ cells, line }) < SAMPLE_ROWS || stop()));
  return { name, sample, each, ...known };
}

/** Rows that are numbered from 1. */
export const listedRows =
  (table: readonly (readonly unknown[])[]): TypedRows =>
  (take) => {
    for (const [at, values] of table.entries()) take(values, at + 1);
  };

/** Rows under a header that the format gives, or implies. */
export function headedGrid(name: string, names: string[], rows: TypedRows, arity?: number): Grid {
  const all: TypedRows = (take) => {
    take(names, -1);
    rows(take);
  };
  return typedGrid(name, all, { header: true, certain: true, arity });
}

/** A simplex with its attributes. A plain record has no vertices apart from them. */
export interface Entry {
  vertices?: unknown[];
  attributes: Record<string, unknown>;
  line: number;
}

export const VERTEX_HEADERS = [['node'], ['source', 'target'], ['v0', 'v1', 'v2']];

/** One column for each vertex, and one for each key. `order` sorts the keys. */
export function recordGrid(
  name: string,
  entries: (take: (entry: Entry) => void) => void,
  arity?: number,
  order?: (key: string) => number,
): Grid {
  const found = new Set<string>();
  let count = 0;
  entries(({ attributes, line }) => {
    for (const key of Object.keys(attributes)) found.add(key);
    // Each record may have keys of its own, which would make a small file a vast table.
    if (++count * found.size <= LIMITS.values) return;
    const limit = counted(LIMITS.values, 'value');
    throw fileError(
      name,
      line,
      `its rows and ${counted(found.size, 'key')} are over the limit of ${limit}`,
      'too-large',
    );
  });
  const keys = [...found]
    .map((key) => ({ key, at: order?.(key) ?? 0 }))
    .sort((a, b) => a.at - b.at)
    .map(({ key }) => key);
  const rows: TypedRows = (take) =>
    entries(({ vertices, attributes, line }) => {
      const values = keys.map((key) => (Object.hasOwn(attributes, key) ? attributes[key] : ''));
      take(vertices ? [...vertices, ...values] : values, line);
    });
  return headedGrid(name, [...(arity ? VERTEX_HEADERS[arity - 1] : []), ...keys], rows, arity);
}
