// Puts the rows' values on their simplices, and joins the tables' columns into signals.
import { sizeOf } from '../../complex/complex.ts';
import { offsetsOf, viewSpinor } from '../../complex/spinor.ts';
import { counted, DiracError, show } from '../../errors.ts';
import { combines, type ReadOptions } from '../options.ts';
import { plainName } from '../text/names.ts';
import { fileError, LIMITS } from '../text/source.ts';
import type { Listing } from './collector.ts';
import type { ReadResult } from './dataset.ts';
import { codesOf, disagreement, type MatchedRows } from './matched.ts';
import { nettingNotes } from './netting.ts';
import { gatherRows, splitReadings } from './readings.ts';
import { checkAgreeing, conflict } from './repeats.ts';

/** The signals' names, and for each listing the signal of each of its columns. */
function matchColumns(valued: Listing[], notices: string[]): { names: string[]; signalOf: number[][] } {
  const names = valued[0].signals;
  const indices = new Map(names.map((name, at) => [name, at]));
  const looseIndices = new Map(names.map((name, at) => [plainName(name), at]));
  const signalOf = valued.map(({ name, signals }) => {
    const exact = signals.map((signal) => indices.get(signal) ?? -1);
    const loose = signals.map((signal) => looseIndices.get(plainName(signal)) ?? -1);
    const byName = exact.includes(-1) && new Set(loose).size === loose.length ? loose : exact;
    if (signals.length === names.length && !byName.includes(-1)) return byName;
    if (signals.length === names.length && byName.every((at) => at < 0)) {
      if (names.length > 1)
        notices.push(`${name}: its value columns were matched with those of ${valued[0].name} by their order.`);
      return names.map((_, at) => at);
    }
    const [own, other] = [signals, names].map((list) => list.slice(0, 8).map(show).join(', '));
    throw fileError(
      name,
      0,
      `its value columns (${own}) do not pair up with those of ${valued[0].name} (${other}); pick them with --value-columns`,
    );
  });
  const agreed = valued.every(({ signals }) => signals[0] === names[0]);
  return { names: names.length === 1 && !agreed ? ['value'] : names, signalOf };
}

/**
 * How much a row counts in a mean: by its precision, if it has a noise level, and a pinned row outweighs all others. A
 * margin over several games counts by their number.
 */
function shareIn(listing: Listing, { linkValues }: ReadOptions): (row: number) => number {
  const levelOf = listing.column('noise');
  if (levelOf) return (row) => levelOf(row) ** -2;
  return (linkValues !== 'flows' && listing.column('weight')) || (() => 1);
}

/** One signal's values. `columns` has its column in each of the listings that hold values. */
function gatherColumn(
  matched: MatchedRows,
  valued: Listing[],
  columns: number[],
): { vector: Float64Array; spoiled: number } {
  const { duplicates } = matched.collector.options;
  const [[, links, triangles], size] = [offsetsOf(matched.complex), sizeOf(matched.complex)];
  const vector = new Float64Array(size).fill(Number.NaN);
  if (valued.some(({ role }) => role === 'steps')) vector.fill(0, links, triangles);
  const shares = duplicates === 'mean' ? new Float64Array(size) : undefined;
  const blanks: number[] = [];
  for (const [k, listing] of valued.entries()) {
    const [own, shareOf] = [codesOf(matched, listing), shareIn(listing, matched.collector.options)];
    const valueAt = listing.column(columns[k]) as (row: number) => number;
    const adds = (row: number): boolean => (duplicates ? duplicates === 'sum' : listing.additive && !(own[row] & 1));
    for (let row = 0; row < own.length; row++) {
      if (own[row] < 0) continue;
      const simplex = own[row] >> 1;
      const value = own[row] & 1 ? -valueAt(row) : valueAt(row);
      const before = vector[simplex];
      if (Number.isNaN(value)) {
        if (combines(matched.collector.options)) blanks.push(simplex);
      } else if (listing.role === 'steps' || (adds(row) && !Number.isNaN(before))) vector[simplex] += value;
      else if (shares) {
        const share = shareOf(row);
        const pinned = share === Number.POSITIVE_INFINITY;
        if (pinned && shares[simplex] === share && before !== value)
          throw disagreement(
            matched,
            valued,
            listing,
            row,
            `both rows are pinned by a noise level of 0, but to different values (${before} and ${value})`,
          );
        shares[simplex] += share;
        vector[simplex] =
          pinned || Number.isNaN(before) ? value : before + (value - before) * (share / shares[simplex]);
      } else if (Number.isNaN(before)) vector[simplex] = value;
      else if (before !== value) {
        throw conflict(matched, valued, listing, row, [before, value], columns[k]);
      }
    }
  }
  // A blank is not a zero, so what it is part of is not known either.
  let spoiled = 0;
  for (const simplex of blanks) {
    spoiled += Number(!Number.isNaN(vector[simplex]));
    vector[simplex] = Number.NaN;
  }
  return { vector, spoiled };
}

/** A blank column beside others is no signal, unless another table fills it, or this package wrote it for a signal that failed. */
function dropBlankColumns(valued: Listing[], notices: string[]): void {
  for (const listing of valued) {
    const { name, signals, origin, lines } = listing;
    if (!origin || /^(?:v0,v1,v2|source,target|node),/.test(origin.names.join())) continue;
    const isBlank = (column: number): boolean => {
      const valueAt = listing.column(column) as (row: number) => number;
      return lines.filled.every((_, row) => Number.isNaN(valueAt(row)));
    };
    const blank = signals.filter(
      (one, k) =>
        isBlank(k) &&
        !valued.some((other) => other !== listing && other.signals.map(plainName).includes(plainName(one))),
    );
    if (blank.length === 0 || blank.length === signals.length) continue;
    for (const one of blank) listing.dropSignal(listing.signals.indexOf(one));
    notices.push(`${name}: left out ${blank.map(show).join(', ')}, in which no row has a value.`);
  }
}

/** `repeated` says whether some cell has several rows. */
export function gatherSignals(matched: MatchedRows, repeated: boolean): Pick<ReadResult, 'signals' | 'rows'> {
  const { collector, complex } = matched;
  const { listings, options } = collector;
  const valued = listings.filter(({ signals }) => signals.length > 0);
  if (valued.length === 0) return { signals: [] };
  if (!options.valueColumns) dropBlankColumns(valued, collector.notices);
  const { names, signalOf } = matchColumns(valued, collector.notices);
  const size = sizeOf(complex);
  if (size * names.length > LIMITS.values) {
    const limit = `the limit is ${counted(LIMITS.values, 'value')}. A .npy matrix can hold more`;
    throw new DiracError(
      'too-large',
      `found ${counted(names.length, 'signal')} on ${counted(size, 'simplex', 'simplices')}; ${limit}`,
    );
  }
  const steps = valued.find(({ role }) => role === 'steps');
  const rival = valued.find((listing) => listing !== steps && listing.arities.filled.includes(2));
  if (steps && rival)
    throw fileError(
      rival.name,
      0,
      `it gives values to links, and so does ${steps.name}; to use its links alone, give it to --complex`,
    );

  collector.notices.push(...nettingNotes(matched, valued));
  const columns = names.map((_, signal) => signalOf.map((own) => own.indexOf(signal)));
  if (options.duplicates === 'readings') {
    if (steps)
      throw fileError(
        steps.name,
        0,
        'the steps of paths add up, and are no readings; expected no --duplicates readings',
      );
    const { levels, ...rows } = gatherRows(matched, valued, columns);
    return {
      rows,
      signals: names.map((name, k) => ({ name, ...splitReadings(matched, rows.codes, rows.values[k], levels) })),
    };
  }
  const signals = names.map((name, signal) => {
    const { vector, spoiled } = gatherColumn(matched, valued, columns[signal]);
    if (spoiled > 0) {
      const simplices = counted(spoiled, 'simplex has', 'simplices have');
      collector.notices.push(
        `In ${show(name)}, ${simplices} a blank among the rows of its ${options.duplicates}, which is therefore unobserved.`,
      );
    }
    return { name, signal: viewSpinor(complex, vector) };
  });
  if (repeated && !options.duplicates) for (const listing of valued) checkAgreeing(matched, listing);
  return { signals };
}
