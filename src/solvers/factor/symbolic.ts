// Orders a symmetric matrix and works out the pattern of its factor, for the solvers and for the model alike.
import { onDemand, type Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';
import { newStruct, type Struct } from '../../wasm/structure.ts';
import type * as Large from './large.ts';
import type { Cost, Graph, Grouping, Pattern } from './shape.ts';

/** Nested dissection and supernodes, which a small factor or one with short columns does without. */
export const largeFactors = onDemand(() => import('./large.ts'));

/** Work pauses after about so many. */
export const MULTIPLICATIONS_A_PIECE = 5e7;

/** A factor's columns are short if it takes at most so many multiplications for each entry, and `SMALL` more. */
const SHORT = 5;
const SMALL = 2e4;
/** A graph of fewer vertices is left to minimum degree. */
const DISSECTED = 12_000;

function* writeOrder(symbolic: Struct<'Symbolic'>, limits: Cost, work: Scope, large?: typeof Large): Steps<boolean> {
  const { size: n, edgeCount, at } = symbolic;
  const denseDegree = Math.ceil(Math.max(64, 10 * Math.sqrt(n)));
  const stages =
    n < DISSECTED ? {} : yield* (large ?? (yield* largeFactors.get())).dissect(symbolic, denseDegree, limits, work);
  if (!stages) return false;
  const tables = newStruct(work, 'QuotientGraph', {
    ...stages,
    records: work.ints(16 * n),
    pool: work.ints(6 * edgeCount + 2 * n),
    buckets: work.ints(n + 1),
    table: work.ints(n + 1),
  });
  // The ordering's running cost is an estimate, so it gets slack; the count decides.
  return work.arena.kernels.minimumDegree(at, tables.at, denseDegree, limits.entries, 1.5 * limits.work + 1e3);
}

export interface OrderingOptions {
  /** Stands in for the ordering, and returns whether it found one. */
  writeOrder?(order: Address): boolean;
  /** Is shown the order that was found. */
  keepOrder?(order: Address): void;
  /** A caller that brings it gets its kernels, however short the columns are. */
  large?: typeof Large;
  /** Only the cost is wanted. */
  countOnly?: boolean;
}

/** Leaves the cost in `known`, and returns the pattern unless that cost passes a limit. */
export function* tracePattern(
  graph: Graph,
  known: Cost,
  limits: Cost,
  keep: Scope,
  options: OrderingOptions,
): Steps<Pattern | undefined> {
  const { arena } = keep;
  const { kernels } = arena;
  const { size: n, edgeCount } = graph;
  const [order, slot] = [keep.ints(n), keep.ints(edgeCount)];
  return yield* borrowing(arena, function* (work) {
    const first = newStruct(work, 'Symbolic', { ...graph, order, cost: work.zeros(2) });
    const ordered =
      options.writeOrder?.(order) ?? (yield* borrowing(arena, (own) => writeOrder(first, limits, own, options.large)));
    [known.entries, known.work] = arena.reals(first.cost, 2);
    if (!ordered) return undefined;
    options.keepOrder?.(order);
    yield;

    const [columnOf, parent, spare, counts, start] = [0, 0, 0, 0, 1].map((more) => work.ints(n + more));
    const symbolic = newStruct(work, 'Symbolic', {
      ...first,
      columnOf,
      parent,
      spare,
      counts,
      start,
      met: work.ints(edgeCount),
    });
    const { at } = symbolic;
    kernels.listMet(at, false);
    kernels.eliminationTree(at);
    kernels.postorder(at);
    kernels.listMet(at, true);
    kernels.countColumns(at, columnOf);
    [known.entries, known.work] = arena.reals(first.cost, 2);
    const { entries, work: products } = known;
    if (options.countOnly || entries > limits.entries || products > limits.work) return undefined;
    yield;

    const grouping: Grouping =
      options.large || products > SHORT * entries + SMALL
        ? (options.large ?? (yield* largeFactors.get())).groupColumns(symbolic, keep)
        : { nodes: n, stored: entries, short: n, listed: entries, pairs: products - entries / 2 };
    const [rowStart, rows] = [keep.ints((grouping.nodes ?? 0) + 1), keep.ints(grouping.listed)];
    const targets = keep.ints(grouping.pairs ?? 0);
    const pattern = newStruct(keep, 'Pattern', { ...grouping, size: n, order, slot, rowStart, rows, targets });
    kernels.listMet(at, false);
    kernels.listRows(at, pattern.at);
    kernels.locateEntries(at, pattern.at);
    return { ...pattern, entries, work: products, supernodes: grouping.supernodes };
  });
}

/** The memory for a factor whose numbers take `width` bytes. */
export function newCoreFactor(pattern: Pattern, width: number, pivot: Address, keep: Scope): Struct<'CoreFactor'> {
  const { at, size, nodes, stored, supernodes } = pattern;
  return newStruct(keep, 'CoreFactor', {
    pattern: at,
    pivot,
    lower: keep.bytes(width * stored),
    inverse: keep.bytes(width * size),
    work: keep.bytes(width * size),
    ...(supernodes && { lists: keep.ints(3 * nodes + size), tiles: keep.zeros(supernodes.kernels.tileBytes() / 8) }),
  });
}
