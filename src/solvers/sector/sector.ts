// One sector as D = [[0, C], [Cᵀ, 0]], with the passage between the caller's numbering and the rows of K = CCᵀ.
//
// A spinor of the sector is (a, b): a on the rows, b on the links. A projected b is Cᵀ·potential, so the solvers work on
// the rows alone. With weights, the rows carry a measure M and K = C·diag(link weight)·Cᵀ.
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import type { Arena } from '../../wasm/arena.ts';
import { borrow, borrowing, building, type Scope } from '../../wasm/scope.ts';
import type { Boundaries, SectorNumber, Span } from './boundaries.ts';
import { HighDegreeSector } from './high-degree.ts';
import { buildMatrix, type Matrix } from './matrix.ts';

/** A spinor in the sector, as (rows, Cᵀ·potential). Each holds one real a row of K. */
export interface RowSpinor {
  rows: Address;
  potential: Address;
}

export class Sector {
  readonly number: SectorNumber;
  readonly boundaries: Boundaries;
  readonly arena: Arena;
  readonly span: Span;
  readonly matrix: Matrix;
  /** S of Boundaries.writeWeights, over the span; 0 for the plain operator. */
  readonly scaling: Address;
  /** The next sector of the same operator. */
  readonly above: () => Steps<Sector>;
  private readonly derived = new Map<unknown, Map<number, unknown>>();

  private constructor(
    boundaries: Boundaries,
    number: SectorNumber,
    matrix: Matrix,
    scaling: Address,
    above: Sector['above'],
  ) {
    this.above = above;
    this.number = number;
    this.boundaries = boundaries;
    this.arena = boundaries.arena;
    this.span = boundaries.span(number);
    this.matrix = matrix;
    this.scaling = scaling;
  }

  static build(
    boundaries: Boundaries,
    number: SectorNumber,
    normalized: boolean,
    above: Sector['above'],
  ): Steps<Sector> {
    const { arena } = boundaries;
    const span = boundaries.span(number);
    return building(arena, function* (keep) {
      const scaling = boundaries.isScaled(normalized) ? keep.reals(span.count) : 0;
      if (scaling) boundaries.writeWeights(number, scaling);
      const weights = {
        rows: scaling && past(scaling, span.ownOffset),
        links: scaling && past(scaling, span.linkOffset),
      };
      const matrix = yield* buildMatrix(boundaries, number, weights, keep);
      if (scaling) arena.kernels.squareRoots(scaling, scaling, false, 0, span.count);
      return new Sector(boundaries, number, matrix, scaling, above);
    });
  }

  /** Its strategy without a matrix, if that suits it. */
  get highDegree(): HighDegreeSector | undefined {
    return this.scaling ? undefined : HighDegreeSector.of(this.boundaries, this.number, false);
  }

  /** What `build` makes of this sector. It runs on first use, and its result is kept, once for each `variant`. */
  *once<Result>(build: (sector: Sector, keep: Scope) => Steps<Result>, variant = 0): Steps<Result> {
    const kept = this.derived.get(build) ?? new Map<number, unknown>();
    this.derived.set(build, kept);
    if (!kept.has(variant)) kept.set(variant, yield* building(this.arena, (keep) => build(this, keep)));
    return kept.get(variant) as Result;
  }

  /** Runs work that takes the rows in the caller's order: it gets a copy of `rows`, unless that is 0, and its result goes to `out`. */
  inRowOrder<Result>(out: Address, rows: Address, body: (own: Address) => Steps<Result>): Steps<Result> {
    const { arena, matrix, span } = this;
    return borrowing(arena, function* (work) {
      const own = work.reals(span.ownCount);
      if (rows) arena.kernels.gather(own, rows, matrix.rowOf, 0, span.ownCount);
      const result = yield* body(own);
      arena.clear(out, matrix.rowCount);
      arena.kernels.scatter(out, own, matrix.rowOf, 0, span.ownCount);
      return result;
    });
  }

  /** From a whole spinor (a, b), writes a and p = Cb in row order. */
  read(spinor: Address, a: Address, p: Address): void {
    const { arena, span, boundaries, scaling } = this;
    const { kernels } = arena;
    const { rowOf, rowCount, hubCount } = this.matrix;
    borrow(arena, (work) => {
      const source = scaling ? work.reals(span.count) : past(spinor, span.offset);
      if (scaling) kernels.multiplyEntries(source, past(spinor, span.offset), scaling, 0, span.count);
      const product = work.zeros(span.ownCount);
      if (this.number === 1) boundaries.addBoundary(1, product, past(source, span.linkOffset));
      else boundaries.addCoboundary(this.number, product, past(source, span.linkOffset));
      if (hubCount > 0) for (const array of [a, p]) arena.clear(array, rowCount);
      kernels.scatter(a, past(source, span.ownOffset), rowOf, 0, span.ownCount);
      kernels.scatter(p, product, rowOf, 0, span.ownCount);
    });
  }

  /** Adds a spinor of the sector to a whole spinor. */
  add(spinor: Address, { rows, potential }: RowSpinor): void {
    const { arena, span, boundaries, scaling } = this;
    const { kernels } = arena;
    borrow(arena, (work) => {
      const sum = past(spinor, span.offset);
      const own = work.reals(span.ownCount);
      kernels.gather(own, rows, this.matrix.rowOf, 0, span.ownCount);
      if (scaling) kernels.divideEntries(own, own, past(scaling, span.ownOffset), 0, span.ownCount);
      kernels.combine(past(sum, span.ownOffset), 1, past(sum, span.ownOffset), 1, own, 0, span.ownCount);

      const links = scaling ? work.zeros(span.linkCount) : past(sum, span.linkOffset);
      kernels.gather(own, potential, this.matrix.rowOf, 0, span.ownCount);
      if (this.number === 1) boundaries.addCoboundary(1, links, own);
      else boundaries.addBoundary(this.number, links, own);
      if (!scaling) return;
      kernels.multiplyEntries(links, links, past(scaling, span.linkOffset), 0, span.linkCount);
      kernels.combine(past(sum, span.linkOffset), 1, past(sum, span.linkOffset), 1, links, 0, span.linkCount);
    });
  }
}
