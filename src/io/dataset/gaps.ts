// Numbers that stand for no value: the user's marks, and values whose noise is infinite.
import { counted, show } from '../../errors.ts';
import { blankMarked, gapMarks } from '../text/numbers.ts';
import type { Collector, Listing } from './collector.ts';

/** What loggers and archives write for a gap. */
const USUAL_MARKS = new Set([
  ...[999, 9999, 99999, 999999, 9999999, 999.9, 9999.9, 999.99, 1e20, 1e30].flatMap((mark) => [mark, -mark]),
  ...[-99, -99.9, -99.99, -32768, 32767, 65535, 9.96921e36],
]);

/** The lowest and the highest value in each column, in one pass. */
function rangesOf(values: Float64Array, width: number): [number, number][] {
  const lows = new Float64Array(width).fill(Number.POSITIVE_INFINITY);
  const highs = new Float64Array(width).fill(Number.NEGATIVE_INFINITY);
  for (let at = 0; at < values.length; )
    for (let column = 0; column < width; column++, at++) {
      if (values[at] < lows[column]) lows[column] = values[at];
      if (values[at] > highs[column]) highs[column] = values[at];
    }
  return Array.from(lows, (low, column) => [low, highs[column]]);
}

/** A usual mark is suspect if it is twice the size of any other value in its column, or the only negative one. */
function keptMark(
  { name, signals, attributes, values, lines }: Listing,
  column: number,
  range: number[],
): string | undefined {
  const stride = signals.length + attributes.length;
  const marks = range.filter((end) => USUAL_MARKS.has(end));
  if (marks.length === 0) return undefined;
  const own = new Float64Array(lines.length).map((_, row) => values.array[row * stride + column]);
  const [[low, high]] = rangesOf(
    own.filter((value) => !marks.includes(value)),
    1,
  );
  const mark = marks.find((one) => Math.abs(one) > 2 * Math.max(-low, high) || (one < 0 && low >= 0));
  if (mark === undefined) return undefined;
  const times = counted(own.filter((value) => value === mark).length, 'time');
  const line = lines.array[own.indexOf(mark)];
  return `${name}${line > 0 ? `, line ${line}` : ''}: ${mark} stands ${times} in ${show(signals[column])}, and was kept as data. If it marks a gap, give --missing ${mark}.`;
}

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
    const ranges = rangesOf(values.filled, signals.length + attributes.length);
    let note: string | undefined;
    for (const column of signals.keys()) note ??= keptMark(listing, column, ranges[column]);
    if (note) notices.push(note);
  }
}
