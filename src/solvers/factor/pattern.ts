// Orders the core of K, by minimum degree unless the complex is stacked, and works out the pattern of its factor, unless that costs too much.
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { MEMORY_LIMIT } from '../../wasm/arena.ts';
import { borrow, borrowing, building, type Scope } from '../../wasm/scope.ts';
import { place } from '../../wasm/structure.ts';
import type { Sector } from '../sector/sector.ts';

export interface Pattern {
  /** The entries of L in the core. */
  entries: number;
  /** The multiplications that one factorisation of the core takes. */
  work: number;
  order: Address;
  columnStart: Address;
  rows: Address;
  slot: Address;
  /** Where the columns are short, as assembly/factor/short-columns.ts has them. */
  targets?: Address;
}

/** What is known of a sector's pattern: the pattern itself, or lower bounds on its cost. */
export interface Analysis {
  pattern?: Pattern;
  /** Whether the pattern is that of a stacked complex, which has next to no fill. */
  stacked?: boolean;
  entries: number;
  work: number;
}

/** An entry's row, and its value in the real factor and in the complex one. */
export const BYTES_AN_ENTRY = 28;

/** A stacked order is kept if its factor has at most so many entries for each of the matrix's. */
const STACKED_FILL = 4;

/** What is known at little cost. Up to dimension 2, a stacked complex has only thin rows. */
export function* startAnalysis(sector: Sector): Steps<Analysis> {
  const { matrix, boundaries } = sector;
  const none = { entries: 0, work: 0 };
  if (matrix.thin === matrix.rowCount)
    return { ...none, pattern: { ...none, order: 0, columnStart: 0, rows: 0, slot: 0 } };
  if (boundaries.complex.dimension <= 2) return none;
  const [tried, limit] = [{ ...none }, STACKED_FILL * matrix.entryCount];
  const pattern = yield* traceCore(sector, tried, limit, 10 * limit, (order) => writeStackedOrder(sector, order));
  return pattern ? { ...tried, pattern, stacked: true } : none;
}

/** The off-diagonal entries of a symmetric matrix on the rows base … base + size − 1, two ints each. */
export interface Graph {
  size: number;
  base: number;
  edges: Address;
  edgeCount: number;
}

/** Leaves the cost in `known`, and returns the pattern unless that cost passes a limit. `writeOrder` stands in for minimum degree. */
export function* tracePattern(
  graph: Graph,
  known: Analysis,
  entryLimit: number,
  workLimit: number,
  keep: Scope,
  writeOrder?: (order: Address) => boolean,
): Steps<Pattern | undefined> {
  const { arena } = keep;
  const { kernels } = arena;
  const { size: n, edgeCount } = graph;
  const order = keep.ints(n);
  const columnStart = keep.ints(n + 1);
  const slot = keep.ints(edgeCount);
  return yield* borrowing(arena, function* (work) {
    const cost = work.zeros(2);
    const first = { ...graph, order, columnStart, cost };
    const ordered =
      writeOrder?.(order) ??
      borrow(arena, (space) => {
        const denseDegree = Math.ceil(Math.max(64, 10 * Math.sqrt(n)));
        const tables = place(space, 'QuotientGraph', {
          records: space.ints(16 * n),
          pool: space.ints(6 * edgeCount + 2 * n),
          buckets: space.ints(n + 1),
          table: space.ints(n + 1),
        });
        const { at } = place(space, 'Symbolic', first);
        // The ordering's running cost is an estimate, so it gets slack; the count below decides.
        return kernels.minimumDegree(at, tables.at, denseDegree, entryLimit, 1.5 * workLimit + 1e3);
      });
    [known.entries, known.work] = arena.reals(cost, 2);
    if (!ordered) return undefined;
    yield;

    const [columnOf, parent, spare] = [work.ints(n), work.ints(n), work.ints(n)];
    const [start, earlier] = [work.ints(n + 1), work.ints(edgeCount)];
    const { at } = place(work, 'Symbolic', { ...first, columnOf, parent, spare, start, earlier });
    for (const last of [false, true]) {
      kernels.listEarlier(at);
      kernels.eliminationTree(at);
      if (!last) kernels.postorder(at);
    }
    kernels.tracePattern(at, 0, entryLimit);
    [known.entries, known.work] = arena.reals(cost, 2);
    if (known.entries > entryLimit || known.work > workLimit) return undefined;
    yield;

    const rows = keep.ints(known.entries);
    kernels.tracePattern(at, rows, known.entries);
    kernels.locateEdges(at, rows, slot);
    return { entries: known.entries, work: known.work, order, columnStart, rows, slot };
  });
}

/** A factor's columns are short if it takes at most so many multiplications for each entry. */
const SHORT = 5;

function traceCore(
  sector: Sector,
  known: Analysis,
  entryLimit: number,
  workLimit: number,
  writeOrder?: (order: Address) => boolean,
): Steps<Pattern | undefined> {
  const { rowCount, thin, edges, coreEdge, entryCount } = sector.matrix;
  const core = {
    size: rowCount - thin,
    base: thin,
    edges: past(edges, 8 * coreEdge),
    edgeCount: entryCount - coreEdge,
  };
  return building(sector.arena, function* (keep) {
    const pattern = yield* tracePattern(core, known, entryLimit, workLimit, keep, writeOrder);
    if (!pattern || pattern.work > SHORT * pattern.entries) return pattern;
    const targets = keep.ints(pattern.work - pattern.entries / 2);
    sector.arena.kernels.listTargets(core.size, pattern.columnStart, pattern.rows, targets);
    return { ...pattern, targets };
  });
}

/** Writes the order of assembly/ordering/stacked.ts, and returns whether the complex is of that kind. */
function writeStackedOrder({ arena, boundaries, matrix, number, span }: Sector, order: Address): boolean {
  const { kernels } = arena;
  const [{ matrices }, { nodeCount, linkCount, dimension }] = [boundaries, boundaries.complex];
  return borrow(arena, (work) => {
    let rank = work.ints(nodeCount);
    const [start, queue] = [work.ints(2 * nodeCount + 1), work.ints(nodeCount + 1)];
    if (
      kernels.peelNodes(matrices[1].at, nodeCount, dimension, rank, start, queue, work.ints(2 * linkCount)) < nodeCount
    )
      return false;
    for (let k = 1; number > 1 && k <= number; k++) {
      const faces = rank;
      rank = work.ints(matrices[k].count);
      kernels.rankByFaces(rank, matrices[k].at, Number(k > 1), faces);
    }
    kernels.orderByRanks(matrix.at, span.ownCount, rank, nodeCount, order, work.ints(matrix.rowCount), start);
    return true;
  });
}

/**
 * The analysis, with a pattern if one factorisation takes at most `workLimit` multiplications and the factors fit in
 * `share` of the free memory.
 */
export function* analyse(sector: Sector, workLimit: number, share: number): Steps<Analysis> {
  const known = yield* sector.once(startAnalysis);
  const entryLimit = (share * (MEMORY_LIMIT - sector.arena.used)) / BYTES_AN_ENTRY;
  if (!known.pattern && known.work <= workLimit && known.entries <= entryLimit)
    known.pattern = yield* traceCore(sector, known, entryLimit, workLimit);
  return known.work <= workLimit ? known : { entries: known.entries, work: known.work };
}
