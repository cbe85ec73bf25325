// Explains rows that repeat a cell: which column tells them apart, and what each rule would make of the first pair. A rule is
// advised only where the file shows that it is right.
import { sizeOf } from '../../complex/complex.ts';
import { type DiracError, show } from '../../errors.ts';
import type { ReadOptions } from '../options.ts';
import { isIndexName, isTime, namesLane, namesLink, namesTime, plainName } from '../text/names.ts';
import type { Listing } from './collector.ts';
import { codesOf, disagreement, type MatchedRows } from './matched.ts';
import { flowsIn, opposedValues } from './netting.ts';

/** So many repeated rows are looked at. */
const MOST_REPEATS = 2000;

/** The rows of each of the first cells that have several. With `directed`, the two directions count as two cells. */
function groupsIn(matched: MatchedRows, listing: Listing, directed: boolean): number[][] {
  const [codes, firsts] = [codesOf(matched, listing), new Int32Array(2 * sizeOf(matched.complex)).fill(-1)];
  const groups = new Map<number, number[]>();
  for (let row = 0, repeats = 0; row < codes.length && repeats < MOST_REPEATS; row++) {
    const key = directed ? codes[row] : codes[row] & ~1;
    if (key < 0) continue;
    if (firsts[key] < 0) firsts[key] = row;
    else {
      groups
        .set(key, groups.get(key) ?? [firsts[key]])
        .get(key)
        ?.push(row);
      repeats++;
    }
  }
  return [...groups.values()];
}

interface Parting {
  name: string;
  kind: 'link' | 'time' | 'lane' | 'other';
  /** Two rows that differ in it, and their cells. */
  rows: number[];
  cells: string[];
}

/** The columns that differ among a cell's rows and measure nothing, the most telling first. */
function partingsOf({ origin, signals }: Listing, groups: number[][]): Parting[] {
  if (!origin || groups.length === 0) return [];
  const [wanted, cellsAt] = [new Set(groups.flat()), new Map<number, string[]>()];
  let row = 0;
  origin.each((cells) => wanted.has(row++) && cellsAt.set(row - 1, cells), Math.max(...wanted) + 1);
  const found = origin.names.flatMap((name, column): Parting[] => {
    const cellOf = (at: number): string => cellsAt.get(at)?.[column] ?? '';
    const differing = groups
      .flatMap(([first, ...later]) => later.map((at) => [first, at]))
      .find(([one, other]) => cellOf(one) !== cellOf(other));
    const isKey = !signals.includes(name) || /^(?:t|time|step|period|interval)$/.test(plainName(name));
    if (
      !differing ||
      !isKey ||
      origin.vertices.includes(column) ||
      origin.measured.includes(column) !== signals.includes(name)
    )
      return [];
    if (column !== origin.linkId && isIndexName(name)) return [];
    const always = groups.every((group) => new Set(group.map(cellOf)).size === group.length);
    const [rows, cells] = [differing, differing.map(cellOf)];
    if (always && (column === origin.linkId || namesLink(name) || plainName(name) === 'key'))
      return [{ name, kind: 'link', rows, cells }];
    if (namesTime(name) || signals.includes(name) || cells.every(isTime)) return [{ name, kind: 'time', rows, cells }];
    return [{ name, kind: always && namesLane(name) ? 'lane' : 'other', rows, cells }];
  });
  const rank = ({ kind }: Parting): number => ['link', 'time', 'lane', 'other'].indexOf(kind);
  return found.sort((a, b) => rank(a) - rank(b));
}

const short = (value: number): string => (Number.isNaN(value) ? 'a gap' : String(Number(value.toPrecision(12))));

function eachRule(one: number, other: number, ofLinks: boolean): string {
  const apart = ofLinks ? ', --duplicates separate keeps two links' : '';
  return `For these two, --duplicates sum gives ${short(one + other)}, --duplicates mean gives ${short((one + other) / 2)}${apart}, and in denoise --duplicates readings weighs them as two readings of one value`;
}

type Finding = [text: string, remedy?: ReadOptions];

function byColumn({ name, kind, cells }: Parting, ofLinks: boolean): Finding {
  const differ = `The rows differ in ${show(name)} (${cells.map(show).join(' and ')})`;
  if (kind === 'link' && ofLinks) return [`${differ}, so they are parallel links`, { duplicates: 'separate' }];
  if (kind === 'lane') return [`${differ}, and the flows of lanes add up`, { duplicates: 'sum' }];
  if (kind !== 'time') return [`${differ}, which does not show whether they add up`];
  return [`${differ}, so the table is a series, which denoise takes with --time-column ${show(name)}`];
}

/** For links that have one row in each direction. */
function byDirection(matched: MatchedRows, valued: Listing[], listing: Listing, column: number): Finding {
  const [{ signals }, flows] = [listing, flowsIn(matched, listing)];
  if (flows.length === 0)
    return [
      `${show(signals[column])} looks like a property of the link, not a flow along it. For the network alone, give the file to --complex`,
    ];
  const others = signals.filter((name) => !flows.includes(name));
  const picking = others.length > 0 && valued.length === 1 && !flows.some((name) => name.includes(','));
  const remedy = (duplicates: 'sum' | 'mean'): ReadOptions => ({ duplicates, ...(picking && { valueColumns: flows }) });
  const rest = picking ? `; ${others.map(show).join(', ')} should not be netted` : '';
  const pairs = flows.flatMap((name) =>
    [...opposedValues(matched, listing, signals.indexOf(name))].filter((pair) => !pair.some(Number.isNaN)),
  );
  const mostly = (test: (one: number, other: number) => boolean): boolean =>
    pairs.filter(([one, other]) => test(one, other)).length > pairs.length / 2;
  if (mostly((one, other) => Math.abs(one - other) < 0.025 * Math.abs(one + other)))
    return ['Opposite rows are nearly equal, so they could be two directions, or one flow without its sign'];
  if (pairs.every((pair) => Math.min(...pair) >= 0))
    return [`The rows count the two directions, and their sum is the net flow${rest}`, remedy('sum')];
  const [links] = partingsOf(listing, groupsIn(matched, listing, false));
  if (links?.kind === 'link') return byColumn(links, true);
  if (!mostly((one, other) => Math.abs(one + other) <= 0.25 * Math.abs(one - other)))
    return ['The file does not show whether opposite rows add up'];
  return [
    `Opposite rows have opposite signs, as when one flow is read at both ends, so a sum would double it${rest}`,
    remedy('mean'),
  ];
}

const GAMES: Finding = [
  'The rows are games, and --weight-by-count averages them with their number for the weight',
  { weightByCount: true },
];

/** The fault of a row whose value is not that of an earlier row of its cell. Both values are signed for the cell's orientation. */
export function conflict(
  matched: MatchedRows,
  valued: Listing[],
  listing: Listing,
  row: number,
  pair: number[],
  column: number,
): DiracError {
  const [k, groups] = [listing.dimensionOf(row), groupsIn(matched, listing, true)];
  const [parting] = partingsOf(listing, groups);
  // The example must be a pair that the column tells apart, in a column that measures something.
  if (parting && (listing.signals[column] === parting.name ? listing.signals.length > 1 : parting.rows[1] !== row))
    return parted(matched, listing, parting);
  const reversed = codesOf(matched, listing)[row] & 1;
  const [text, remedy] = listing.origin?.games
    ? GAMES
    : parting
      ? byColumn(parting, k === 1)
      : k === 1 && groups.length === 0 && groupsIn(matched, listing, false).length > 0
        ? byDirection(matched, valued, listing, column)
        : ['No column tells the rows apart, so the file does not show whether they add up'];
  const cause = `the values disagree (${pair.map(short).join(' and ')}${reversed ? ', each signed for that orientation' : ''})`;
  return disagreement(
    matched,
    valued,
    listing,
    row,
    `${cause}. ${text}. ${eachRule(pair[0], pair[1], k === 1)}`,
    remedy,
  );
}

/** The fault of two rows that a column tells apart. */
function parted(matched: MatchedRows, listing: Listing, parting: Parting): DiracError {
  const [{ rows }, codes] = [parting, codesOf(matched, listing)];
  const valueAt = listing.column(listing.signals.findIndex((name) => name !== parting.name)) as (row: number) => number;
  const [one, other] = rows.map((row) => (codes[row] & 1 ? -valueAt(row) : valueAt(row)));
  const ofLinks = listing.dimensionOf(rows[1]) === 1;
  const [text, remedy] = listing.origin?.games ? GAMES : byColumn(parting, ofLinks);
  const cause = `the values are ${short(one)} and ${short(other)}. ${text}. ${eachRule(one, other, ofLinks)}`;
  return disagreement(matched, [listing], listing, rows[1], cause, remedy);
}

/** Rows whose values agree are one row written twice, unless another column tells them apart. Two zeros are one under any rule. */
export function checkAgreeing(matched: MatchedRows, listing: Listing): void {
  const { origin, signals, additive } = listing;
  if (!origin || additive || origin.names.length === origin.vertices.length + origin.measured.length) return;
  const columns = signals.map((_, k) => listing.column(k) as (row: number) => number);
  const groups = groupsIn(matched, listing, origin.linkId === undefined).filter((group) =>
    group.some((row) => columns.some((valueAt) => Math.abs(valueAt(row)) > 0)),
  );
  const [parting] = partingsOf(listing, groups);
  if (parting) throw parted(matched, listing, parting);
}
