// Between Chebyshev series in y = σ/√Λ and values at the n nodes yⱼ = cos((2j + 1)π/4n), which fall from 1 to 0.
// An even series holds the terms T₂ₖ(y), which are Tₖ(2K/Λ − I); an odd one holds T₂ₖ₊₁(y).
import type { Address } from '../wasm/address.ts';
import { borrow, type Scope } from '../wasm/scope.ts';

export class Cosines {
  readonly nodes: Float64Array;
  private readonly scope: Scope;
  private readonly table: Address;

  constructor(n: number, scope: Scope) {
    this.scope = scope;
    this.nodes = new Float64Array(n).map((_, j) => Math.cos(((2 * j + 1) * Math.PI) / (4 * n)));
    this.table = scope.realsFrom(new Float64Array(8 * n).map((_, i) => Math.cos((i * Math.PI) / (4 * n))));
  }

  private sums(x: Float64Array, a: number, b: number): Float64Array {
    const { arena } = this.scope;
    return borrow(arena, (work) => {
      const out = work.reals(x.length);
      arena.kernels.cosineSums(out, work.realsFrom(x), x.length, a, b, this.table);
      return arena.reals(out, x.length).map((sum) => (2 * sum) / x.length);
    });
  }

  /** The series that takes these values at the nodes. */
  coefficients(values: Float64Array, odd: 0 | 1): Float64Array {
    const series = this.sums(values, 1, odd);
    if (!odd) series[0] /= 2;
    return series;
  }

  /** The weight that a measure with these moments has at each node, smoothed by Jackson's kernel, which is positive. */
  weights(moments: Float64Array, odd: 0 | 1): Float64Array {
    const order = 2 * moments.length + 1;
    const step = Math.PI / order;
    const damped = moments.map((moment, k) => {
      const term = 2 * k + odd;
      return (moment * ((order - term) * Math.cos(term * step) + Math.sin(term * step) / Math.tan(step))) / order;
    });
    if (!odd) damped[0] /= 2;
    return this.sums(damped, odd, 1);
  }
}
