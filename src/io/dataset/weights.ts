// Gathers the rows' weights. Rows that are merged add theirs up, as parallel lines and repeated games do. Only the mean of
// flows, which are readings of one line, takes the mean of the weights.
import { type CellComplex, sizeOf, withWeights } from '../../complex/complex.ts';
import { offsetsOf, viewSpinor } from '../../complex/spinor.ts';
import { A_WEIGHT, isWeight } from '../../complex/weights.ts';
import { counted, DiracError, show } from '../../errors.ts';
import { combines } from '../options.ts';
import { fileError } from '../text/source.ts';
import type { Listing } from './collector.ts';
import { COMBINE_THEM, codesOf, disagreement, type MatchedRows } from './matched.ts';

/** Reads the rows' weights, if they have any. */
function weightsIn({ collector }: MatchedRows, listing: Listing): ((row: number) => number) | undefined {
  return collector.options.weightByCount && listing.signals.length > 0 && listing.role === 'table'
    ? () => 1
    : listing.column('weight');
}

/** The complex with its weights, if the options ask for any. */
export function gatherWeights(matched: MatchedRows): CellComplex {
  const { collector, complex } = matched;
  const { duplicates, linkValues, weightColumn } = collector.options;
  const adding = combines(collector.options);
  const among = collector.listings.filter((listing) => weightsIn(matched, listing));
  if (among.length === 0) return complex;
  const [, firstLink, firstTriangle] = offsetsOf(complex);
  const [sums, rows] = [new Float64Array(sizeOf(complex)), new Int32Array(sizeOf(complex))];
  for (const listing of among) {
    const weightOf = weightsIn(matched, listing) as (row: number) => number;
    for (const [row, code] of codesOf(matched, listing).entries()) {
      const [weight, simplex] = [weightOf(row), code >> 1];
      if (code < 0) continue;
      if (!isWeight(weight)) {
        const found = `the weight in ${show(weightColumn)} is ${Number.isNaN(weight) ? 'blank' : weight}`;
        throw fileError(listing.name, listing.lines.array[row], `${found}; expected ${A_WEIGHT}`);
      }
      if (!adding && rows[simplex] > 0 && sums[simplex] !== weight)
        throw disagreement(
          matched,
          among,
          listing,
          row,
          `the weights disagree (${sums[simplex]} and ${weight}); ${COMBINE_THEM}`,
        );
      sums[simplex] = adding ? sums[simplex] + weight : weight;
      rows[simplex]++;
    }
  }
  const unlisted = rows.subarray(firstLink, firstTriangle).filter((count) => count === 0).length;
  const onLinks = unlisted < complex.linkCount;
  if (onLinks && !linkValues)
    throw new DiracError(
      'invalid-option',
      `the links have weights, and --link-values is missing; expected flows if a link holds a current and ${show(weightColumn)} is its conductance, or differences if it holds a margin or a drop`,
    );
  if (onLinks && unlisted > 0)
    collector.notices.push(`${counted(unlisted, 'link')} had no row with a weight, and got the weight 1.`);
  const averaged = duplicates === 'mean' && linkValues === 'flows';
  const weights = sums.map((sum, simplex) => (rows[simplex] === 0 ? 1 : averaged ? sum / rows[simplex] : sum));
  return withWeights(complex, { ...viewSpinor(complex, weights), linkValues: linkValues ?? 'differences' });
}
