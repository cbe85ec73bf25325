// The exact factorisation LDLᵀ: of K with real numbers, or of K − z²M with complex ones.
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import type { Arena } from '../../wasm/arena.ts';
import type { Scope } from '../../wasm/scope.ts';
import { newStruct, type Struct } from '../../wasm/structure.ts';
import type { Matrix } from '../sector/matrix.ts';
import type { ComplexNumber } from './complex-number.ts';
import type { Pattern } from './shape.ts';
import { MULTIPLICATIONS_A_PIECE, newCoreFactor } from './symbolic.ts';

export class Factor {
  readonly periphery: Struct<'Periphery'>;
  readonly core: Struct<'CoreFactor'>;
  readonly pattern: Pattern;
  private readonly arena: Arena;
  private readonly matrix: Matrix;
  private readonly shifted: boolean;
  /** The bytes of one number. */
  private readonly width: number;
  private shift?: ComplexNumber;

  constructor(matrix: Matrix, pattern: Pattern, shifted: boolean, keep: Scope) {
    this.arena = keep.arena;
    this.matrix = matrix;
    this.pattern = pattern;
    this.shifted = shifted;
    this.width = shifted ? 16 : 8;
    const numbers = (count: number): Address => keep.bytes(this.width * count);
    const [entry, pivot] = [numbers(matrix.entryCount), numbers(matrix.rowCount)];
    this.periphery = newStruct(keep, 'Periphery', { matrix: matrix.at, shifted: Number(shifted), entry, pivot });
    this.core = newCoreFactor(pattern, this.width, past(pivot, this.width * matrix.coreRow), keep);
  }

  /** Factors K, with the pivots that vanish replaced as assembly/factor/pivot.ts describes. */
  *factorSingular(): Steps<void> {
    const { arena, matrix } = this;
    arena.copy(this.periphery.entry, matrix.value, matrix.entryCount);
    arena.copy(this.periphery.pivot, matrix.diagonal, matrix.rowCount);
    // Without hubs, a pivot vanishes only where K is singular, and any substitute is exact. With them it can also
    // vanish by the luck of the order, and a small substitute keeps the factor a close preconditioner.
    yield* matrix.hubCount > 0 ? this.eliminate(0, 1e-7, 1e-3) : this.eliminate(0, 1e-10, 1);
  }

  /** Factors K − shift·M, unless that is what the factor holds. Given x, it also solves for it, in the same passes. */
  *factorShifted(shift: ComplexNumber, x: Address = 0): Steps<void> {
    if (this.shift?.re === shift.re && this.shift.im === shift.im) {
      if (x) this.solve(x);
      return;
    }
    this.shift = undefined;
    this.arena.kernels.loadShifted(this.periphery.at, shift.re, shift.im);
    yield* this.eliminate(x, 0, 0);
    this.shift = shift;
    if (x) this.finish(x, this.pattern.supernodes !== undefined);
  }

  private *eliminate(x: Address, floor: number, substitute: number): Steps<void> {
    const { arena, shifted, width, periphery, core, matrix, pattern } = this;
    const { kernels } = arena;
    kernels.factorPeriphery(periphery.at, x, floor, substitute);
    if (pattern.size === 0) return;
    arena.clear(core.lower, (width / 8) * pattern.stored);
    kernels.assembleCore(
      core.at,
      shifted,
      past(periphery.entry, width * matrix.coreEdge),
      matrix.entryCount - matrix.coreEdge,
    );
    const diagonal = past(matrix.diagonal, 8 * matrix.coreRow);
    const large = pattern.supernodes?.kernels;
    if (!large)
      kernels.factorShort(core.at, shifted, x && past(x, width * matrix.coreRow), diagonal, floor, substitute);
    for (let node = 0; large && node < pattern.nodes; yield)
      node = large.factorSupernodes(core.at, shifted, node, MULTIPLICATIONS_A_PIECE, diagonal, floor, substitute);
  }

  /** x ← (LDLᵀ)⁻¹x, for one number a row. */
  solve(x: Address): void {
    this.arena.kernels.forwardPeriphery(this.periphery.at, x);
    this.finish(x, true);
  }

  /** The rest of a solve, after the forward pass over the peripheral rows, and without `forward` over the core. */
  private finish(x: Address, forward: boolean): void {
    const { kernels } = this.arena;
    const solve = this.pattern.supernodes?.kernels.solveSupernodes ?? kernels.solveShort;
    solve(this.core.at, this.shifted, past(x, this.width * this.matrix.coreRow), forward);
    kernels.backwardPeriphery(this.periphery.at, x);
  }
}
