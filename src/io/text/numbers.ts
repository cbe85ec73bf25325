// Numbers as people and programs write them. One file has one decimal mark, which its own cells reveal.
import { show } from '../../errors.ts';
import type { TableOptions } from '../options.ts';
import { fileError } from './source.ts';

type Mark = '.' | ',';

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const MISSING = /^(?:|na|n\/a|[+-]?nan|null|none|missing|<na>|#n\/a)$/i;
const INFINITE = /^\+?(?:inf|infinity|∞)$/i;
const [YES, NO] = [/^(?:true|t|yes|y)$/i, /^(?:false|f|no|n)$/i];
const GROUPED = /^[+-]?[1-9]\d{0,2}(?:([., '’\u00a0\u202f\u2009])\d{3}(?:\1\d{3})*|(?:,\d\d)+,\d{3})(?=$|[.,eE])/;
const TWO_READINGS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

export const isMissing = (cell: string): boolean => MISSING.test(cell);

function tidy(cell: string): string {
  return cell
    .replace(/[−–‒‐‑]/g, '-')
    .replace(/^([+-]) /, '$1')
    .replace(/[dD](?=[+-]?\d+$)/, 'e');
}

/** The number that a tidy cell is under one decimal mark, or NaN. */
function readWith(cell: string, mark: Mark): number {
  const groups = GROUPED.exec(cell)?.[0];
  const whole = groups && !groups.includes(mark) ? groups.replace(/[^\d+-]/g, '') + cell.slice(groups.length) : cell;
  if (whole.includes(mark === '.' ? ',' : '.')) return Number.NaN;
  const text = whole.replace(',', '.');
  return PLAIN.test(text) ? Number(text) : Number.NaN;
}

export function isNumber(cell: string): boolean {
  if (PLAIN.test(cell)) return true;
  const text = tidy(cell);
  return !Number.isNaN(readWith(text, '.')) || !Number.isNaN(readWith(text, ','));
}

/** What follows the number in a cell such as "1924 veh" or "12%". */
export function unitOf(cell: string): string | undefined {
  const [, number, unit] = /^([-+−]?[\d.,' ]*\d)\s*((?:\p{L}|[%°€$£])\S{0,11})$/u.exec(cell) ?? [];
  return unit !== undefined && isNumber(number) && !isNumber(cell) && !/\d\d/.test(unit) ? unit : undefined;
}

/** Whether a cell is a whole number from 0 up, however it is written. */
export const isWhole = (cell: string): boolean =>
  /^\d+(?:[.,]0*)?$/.test(cell) || (/^\d.*e/i.test(cell) && Number.isInteger(Number(cell)));

/** The user's own marks for a gap. */
export interface GapMarks {
  numbers: number[];
  /** In lower case. */
  texts: Set<string>;
}

export function gapMarks(missing: readonly string[] = []): GapMarks {
  const marks = missing.map((mark) => mark.trim());
  const numberOf = (text: string): number =>
    Number.isNaN(readWith(text, '.')) ? readWith(text, ',') : readWith(text, '.');
  // A file of single precision holds the nearest number that it can.
  const numbers = marks
    .filter(isNumber)
    .map(tidy)
    .map(numberOf)
    .flatMap((value) => [value, Math.fround(value)]);
  return { numbers, texts: new Set(marks.filter((mark) => !isNumber(mark)).map((mark) => mark.toLowerCase())) };
}

/** Turns the marks that are numbers into NaN, among every `stride`-th value from `first`. */
export function blankMarked(values: Float64Array, { numbers }: GapMarks, first = 0, stride = 1): void {
  for (const mark of new Set(numbers))
    for (let at = first; at < values.length; at += stride) if (values[at] === mark) values[at] = Number.NaN;
}

export class NumberReader {
  private readonly name: string;
  private readonly stated: boolean;
  /** Whether 1.234, with no other clue, is a fraction. */
  private readonly pointIsUsual: boolean;
  private readonly gaps: Set<string>;
  private readonly noiseColumn?: string;
  private readonly neutralColumn?: string;
  private mark?: Mark;
  private clue = '';
  /** Cells such as 1,234, read as fractions until the mark is known: where each went, by the mark that it holds. */
  private readonly ambiguous = { '.': [] as number[], ',': [] as number[] };
  private firstAmbiguous?: { cell: string; line: number };

  constructor(name: string, { decimal, missing, noiseColumn, neutralColumn }: TableOptions, pointIsUsual: boolean) {
    this.name = name;
    this.mark = decimal;
    this.stated = decimal !== undefined;
    this.gaps = gapMarks(missing).texts;
    this.noiseColumn = noiseColumn;
    this.neutralColumn = neutralColumn;
    this.pointIsUsual = pointIsUsual;
  }

  /** Whether the decimal mark is known to be the point. */
  get hasPoint(): boolean {
    return this.mark === '.';
  }

  /** NaN for an unobserved value. `index` is where the caller keeps the result, for `finish`. A cell
   * that is `typed` as a number is that number, and says nothing of the decimal mark. */
  read(cell: string, line: number, column: string, index: number, typed?: unknown): number {
    if (typeof typed === 'number' && Number.isFinite(typed)) return typed;
    const quick = this.mark === '.' && PLAIN.test(cell);
    if (!quick && isMissing(cell)) return Number.NaN;
    const value = quick ? Number(cell) : this.readAny(cell, line, index);
    if (Number.isFinite(value)) return value;
    if (this.gaps.has(cell.toLowerCase())) return Number.NaN;
    if (column === this.noiseColumn && INFINITE.test(cell)) return Number.POSITIVE_INFINITY;
    if (column === this.neutralColumn) {
      if (YES.test(cell) || NO.test(cell)) return Number(YES.test(cell));
      throw fileError(
        this.name,
        line,
        `found ${show(cell)} in the column ${show(column)}; expected true or false, yes or no, or 1 or 0`,
      );
    }
    const expected =
      'expected a finite number, or NA or nothing where the value was not observed. --missing names another mark for that';
    throw fileError(this.name, line, `found ${show(cell)} in the column ${show(column)}; ${expected}`);
  }

  private readAny(given: string, line: number, index: number): number {
    const cell = tidy(given);
    if (!this.mark && TWO_READINGS.test(cell)) {
      const mark = cell.includes(',') ? ',' : '.';
      this.ambiguous[mark].push(index);
      if (!this.firstAmbiguous || (mark === ',' && this.ambiguous[','].length === 1))
        this.firstAmbiguous = { cell: given, line };
      return readWith(cell, mark);
    }
    const [point, comma] = [readWith(cell, '.'), readWith(cell, ',')];
    if (Number.isNaN(point) === Number.isNaN(comma)) return this.mark === ',' ? comma : point;
    const mark = Number.isNaN(point) ? ',' : '.';
    if (this.mark && this.mark !== mark) {
      const other = this.stated ? '--decimal says otherwise' : `${this.clue} has the other`;
      throw fileError(
        this.name,
        line,
        `${show(given)} needs the decimal mark "${mark}", but ${other}; expected one mark in a file`,
      );
    }
    this.mark = mark;
    this.clue ||= `${show(given)} on line ${line}`;
    return mark === ',' ? comma : point;
  }

  /** Puts the ambiguous cells right, or refuses the file if nothing settled them. */
  finish(values: Float64Array): void {
    if (!this.firstAmbiguous) return;
    if (!this.mark && (this.ambiguous[','].length > 0 || !this.pointIsUsual)) {
      const { cell, line } = this.firstAmbiguous;
      throw fileError(
        this.name,
        line,
        `${show(cell)} could be a fraction or thousands; say which with --decimal , or --decimal .`,
        { decimal: this.pointIsUsual ? '.' : ',' },
      );
    }
    for (const index of this.ambiguous[this.mark === ',' ? '.' : ',']) values[index] = Math.round(1000 * values[index]);
  }
}
