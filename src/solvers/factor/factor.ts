// The exact factorisation LDLᵀ: of K with real numbers, or of K − z²M with complex ones.
import type { Steps } from '../../steps.ts';
import type { Address, Arena } from '../../wasm/arena.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';
import type { Matrix } from '../sector/matrix.ts';
import type { Complex } from './complex-number.ts';
import type { Pattern } from './pattern.ts';

const MULTIPLICATIONS_A_PIECE = 1e7;

export class Factor {
  private readonly arena: Arena;
  private readonly matrix: Matrix;
  private readonly pattern: Pattern;
  private readonly complex: boolean;
  /** The bytes of one number. */
  private readonly width: number;
  private readonly coreSize: number;
  readonly entry: Address;
  readonly pivot: Address;
  private readonly lower: Address;
  private readonly inverse: Address;
  private readonly coreWork: Address;
  private shift?: Complex;

  constructor(matrix: Matrix, pattern: Pattern, complex: boolean, keep: Scope) {
    this.arena = keep.arena;
    this.matrix = matrix;
    this.pattern = pattern;
    this.complex = complex;
    this.width = complex ? 16 : 8;
    this.coreSize = matrix.rowCount - matrix.thin;
    this.entry = keep.bytes(this.width * matrix.entryCount);
    this.pivot = keep.bytes(this.width * matrix.rowCount);
    this.lower = keep.bytes(this.width * pattern.entries);
    this.inverse = keep.bytes(this.width * this.coreSize);
    this.coreWork = keep.bytes(this.width * this.coreSize);
  }

  /** Factors K, with the pivots that vanish replaced as assembly/factor/pivot.ts describes. */
  *factorSingular(): Steps<void> {
    const { arena, matrix } = this;
    arena.copy(this.entry, matrix.value, matrix.entryCount);
    arena.copy(this.pivot, matrix.diagonal, matrix.rowCount);
    // Without hubs, a pivot vanishes only where K is singular, and any substitute is exact. With them it can also
    // vanish by the luck of the order, and a small substitute keeps the factor a close preconditioner.
    yield* matrix.hubCount > 0 ? this.eliminate(0, 1e-7, 1e-3) : this.eliminate(0, 1e-10, 1);
  }

  /** Factors K − shift·M, unless that is what the factor holds. Given x, it also solves for it, in the same passes. */
  *factorShifted(shift: Complex, x: Address = 0): Steps<void> {
    if (this.shift?.re === shift.re && this.shift.im === shift.im) {
      if (x) this.solve(x);
      return;
    }
    const { rowCount, entryCount, value, diagonal, measure } = this.matrix;
    this.shift = undefined;
    this.arena.kernels.loadShifted(
      this.entry,
      this.pivot,
      shift.re,
      shift.im,
      rowCount,
      entryCount,
      value,
      diagonal,
      measure,
    );
    yield* this.eliminate(x, 0, 0);
    this.shift = shift;
    if (x) this.finish(x);
  }

  private *eliminate(x: Address, floor: number, substitute: number): Steps<void> {
    const { arena, complex, width, coreSize, entry, pivot, lower, inverse, coreWork } = this;
    const { thin, start, edges, target, diagonal, coreEdge, entryCount } = this.matrix;
    const { entries, slot, order, columnStart, rows } = this.pattern;
    arena.kernels.factorThin(complex, x, entry, pivot, thin, start, edges, target, diagonal, floor, substitute);
    if (coreSize === 0) return;
    arena.clear(lower, (width / 8) * entries);
    arena.kernels.assembleCore(complex, lower, entry + width * coreEdge, slot, entryCount - coreEdge);
    yield* borrowing(arena, function* (work) {
      const arrays = [
        lower,
        inverse,
        pivot + width * thin,
        order,
        columnStart,
        rows,
        coreWork,
        work.ints(4 * coreSize),
      ] as const;
      for (let column = 0; column < coreSize; yield) {
        column = arena.kernels.factorCore(
          complex,
          column,
          coreSize,
          MULTIPLICATIONS_A_PIECE,
          ...arrays,
          diagonal + 8 * thin,
          floor,
          substitute,
        );
      }
    });
  }

  /** x ← (LDLᵀ)⁻¹x, for one number a row. */
  solve(x: Address): void {
    const { thin, start, edges } = this.matrix;
    this.arena.kernels.forwardThin(this.complex, x, this.entry, this.pivot, thin, start, edges);
    this.finish(x);
  }

  /** The rest of a solve, after the forward pass over the thin rows. */
  private finish(x: Address): void {
    const { complex, entry, coreSize } = this;
    const { kernels } = this.arena;
    const { thin, start, edges } = this.matrix;
    const { order, columnStart, rows } = this.pattern;
    if (coreSize > 0) {
      kernels.solveCore(
        complex,
        x + this.width * thin,
        this.coreWork,
        coreSize,
        this.lower,
        this.inverse,
        order,
        columnStart,
        rows,
      );
    }
    kernels.backwardThin(complex, x, entry, thin, start, edges);
  }
}
