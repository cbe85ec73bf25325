// The files' rows, once each has found its simplex.
import type { CellComplex } from '../../complex/complex.ts';
import type { DiracError } from '../../errors.ts';
import { show } from '../../errors.ts';
import type { ReadOptions } from '../options.ts';
import { fileError } from '../text/source.ts';
import { type Collector, cellNoun, type Listing } from './collector.ts';
import { locator } from './dataset.ts';
import { shortLabel } from './labels.ts';

export interface Placed {
  collector: Collector;
  complex: CellComplex;
  labels: string[];
  /** For each listing's rows: 2·place, plus 1 if the row is reversed; or −1 for one that was skipped. */
  codes: Int32Array[];
}

export const codesOf = ({ collector, codes }: Placed, listing: Listing): Int32Array =>
  codes[collector.listings.indexOf(listing)];

/** The fault of a row that says something else than the first of `among` to name its simplex. */
export function disagreement(
  placed: Placed,
  among: Listing[],
  listing: Listing,
  row: number,
  what: string,
  remedy?: ReadOptions,
): DiracError {
  const { complex, labels } = placed;
  const place = codesOf(placed, listing)[row] >> 1;
  const [dimension, index] = locator(complex)(place);
  const simplex = complex.verticesOf(dimension, index).map((node) => show(shortLabel(labels[node])));
  const earlierRow = (other: Listing): number => codesOf(placed, other).findIndex((code) => code >> 1 === place);
  const earlier = among.find((other) => earlierRow(other) >= 0) ?? listing;
  const line = earlier.lines.array[earlierRow(earlier)];
  const where = `${line > 0 ? `line ${line}` : 'another row'}${earlier === listing ? '' : ` of ${earlier.name}`}`;
  const cause = `the ${cellNoun(dimension, simplex.length)} ${simplex.join(', ')} is also on ${where}, and ${what}`;
  return fileError(listing.name, listing.lines.array[row], cause, remedy);
}

export const COMBINE_THEM = '--duplicates sum or --duplicates mean combines them';
