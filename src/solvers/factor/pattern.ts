// The pattern of the factor of a sector's core, unless that costs too much.
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { MEMORY_LIMIT } from '../../wasm/arena.ts';
import { borrow, borrowing, building, type Scope } from '../../wasm/scope.ts';
import { newStruct } from '../../wasm/structure.ts';
import type { Sector } from '../sector/sector.ts';
import type { Cost, Pattern } from './shape.ts';
import { tracePattern } from './symbolic.ts';

/** What is known of a sector's pattern: the pattern itself, or lower bounds on its cost. */
export interface Analysis extends Cost {
  pattern?: Pattern;
  /** Whether the pattern is that of a stacked complex, which has next to no fill. */
  stacked?: boolean;
}

/** An entry's value in the real factor and in the complex one, with its share of the rows and the stored zeros. */
export const BYTES_AN_ENTRY = 28;

/** A stacked order is kept if its factor has at most so many entries for each of the matrix's. */
const STACKED_FILL = 4;

/** What is known at little cost. Up to dimension 2, a stacked complex has only peripheral rows. */
export function* startAnalysis(sector: Sector, keep: Scope): Steps<Analysis> {
  const { matrix, boundaries } = sector;
  const none = { entries: 0, work: 0 };
  if (matrix.coreRow === matrix.rowCount) return { ...none, pattern: { ...none, ...newStruct(keep, 'Pattern', {}) } };
  if (boundaries.complex.dimension <= 2) return none;
  const [tried, limit] = [{ ...none }, STACKED_FILL * matrix.entryCount];
  const pattern = yield* traceCore(sector, tried, limit, 10 * limit, (order) => writeStackedOrder(sector, order));
  return pattern ? { ...tried, pattern, stacked: true } : none;
}

function traceCore(
  sector: Sector,
  known: Analysis,
  entryLimit: number,
  workLimit: number,
  writeOrder?: (order: Address) => boolean,
): Steps<Pattern | undefined> {
  const { rowCount, coreRow, edges, coreEdge, entryCount } = sector.matrix;
  const core = {
    size: rowCount - coreRow,
    base: coreRow,
    edges: past(edges, 8 * coreEdge),
    edgeCount: entryCount - coreEdge,
  };
  const limits = { entries: entryLimit, work: workLimit };
  return building(sector.arena, (keep) => tracePattern(core, known, limits, keep, { writeOrder }));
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

/** The share of the core that is ordered as a sample. */
const SAMPLE = 1 / 16;

/**
 * The entries of a factor for each edge, in a sample of the core. That is numbered breadth first, so its first rows are a ball.
 * An edge out of it counts as an entry, as a ball in a random graph is a tree.
 */
export function sampleFill({ arena, matrix }: Sector): Steps<number> {
  const { rowCount, coreRow, start, edges, coreEdge } = matrix;
  const size = Math.ceil(SAMPLE * (rowCount - coreRow));
  const all = arena.ints(past(edges, 8 * coreEdge), 2 * (arena.ints(start, rowCount + 1)[coreRow + size] - coreEdge));
  const inside = all.filter((_, at) => all[at | 1] < coreRow + size);
  const [leaving, edgeCount] = [(all.length - inside.length) / 2, inside.length / 2];
  return borrowing(arena, function* (work) {
    const [graph, known] = [
      { size, base: coreRow, edges: work.intsFrom(inside), edgeCount },
      { entries: 0, work: 0 },
    ];
    yield* tracePattern(graph, known, { entries: 8 * edgeCount, work: 1e3 * edgeCount }, work, { countOnly: true });
    return (known.entries + leaving) / (edgeCount + 1);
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
