// Reads a caller's list of simplices or polygons.
import { isList, isTyped } from '../../checks.ts';
import { DiracError, show } from '../../errors.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { nounOf } from '../dimensions.ts';
import { checkSize, MAX_SIMPLICES } from '../limits.ts';
import { checkFaces, choose, eachSubset, type Level } from './closure.ts';

/** Simplices as tuples of 0-based node indices, or as one flat array of them. */
export type SimplexList = ArrayLike<number> | ArrayLike<ArrayLike<number>>;

function badIndex(name: string, simplex: number, value: unknown, nodeCount: number | undefined): DiracError {
  const tooHigh = nodeCount === undefined && Number.isInteger(value) && (value as number) > 0;
  const range =
    nodeCount === 0 ? 'none, as nodeCount is 0' : `a whole number from 0 to ${(nodeCount ?? MAX_SIMPLICES) - 1}`;
  return new DiracError(
    tooHigh ? 'too-large' : 'invalid-complex',
    `${name} ${simplex} has the node index ${show(value)}; expected ${range}`,
  );
}

function flatten(list: ArrayLike<unknown>, arity: number, name: string): unknown[] {
  const flat = new Array<unknown>(arity * list.length);
  for (let simplex = 0; simplex < list.length; simplex++) {
    const tuple = list[simplex];
    if (!isList(tuple) || tuple.length !== arity) {
      throw new DiracError('invalid-complex', `${name} ${simplex} is ${show(tuple)}; expected ${arity} node indices`);
    }
    for (let k = 0; k < arity; k++) flat[arity * simplex + k] = tuple[k];
  }
  return flat;
}

/** Copies the indices; one that is no whole number within range becomes −1. */
function writeIndices(flat: ArrayLike<unknown>, indices: Int32Array): void {
  if (isTyped(flat, 'Int32Array') || isTyped(flat, 'Uint32Array')) indices.set(flat);
  else
    for (let at = 0; at < flat.length; at++) {
      const value = flat[at];
      indices[at] = typeof value === 'number' && (value | 0) === value ? value : -1;
    }
}

/** Returns a copy of the indices, and the number of nodes that they need. */
export function readSimplices(
  list: unknown,
  arity: number,
  nodeCount: number | undefined,
  scope: Scope,
): { indices: Int32Array; nodesNeeded: number } {
  const name = nounOf(arity - 1);
  if (list === undefined) return { indices: new Int32Array(), nodesNeeded: 0 };
  if (!isList(list)) {
    throw new DiracError(
      'invalid-complex',
      `${name}s is ${show(list)}; expected tuples of node indices, or one flat array`,
    );
  }
  const nested = typeof list[0] === 'object';
  checkSize(Math.floor(nested ? list.length : list.length / arity), `the list of ${name}s`);
  const flat = nested ? flatten(list, arity, name) : list;
  if (flat.length % arity !== 0) {
    throw new DiracError(
      'invalid-complex',
      `the flat array of ${name}s has length ${flat.length}; expected a multiple of ${arity}`,
    );
  }
  const { arena } = scope;
  const indices = new Int32Array(flat.length);
  writeIndices(flat, indices);
  const limit = nodeCount ?? MAX_SIMPLICES;
  const nodesNeeded =
    flat.length && (borrow(arena, (work) => arena.kernels.largestIndex(work.intsFrom(indices), flat.length)) >>> 0) + 1;
  if (nodesNeeded <= limit) return { indices, nodesNeeded };
  const at = indices.findIndex((index) => index < 0 || index >= limit);
  throw badIndex(name, Math.floor(at / arity), flat[at], nodeCount);
}

/** Lists of any lengths from `least` on, each of different nodes. */
export function readLists(
  given: unknown,
  name: string,
  least: number,
  nodeCount: number | undefined,
): { lists: Int32Array[]; nodesNeeded: number } {
  if (given !== undefined && !isList(given))
    throw new DiracError(
      'invalid-complex',
      `found ${show(given)} in place of a list; expected the node indices of each ${name}`,
    );
  let nodesNeeded = 0;
  const lists = Array.from(given ?? [], (list, at) => {
    if (!isList(list) || list.length < least)
      throw new DiracError('invalid-complex', `${name} ${at} is ${show(list)}; expected ${least} or more node indices`);
    const indices = new Int32Array(list.length);
    writeIndices(list, indices);
    for (const [k, index] of indices.entries()) {
      if (index < 0 || index >= (nodeCount ?? MAX_SIMPLICES)) throw badIndex(name, at, list[k], nodeCount);
      nodesNeeded = Math.max(nodesNeeded, index + 1);
    }
    if (new Set(indices).size < indices.length)
      throw new DiracError(
        'invalid-complex',
        `${name} ${at} (${indices.slice(0, 40).join(', ')}) repeats a node; expected different nodes`,
      );
    return indices;
  });
  return { lists, nodesNeeded };
}

export function joinLists(lists: Int32Array[]): Int32Array {
  if (lists.length === 1) return lists[0];
  const all = new Int32Array(lists.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const list of lists) {
    all.set(list, at);
    at += list.length;
  }
  return all;
}

/** The simplices by dimension, with at least three entries. `flat` runs by dimension. Those above `top` imply their faces. */
export function sortBySize(flat: Int32Array[], mixed: Int32Array[], top: number): Level[] {
  const byDimension = flat.map((list) => [list]);
  for (const list of mixed) {
    if (list.length > 8) checkFaces(list.length, top);
    byDimension[list.length - 1] ??= [];
    byDimension[list.length - 1].push(list);
  }
  const lists = Array.from(byDimension, (own = []) => joinLists(own));
  const kept = Math.max(2, Math.min(top, lists.length - 1));
  const levels = lists.slice(0, kept + 1).map((listed, k): Level => ({ listed: k > top ? new Int32Array() : listed }));
  const count = lists.reduce(
    (sum, { length }, k) => sum + (k > top ? (length / (k + 1)) * choose(k + 1, top + 1) : 0),
    0,
  );
  if (count === 0 || top === 0) return levels;
  checkSize(Math.min(count, 1e15), `cutting the simplices to the dimension ${top}`);
  const implied = new Int32Array((top + 1) * count);
  let end = 0;
  for (const [k, list] of lists.entries())
    for (let at = 0; k > top && at < list.length; at += k + 1)
      eachSubset(list.slice(at, at + k + 1).sort(), top + 1, (subset) => {
        implied.set(subset, end);
        end += subset.length;
      });
  return levels.with(top, { ...levels[top], implied });
}
