// B₁ and B₂ of one complex, in an arena and in the caller's numbering. A spinor there is one vector: nodes, then
// links, then triangles.
import { facesOf, type SimplicialComplex, sizeOf } from '../../complex/complex.ts';
import type { Address, Arena } from '../../wasm/arena.ts';
import { borrow, Scope } from '../../wasm/scope.ts';

export type SectorNumber = 1 | 2;

export class Boundaries {
  readonly complex: SimplicialComplex;
  readonly arena: Arena;
  /** The length of a spinor. */
  readonly size: number;
  readonly ends: Address;
  readonly faces: Address;

  constructor(complex: SimplicialComplex, arena: Arena) {
    const keep = new Scope(arena);
    this.complex = complex;
    this.arena = arena;
    this.size = sizeOf(complex);
    this.ends = keep.intsFrom(complex.links);
    this.faces = keep.intsFrom(facesOf(complex));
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
   * The normalised sector is S·Dₙ·S for a diagonal S. Writes S², on the sector's lower and then its upper simplices.
   * With weights W₂ = 1, W₁ = 1 + a link's triangles and W₀ = the sum of a node's links' weights (1 if isolated),
   * it is (1/2W₀, W₁) in sector 1 and (1/W₁, 1/3) in sector 2.
   */
  writeWeights(sector: SectorNumber, out: Address): void {
    const { arena } = this;
    const { nodeCount, linkCount, triangleCount } = this.complex;
    borrow(arena, (work) => {
      const onNodes = work.zeros(nodeCount);
      const onLinks = work.reals(linkCount);
      arena.reals(onLinks, linkCount).fill(1);
      arena.kernels.sumOverFaces(onLinks, this.faces, 3, 1, 0, triangleCount);
      arena.kernels.sumOverFaces(onNodes, this.ends, 2, 0, onLinks, linkCount);
      const links = arena.reals(onLinks, linkCount);
      if (sector === 1) {
        arena.reals(out, nodeCount).set(arena.reals(onNodes, nodeCount).map((weight) => 0.5 / (weight || 1)));
        arena.reals(out + 8 * nodeCount, linkCount).set(links);
      } else {
        arena.reals(out, linkCount).set(links.map((weight) => 1 / weight));
        arena.reals(out + 8 * linkCount, triangleCount).fill(1 / 3);
      }
    });
  }
}
