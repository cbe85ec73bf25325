// The Chebyshev recurrence of one sector, run on a projected signal's pair (a, M⁻¹p).
//
// Any filter is f(λ) = g(λ²) + λh(λ²). With q(μ) = (g(μ) − f(0))/μ,
//   f(D)(a, b) = ( g(K)a + h(K)p,  f(0)b + Cᵀ[h(K)a + q(K)p] )
//   s̃ᵀf(D)s̃   = aᵀg(K)a + 2aᵀh(K)p + pᵀq(K)p + f(0)‖b‖²
// so the moments aᵀTₖa, aᵀTₖp and pᵀTₖp answer every quadratic question with no further pass.
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrow, borrowing, type Scope } from '../../wasm/scope.ts';
import { newStruct } from '../../wasm/structure.ts';
import type { Projected } from '../sector/projection.ts';
import type { RowSpinor, Sector } from '../sector/sector.ts';
import { passesAPiece } from '../solver.ts';
import { type Slices, sliceMatrix } from './slices.ts';

export class Recurrence {
  /** Λ: the series are in Tₖ(2K/Λ − I). */
  readonly bound: number;
  /** ‖M⁻¹p‖, in the norm of M. */
  readonly productNorm: number;
  /** How many moments are known. */
  count = 0;
  /** Three reals for each k. It moves when more moments are made. */
  moments: Address = 0;
  private readonly sector: Sector;
  private readonly signal: Projected;
  private readonly slices: Slices;
  private readonly scope: Scope;
  /** The reals in one vector of pairs. */
  private readonly length: number;
  private readonly source: Address;
  private vectors?: [Address, Address];
  private capacity = 0;

  private constructor(sector: Sector, signal: Projected, slices: Slices, scope: Scope) {
    const { arena, matrix } = sector;
    this.bound = slices.bound;
    this.sector = sector;
    this.signal = signal;
    this.slices = slices;
    this.scope = scope;
    this.length = 2 * slices.slots;
    this.source = scope.zeros(this.length);
    this.productNorm = borrow(arena, (work) => {
      const p = sector.scaling ? work.reals(matrix.rowCount) : signal.product;
      if (sector.scaling) arena.kernels.divideEntries(p, signal.product, matrix.measure, 0, matrix.rowCount);
      arena.kernels.packPairs(this.source, signal.rows, p, slices.slotOf, matrix.rowCount);
      return Math.sqrt(arena.kernels.dot(p, signal.product, 0, matrix.rowCount));
    });
  }

  static *open(sector: Sector, signal: Projected, scope: Scope): Steps<Recurrence> {
    return new Recurrence(sector, signal, yield* sector.once(sliceMatrix, sector.arena.team.size), scope);
  }

  private get piece(): number {
    return passesAPiece(2 * this.sector.matrix.edgeCount + this.length);
  }

  /** Makes at least `count` moments known. */
  *extend(count: number): Steps<void> {
    if (count <= this.count) return;
    const { scope, length, piece, slices } = this;
    const { team } = scope.arena;
    const passes = Math.ceil(count / 2);
    this.vectors ??= [scope.copyOf(this.source, length), scope.zeros(length)];
    const [even, odd] = this.vectors;
    if (2 * passes > this.capacity) {
      this.capacity = 4 * passes;
      this.moments = this.moments ? scope.enlarge(this.moments, 24 * this.capacity) : scope.reals(3 * this.capacity);
    }
    while (this.count < count) {
      const end = Math.min(passes, this.count / 2 + piece);
      borrow(scope.arena, (work) => {
        const run = newStruct(work, 'ChebyshevRun', { plan: slices.plan, even, odd, terms: this.moments });
        team.run('chebyshevMoments', run.at, 2 / this.bound, this.count / 2, end);
      });
      this.count = 2 * end;
      yield;
    }
  }

  /** f(D)s̃ₙ, in `scope`. `series` holds the coefficients of g, h and q for each of `count` terms. */
  *apply(series: Address, count: number, atZero: number, scope: Scope): Steps<RowSpinor> {
    const { arena } = scope;
    const { length, piece, slices, source, bound } = this;
    const { rowCount } = this.sector.matrix;
    const [rows, potential] = [scope.reals(rowCount), scope.reals(rowCount)];
    yield* borrowing(arena, function* (work) {
      const [even, odd] = [work.zeros(length), work.zeros(length)];
      const run = newStruct(work, 'ChebyshevRun', { plan: slices.plan, even, odd, source, terms: series });
      for (let end = count; end > 0; end -= piece) {
        arena.team.run('chebyshevSum', run.at, 2 / bound, Math.max(0, end - piece), end);
        yield;
      }
      arena.kernels.unpackPairs(rows, potential, even, slices.slotOf, rowCount);
    });
    arena.kernels.combine(potential, 1, potential, atZero, this.signal.potential, 0, rowCount);
    return { rows, potential };
  }
}
