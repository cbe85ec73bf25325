// What the parameters are learned on: a few patches of a large complex, or the signals on a small one side by side.

import type { Address } from '../wasm/address.ts';
import type { Arena } from '../wasm/arena.ts';
import { bucketsOf } from '../wasm/buckets.ts';
import { fitKernels } from '../wasm/fit-kernels.ts';
import { NODE_KEYS } from '../wasm/generated/constants.ts';
import { borrow, type Scope } from '../wasm/scope.ts';
import { newStruct, type Struct } from '../wasm/structure.ts';
import type { Cells, Data } from './data.ts';
import { EFFORT } from './priors.ts';

export const cellCount = (data: Data): number => data.reduce((sum, { count }) => sum + count, 0);

/** A boundary matrix as views, which die when the memory grows. */
function viewOf(
  arena: Arena,
  { boundary, count }: Pick<Cells, 'boundary' | 'count'>,
): { start: Int32Array; face: Int32Array } {
  const start = boundary ? arena.ints(boundary.start, count + 1) : new Int32Array(count + 1);
  return { start, face: arena.ints(boundary?.face ?? 0, start[count]) };
}

/** Each node's half links, as indices among the links' faces. */
export function halfLinks([nodes, links]: Data, scope: Scope): Struct<'Buckets'> {
  const faces = { keys: links?.boundary?.face ?? 0, signed: true, length: 2 * (links?.count ?? 0) };
  return bucketsOf(fitKernels(scope.arena), nodes.count, faces, scope);
}

/**
 * For each node, a key that looks random, and depends on the readings round it and not on how the nodes are numbered. `roots` has
 * key·NODE_KEYS + node, in falling order.
 */
function keysOf(arena: Arena, data: Data): { keys: Int32Array; roots: Float64Array } {
  const [{ addKeys, lowerKeys, writeRanks }, [{ count: nodes }]] = [fitKernels(arena), data];
  return borrow(arena, (work) => {
    const [keys, ranks] = [data.map(({ count }) => work.zeros((count + 1) >> 1)), work.reals(nodes)];
    for (let k = data.length - 1; k >= 0; k--) {
      const { readings, boundary } = data[k];
      if (readings) addKeys(readings.at, keys[k]);
      if (boundary) lowerKeys(boundary.at, keys[k], keys[k - 1]);
    }
    writeRanks(keys[0], nodes, ranks);
    return { keys: arena.ints(keys[0], nodes).slice(), roots: arena.reals(ranks, nodes).slice().sort().reverse() };
  });
}

/** Chooses about `budget` cells: balls of nodes with all their links, then links among the nodes so reached, and then every cell whose faces are there. */
function chooseCells(data: Data, budget: number, work: Scope): Uint8Array[] {
  if (cellCount(data) <= budget) return data.map(({ count }) => new Uint8Array(count).fill(1));
  const { arena } = work;
  const [nodes, links = new Uint8Array()] = data.map(({ count }) => new Uint8Array(count));
  const [{ keys, roots }, lists] = [keysOf(arena, data), halfLinks(data, work)];
  const { face } = viewOf(arena, data[1] ?? { count: 0 });
  const [start, halves] = [arena.ints(lists.start, nodes.length + 1), arena.ints(lists.items, face.length)];
  const most = (budget * (nodes.length + links.length)) / cellCount(data);
  const queued = new Uint8Array(nodes.length);
  let taken = 0;
  const take = (list: Uint8Array, at: number): void => {
    taken += 1 - list[at];
    list[at] = 1;
  };
  for (let patch = 1, step = 0; patch <= EFFORT.patches; patch++) {
    const limit = (EFFORT.ballShare * most * patch) / EFFORT.patches;
    for (; step < roots.length && taken < limit; step++) {
      const root = roots[step] % NODE_KEYS;
      const queue = queued[root]++ ? [] : [root];
      for (let at = 0; at < queue.length && taken < limit; at++) {
        const [node, reached] = [queue[at], [] as number[]];
        const own = halves.subarray(start[node], start[node + 1]);
        take(nodes, node);
        for (const half of own) {
          const other = face[half ^ 1] >> 1;
          if (!queued[other]) queued[reached[reached.push(other) - 1]] = 1;
          if (own.length > most / EFFORT.patches) continue;
          take(links, half >> 1);
          take(nodes, other);
        }
        for (const other of reached.sort((a, b) => keys[b] - keys[a])) queue.push(other);
      }
    }
  }
  for (const link of linksAmong(data[1], [nodes, links], keys, work).slice(0, Math.max(0, most - taken)))
    links[link] = 1;
  return closeUpwards(arena, data, [nodes, links].slice(0, data.length));
}

/** The links between chosen nodes that are not chosen themselves, in an order that the nodes' `keys` set. */
function linksAmong(links: Cells | undefined, chosen: Uint8Array[], keys: Int32Array, work: Scope): number[] {
  if (!links?.boundary) return [];
  const [{ arena }, list] = [work, work.ints(links.count)];
  const count = fitKernels(arena).listAmong(
    links.boundary.at,
    work.bytesFrom(chosen[0]),
    work.bytesFrom(chosen[1]),
    list,
  );
  const { face } = viewOf(arena, links);
  const keyOf = (link: number): number => keys[face[2 * link] >> 1] ^ keys[face[2 * link + 1] >> 1];
  return [...arena.ints(list, count)].sort((a, b) => keyOf(a) - keyOf(b));
}

/** Extends a choice in the lowest dimensions by every cell whose faces are there. */
export function closeUpwards(arena: Arena, data: Data, lowest: Uint8Array[]): Uint8Array[] {
  const chosen = [...lowest];
  for (const { boundary, count } of data.slice(lowest.length))
    borrow(arena, (work) => {
      const [below, own] = [work.bytesFrom(chosen[chosen.length - 1]), work.bytes(count)];
      if (boundary) fitKernels(arena).chooseCofaces(boundary.at, below, own);
      chosen.push(arena.bytes(own, count).slice());
    });
  return chosen;
}

/** The indices of the ones in a list of ones and zeros. */
function indicesOfOnes(chosen: Uint8Array): number[] {
  const indices: number[] = [];
  for (let at = chosen.indexOf(1); at >= 0; at = chosen.indexOf(1, at + 1)) indices.push(at);
  return indices;
}

/** 1 for each face of a cell that is not chosen. */
function facesLeftOut(arena: Arena, { boundary }: Cells, chosen: Uint8Array, faceCount: number): Uint8Array {
  return borrow(arena, (work) => {
    const faces = work.zeros((faceCount + 7) >> 3);
    if (boundary) fitKernels(arena).markFacesLeftOut(boundary.at, work.bytesFrom(chosen), faces);
    return arena.bytes(faces, faceCount).slice();
  });
}

/** The indices of the readings on chosen cells. */
function readingsOn(arena: Arena, { readings }: Cells, chosen: Uint8Array): Int32Array {
  return borrow(arena, (work) => {
    const list = work.ints(readings?.count ?? 0);
    return arena
      .ints(list, readings ? fitKernels(arena).listChosen(readings.at, work.bytesFrom(chosen), list) : 0)
      .slice();
  });
}

const LISTS = ['start', 'face', 'weights', 'cut', 'terminals', 'cell', 'value', 'level', 'covariate'] as const;
type Gathered = Record<(typeof LISTS)[number], number[]>;

/** Gathers parts of signals on one complex, as parts of one larger complex that do not touch. */
export class Sample {
  private readonly gathered: Gathered[] = [];
  private like: Data = [];

  add(arena: Arena, data: Data, budget: number): this {
    return this.addChosen(
      arena,
      data,
      borrow(arena, (work) => chooseCells(data, budget, work)),
    );
  }

  /** `chosen` has 1 for each cell to take, and for all its faces. Cells and readings keep their order. */
  addChosen(arena: Arena, data: Data, chosen: Uint8Array[]): this {
    this.like = data;
    let below = new Int32Array();
    for (const [k, cells] of data.entries()) {
      this.gathered[k] ??= Object.fromEntries(LISTS.map((name) => [name, []])) as Record<string, number[]> as Gathered;
      const cut = data[k + 1] && facesLeftOut(arena, data[k + 1], chosen[k + 1], cells.count);
      const read = readingsOn(arena, cells, chosen[k]);
      const [to, { start, face }, indexOf] = [this.gathered[k], viewOf(arena, cells), new Int32Array(cells.count)];
      const taken = indicesOfOnes(chosen[k]);
      for (const one of taken) {
        indexOf[one] = to.start.push(to.face.length) - 1;
        for (let at = start[one]; at < start[one + 1]; at++) to.face.push(2 * below[face[at] >> 1] + (face[at] & 1));
        to.cut.push(cut ? cut[one] : 0);
      }
      const { count = 0, cell = 0, value = 0, level = 0, covariate = 0 } = cells.readings ?? {};
      const cellOf = arena.ints(cell, count);
      for (const at of read) to.cell.push(indexOf[cellOf[at]]);
      for (const [list, address, length, indices] of [
        [to.weights, cells.weights, cells.count, taken],
        [to.terminals, cells.terminals, cells.count, taken],
        [to.value, value, count, read],
        [to.level, level, count, read],
        [to.covariate, covariate, count, read],
      ] as const) {
        const all = arena.reals(address, address ? length : 0);
        for (const at of address ? indices : []) list.push(all[at]);
      }
      below = indexOf;
    }
    return this;
  }

  build(scope: Scope): Data {
    return this.gathered.map((from, k) => {
      const [like, count] = [this.like[k], from.start.length];
      const reals = (list: number[], present: Address | undefined): Address => (present ? scope.realsFrom(list) : 0);
      const faces = {
        count,
        start: scope.intsFrom([...from.start, from.face.length]),
        face: scope.intsFrom(from.face),
      };
      return {
        ...like,
        count,
        boundary: like.boundary && newStruct(scope, 'BoundaryMatrix', faces),
        weights: reals(from.weights, like.weights),
        cut: scope.realsFrom(from.cut),
        terminals: reals(from.terminals, like.terminals),
        readings: newStruct(scope, 'Readings', {
          count: from.cell.length,
          cell: scope.intsFrom(from.cell),
          value: scope.realsFrom(from.value),
          level: reals(from.level, like.readings?.level),
          covariate: reals(from.covariate, like.readings?.covariate),
        }),
      };
    });
  }
}
