// Times as people write them: ISO with or without a zone, dates in either order, spreadsheets' day numbers, and plain steps.
import { DateTime } from 'luxon';
import { show } from '../../errors.ts';
import { isNumber } from '../text/numbers.ts';

export const DATE_ORDERS = ['day-first', 'month-first'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** How one table writes its times. */
export interface Spelling {
  /** `local` is a date with no zone. `days` and `seconds` are numbers that count a spreadsheet's days, or from 1970. */
  kind: 'steps' | 'days' | 'seconds' | 'local' | 'zoned';
  order?: DateOrder;
}

export const [HOUR, DAY] = [3_600_000, 86_400_000];
/** A spreadsheet's number for 1 January 1970. */
const EPOCH_DAY = 25_569;

const DATES: Record<DateOrder | 'plain', string[]> = {
  'day-first': ['d/M/yyyy', 'd/M/yy'],
  'month-first': ['M/d/yyyy', 'M/d/yy'],
  plain: [
    'yyyy/M/d',
    'd/MMM/yyyy',
    'd/MMM/yy',
    'd MMM yyyy',
    'd MMMM yyyy',
    'MMM d yyyy',
    'MMMM d yyyy',
    'MMM yyyy',
    'MMM/yy',
  ],
};
/** Digits alone, from a month such as 202403 to a second. */
const COMPACT = /^((?:19|20)\d\d)(\d\d)(\d\d)?(\d\d)?(\d\d)?(\d\d)?$/;
const CLOCK = /[ T]*(?<![\d.:])(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)?$/i;

/** Milliseconds since 1970, as if a date with no zone were in UTC, and whether it has one. NaN if it is no date. */
function readDate(given: string, order?: DateOrder): [number, boolean] {
  const text = given.replace(
    COMPACT,
    (_, year, month, day = '01', hour = '00', minute = '00', second = '00') =>
      `${year}-${month}-${day} ${hour}:${minute}:${second}`,
  );
  const [clock = '', hours = '0', minutes = '0', seconds = '0', half, zone] = CLOCK.exec(text) ?? [];
  const day = text
    .slice(0, text.length - clock.length)
    .replaceAll(',', '')
    .trim();
  const options = { zone: 'utc', locale: 'en', setZone: true };
  let date = DateTime.fromISO(/^\d{4}/.test(day) ? day : clock && day === '' ? '1970-01-01' : '', options);
  for (const format of [...DATES.plain, ...(order ? DATES[order] : [])])
    if (!date.isValid) date = DateTime.fromFormat(day.replace(/[.-]/g, '/'), format, options);
  const [hour, second] = [
    half ? (Number(hours) % 12) + 12 * Number(/p/i.test(half)) : Number(hours),
    Number(seconds.replace(',', '.')),
  ];
  if (hour > 24 || Number(minutes) > 59 || second >= 61) return [Number.NaN, false];
  const [, sign = '+', zoneHours = '0', zoneMinutes = '0'] = /([+-])(\d\d):?(\d\d)?/.exec(zone ?? '') ?? [];
  const offset = Number(`${sign}1`) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const zoned = zone !== undefined || /T.*(?:Z|[+-]\d\d)/.test(day);
  return [date.toMillis() + 1000 * (60 * (60 * hour + Number(minutes) - offset) + second), zoned];
}

/** Milliseconds, or the number of a plain step. NaN if the text is no time of this spelling. */
export function instantOf(text: string, { kind, order }: Spelling): number {
  if (kind === 'local' || kind === 'zoned') {
    const [instant, zoned] = readDate(text, order);
    return zoned === (kind === 'zoned') ? instant : Number.NaN;
  }
  const number = isNumber(text) ? Number(text.replace(',', '.')) : Number.NaN;
  return kind === 'days'
    ? 1000 * Math.round(((number - EPOCH_DAY) * DAY) / 1000)
    : kind === 'seconds'
      ? 1000 * number
      : number;
}

/** For a time that the table does not have. */
export function textOf(instant: number, { kind }: Spelling): string {
  if (kind === 'steps' || kind === 'seconds')
    return String(Number((instant / (kind === 'steps' ? 1 : 1000)).toPrecision(13)));
  if (kind === 'days') return (EPOCH_DAY + instant / DAY).toFixed(6);
  const options = { suppressMilliseconds: true, suppressSeconds: true, includeOffset: kind === 'zoned' };
  return DateTime.fromMillis(instant, { zone: 'utc' }).toISO(options) ?? '';
}

/** `fault` makes the error for the text at a position. */
export function readTimes(
  texts: string[],
  order: DateOrder | undefined,
  fault: (at: number, cause: string) => Error,
): { spelling: Spelling; instants: number[] } {
  const numbers = texts.map((text) => instantOf(text, { kind: 'steps' }));
  const lieIn = (least: number, most: number): boolean => numbers.every((number) => number > least && number < most);
  const isCompactDate = texts.every((text) => COMPACT.test(text) && !Number.isNaN(readDate(text)[0]));
  const kinds: Spelling[] =
    Number.isNaN(numbers[0]) || isCompactDate
      ? (order ? [order] : DATE_ORDERS).map((one) => ({
          kind: readDate(texts[0], one)[1] ? 'zoned' : 'local',
          order: one,
        }))
      : [
          {
            kind: lieIn(2e4, 8e4) && !numbers.every(Number.isInteger) ? 'days' : lieIn(3e8, 4e9) ? 'seconds' : 'steps',
          },
        ];
  // Dates that start with the year or name the month read alike in either order.
  const isPlain = texts.every((text) => /^\d{4}|[a-z]{3}|^\d+:/i.test(text.replace(/UTC|GMT/, '')));
  const readings = kinds.slice(0, isPlain ? 1 : 2).map((spelling) => {
    const instants = texts.map((text) => instantOf(text, spelling));
    return { spelling: isPlain ? { kind: spelling.kind } : spelling, instants, bad: instants.findIndex(Number.isNaN) };
  });
  const [first, second] = readings.filter(({ bad }) => bad < 0);
  if (!first) {
    const bad = Math.max(...readings.map((one) => one.bad));
    const expected =
      bad > 0
        ? `one written like ${show(texts[0])}, with a zone if that has one`
        : 'a date such as 2024-03-31 14:00, or the number of a step';
    throw fault(bad, `found ${show(texts[bad])} as a time; expected ${expected}`);
  }
  const apart = second?.instants.findIndex((instant, at) => instant !== first.instants[at]) ?? -1;
  if (apart >= 0)
    throw fault(
      apart,
      `${show(texts[apart])} could have its day or its month first; say which with --date-order day-first or --date-order month-first`,
    );
  return first;
}
