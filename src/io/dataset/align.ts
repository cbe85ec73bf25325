// Carries a signal from one dataset to another that has the same simplices, by their labels.
import { sizeOf } from '../../complex/complex.ts';
import { DIMENSIONS, type Spinor, viewSpinor } from '../../complex/spinor.ts';
import { show } from '../../errors.ts';
import { fileError } from '../text/source.ts';
import { NOUNS } from './collector.ts';
import { type ReadResult, verticesOf } from './dataset.ts';
import { labelFinder } from './labels.ts';
import { SimplexSet } from './simplex-set.ts';

/** The first signal of `from`, which was read from the file `name`, in the order and orientation of `onto`. */
export function alignSignal(name: string, from: ReadResult, onto: ReadResult): Spinor {
  const aligned = viewSpinor(onto.complex, new Float64Array(sizeOf(onto.complex)).fill(Number.NaN));
  const nodeOf = from.labels.map(labelFinder(onto.labels));
  for (const [k, dimension] of DIMENSIONS.entries()) {
    const [given, values] = [from.signals[0].signal[dimension], aligned[dimension]];
    const named = ({ complex, labels }: ReadResult, index: number): string =>
      `the ${NOUNS[k]} ${verticesOf(complex, k, index)
        .map((node) => show(labels[node]))
        .join(', ')}`;
    const known = new SimplexSet(true);
    const codeOf = ([a, b, c = -1]: number[]): number => (k === 0 ? 2 * a : known.enter(a, b, c));
    for (let index = 0; index < values.length; index++) codeOf(verticesOf(onto.complex, k, index));
    for (let index = 0; index < given.length; index++) {
      const vertices = verticesOf(from.complex, k, index).map((node) => nodeOf[node] ?? -1);
      const code = vertices.includes(-1) ? 2 * values.length : codeOf(vertices);
      if (code >= 2 * values.length)
        throw fileError(name, 0, `${named(from, index)} is not in the input; expected the same simplices`);
      values[code >> 1] = code & 1 ? -given[index] : given[index];
    }
    const lacking = values.findIndex(Number.isNaN);
    if (lacking >= 0)
      throw fileError(name, 0, `${named(onto, lacking)} has no value; expected one for every simplex of the input`);
  }
  return aligned;
}
