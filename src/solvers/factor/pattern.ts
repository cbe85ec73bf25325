// Orders the core of K by minimum degree and works out the pattern of its factor, unless that costs too much.
import type { Steps } from '../../steps.ts';
import { type Address, MEMORY_LIMIT } from '../../wasm/arena.ts';
import { borrow, borrowing, building, type Scope } from '../../wasm/scope.ts';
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
}

/** What is known of a sector's pattern: the pattern itself, or lower bounds on its cost. */
export interface Analysis {
  pattern?: Pattern;
  entries: number;
  work: number;
}

/** An entry's row, and its value in the real factor and in the complex one. */
export const BYTES_AN_ENTRY = 28;

// biome-ignore lint/correctness/useYield: Sector.once takes work that may pause.
function* startAnalysis({ matrix }: Sector): Steps<Analysis> {
  const empty = { entries: 0, work: 0, order: 0, columnStart: 0, rows: 0, slot: 0 };
  return { pattern: matrix.thin === matrix.rowCount ? empty : undefined, entries: 0, work: 0 };
}

/** The off-diagonal entries of a symmetric matrix on the rows base … base + size − 1, two ints each. */
export interface Graph {
  size: number;
  base: number;
  edges: Address;
  edgeCount: number;
}

/** Leaves the cost in `known`, and returns the pattern unless that cost passes a limit. */
export function* tracePattern(
  { size: n, base, edges, edgeCount }: Graph,
  known: Analysis,
  entryLimit: number,
  workLimit: number,
  keep: Scope,
): Steps<Pattern | undefined> {
  const { arena } = keep;
  const { kernels } = arena;
  const order = keep.ints(n);
  const columnStart = keep.ints(n + 1);
  const slot = keep.ints(edgeCount);
  return yield* borrowing(arena, function* (work) {
    const cost = work.zeros(2);
    const ordered = borrow(arena, (space) => {
      const denseDegree = Math.ceil(Math.max(64, 10 * Math.sqrt(n)));
      const tables = [
        space.ints(16 * n),
        space.ints(6 * edgeCount + 2 * n),
        space.ints(n + 1),
        space.ints(n + 1),
      ] as const;
      // The ordering's running cost is an estimate, so it gets slack; the count below decides.
      return kernels.minimumDegree(
        n,
        base,
        edges,
        edgeCount,
        denseDegree,
        entryLimit,
        1.5 * workLimit + 1e3,
        order,
        cost,
        ...tables,
      );
    });
    [known.entries, known.work] = arena.reals(cost, 2);
    if (!ordered) return undefined;
    yield;

    const [columnOf, parent, spare] = [work.ints(n), work.ints(n), work.ints(n)];
    const start = work.ints(n + 1);
    const earlier = work.ints(edgeCount);
    for (const last of [false, true]) {
      kernels.listEarlier(n, base, edges, edgeCount, order, columnOf, start, earlier);
      kernels.eliminationTree(n, start, earlier, parent, spare);
      if (!last) kernels.postorder(n, parent, columnOf, order, spare);
    }
    kernels.tracePattern(n, start, earlier, parent, spare, columnStart, 0, entryLimit, cost);
    [known.entries, known.work] = arena.reals(cost, 2);
    if (known.entries > entryLimit || known.work > workLimit) return undefined;
    yield;

    const rows = keep.ints(known.entries);
    kernels.tracePattern(n, start, earlier, parent, spare, columnStart, rows, known.entries, cost);
    kernels.locateEdges(base, edges, edgeCount, columnOf, columnStart, rows, slot);
    return { entries: known.entries, work: known.work, order, columnStart, rows, slot };
  });
}

/**
 * The analysis, with a pattern if one factorisation takes at most `workLimit` multiplications and the factors fit in
 * `share` of the free memory.
 */
export function* analyse(sector: Sector, workLimit: number, share: number): Steps<Analysis> {
  const known = yield* sector.once(startAnalysis);
  const entryLimit = (share * (MEMORY_LIMIT - sector.arena.used)) / BYTES_AN_ENTRY;
  if (!known.pattern && known.work <= workLimit && known.entries <= entryLimit) {
    const { rowCount, thin, edges, coreEdge, entryCount } = sector.matrix;
    const core = { size: rowCount - thin, base: thin, edges: edges + 8 * coreEdge, edgeCount: entryCount - coreEdge };
    known.pattern = yield* building(sector.arena, (keep) => tracePattern(core, known, entryLimit, workLimit, keep));
  }
  return known.work <= workLimit ? known : { entries: known.entries, work: known.work };
}
