// The boundary matrices of one complex, in an arena and in the caller's numbering. A spinor there is one vector, with
// dimension after dimension.
import { refuse } from '../../checks.ts';
import { newBoundary, widestOf } from '../../complex/boundary.ts';
import { type Collapse, collapse } from '../../complex/collapse.ts';
import { boundaryOf, type CellComplex, sizeOf, structureOf } from '../../complex/complex.ts';
import { listOf } from '../../complex/dimensions.ts';
import { offsetsOf } from '../../complex/spinor.ts';
import { hasEffect } from '../../complex/weights.ts';
import { type Address, past } from '../../wasm/address.ts';
import type { Arena } from '../../wasm/arena.ts';
import { borrow, Scope } from '../../wasm/scope.ts';
import { newStruct, type Struct } from '../../wasm/structure.ts';

/** Sector k couples the dimensions k − 1 and k, through Bₖ. */
export type SectorNumber = number;

/**
 * Where a sector's cells lie in a spinor: its lower ones, directly followed by its upper ones. One side is the rows of its
 * matrix: the nodes in sector 1, and the upper cells in the others. The other side joins those rows, so it is called the links.
 */
export interface Span {
  /** In bytes from the spinor's start. */
  offset: number;
  lowerCount: number;
  upperCount: number;
  count: number;
  /** The rows: their number, and their offset in bytes from the span's start. */
  ownCount: number;
  ownOffset: number;
  linkCount: number;
  linkOffset: number;
  /** The entries of B, and the most that one column has. */
  entries: number;
  widest: number;
}

/** The dimension on a sector's rows, and that on its other side. */
export const rowDimension = (sector: SectorNumber): number => (sector === 1 ? 0 : sector);
export const linkDimension = (sector: SectorNumber): number => (sector === 1 ? 1 : sector - 1);

export class Boundaries {
  readonly complex: CellComplex;
  readonly arena: Arena;
  /** The length of a spinor. */
  readonly size: number;
  readonly ends: Address;
  /** Bₖ at the index k. The faces of B₁ are the plain `ends`. */
  readonly matrices: Struct<'BoundaryMatrix'>[] = [];
  /** The weights as a spinor, or 0 if all are 1. */
  readonly weights: Address = 0;
  /** With weights, the S that takes a user's values to those on which D is symmetric, and which the arena holds; or 0. */
  readonly metric: Address = 0;
  private readonly spans: Span[] = [];

  constructor(complex: CellComplex, arena: Arena) {
    const keep = new Scope(arena);
    this.complex = complex;
    this.arena = arena;
    this.size = sizeOf(complex);
    this.ends = keep.intsFrom(complex.links);
    this.matrices[1] = newStruct(keep, 'BoundaryMatrix', { count: complex.linkCount, width: 2, face: this.ends });
    for (const cells of structureOf(complex).boundaries) this.matrices.push(newBoundary(cells, keep, this.ends));
    const { weights } = complex;
    if (!hasEffect(weights)) return;
    [this.weights, this.metric] = [keep.reals(this.size), keep.reals(this.size)];
    const offsets = offsetsOf(complex);
    for (const [k, list] of listOf(weights).entries()) {
      arena.reals(this.weights, this.size).set(list, offsets[k]);
      const inverse = k === 1 && weights.linkValues === 'flows';
      arena.kernels.squareRoots(this.metric, this.weights, inverse, offsets[k], offsets[k + 1]);
    }
  }

  /** Whether the operator has weights: the complex's own, or those of the normalised form. */
  isScaled(normalized: boolean): boolean {
    if (normalized && this.complex.weights) refuse('normalized', true, 'false, as the complex has weights of its own');
    return normalized || this.weights !== 0;
  }

  span(sector: SectorNumber): Span {
    this.spans[sector] ??= this.measure(sector);
    return this.spans[sector];
  }

  private measure(sector: SectorNumber): Span {
    const { complex } = this;
    const [lowerCount, upperCount] = complex.counts.slice(sector - 1);
    const cells = sector > 1 ? boundaryOf(complex, sector) : undefined;
    const [ownOffset, linkOffset] = cells ? [8 * lowerCount, 0] : [0, 8 * lowerCount];
    return {
      ...{ offset: 8 * offsetsOf(complex)[sector - 1], lowerCount, upperCount, count: lowerCount + upperCount },
      ...{ ownCount: complex.counts[rowDimension(sector)], ownOffset },
      ...{ linkCount: complex.counts[linkDimension(sector)], linkOffset },
      entries: cells?.faces.length ?? 2 * upperCount,
      widest: cells ? widestOf(cells) : 2,
    };
  }

  /** For a sector above the first. */
  collapse(sector: SectorNumber, scope: Scope): Collapse {
    const { lowerCount: faceCount, upperCount } = this.span(sector);
    return collapse({ boundary: this.matrices[sector].at, faceCount, dead: 0 }, upperCount, scope);
  }

  /** lower += Bₙ·upper */
  addBoundary(sector: SectorNumber, lower: Address, upper: Address): void {
    const { kernels } = this.arena;
    if (sector === 1) kernels.linkBoundary(lower, upper, this.ends, this.complex.linkCount);
    else kernels.cellBoundary(lower, upper, this.matrices[sector].at);
  }

  /** upper += Bₙᵀ·lower */
  addCoboundary(sector: SectorNumber, upper: Address, lower: Address): void {
    const { kernels } = this.arena;
    if (sector === 1) kernels.linkCoboundary(upper, lower, this.ends, this.complex.linkCount);
    else kernels.cellCoboundary(upper, lower, this.matrices[sector].at);
  }

  /** The normalised operator's weights, as a spinor: the sum of those of the cells on it, plus 1 above the nodes. An isolated node has 1. */
  private degreeWeights(scope: Scope): Address {
    const { arena, complex, size } = this;
    const [weights, offsets] = [scope.filled(size, 1), offsetsOf(complex)];
    arena.clear(weights, complex.nodeCount);
    for (let k = complex.counts.length - 1; k > 0; k--)
      arena.kernels.sumOverFaces(
        past(weights, 8 * offsets[k - 1]),
        this.matrices[k].at,
        Number(k > 1),
        past(weights, 8 * offsets[k]),
      );
    const nodes = arena.reals(weights, complex.nodeCount);
    nodes.set(nodes.map((weight) => weight || 1));
    return weights;
  }

  /**
   * A scaled sector is S·Dₙ·S for a diagonal S. Writes S², on the sector's lower and then its upper cells. It is
   * (c/Wₙ₋₁, Wₙ/c), where c makes the largest entry on the links' side 1, as the factors' thresholds assume. The normalised
   * operator is also divided by the most faces that a cell has, which keeps its spectrum in [−1, 1].
   */
  writeWeights(sector: SectorNumber, out: Address): void {
    const { arena } = this;
    const { combine, divideEntries, largestMagnitude } = arena.kernels;
    const { offset, lowerCount: split, count, widest } = this.span(sector);
    borrow(arena, (work) => {
      const weights = past(this.weights || this.degreeWeights(work), offset);
      arena.reals(out, split).fill(1);
      divideEntries(out, out, weights, 0, split);
      arena.copy(past(out, 8 * split), past(weights, 8 * split), count - split);
    });
    const c = sector === 1 ? largestMagnitude(out, split, count) : 1 / largestMagnitude(out, 0, split);
    const shares = this.weights ? [1, 1] : sector === 1 ? [1 / widest, 1] : [1, 1 / widest];
    combine(out, shares[0] * c, out, 0, out, 0, split);
    combine(out, shares[1] / c, out, 0, out, split, count);
  }
}
