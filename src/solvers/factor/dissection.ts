// Nested dissection (George, 1973), down to pieces that minimum degree orders as well, and within the cache.
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { factorKernels } from '../../wasm/factor-kernels.ts';
import { borrow, borrowing, type Scope } from '../../wasm/scope.ts';
import { newStruct, type Struct } from '../../wasm/structure.ts';
import type { Cost } from './shape.ts';

type Level = Struct<'Level'>;

/** The vertices in a piece that is not cut further, and in a piece on the level where it is first cut. */
const VERTICES = { leaf: 8000, coarse: 150 };
/** The first cuts to choose from, and the settings of assembly/ordering/separators.ts. */
const EFFORT = { trials: 4, balance: 62, patience: 60 };
/** Coarsening has stalled once a level keeps this share of the edges. */
const STALLED = 0.85;
/**
 * Where a separator of s vertices pays, in a piece of n. Below s³ = 50n minimum degree fills less, as on strips and roads. Above
 * s³ = 27n², which a mesh in space stays under, the graph has no good cut.
 */
const pays = (s: number, n: number): boolean => s ** 3 > 50 * n && s ** 3 < 27 * n ** 2;

const edgesOf = ({ start, size }: Level, { arena }: Scope): number => arena.ints(start, size + 1)[size];

function newLevel(size: number, edges: number, given: Partial<Level>, work: Scope): Level {
  const [start, neighbours, coarse] = [work.ints(size + 1), work.ints(edges + 1), work.ints(size)];
  const fields = {
    size,
    start,
    neighbours,
    coarse,
    piece: given.piece ?? work.ints(size),
    side: work.zeros(size / 8 + 1),
  };
  work.arena.ints(fields.piece, size).fill(1);
  return newStruct(work, 'Level', { ...given, ...fields });
}

/** The graph from its finest level on. */
function* coarsen(symbolic: Struct<'Symbolic'>, denseDegree: number, piece: Address, work: Scope): Steps<Level[]> {
  const [{ arena }, { size, edgeCount }] = [work, symbolic];
  const kernels = factorKernels(arena);
  const levels = [newLevel(size, 2 * edgeCount, { piece, weight: work.ints(size) }, work)];
  arena.ints(levels[0].weight, size).fill(1);
  kernels.listNeighbours(symbolic.at, levels[0].at, denseDegree);
  for (let [fine] = levels; fine.size > 2 * VERTICES.coarse; yield) {
    const [edges, weight] = [edgesOf(fine, work), work.ints(fine.size)];
    const count = kernels.matchVertices(fine.at, weight, Math.ceil((5 * size) / fine.size));
    const next = newLevel(count, edges, { weight, edgeWeight: work.ints(edges + 1) }, work);
    borrow(arena, (own) => kernels.contract(fine.at, next.at, own.ints(fine.size + 2 * count)));
    levels.push(next);
    if (edgesOf(next, work) >= STALLED * edges) break;
    fine = next;
  }
  return levels;
}

/**
 * The stages in which minimum degree is to take the vertices; none where the graph has no small separators. If the separators alone
 * pass a limit, it writes their cost and returns undefined.
 */
export function* dissect(
  symbolic: Struct<'Symbolic'>,
  denseDegree: number,
  limits: Cost,
  keep: Scope,
): Steps<{ stage?: Address; waiting?: Address } | undefined> {
  const [{ arena }, { size, edgeCount }] = [keep, symbolic];
  const kernels = factorKernels(arena);
  const [stage, waiting] = [keep.ints(size), keep.ints(size)];
  return yield* borrowing(arena, function* (work) {
    const levels = yield* coarsen(symbolic, denseDegree, stage, work);
    const most = 2 ** Math.ceil(Math.log2(size / VERTICES.leaf));
    // An expander's edges do not merge as its vertices do.
    if (edgesOf(levels[levels.length - 1], work) > edgeCount / 4) return {};
    const [next, border, gain, moves] = [1, 1, 1, 2].map((times) => work.ints(times * size));
    const space = {
      next,
      border,
      gain,
      moves,
      pieces: work.ints(4 * most),
      heap: work.reals(size + 2 * edgeCount + 1),
    };
    const [best, taken, least] = [work.bytes(size), work.bytes(most), { entries: 0, work: 0 }];
    for (let count = 1, going = true; going && count < most; count *= 2) {
      const { at } = newStruct(work, 'Cuts', { ...space, ...EFFORT, count });
      while (levels.length > 1 && levels[levels.length - 1].size < VERTICES.coarse * count) levels.pop();
      kernels.cutPieces(levels[levels.length - 1].at, at, EFFORT.trials, best);
      for (let k = levels.length - 1; k > 0; k--) kernels.refineCuts(levels[k - 1].at, levels[k].at, at);
      const [weights, flags] = [arena.ints(past(space.pieces, 16 * count), 4 * count), arena.bytes(taken, count)];
      for (let piece = 0; piece < count; piece++) {
        const [one, other, between] = weights.subarray(4 * piece);
        flags[piece] = Number(pays(between, 2 * Math.min(one, other)));
        least.entries += (flags[piece] * between ** 2) / 2;
        least.work += (flags[piece] * between ** 3) / 6;
      }
      if (least.entries > limits.entries || least.work > limits.work)
        return void arena.reals(symbolic.cost, 2).set([least.entries, least.work]);
      going = flags.includes(1);
      for (const level of levels) kernels.splitPieces(level.at, at, taken);
      yield;
    }
    kernels.listByPiece(levels[0].at, 2 * most, work.ints(2 * most), waiting);
    return { stage, waiting };
  });
}
