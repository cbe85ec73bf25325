// Gathers the rows' noise levels. The variances of a sum add up, and a mean trusts each row by its precision.

import { sizeOf } from '../../complex/complex.ts';
import { listOf, someNamed } from '../../complex/dimensions.ts';
import type { WholeSpinor } from '../../complex/spinor.ts';
import { viewSpinor } from '../../complex/spinor.ts';
import { show } from '../../errors.ts';
import { fileError } from '../text/source.ts';
import type { Listing } from './collector.ts';
import { COMBINE_THEM, codesOf, disagreement, type MatchedRows } from './matched.ts';

/** Reads the rows' levels, if they have any. Only a row with no value may have none. */
export function levelsIn({ collector }: MatchedRows, listing: Listing): ((row: number) => number) | undefined {
  const levelOf = listing.column('noise');
  const columns = listing.signals.flatMap((_, k) => listing.column(k) ?? []);
  if (!levelOf) return undefined;
  return (row) => {
    const level = levelOf(row);
    if (level >= 0 || (Number.isNaN(level) && columns.every((valueAt) => Number.isNaN(valueAt(row))))) return level;
    const found = `the noise level in ${show(collector.options.noiseColumn)} is ${level < 0 ? level : 'blank beside a value'}`;
    throw fileError(listing.name, listing.lines.array[row], `${found}; expected a number ≥ 0`);
  };
}

/** The dimensions that have a level. */
export const givenLevels = (levels: WholeSpinor): Partial<WholeSpinor> =>
  someNamed(listOf(levels).map((own) => (own.every(Number.isNaN) ? undefined : own)));

export function gatherNoise(matched: MatchedRows): Partial<WholeSpinor> | undefined {
  const { listings, options } = matched.collector;
  const among = listings.filter(({ attributes }) => attributes.includes('noise'));
  if (among.length === 0) return undefined;
  if (options.duplicates === 'readings') {
    const bare = among.find(({ signals }) => signals.length === 0);
    if (!bare) return undefined;
    throw fileError(
      bare.name,
      0,
      'it has noise levels and no values; with --duplicates readings, expected each level beside its reading',
    );
  }
  const levels = new Float64Array(sizeOf(matched.complex)).fill(Number.NaN);
  for (const listing of among) {
    const levelOf = levelsIn(matched, listing) as (row: number) => number;
    for (const [row, code] of codesOf(matched, listing).entries()) {
      const level = code < 0 ? Number.NaN : levelOf(row);
      if (Number.isNaN(level)) continue;
      const before = levels[code >> 1];
      if (Number.isNaN(before)) levels[code >> 1] = level;
      else if (options.duplicates === 'sum') levels[code >> 1] = Math.hypot(before, level);
      else if (options.duplicates === 'mean') levels[code >> 1] = 1 / Math.hypot(1 / before, 1 / level);
      else if (before !== level)
        throw disagreement(
          matched,
          among,
          listing,
          row,
          `the noise levels disagree (${before} and ${level}); ${COMBINE_THEM}`,
        );
    }
  }
  return givenLevels(viewSpinor(matched.complex, levels));
}
