// The files' rows, once each has found its simplex.
import type { CellComplex } from '../../complex/complex.ts';
import type { DiracError } from '../../errors.ts';
import { show } from '../../errors.ts';
import type { ReadOptions } from '../options.ts';
import { fileError } from '../text/source.ts';
import { type Collector, cellNoun, type Listing } from './collector.ts';
import { locator } from './dataset.ts';
import { shortLabel } from './labels.ts';

export interface MatchedRows {
  collector: Collector;
  complex: CellComplex;
  labels: string[];
  /** For each listing's rows: 2·index, plus 1 if the row is reversed; or −1 for one that was skipped. */
  codes: Int32Array[];
}

export const codesOf = ({ collector, codes }: MatchedRows, listing: Listing): Int32Array =>
  codes[collector.listings.indexOf(listing)];

/** The fault of a row that says something else than the first of `among` to name its simplex. */
export function disagreement(
  matched: MatchedRows,
  among: Listing[],
  listing: Listing,
  row: number,
  what: string,
  remedy?: ReadOptions,
): DiracError {
  const { complex, labels } = matched;
  const entry = codesOf(matched, listing)[row] >> 1;
  const [dimension, index] = locator(complex)(entry);
  const simplex = complex.verticesOf(dimension, index).map((node) => show(shortLabel(labels[node])));
  const earlierRow = (other: Listing): number => codesOf(matched, other).findIndex((code) => code >> 1 === entry);
  const earlier = among.find((other) => earlierRow(other) >= 0) ?? listing;
  const line = earlier.lines.array[earlierRow(earlier)];
  const where = `${line > 0 ? `line ${line}` : 'another row'}${earlier === listing ? '' : ` of ${earlier.name}`}`;
  const cause = `the ${cellNoun(dimension, simplex.length)} ${simplex.join(', ')} is also on ${where}, and ${what}`;
  return fileError(listing.name, listing.lines.array[row], cause, remedy);
}

export const COMBINE_THEM = '--duplicates sum or --duplicates mean combines them';
