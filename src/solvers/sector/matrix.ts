// K = CCᵀ of one sector, numbered for elimination and for the cache. C is B₁ in sector 1, and Bᵀ in the
// others. assembly/complex/matrix.ts describes the arrays.
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import type { Arena } from '../../wasm/arena.ts';
import { borrow, borrowing, type Scope } from '../../wasm/scope.ts';
import { newStruct, readStruct, type Struct } from '../../wasm/structure.ts';
import type { Boundaries, SectorNumber } from './boundaries.ts';

export interface Matrix extends Struct<'SectorMatrix'> {
  /** Of the rows, those that stand for a face under three or more cells. */
  hubCount: number;
  /** The first edge of the core, which is all the rows past the peripheral ones. */
  coreEdge: number;
  /** Whether the graph of K has no cycle. */
  forest: boolean;
  /** No eigenvalue of M⁻¹K exceeds this. It is cheap and may be loose. */
  bound: number;
  /** No link's weight in K is less. */
  leastWeight: number;
}

interface Graph {
  ownCount: number;
  hubCount: number;
  edgeCount: number;
  ends: Address;
  /** 0 stands for −1 on every edge. */
  value: Address;
  /** 0 stands for no ground. */
  ground: Address;
}

function linkGraph(boundaries: Boundaries, _: SectorNumber, linkWeight: Address, work: Scope): Graph {
  const { nodeCount, linkCount } = boundaries.complex;
  const value = linkWeight && work.reals(linkCount);
  if (value) work.arena.kernels.combine(value, -1, linkWeight, 0, linkWeight, 0, linkCount);
  return { ownCount: nodeCount, hubCount: 0, edgeCount: linkCount, ends: boundaries.ends, value, ground: 0 };
}

function cellGraph(boundaries: Boundaries, sector: SectorNumber, linkWeight: Address, work: Scope): Graph {
  const [{ arena }, { at }] = [boundaries, boundaries.matrices[sector]];
  const { linkCount, ownCount } = boundaries.span(sector);
  const use = work.ints(linkCount);
  const sizes = work.ints(2);
  arena.kernels.countFaceUse(at, linkCount, use, sizes);
  const [edgeCount, hubCount] = arena.ints(sizes, 2);
  const ends = work.ints(2 * edgeCount + 2);
  const value = work.reals(edgeCount + 1);
  const ground = work.reals(ownCount + hubCount);
  arena.kernels.cellGraph(at, use, linkWeight, ends, value, ground);
  return { ownCount, hubCount, edgeCount, ends, value, ground };
}

/** Writes `rowOf` and returns the number of peripheral rows. */
function* numberRows(arena: Arena, graph: Graph, rowOf: Address): Steps<number> {
  const { kernels } = arena;
  const { edgeCount, ends } = graph;
  const count = graph.ownCount + graph.hubCount;
  return yield* borrowing(arena, function* (work) {
    const [records, queue] = [work.bytes(16 * count), work.ints(count + 1)];
    const { at } = newStruct(work, 'Peeling', { vertexCount: count, edgeCount, ends, records, queue });
    const peeled = kernels.peel(at);
    yield;
    const coreRow = kernels.keepPeriphery(at, peeled);
    if (coreRow < count)
      kernels.walkCore(at, coreRow, work.ints(count + 1), work.ints(2 * edgeCount), work.bytes(count));
    yield;
    kernels.assignRows(at, coreRow, rowOf, work.ints((count >> 9) + 1));
    return coreRow;
  });
}

function writeMeasure(arena: Arena, matrix: Matrix, rowWeight: Address): void {
  const { rowCount, hubCount, measure, rowOf } = matrix;
  const ownCount = rowCount - hubCount;
  arena.reals(measure, rowCount).fill(1);
  if (!rowWeight && hubCount === 0) return;
  borrow(arena, (work) => {
    const given = work.zeros(rowCount);
    if (rowWeight) arena.kernels.divideEntries(given, measure, rowWeight, 0, ownCount);
    arena.kernels.scatter(measure, given, rowOf, rowWeight ? 0 : ownCount, rowCount);
  });
}

function boundsFromWeights(
  linkCount: number,
  matrix: Matrix,
  links: Address,
  work: Scope,
): Pick<Matrix, 'bound' | 'leastWeight'> {
  const { arena } = work;
  const { kernels } = arena;
  const { rowCount, measure, at } = matrix;
  const [x, inverses] = [work.filled(rowCount, 1), work.filled(linkCount, 1)];
  // On x = M^(−½), the bound is Gershgorin's for the symmetric form of M⁻¹K.
  kernels.divideEntries(x, x, measure, 0, rowCount);
  kernels.squareRoots(x, x, false, 0, rowCount);
  if (matrix.hubCount > 0) kernels.fillHubs(at, x, true);
  kernels.divideEntries(inverses, inverses, links, 0, linkCount);
  return {
    bound: (1 + 1e-9) * kernels.boundSpectrum(at, x, work.reals(rowCount)),
    leastWeight: 1 / kernels.largestMagnitude(inverses, 0, linkCount),
  };
}

/** The weights are those of Boundaries.writeWeights, or 0 for the plain operator. */
export function* buildMatrix(
  boundaries: Boundaries,
  sector: SectorNumber,
  weights: { rows: Address; links: Address },
  keep: Scope,
): Steps<Matrix> {
  const { arena } = boundaries;
  const { kernels } = arena;
  return yield* borrowing(arena, function* (work) {
    const graph = (sector === 1 ? linkGraph : cellGraph)(boundaries, sector, weights.links, work);
    const [{ edgeCount, hubCount }, { linkCount, widest }] = [graph, boundaries.span(sector)];
    const rowCount = graph.ownCount + hubCount;
    const rowOf = keep.ints(rowCount);
    const coreRow = yield* numberRows(arena, graph, rowOf);
    yield;

    const capacity = edgeCount + (coreRow < rowCount ? coreRow : 0);
    const start = keep.ints(rowCount + 1);
    const edges = keep.ints(2 * capacity);
    const value = keep.reals(capacity);
    const target = keep.ints(coreRow);
    const [diagonal, ground, measure] = [keep.reals(rowCount), keep.reals(rowCount), keep.reals(rowCount)];
    const arrays = { rowOf, start, edges, value, target, diagonal, ground, measure };
    const { at } = newStruct(keep, 'SectorMatrix', { rowCount, coreRow, edgeCount, ...arrays });
    kernels.sortEdges(at, graph.ends, graph.value);
    if (graph.ground) kernels.scatter(ground, graph.ground, rowOf, 0, rowCount);
    else arena.clear(ground, rowCount);
    kernels.sumDiagonal(at);
    const forks = kernels.findTargets(at);
    const struct = readStruct(arena, 'SectorMatrix', at);
    arena.clear(past(value, 8 * edgeCount), struct.entryCount - edgeCount);

    // A hub's ground is minus one more than its cells.
    const mostCells = hubCount > 0 ? kernels.largestMagnitude(ground, 0, rowCount) : 2;
    const plainBound = sector === 1 ? 2 * kernels.largestMagnitude(diagonal, 0, rowCount) : widest * mostCells;
    const matrix: Matrix = {
      ...struct,
      hubCount,
      coreEdge: arena.ints(start, rowCount + 1)[coreRow],
      forest: coreRow === rowCount && forks === 0,
      bound: plainBound,
      leastWeight: 1 / 3,
    };
    writeMeasure(arena, matrix, weights.rows);
    if (!weights.links) return matrix;
    const { bound, leastWeight } = boundsFromWeights(linkCount, matrix, weights.links, work);
    return { ...matrix, bound: boundaries.weights ? bound : 1, leastWeight };
  });
}

/** out = Kx, which is 0 on hubs. The values of x on hubs are overwritten. */
export function multiply(arena: Arena, matrix: Matrix, out: Address, x: Address): void {
  const { kernels } = arena;
  const { rowCount, measure, at } = matrix;
  if (matrix.hubCount > 0) kernels.fillHubs(at, x, false);
  kernels.matrixProduct(at, out, x);
  if (matrix.hubCount > 0) kernels.clearHubs(out, measure, rowCount);
}
