// Numbers that stand for no value: the user's marks, and values whose noise is infinite.
import { counted, show } from '../../errors.ts';
import { blankMarked, gapMarks } from '../text/numbers.ts';
import type { Collector, Listing } from './collector.ts';

/** What loggers and archives write for a gap. */
const USUAL_MARKS = new Set([
  ...[999, 9999, 99999, 999999, 9999999, 999.9, 9999.9, 999.99, 1e20, 1e30].flatMap((mark) => [mark, -mark]),
  ...[-99, -99.9, -99.99, -32768, 32767, 65535, 9.96921e36],
]);

export interface Suspect {
  mark: number;
  times: number;
  /** The first row that has it. */
  first: number;
}

/**
 * The lowest or highest value of a column, if it looks like a mark. A usual one does if it is twice the size of any other value,
 * or the only negative one. Any other must be whole, recur, and be twenty times that size.
 */
export function suspectMark(values: Float64Array, column: number, stride: number): Suspect | undefined {
  const rangeWithout = (one: number, other: number): [number, number] => {
    let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (let at = column; at < values.length; at += stride) {
      const value = values[at];
      if (value < low && value !== one && value !== other) low = value;
      if (value > high && value !== one && value !== other) high = value;
    }
    return [low, high];
  };
  const marks = rangeWithout(Number.NaN, Number.NaN).filter(
    (end) => USUAL_MARKS.has(end) || (Number.isInteger(end) && Math.abs(end) >= 99),
  );
  for (const mark of marks) {
    const [low, high] = rangeWithout(mark, USUAL_MARKS.has(-mark) ? -mark : mark);
    const [size, usual] = [Math.max(-low, high), USUAL_MARKS.has(mark)];
    if (!(usual ? Math.abs(mark) > 2 * size || (mark < 0 && low >= 0) : Math.abs(mark) > 20 * size && size > 0))
      continue;
    const own = new Float64Array(values.length / stride).map((_, row) => values[row * stride + column]);
    const times = own.filter((value) => value === mark).length;
    if (usual || times > 1) return { mark, times, first: own.indexOf(mark) };
  }
  return undefined;
}

export const markNote = (name: string, line: number, { mark, times }: Suspect, where: string): string =>
  `${name}${line > 0 ? `, line ${line}` : ''}: ${mark} stands ${counted(times, 'time')}${where}, and was kept as data. If it marks a gap, give --missing ${mark}.`;

/** A level beside no value says nothing, whatever mark it holds. */
function blankUseless(listing: Listing, marks: number[]): void {
  const { signals, attributes } = listing;
  const [values, stride] = [listing.values.filled, signals.length + attributes.length];
  for (let first = 0; first < values.length; first += stride) {
    const [at, end] = [first + signals.length + attributes.indexOf('noise'), first + signals.length];
    if (values[at] === Number.POSITIVE_INFINITY) values.fill(Number.NaN, first, end);
    else if (signals.length === 0 || !marks.includes(values[at]) || !values.subarray(first, end).every(Number.isNaN))
      continue;
    if (signals.length > 0) values[at] = Number.NaN;
  }
}

/** Blanks such values in the listings, before any sign is turned, and notes a likely mark that was not named. */
export function blankGaps({ listings, options, notices }: Collector): void {
  const marks = gapMarks(options.missing);
  for (const listing of listings.filter(({ role }) => role === 'table')) {
    const { signals, attributes, values } = listing;
    for (const column of signals.keys()) blankMarked(values.filled, marks, column, signals.length + attributes.length);
    if (attributes.includes('noise')) blankUseless(listing, marks.numbers);
    // Going down each of thousands of columns would be slow, and one note is enough.
    for (const [column, signal] of signals.slice(0, 32).entries()) {
      const suspect = suspectMark(values.filled, column, signals.length + attributes.length);
      if (!suspect) continue;
      notices.push(markNote(listing.name, listing.lines.array[suspect.first], suspect, ` in ${show(signal)}`));
      break;
    }
  }
}
