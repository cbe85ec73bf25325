// A complex is its boundary matrices. The files of build/ make them from simplices, polygons or a caller's matrices.
import { DiracError, show } from '../errors.ts';
import { type Boundary, partOf, type SparseMatrix } from './boundary.ts';
import { buildCells, type CellDescription, type ComplexDescription, type Structure } from './build/description.ts';
import { readMatrices } from './build/matrices.ts';
import { pluralOf } from './dimensions.ts';
import { readWeights, type Weights, type WeightsDescription } from './weights.ts';

const structures = new WeakMap<CellComplex, Structure>();
const FOR_BUILDERS = Symbol();

/** Nodes, oriented links, and oriented cells of any dimension. Links may be parallel. It never changes once built. */
export class CellComplex {
  /** N, the number of nodes. */
  readonly nodeCount: number;
  /** L, the number of links. */
  readonly linkCount: number;
  /** T, the number of triangles and other cells of dimension 2. */
  readonly triangleCount: number;
  /** Two node indices a link: the given links, then those that other cells imply. Read only. */
  readonly links: Int32Array;
  /** Three node indices a triangle. Read only. It is an error if there are other polygons; `verticesOf` lists any cell. */
  declare readonly triangles: Int32Array;
  /** Absent if none were given. */
  declare readonly weights?: Weights;
  /** The number of cells in each dimension. There are at least three entries. */
  readonly counts: readonly number[];
  /** The highest dimension that has a cell. */
  readonly dimension: number;

  protected constructor(key: symbol, parts: object) {
    if (key !== FOR_BUILDERS) structureOf(this);
    const structure = parts as Structure;
    const { nodeCount, links, boundaries, weights } = structure;
    if (weights) this.weights = weights;
    this.counts = Object.freeze([nodeCount, links.length / 2, ...boundaries.map(({ count }) => count)]);
    [this.nodeCount, this.linkCount, this.triangleCount] = this.counts;
    this.dimension = Math.max(0, this.counts.findLastIndex(Boolean));
    this.links = links;
    const { vertices, width } = boundaries[0];
    const get = (): never => {
      throw new DiracError('invalid-complex', 'not all cells of dimension 2 are triangles; verticesOf lists any cell');
    };
    Object.defineProperty(this, 'triangles', vertices && width === 3 ? { value: vertices, enumerable: true } : { get });
    structures.set(this, structure);
    Object.freeze(this);
  }

  /**
   * Builds a complex from links, polygons and simplices. Cells keep the order and the orientation given, with the polygons
   * after the triangles. Faces that they imply are appended as they are met, with their nodes in rising order.
   */
  static from(description: CellDescription = {}): CellComplex {
    return new CellComplex(FOR_BUILDERS, buildCells(description, false));
  }

  /** Builds a complex from B₁, B₂, …, each as `boundaryMatrix` returns it. Entries are ±1, and each product BₖBₖ₊₁ is 0. */
  static fromBoundaries(
    matrices: readonly Record<keyof SparseMatrix, number | ArrayLike<number>>[],
    options: { weights?: WeightsDescription } = {},
  ): CellComplex {
    return new CellComplex(FOR_BUILDERS, readMatrices(matrices, options));
  }

  /** The nodes of one cell, in its orientation: a simplex's vertices, or a polygon's ring. Those of any other cell are in rising order. */
  verticesOf(dimension: number, index: number): number[] {
    if (!(Number.isInteger(index) && index >= 0 && index < this.counts[dimension]))
      throw new DiracError('invalid-option', `the complex has no cell ${show(index)} of dimension ${show(dimension)}`);
    if (dimension < 2) return dimension === 0 ? [index] : [this.links[2 * index], this.links[2 * index + 1]];
    const cells = boundaryOf(this, dimension);
    if (cells.vertices) return [...partOf(cells, cells.vertices, index)];
    const nodes = [...partOf(cells, cells.faces, index)].flatMap((code) => this.verticesOf(dimension - 1, code >> 1));
    return [...new Set(nodes)].sort((a, b) => a - b);
  }
}

/** A complex of simplices alone, with no parallel links. */
export class SimplicialComplex extends CellComplex {
  /**
   * Builds a complex. Simplices keep the order and the orientation given. Faces that they imply are appended as they are
   * met, with their nodes in rising order.
   */
  static override from(description: ComplexDescription = {}): SimplicialComplex {
    return new SimplicialComplex(FOR_BUILDERS, buildCells(description, true));
  }
}

/** A complex as plain data. Refuses anything that is not a complex. */
export function structureOf(complex: CellComplex): Structure {
  const structure = structures.get(complex);
  if (structure) return structure;
  throw new DiracError(
    'invalid-complex',
    `found ${show(complex)} as the complex; expected the result of SimplicialComplex.from or CellComplex.from`,
  );
}

/** The complex of a structure that has been checked, here or on another thread. */
export const complexOf = (structure: Structure): CellComplex =>
  Reflect.construct(structure.simplicial ? SimplicialComplex : CellComplex, [FOR_BUILDERS, structure]);

/** Bₖ, for k ≥ 1. */
export function boundaryOf(complex: CellComplex, k: number): Boundary {
  const { links, boundaries } = structureOf(complex);
  if (k > 1) return boundaries[k - 2];
  return {
    count: complex.linkCount,
    width: 2,
    faces: links.map((node, at) => 2 * node + 1 - (at & 1)),
    vertices: links,
  };
}

/** The vertices of all cells of a dimension k ≥ 2, laid out as their faces are. */
export function verticesIn(complex: CellComplex, k: number): Int32Array {
  const { vertices } = boundaryOf(complex, k);
  if (vertices) return vertices;
  throw new DiracError(
    'invalid-complex',
    `some of the ${k === 2 ? 'cells of dimension 2 are no rings of links' : `${pluralOf(k)} are no simplices`}, so their vertices do not describe them; expected an output in the format npz`,
  );
}

/** The same cells with these weights. */
export function withWeights(complex: CellComplex, description: WeightsDescription): CellComplex {
  return complexOf({ ...structureOf(complex), weights: readWeights(description, complex.counts, complex.counts) });
}

/** The number of cells in each dimension. */
export type Counts = Pick<CellComplex, 'counts'>;

export const sizeOf = ({ counts }: Counts): number => counts.reduce((sum, count) => sum + count);
