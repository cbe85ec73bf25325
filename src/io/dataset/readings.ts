// Keeps each row of a simplex as a reading of its own. The first that is not blank goes into the signal.

import { sizeOf } from '../../complex/complex.ts';
import { listOf, someNamed } from '../../complex/dimensions.ts';
import { viewSpinor } from '../../complex/spinor.ts';
import type { Listing } from './collector.ts';
import { type InputRows, locator, type NamedSignal, vertexWidth } from './dataset.ts';
import { codesOf, type MatchedRows } from './matched.ts';
import { givenLevels, levelsIn } from './noise.ts';

/** `columns` has, for each signal, its column in each of the listings. */
export function gatherRows(
  matched: MatchedRows,
  valued: Listing[],
  columns: number[][],
): InputRows & { levels: Float64Array } {
  const count = valued.reduce(
    (sum, listing) => codesOf(matched, listing).reduce((own, code) => own + Number(code >= 0), sum),
    0,
  );
  const width = vertexWidth(matched.complex);
  const [codes, vertices] = [new Int32Array(count), new Int32Array(width * count).fill(-1)];
  const [levels, ...values] = [0, ...columns].map(() => new Float64Array(count).fill(Number.NaN));
  let at = 0;
  for (const [k, listing] of valued.entries()) {
    const readers = columns.map((each) => listing.column(each[k]) as (row: number) => number);
    const levelOf = levelsIn(matched, listing);
    let first = 0;
    for (const [row, code] of codesOf(matched, listing).entries()) {
      const arity = listing.arities.array[row];
      first += arity;
      if (code < 0) continue;
      for (let v = 0; v < arity; v++) vertices[width * at + v] = listing.vertices.array[first - arity + v];
      for (const [signal, valueAt] of readers.entries()) values[signal][at] = valueAt(row);
      if (levelOf) levels[at] = levelOf(row);
      codes[at++] = code;
    }
  }
  return { codes, vertices, values, levels };
}

/** One signal's readings, each signed for its simplex's orientation. */
export function splitReadings(
  { complex }: MatchedRows,
  codes: Int32Array,
  values: Float64Array,
  levels: Float64Array,
): Omit<NamedSignal, 'name'> {
  const [firsts, firstLevels] = [0, 1].map(() => new Float64Array(sizeOf(complex)).fill(Number.NaN));
  const further = complex.counts.map(() => ({ index: [] as number[], value: [] as number[], noise: [] as number[] }));
  const locate = locator(complex);
  for (const [row, code] of codes.entries()) {
    const [simplex, value] = [code >> 1, code & 1 ? -values[row] : values[row]];
    if (Number.isNaN(value)) continue;
    if (Number.isNaN(firsts[simplex])) {
      [firsts[simplex], firstLevels[simplex]] = [value, levels[row]];
      continue;
    }
    const [k, index] = locate(simplex);
    further[k].index.push(index);
    further[k].value.push(value);
    further[k].noise.push(levels[row]);
  }
  const noise = givenLevels(viewSpinor(complex, firstLevels));
  const readings = further.map(({ index, value, noise: own }, k) => {
    const lists = { index: Int32Array.from(index), value: Float64Array.from(value) };
    return index.length > 0 ? { ...lists, ...(listOf(noise)[k] && { noise: Float64Array.from(own) }) } : undefined;
  });
  return {
    signal: viewSpinor(complex, firsts),
    ...(readings.some(Boolean) && { readings: someNamed(readings) }),
    ...(Object.keys(noise).length > 0 && { noise }),
  };
}
