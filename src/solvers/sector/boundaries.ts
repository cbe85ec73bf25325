// B₁ and B₂ of one complex, in an arena and in the caller's numbering. A spinor there is one vector: nodes, then
// links, then triangles.
import { refuse } from '../../checks.ts';
import { type Collapse, collapse } from '../../complex/collapse.ts';
import { facesOf, type SimplicialComplex, sizeOf } from '../../complex/complex.ts';
import { DIMENSIONS, offsetsOf } from '../../complex/spinor.ts';
import { hasEffect } from '../../complex/weights.ts';
import { type Address, past } from '../../wasm/address.ts';
import type { Arena } from '../../wasm/arena.ts';
import { borrow, Scope } from '../../wasm/scope.ts';

export type SectorNumber = 1 | 2;

export class Boundaries {
  readonly complex: SimplicialComplex;
  readonly arena: Arena;
  /** The length of a spinor. */
  readonly size: number;
  readonly ends: Address;
  readonly faces: Address;
  /** The weights as a spinor, or 0 if all are 1. */
  readonly weights: Address = 0;
  /** With weights, the S that takes a user's values to those on which D is symmetric, and which the arena holds; or 0. */
  readonly metric: Address = 0;
  private crowded?: boolean;

  constructor(complex: SimplicialComplex, arena: Arena) {
    const keep = new Scope(arena);
    this.complex = complex;
    this.arena = arena;
    this.size = sizeOf(complex);
    this.ends = keep.intsFrom(complex.links);
    this.faces = keep.intsFrom(facesOf(complex));
    const { weights } = complex;
    if (!hasEffect(weights)) return;
    [this.weights, this.metric] = [keep.reals(this.size), keep.reals(this.size)];
    const offsets = offsetsOf(complex);
    for (const [k, key] of DIMENSIONS.entries()) {
      arena.reals(this.weights, this.size).set(weights[key], offsets[k]);
      const inverse = k === 1 && weights.linkValues === 'flows';
      arena.kernels.squareRoots(this.metric, this.weights, inverse, offsets[k], offsets[k + 1]);
    }
  }

  /** Whether the operator has weights: the complex's own, or those of the normalised form. */
  isScaled(normalized: boolean): boolean {
    if (normalized && this.complex.weights) refuse('normalized', true, 'false, as the complex has weights of its own');
    return normalized || this.weights !== 0;
  }

  collapse(scope: Scope): Collapse {
    const { linkCount: links, triangleCount: triangles } = this.complex;
    return collapse({ links, triangles, faces: this.faces, dead: 0 }, scope);
  }

  /** Whether a sector of the plain operator is as in crowded.ts. */
  isCrowded(sector: SectorNumber): boolean {
    const { nodeCount, linkCount, triangleCount } = this.complex;
    if (sector === 1) return linkCount >= 4 * nodeCount;
    // Few triangles, or just as many as a disc or an NGF has, seldom leave a factor much to fill in.
    if (2 * triangleCount < linkCount - nodeCount || triangleCount === linkCount - nodeCount + 1) return false;
    this.crowded ??=
      triangleCount >= linkCount || borrow(this.arena, (work) => this.collapse(work).crowded > triangleCount / 2);
    return this.crowded;
  }

  /** lower += Bₙ·upper */
  addBoundary(sector: SectorNumber, lower: Address, upper: Address): void {
    const { kernels } = this.arena;
    if (sector === 1) kernels.linkBoundary(lower, upper, this.ends, 0, this.complex.linkCount);
    else kernels.triangleBoundary(lower, upper, this.faces, 0, this.complex.triangleCount);
  }

  /** upper += Bₙᵀ·lower */
  addCoboundary(sector: SectorNumber, upper: Address, lower: Address): void {
    const { kernels } = this.arena;
    if (sector === 1) kernels.linkCoboundary(upper, lower, this.ends, 0, this.complex.linkCount);
    else kernels.triangleCoboundary(upper, lower, this.faces, 0, this.complex.triangleCount);
  }

  /**
   * A scaled sector is S·Dₙ·S for a diagonal S. Writes S², on the sector's lower and then its upper simplices.
   * With the complex's weights it is (c/Wₙ₋₁, Wₙ/c), where c makes the links' largest entry 1, as the factors' thresholds
   * assume. The normalised operator has W₂ = 1, W₁ = 1 + a link's triangles and W₀ = the sum of a node's links'
   * weights (1 if isolated); it is then (1/2W₀, W₁) in sector 1 and (1/W₁, 1/3) in sector 2.
   */
  writeWeights(sector: SectorNumber, out: Address): void {
    const { arena } = this;
    const { nodeCount, linkCount, triangleCount } = this.complex;
    if (this.weights) {
      const [begin, middle, end] = offsetsOf(this.complex).slice(sector - 1);
      const { combine, divideEntries, largestMagnitude } = arena.kernels;
      const [split, count] = [middle - begin, end - begin];
      arena.reals(out, split).fill(1);
      divideEntries(out, out, past(this.weights, 8 * begin), 0, split);
      arena.copy(past(out, 8 * split), past(this.weights, 8 * middle), count - split);
      const c = sector === 1 ? largestMagnitude(out, split, count) : 1 / largestMagnitude(out, 0, split);
      combine(out, c, out, 0, out, 0, split);
      combine(out, 1 / c, out, 0, out, split, count);
      return;
    }
    borrow(arena, (work) => {
      const onNodes = work.zeros(nodeCount);
      const onLinks = work.reals(linkCount);
      arena.reals(onLinks, linkCount).fill(1);
      arena.kernels.sumOverFaces(onLinks, this.faces, 3, 1, 0, triangleCount);
      arena.kernels.sumOverFaces(onNodes, this.ends, 2, 0, onLinks, linkCount);
      const links = arena.reals(onLinks, linkCount);
      if (sector === 1) {
        arena.reals(out, nodeCount).set(arena.reals(onNodes, nodeCount).map((weight) => 0.5 / (weight || 1)));
        arena.reals(past(out, 8 * nodeCount), linkCount).set(links);
      } else {
        arena.reals(out, linkCount).set(links.map((weight) => 1 / weight));
        arena.reals(past(out, 8 * linkCount), triangleCount).fill(1 / 3);
      }
    });
  }
}
