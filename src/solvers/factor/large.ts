// What a factor with fill needs, beyond symbolic.ts. It is loaded on demand.
import { factorKernels } from '../../wasm/factor-kernels.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import type { Struct } from '../../wasm/structure.ts';
import type { Grouping } from './shape.ts';

export { dissect } from './dissection.ts';

/** A supernode may store so many zeros, and this share of its entries more. */
const ZEROS = { count: 12, share: 0.08 };

/** A column of at most so many entries is quicker by itself than in a supernode. */
const LONGEST = 16;

export function groupColumns({ at, size }: Struct<'Symbolic'>, keep: Scope): Grouping {
  const { arena } = keep;
  const kernels = factorKernels(arena);
  const nodeOf = keep.ints(size);
  return borrow(arena, (work) => {
    const [firsts, sizes] = [work.ints(size + 1), work.reals(4)];
    const short = kernels.sortShort(at, LONGEST, work.ints(17 * (LONGEST + 1)));
    const nodes = kernels.groupColumns(at, short, nodeOf, firsts, ZEROS.count, ZEROS.share);
    const [first, panel] = [keep.ints(nodes + 1), keep.ints(nodes + 1)];
    arena.ints(first, nodes + 1).set(arena.ints(firsts, nodes + 1));
    kernels.layOutPanels(at, short, nodes, first, panel, sizes);
    const [stored, listed, tallest, pairs] = arena.reals(sizes, 4);
    return { nodes, short, pairs, nodeOf, first, panel, stored, listed, supernodes: { kernels, tallest } };
  });
}
