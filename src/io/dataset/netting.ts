// Links that have a row for each direction. Netting them suits a flow, and ruins a cost, a length or a capacity.

import { sizeOf } from '../../complex/complex.ts';
import { someNamed } from '../../complex/dimensions.ts';
import { offsetsOf } from '../../complex/spinor.ts';
import { type DiracError, show } from '../../errors.ts';
import type { Listing } from './collector.ts';
import type { ReadResult } from './dataset.ts';
import { COMBINE_THEM, codesOf, disagreement, type Placed } from './placed.ts';

const KEEP_THEM = 'denoise --duplicates readings weighs each as a reading of its own';

const KEEP_APART = '--duplicates separate keeps each direction as a link of its own';

const PROPERTY =
  /cost|length|capacit|dist(?:ance|$)|time|duration|speed|lanes|toll|width|diameter|resist|reactance|type$/i;
/** The parameters of the travel time in a TNTP net file. */
const isProperty = (name: string, all: string[]): boolean =>
  PROPERTY.test(name) || (/^(?:b|power)$/i.test(name) && all.some((other) => /free.?flow/i.test(other)));

/** For each row that runs against the first of its simplex, both values as they were written. */
function* opposedValues(placed: Placed, listing: Listing, column: number): Generator<[number, number]> {
  const [codes, valueAt] = [codesOf(placed, listing), listing.column(column) as (row: number) => number];
  const firsts = new Int32Array(sizeOf(placed.complex)).fill(-1);
  for (const [row, code] of codes.entries()) {
    if (code < 0) continue;
    const first = firsts[code >> 1];
    if (first < 0) firsts[code >> 1] = row;
    else if (codes[first] !== code) yield [valueAt(first), valueAt(row)];
  }
}

/** Whether some row runs against an earlier one, and each that does has the same value. */
function isUndirected(placed: Placed, listing: Listing, column: number): boolean {
  let pairs = 0;
  for (const [one, other] of opposedValues(placed, listing, column)) {
    if (one !== other) return false;
    pairs++;
  }
  return pairs > 1;
}

/** Whether most rows that run against an earlier one say nearly the same as it, with the sign turned. */
function isReadAtBothEnds(placed: Placed, listing: Listing, column: number): boolean {
  const pairs = [...opposedValues(placed, listing, column)].filter((pair) => !pair.some(Number.isNaN));
  return (
    pairs.filter(([one, other]) => Math.abs(one + other) <= 0.25 * Math.abs(one - other)).length > pairs.length / 2
  );
}

/** The fault of a row whose value is not that of an earlier row of its simplex. */
export function conflict(
  placed: Placed,
  valued: Listing[],
  listing: Listing,
  row: number,
  [before, value]: number[],
  column: number,
): DiracError {
  const [, links, triangles] = offsetsOf(placed.complex);
  const code = codesOf(placed, listing)[row];
  const signed = code >> 1 >= links ? ', each signed for that orientation' : '';
  const cause = `the values disagree (${before} and ${value}${signed})`;
  if (!(code & 1) || code >> 1 >= triangles)
    return disagreement(placed, valued, listing, row, `${cause}; ${COMBINE_THEM}, and ${KEEP_THEM}`, {
      duplicates: 'mean',
    });
  const { signals } = listing;
  const flows = signals.filter((name, k) => !isProperty(name, signals) && !isUndirected(placed, listing, k));
  if (flows.length === 0) {
    const advice = `${show(signals[column])} looks like a property of the link, not a flow along it. For the network alone, give the file to --complex; if it is a flow, --duplicates sum nets it`;
    return disagreement(placed, valued, listing, row, `${cause}. ${advice}`);
  }
  if (flows.length === signals.length && isReadAtBothEnds(placed, listing, column)) {
    const advice = `Opposite rows have opposite signs, as when one flow is read at both ends, so a sum would double it; --duplicates mean averages them, and ${KEEP_THEM}`;
    return disagreement(placed, valued, listing, row, `${cause}. ${advice}`, { duplicates: 'mean' });
  }
  const others = signals.filter((name) => !flows.includes(name));
  const picking = others.length > 0 && valued.length === 1 && !flows.some((name) => name.includes(','));
  const advice = `${COMBINE_THEM}, and sum gives the net flow${picking ? `; ${others.map(show).join(', ')} should not be netted` : ''}. ${KEEP_APART}`;
  return disagreement(placed, valued, listing, row, `${cause}; ${advice}`, {
    duplicates: 'sum',
    ...(picking && { valueColumns: flows }),
  });
}

export function nettingNotes(placed: Placed, valued: Listing[]): string[] {
  const { duplicates } = placed.collector.options;
  if (!duplicates || duplicates === 'separate') return [];
  return valued.flatMap((listing) => {
    const { name, signals, role } = listing;
    if (role !== 'table' || !codesOf(placed, listing).some((code) => code >= 0 && code & 1)) return [];
    const netted = signals.filter((one, k) => isProperty(one, signals) || isUndirected(placed, listing, k));
    if (netted.length === 0) return [];
    return `${name}: the two directions of ${netted.map(show).join(', ')} were ${duplicates === 'readings' ? 'given opposite signs' : 'netted'}, which is wrong for a cost, a length or a capacity, and for what is the same both ways; --value-columns picks the flows.`;
  });
}

/** A later row that only repeats or reads again what an earlier one said does not count. */
export function reversedRows(placed: Placed): ReadResult['reversed'] {
  const { listings, options } = placed.collector;
  const found: { name: string; line: number }[] = [];
  const seen = new Uint8Array(sizeOf(placed.complex));
  for (const listing of listings.filter(({ signals }) => signals.length > 0)) {
    const { name, role, lines } = listing;
    const [codes, summed] = [codesOf(placed, listing), role === 'steps' || options.duplicates === 'sum'];
    for (let row = 0; row < codes.length; row++) {
      if (codes[row] < 0) continue;
      if (codes[row] & 1 && (summed || !seen[codes[row] >> 1]))
        found[listing.dimensionOf(row)] ??= { name, line: lines.array[row] };
      seen[codes[row] >> 1] = 1;
    }
  }
  return found.length > 0 ? someNamed(Array.from(found)) : undefined;
}
