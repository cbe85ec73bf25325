// Puts the rows' values on their simplices, and joins the tables' columns into signals.
import { type SimplicialComplex, sizeOf } from '../complex/complex.ts';
import { offsetsOf, viewSpinor } from '../complex/spinor.ts';
import { counted, DiracError, show } from '../errors.ts';
import { type Collector, type Listing, NOUNS } from './collector.ts';
import { locator, type NamedSignal, verticesOf } from './dataset.ts';
import { plainName } from './header.ts';
import { fileError, LIMITS } from './source.ts';

/** The signals' names, and for each listing the signal of each of its columns. */
function matchColumns(valued: Listing[], notices: string[]): { names: string[]; signalOf: number[][] } {
  const names = valued[0].signals;
  const places = new Map(names.map((name, at) => [name, at]));
  const loosePlaces = new Map(names.map((name, at) => [plainName(name), at]));
  const signalOf = valued.map(({ name, signals }) => {
    const exact = signals.map((signal) => places.get(signal) ?? -1);
    const loose = signals.map((signal) => loosePlaces.get(plainName(signal)) ?? -1);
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

/** `codes` gives each row's 2·place, plus 1 if the row is reversed, or −1. */
export function gatherSignals(
  collector: Collector,
  complex: SimplicialComplex,
  labels: string[],
  codes: Int32Array[],
): NamedSignal[] {
  const { listings, options } = collector;
  const valued = listings.filter(({ signals }) => signals.length > 0);
  if (valued.length === 0) return [];
  const { names, signalOf } = matchColumns(valued, collector.notices);
  const size = sizeOf(complex);
  const offsets = offsetsOf(complex);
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

  const disagreement = (listing: Listing, row: number, place: number, values: number[]): DiracError => {
    const [dimension, index] = locator(complex)(place);
    const simplex = verticesOf(complex, dimension, index)
      .map((node) => show(labels[node]))
      .join(', ');
    const earlierRow = (other: Listing): number =>
      codes[listings.indexOf(other)].findIndex((code) => code >> 1 === place);
    const earlier = valued.find((other) => earlierRow(other) >= 0) ?? listing;
    const where = `line ${earlier.lines.array[earlierRow(earlier)]}${earlier === listing ? '' : ` of ${earlier.name}`}`;
    const cause = `the ${NOUNS[dimension]} ${simplex} is also on ${where}, and the values disagree (${values.join(' and ')}${dimension ? ', each signed for that orientation' : ''})`;
    return fileError(
      listing.name,
      listing.lines.array[row],
      `${cause}; --duplicates sum or --duplicates mean combines them${dimension === 1 ? ', and sum gives the net flow' : ''}`,
    );
  };

  return names.map((name, signal) => {
    const vector = new Float64Array(size).fill(Number.NaN);
    if (steps) vector.fill(0, offsets[1], offsets[2]);
    const repeats = options.duplicates === 'mean' ? new Int32Array(size) : undefined;
    for (const [k, listing] of valued.entries()) {
      const own = codes[listings.indexOf(listing)];
      const [values, stride, column] = [listing.values.array, names.length, signalOf[k].indexOf(signal)];
      for (let row = 0; row < own.length; row++) {
        const given = values[row * stride + column];
        if (own[row] < 0 || Number.isNaN(given)) continue;
        const place = own[row] >> 1;
        const value = own[row] & 1 ? -given : given;
        if (Number.isNaN(vector[place])) vector[place] = value;
        else if (options.duplicates || listing === steps) {
          vector[place] += value;
          if (repeats && listing !== steps) repeats[place]++;
        } else if (vector[place] !== value) throw disagreement(listing, row, place, [vector[place], value]);
      }
    }
    for (let place = 0; repeats && place < size; place++) vector[place] /= 1 + repeats[place];
    return { name, signal: viewSpinor(complex, vector) };
  });
}
