// Reads a caller's list of links or triangles into an arena.
import { isList, isTyped } from '../../checks.ts';
import { DiracError, show } from '../../errors.ts';
import type { Address } from '../../wasm/address.ts';
import type { Scope } from '../../wasm/scope.ts';
import { checkSize, MAX_SIMPLICES } from '../limits.ts';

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

/** Returns where the indices are in `scope`, the number of simplices, and the number of nodes that they need. */
export function readSimplices(
  list: unknown,
  arity: 2 | 3,
  nodeCount: number | undefined,
  scope: Scope,
): { indices: Address; count: number; nodesNeeded: number } {
  const name = arity === 2 ? 'link' : 'triangle';
  if (list === undefined) return { indices: scope.ints(0), count: 0, nodesNeeded: 0 };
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
  const indices = scope.ints(flat.length);
  writeIndices(flat, arena.ints(indices, flat.length));
  const limit = nodeCount ?? MAX_SIMPLICES;
  const nodesNeeded = flat.length && (arena.kernels.largestIndex(indices, flat.length) >>> 0) + 1;
  if (nodesNeeded <= limit) return { indices, count: flat.length / arity, nodesNeeded };
  const at = arena.ints(indices, flat.length).findIndex((index) => index < 0 || index >= limit);
  throw badIndex(name, Math.floor(at / arity), flat[at], nodeCount);
}
