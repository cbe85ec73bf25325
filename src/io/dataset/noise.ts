// Gathers the rows' noise levels. The variances of a sum add up, and a mean trusts each row by its precision.
import { sizeOf } from '../../complex/complex.ts';
import { DIMENSIONS, type Spinor, viewSpinor } from '../../complex/spinor.ts';
import { show } from '../../errors.ts';
import { fileError } from '../text/source.ts';
import { COMBINE_THEM, codesOf, disagreement, type Placed } from './placed.ts';

export function gatherNoise(placed: Placed): Partial<Spinor> | undefined {
  const { listings, options } = placed.collector;
  const among = listings.filter(({ attributes }) => attributes.includes('noise'));
  if (among.length === 0) return undefined;
  const levels = new Float64Array(sizeOf(placed.complex)).fill(Number.NaN);
  for (const listing of among) {
    const levelOf = listing.column('noise') as (row: number) => number;
    const columns = listing.signals.flatMap((_, k) => listing.column(k) ?? []);
    for (const [row, code] of codesOf(placed, listing).entries()) {
      const level = levelOf(row);
      if (code < 0 || (Number.isNaN(level) && columns.every((valueAt) => Number.isNaN(valueAt(row))))) continue;
      if (!(level >= 0)) {
        const found = `the noise level in ${show(options.noiseColumn)} is ${level < 0 ? level : 'blank beside a value'}`;
        throw fileError(listing.name, listing.lines.array[row], `${found}; expected a number ≥ 0`);
      }
      const before = levels[code >> 1];
      if (Number.isNaN(before)) levels[code >> 1] = level;
      else if (options.duplicates === 'sum') levels[code >> 1] = Math.hypot(before, level);
      else if (options.duplicates === 'mean') levels[code >> 1] = 1 / Math.hypot(1 / before, 1 / level);
      else if (before !== level)
        throw disagreement(
          placed,
          among,
          listing,
          row,
          `the noise levels disagree (${before} and ${level}); ${COMBINE_THEM}`,
        );
    }
  }
  const spinor = viewSpinor(placed.complex, levels);
  return Object.fromEntries(
    DIMENSIONS.filter((key) => !spinor[key].every(Number.isNaN)).map((key) => [key, spinor[key]]),
  );
}
