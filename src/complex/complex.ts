import { checkFlag, checkKeys } from '../checks.ts';
import { DiracError, show } from '../errors.ts';
import type { Address } from '../wasm/address.ts';
import { inOwnArena } from '../wasm/scope.ts';
import { fillCliques, findFaces } from './build/faces.ts';
import { readSimplices, type SimplexList } from './build/simplex-list.ts';
import { checkSize } from './limits.ts';
import { readWeights, type Weights, type WeightsDescription } from './weights.ts';

/** The simplices of a complex. Each key is optional. */
export interface ComplexDescription {
  /** The number of nodes. Default: one more than the highest index used. */
  nodeCount?: number;
  /** Link (i, j) runs from i to j. */
  links?: SimplexList;
  /** Triangle (i, j, k) has the boundary (j, k) − (i, k) + (i, j). */
  triangles?: SimplexList;
  /** Append a triangle for each 3-clique that has none, with its nodes in rising order. Default false. */
  fillTriangles?: boolean;
  /** Conductances, masses or counts of games. Default: none. */
  weights?: WeightsDescription;
}

const faceTables = new WeakMap<SimplicialComplex, Int32Array>();

/** Nodes, oriented links and oriented triangles. It never changes once built. */
export class SimplicialComplex {
  /** N, the number of nodes. */
  readonly nodeCount: number;
  /** L, the number of links. */
  readonly linkCount: number;
  /** T, the number of triangles. */
  readonly triangleCount: number;
  /** Two node indices a link: the given links, then those that triangles imply. Read only. */
  readonly links: Int32Array;
  /** Three node indices a triangle. Read only. */
  readonly triangles: Int32Array;
  /** Absent if none were given. */
  declare readonly weights?: Weights;

  private constructor(nodeCount: number, links: Int32Array, triangles: Int32Array, weights?: Weights) {
    if (weights) this.weights = weights;
    this.nodeCount = nodeCount;
    this.linkCount = links.length / 2;
    this.triangleCount = triangles.length / 3;
    this.links = links;
    this.triangles = triangles;
    Object.freeze(this);
  }

  /**
   * Builds a complex. Simplices keep the order and the orientation given. Links that triangles imply are appended as
   * they are met, running from the lower index to the higher.
   */
  static from(description: ComplexDescription = {}): SimplicialComplex {
    const given = checkKeys(
      description,
      ['nodeCount', 'links', 'triangles', 'fillTriangles', 'weights'],
      'complex',
      'invalid-complex',
    );
    const fill = checkFlag('fillTriangles', given.fillTriangles);
    const statedNodes = readNodeCount(given.nodeCount);
    return inOwnArena((scope) => {
      const links = readSimplices(given.links, 2, statedNodes, scope);
      const listed = readSimplices(given.triangles, 3, statedNodes, scope);
      const nodes = statedNodes ?? Math.max(links.nodesNeeded, listed.nodesNeeded);
      checkSize(nodes + links.count + listed.count, 'the complex');
      const stated = { nodes, links: links.count, triangles: listed.count };
      let found = findFaces({ ...stated, ends: links.indices, corners: listed.indices }, scope);
      if (fill) found = fillCliques(found, scope);
      checkSize(nodes + found.links + found.triangles, 'the complex, with its implied links,');
      const weights = readWeights(given.weights, Object.values(stated), [nodes, found.links, found.triangles]);
      const copied = (list: Address, count: number): Int32Array => scope.arena.ints(list, count).slice();
      const [ends, corners] = [copied(found.ends, 2 * found.links), copied(found.corners, 3 * found.triangles)];
      const complex = new SimplicialComplex(nodes, ends, corners, weights);
      faceTables.set(complex, copied(found.faces, corners.length));
      return complex;
    });
  }
}

function readNodeCount(value: unknown): number | undefined {
  if (value === undefined) return undefined;
  if (typeof value !== 'number' || !Number.isInteger(value) || value < 0) {
    throw new DiracError('invalid-complex', `nodeCount is ${show(value)}; expected a whole number ≥ 0`);
  }
  checkSize(value, 'nodeCount');
  return value;
}

/** Each triangle's links, as assembly/complex/faces.ts describes them. Refuses anything that is not a complex. */
export function facesOf(complex: SimplicialComplex): Int32Array {
  const faces = faceTables.get(complex);
  if (faces) return faces;
  throw new DiracError(
    'invalid-complex',
    `found ${show(complex)} as the complex; expected the result of SimplicialComplex.from`,
  );
}

/** The same simplices with these weights. */
export function withWeights(complex: SimplicialComplex, description: WeightsDescription): SimplicialComplex {
  const counts = [complex.nodeCount, complex.linkCount, complex.triangleCount];
  const weighted = Object.assign(Object.create(SimplicialComplex.prototype), complex, {
    weights: readWeights(description, counts, counts),
  });
  faceTables.set(weighted, facesOf(complex));
  return Object.freeze(weighted);
}

/** A complex as plain data, for a worker. */
export interface ComplexParts {
  complex: SimplicialComplex;
  faces: Int32Array;
}

export function partsOf(complex: SimplicialComplex): ComplexParts {
  return { complex, faces: facesOf(complex) };
}

/** Accepts the copy of a complex that another thread has already checked. */
export function restoreComplex({ complex, faces }: ComplexParts): SimplicialComplex {
  faceTables.set(complex, faces);
  return complex;
}

/** The numbers of nodes, links and triangles. */
export type Counts = Pick<SimplicialComplex, 'nodeCount' | 'linkCount' | 'triangleCount'>;

/** N + L + T */
export function sizeOf(complex: Counts): number {
  return complex.nodeCount + complex.linkCount + complex.triangleCount;
}
