// Where the noise is given, an estimate x of readings y becomes y + λ(x − y). With v the estimate's variance,
//   λ = min(1, Σ(1 − vᵢ/σᵢ²) / Σ(yᵢ − xᵢ)²/σᵢ²)
// minimises Stein's unbiased estimate of the risk (Stein, 1981), which holds whether or not the model is right.
import { offsetsOf } from '../../complex/spinor.ts';
import type { Cells, Readings } from '../../model/data.ts';
import type { Space } from '../../solvers/sector/space.ts';
import { type Address, past } from '../../wasm/address.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrow } from '../../wasm/scope.ts';
import { newStruct } from '../../wasm/structure.ts';
import type { Job } from '../job.ts';
import { sharesIn } from '../statements.ts';

/**
 * Changes one dimension of the job's output, and of `variance` if there is one. `freedom` is Σ(1 − vᵢ/σᵢ²) over its readings.
 * Several readings of a value count as their mean, and a negative one of a value that cannot be so as zero.
 */
export function guarantee(
  space: Space,
  job: Job,
  k: number,
  { count, readings }: Cells,
  freedom: number,
  variance: Address,
): void {
  const { arena, complex } = space;
  const [relativeNoise, nonnegative] = [sharesIn(complex, job.settings.stated), job.settings.stated?.nonnegative];
  const kernels = fitKernels(arena);
  const offset = 8 * offsetsOf(complex)[k];
  borrow(arena, (work) => {
    const [mean, precision] = [work.zeros(count), work.zeros(count)];
    const read = kernels.poolReadings((readings as Readings).at, relativeNoise[k] ?? 0, mean, precision);
    if (nonnegative === true || nonnegative?.[k]) kernels.raiseEntries(mean, work.zeros(count), count);
    const [output, variances, metric] = [job.output, variance, space.metric].map((all) => all && past(all, offset));
    const { at } = newStruct(work, 'Shrinkage', { count, mean, precision, output, variance: variances, metric });
    const share = (freedom - (readings as Readings).count + read) / kernels.sumChanges(at);
    if (share < 1) kernels.shrinkChanges(at, Math.max(0, share));
  });
}
