// A signal with its gaps filled by the laws, for the fits that need it whole.
import { offsetsOf } from '../../complex/spinor.ts';
import type { Space } from '../../solvers/sector/space.ts';
import type { Address } from '../../wasm/address.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import type { Job } from '../job.ts';

/** The job in which the values at these indices are gaps too. */
export function withoutValues({ arena, size }: Space, job: Job, indices: number[], scope: Scope): Job {
  if (indices.length === 0) return job;
  const [input, mask] = [
    scope.copyOf(job.input, size),
    job.gaps ? scope.copyOf(job.gaps.mask, size) : scope.zeros(size),
  ];
  const [values, marks] = [arena.reals(input, size), arena.reals(mask, size)];
  for (const at of indices) [values[at], marks[at]] = [0, 1];
  const { count = 0, scattered = 0, absent = [] } = job.gaps ?? {};
  const gaps = { mask, absent, count: count + indices.length, scattered: scattered + indices.length };
  return { ...job, input, gaps, norm: Math.sqrt(arena.kernels.dot(input, input, 0, size)) };
}

/**
 * Writes the input with `guess` in its scattered gaps. Seeded noise of each dimension's level is added there, or they would
 * be smoother than their neighbours.
 */
export function writeCompleted(
  space: Space,
  { input, gaps }: Job,
  guess: Address,
  levels: number[],
  out: Address,
): void {
  const { arena, size, complex } = space;
  const offsets = offsetsOf(complex);
  arena.copy(out, input, size);
  borrow(arena, (work) => {
    const filling = work.reals(size);
    for (const k of complex.counts.keys()) {
      if (!gaps || gaps.absent[k]) continue;
      const [begin, end] = offsets.slice(k);
      arena.kernels.multiplyEntries(filling, guess, gaps.mask, begin, end);
      arena.kernels.combine(out, 1, out, 1, filling, begin, end);
      fitKernels(arena).addSigns(out, gaps.mask, levels[k] ?? 0, 0, begin, end);
    }
  });
}
