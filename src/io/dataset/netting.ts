// Links that have a row for each direction. Netting them suits a flow, and ruins a cost, a length or a capacity.

import { sizeOf } from '../../complex/complex.ts';
import { someNamed } from '../../complex/dimensions.ts';
import { show } from '../../errors.ts';
import type { Listing } from './collector.ts';
import type { ReadResult } from './dataset.ts';
import { codesOf, type MatchedRows } from './matched.ts';

const PROPERTY =
  /cost|length|capacit|dist(?:ance|$)|time|duration|speed|lanes|toll|width|diameter|resist|reactance|type$/i;
/** The parameters of the travel time in a TNTP net file. */
const isProperty = (name: string, all: string[]): boolean =>
  PROPERTY.test(name) || (/^(?:b|power)$/i.test(name) && all.some((other) => /free.?flow/i.test(other)));

/** For each row that runs against the first of its simplex, both values as they were written. */
export function* opposedValues(matched: MatchedRows, listing: Listing, column: number): Generator<[number, number]> {
  const [codes, valueAt] = [codesOf(matched, listing), listing.column(column) as (row: number) => number];
  const firsts = new Int32Array(sizeOf(matched.complex)).fill(-1);
  for (const [row, code] of codes.entries()) {
    if (code < 0) continue;
    const first = firsts[code >> 1];
    if (first < 0) firsts[code >> 1] = row;
    else if (codes[first] !== code) yield [valueAt(first), valueAt(row)];
  }
}

/** Whether some row runs against an earlier one, and each that does has the same value. */
function isUndirected(matched: MatchedRows, listing: Listing, column: number): boolean {
  let pairs = 0;
  for (const [one, other] of opposedValues(matched, listing, column)) {
    if (one !== other) return false;
    pairs++;
  }
  return pairs > 1;
}

/** The signals that may be netted. */
export const flowsIn = (matched: MatchedRows, listing: Listing): string[] =>
  listing.signals.filter((name, k) => !isProperty(name, listing.signals) && !isUndirected(matched, listing, k));

export function nettingNotes(matched: MatchedRows, valued: Listing[]): string[] {
  const { duplicates } = matched.collector.options;
  if (!duplicates || duplicates === 'separate') return [];
  return valued.flatMap((listing) => {
    const { name, signals, role } = listing;
    if (role !== 'table' || !codesOf(matched, listing).some((code) => code >= 0 && code & 1)) return [];
    const flows = flowsIn(matched, listing);
    const netted = signals.filter((one) => !flows.includes(one));
    if (netted.length === 0) return [];
    return `${name}: the two directions of ${netted.map(show).join(', ')} were ${duplicates === 'readings' ? 'given opposite signs' : 'netted'}, which is wrong for a cost, a length or a capacity, and for what is the same both ways; --value-columns picks the flows.`;
  });
}

/** A later row that only repeats or reads again what an earlier one said does not count. */
export function reversedRows(matched: MatchedRows): ReadResult['reversed'] {
  const { listings, options } = matched.collector;
  const found: { name: string; line: number }[] = [];
  const seen = new Uint8Array(sizeOf(matched.complex));
  for (const listing of listings.filter(({ signals }) => signals.length > 0)) {
    const { name, role, lines } = listing;
    const [codes, summed] = [codesOf(matched, listing), role === 'steps' || options.duplicates === 'sum'];
    for (let row = 0; row < codes.length; row++) {
      if (codes[row] < 0) continue;
      if (codes[row] & 1 && (summed || !seen[codes[row] >> 1]))
        found[listing.dimensionOf(row)] ??= { name, line: lines.array[row] };
      seen[codes[row] >> 1] = 1;
    }
  }
  return found.length > 0 ? someNamed(Array.from(found)) : undefined;
}
