// What a sensor's other cycles say of each one. All sensors together show which days are alike, such as weekends and holidays, so a
// day's baseline is its expectation from the other days under their joint covariance. No calendar is needed.
import type { Address } from '../../wasm/address.ts';
import { borrow } from '../../wasm/scope.ts';
import { SERIES } from '../priors.ts';
import type { Panel } from './panel.ts';

/** Writes the baseline of `cycles` whole cycles of `values`. Many cycles are taken in blocks. With `evenly`, all other cycles count alike. */
export function writeBaseline(
  panel: Panel,
  values: Address,
  period: number,
  cycles: number,
  evenly: boolean,
  out: Address,
): void {
  const { arena, kernels, shape } = panel;
  const blocks = Math.ceil(cycles / SERIES.cycles);
  for (let block = 0; block < blocks; block++)
    borrow(arena, (work) => {
      const [first, last] = [block, block + 1].map((one) => Math.floor((one * cycles) / blocks));
      const [count, from] = [last - first, shape.begin + first * period];
      const products = work.reals(count * count);
      kernels.multiplyCycles(shape.at, values, from, count, period, products);
      const matrix = arena.reals(products, count * count);
      const mean = matrix.reduce((sum, entry, at) => (at % (count + 1) ? sum : sum + entry), 0) / count;
      // Few sensors and phases cannot tell many cycles' covariance, so the ridge grows with that ratio.
      const ridge = (SERIES.cycleRidge + (4 * count) / (panel.count * period)) * mean + 1e-30;
      for (let cycle = 0; cycle < count; cycle++) matrix[cycle * (count + 1)] += ridge;
      kernels.invertMatrix(count, products);
      matrix.set(
        matrix.map((entry, at) => {
          if (at % (count + 1) === 0) return 0;
          return evenly ? 1 / (count - 1) : -entry / matrix[Math.floor(at / count) * (count + 1)];
        }),
      );
      kernels.mixCycles(shape.at, values, from, count, period, products, out);
    });
}
