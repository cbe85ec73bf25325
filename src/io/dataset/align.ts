// Carries a signal from one dataset to another that has the same simplices, by their labels.

import { sizeOf, structureOf } from '../../complex/complex.ts';
import { listOf, nounOf } from '../../complex/dimensions.ts';
import { type Spinor, viewSpinor } from '../../complex/spinor.ts';
import { show } from '../../errors.ts';
import { fileError } from '../text/source.ts';
import type { ReadResult } from './dataset.ts';
import { labelFinder } from './labels.ts';
import { SeparateLinks, SimplexSet } from './simplex-set.ts';

/** The first signal of `from`, which was read from the file `name`, in the order and orientation of `onto`. */
export function alignSignal(name: string, from: ReadResult, onto: ReadResult): Spinor {
  const aligned = viewSpinor(onto.complex, new Float64Array(sizeOf(onto.complex)).fill(Number.NaN));
  const nodeOf = from.labels.map(labelFinder(onto.labels));
  const [all, targets] = [listOf(from.signals[0].signal), listOf(aligned)];
  for (let k = 0; k < Math.max(all.length, targets.length); k++) {
    const [given = [], values = new Float64Array()] = [all[k], targets[k]];
    const named = ({ complex, labels }: ReadResult, index: number): string =>
      `the ${nounOf(k)} ${complex
        .verticesOf(k, index)
        .map((node) => show(labels[node]))
        .join(', ')}`;
    const known = new SimplexSet(true);
    // Parallel links are matched in their order.
    const separate = k === 1 && !structureOf(onto.complex).simplicial ? new SeparateLinks(known) : undefined;
    const codeOf = (nodes: number[]): number => (k === 0 ? 2 * nodes[0] : known.enterCell(nodes, k === 2));
    if (separate) separate.enter([...onto.complex.links], false);
    else for (let index = 0; index < values.length; index++) codeOf(onto.complex.verticesOf(k, index));
    const linkCodes = separate?.enter(
      Array.from(from.complex.links, (node) => nodeOf[node] ?? -1),
      false,
    );
    for (let index = 0; index < given.length; index++) {
      const vertices = from.complex.verticesOf(k, index).map((node) => nodeOf[node] ?? -1);
      const code = vertices.includes(-1) ? 2 * values.length : (linkCodes?.[index] ?? codeOf(vertices));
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
