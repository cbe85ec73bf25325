// Builds the boundary matrices of the simplices and polygons that a caller lists.
import { checkFlag, checkKeys, isList } from '../../checks.ts';
import { DiracError, show } from '../../errors.ts';
import type { Address } from '../../wasm/address.ts';
import { inOwnArena, type Scope } from '../../wasm/scope.ts';
import type { Boundary } from '../boundary.ts';
import { checkSize } from '../limits.ts';
import { readWeights, type Weights, type WeightsDescription } from '../weights.ts';
import { checkFaces, closeDownwards, type Level, listCliques } from './closure.ts';
import { fillCliques, findFaces } from './faces.ts';
import { addPolygons, distinctLinks, impliedLinks, restoreParallel } from './polygons.ts';
import { joinLists, readLists, readSimplices, type SimplexList, sortBySize } from './simplex-list.ts';

/** The simplices of a complex. Each key is optional. */
export interface ComplexDescription {
  /** The number of nodes. Default: one more than the highest index used. */
  nodeCount?: number;
  /** Link (i, j) runs from i to j. */
  links?: SimplexList;
  /** Triangle (i, j, k) has the boundary (j, k) − (i, k) + (i, j). */
  triangles?: SimplexList;
  /** The simplices of dimension 3, then those of dimension 4, and so on. A boundary leaves out each node in turn, with the signs +, −, +, … */
  higher?: readonly SimplexList[];
  /** Simplices of any sizes. Each follows those of its dimension in the keys above. */
  simplices?: ArrayLike<ArrayLike<number>>;
  /** A simplex above this dimension gives only its faces. Default: no limit. */
  maxDimension?: number;
  /** Append a triangle for each 3-clique that has none, and with `maxDimension` a simplex for each clique up to that. Default false. */
  fillTriangles?: boolean;
  /** Conductances, masses or counts of games. Default: none. */
  weights?: WeightsDescription;
}

/** The cells of a complex. Links may be parallel; a cell then lies on the first link between two nodes. */
export interface CellDescription extends ComplexDescription {
  /** Each is a ring of three or more nodes, and is oriented along it. */
  polygons?: ArrayLike<ArrayLike<number>>;
}

/** A complex as plain data. */
export interface Structure {
  nodeCount: number;
  links: Int32Array;
  /** B₂, which may have no cells, and the later ones that have any. */
  boundaries: Boundary[];
  weights?: Weights;
  /** Whether all cells are simplices that their vertices describe, and no links are parallel. */
  simplicial: boolean;
}

const KEYS = ['nodeCount', 'links', 'triangles', 'fillTriangles', 'weights', 'higher', 'simplices', 'maxDimension'];

function readCount(name: string, value: unknown): number | undefined {
  if (value === undefined || (typeof value === 'number' && Number.isInteger(value) && value >= 0)) return value;
  throw new DiracError('invalid-complex', `${name} is ${show(value)}; expected a whole number ≥ 0`);
}

interface Listed {
  nodes: number;
  /** By dimension, with none for the nodes. */
  levels: Level[];
  polygons: Int32Array[];
}

function readListed(given: Partial<Record<string, unknown>>, top: number, scope: Scope): Listed {
  const stated = readCount('nodeCount', given.nodeCount);
  checkSize(stated ?? 0, 'nodeCount');
  const { higher = [] } = given;
  if (!isList(higher))
    throw new DiracError(
      'invalid-complex',
      `higher is ${show(higher)}; expected a list of simplices for each dimension`,
    );
  const lists = [undefined, given.links, given.triangles, ...Array.from(higher)];
  const read = lists.map((list, k) => readSimplices(list, k + 1, stated, scope));
  const [mixed, polygons] = [
    readLists(given.simplices, 'simplex', 1, stated),
    readLists(given.polygons, 'polygon', 3, stated),
  ];
  const nodes = stated ?? Math.max(...[...read, mixed, polygons].map(({ nodesNeeded }) => nodesNeeded));
  const levels = sortBySize(
    read.map(({ indices }) => indices),
    mixed.lists,
    top,
  );
  checkFaces(levels.findLastIndex(({ listed, implied }) => listed.length > 0 || implied) + 1, top);
  if (top === 1) levels[1].implied = joinLists([levels[1].implied ?? new Int32Array(), impliedLinks(polygons.lists)]);
  return { nodes, levels, polygons: top < 2 ? [] : polygons.lists };
}

/** `fill` is the dimension up to which cliques are filled. */
function buildSimplices(nodes: number, given: Level[], fill: number, scope: Scope): Structure {
  const { arena } = scope;
  const levels = [...given];
  // Triangles and links have kernels of their own, which find repeats too.
  const plain = levels.length === 3 && !levels[2].implied;
  let { higher, vertices } = plain
    ? { higher: [] as Boundary[], vertices: levels[2].listed }
    : closeDownwards(levels, 2, scope);
  const links = levels[1].implied ? closeDownwards(levels.slice(0, 2), 1, scope).vertices : levels[1].listed;
  const stated = { nodes, links: links.length / 2, triangles: vertices.length / 3 };
  checkSize(nodes + stated.links + stated.triangles, 'the complex');
  let found = findFaces({ ...stated, ends: scope.intsFrom(links), corners: scope.intsFrom(vertices) }, !plain, scope);
  if (fill >= 2) found = fillCliques(found, scope);
  const copied = (list: Address, count: number): Int32Array => arena.ints(list, count).slice();
  const corners = found.triangles > stated.triangles ? copied(found.corners, 3 * found.triangles) : vertices;
  if (fill > 2) {
    levels[2] = { listed: corners };
    for (const [at, implied] of listCliques(found, fill, scope).entries())
      levels[at + 3] = { listed: higher[at]?.vertices ?? new Int32Array(), implied };
    higher = closeDownwards(levels, 2, scope).higher;
  }
  const triangles = { count: found.triangles, width: 3, faces: copied(found.faces, corners.length), vertices: corners };
  const ends = found.links > stated.links ? copied(found.ends, 2 * found.links) : links;
  return { nodeCount: nodes, links: ends, boundaries: [{ ...triangles, sorted: true }, ...higher], simplicial: true };
}

export function buildCells(description: unknown, simplicial: boolean): Structure {
  const given = checkKeys(description, simplicial ? KEYS : [...KEYS, 'polygons'], 'complex', 'invalid-complex');
  const top = readCount('maxDimension', given.maxDimension);
  const fill = checkFlag('fillTriangles', given.fillTriangles) ? (top ?? 2) : 0;
  return inOwnArena((scope) => {
    const { nodes, levels, polygons } = readListed(given, top ?? Number.POSITIVE_INFINITY, scope);
    const listed = levels.map((level, k) => (k === 0 ? nodes : level.listed.length / (k + 1)));
    let built: Structure;
    if (simplicial) built = buildSimplices(nodes, levels, fill, scope);
    else {
      const { links, codes } = distinctLinks(levels[1].listed, polygons, scope);
      const simplices = buildSimplices(nodes, levels.with(1, { ...levels[1], listed: links }), fill, scope);
      built = restoreParallel(addPolygons(simplices, polygons, listed[2], scope), levels[1].listed, codes);
      listed[2] += polygons.length;
    }
    const counts = [nodes, built.links.length / 2, ...built.boundaries.map(({ count }) => count)];
    checkSize(
      counts.reduce((sum, count) => sum + count),
      'the complex, with its implied links,',
    );
    return { ...built, weights: readWeights(given.weights, listed, counts) };
  });
}
