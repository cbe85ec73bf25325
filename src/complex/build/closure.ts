// Completes lists of simplices with their faces, from the top dimension down, and with the cliques of their graph.

import { counted, DiracError } from '../../errors.ts';
import { past } from '../../wasm/address.ts';
import { REPEATED_VERTEX } from '../../wasm/generated/constants.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { newStruct, type Struct } from '../../wasm/structure.ts';
import type { Boundary } from '../boundary.ts';
import { nounOf, pluralOf } from '../dimensions.ts';
import { checkSize, MAX_VERTICES } from '../limits.ts';
import { SimplexTable } from './simplex-table.ts';

/** The simplices of one dimension: those that were listed, and those that are only added if they are missing. */
export interface Level {
  listed: Int32Array;
  implied?: Int32Array;
}

export function choose(n: number, k: number): number {
  let ways = 1;
  for (let i = 1; i <= k; i++) ways = (ways * (n - k + i)) / i;
  return Math.round(ways);
}

/** Refuses a simplex whose faces up to a dimension would alone be too many. */
export function checkFaces(size: number, top: number): void {
  for (let k = 0, total = 0; k <= Math.min(top, size - 1); k++) {
    total += choose(size, k + 1);
    checkSize(Math.min(total, 1e15), `a simplex of ${counted(size, 'vertex', 'vertices')}, with its faces,`);
  }
}

/** Visits each choice of `size` of the vertices, in their order. */
export function eachSubset(vertices: ArrayLike<number>, size: number, take: (subset: number[]) => void): void {
  const subset = new Array<number>(size);
  const extend = (depth: number, from: number): void => {
    if (depth === size) take(subset);
    else
      for (let at = from; at <= vertices.length - size + depth; at++) {
        subset[depth] = vertices[at];
        extend(depth + 1, at + 1);
      }
  };
  extend(0, 0);
}

function enterListed(table: SimplexTable, listed: Int32Array, k: number): void {
  const codes = table.enter(listed);
  if (table.count === listed.length / (k + 1)) return;
  const fault = codes.findIndex((code, at) => code !== 2 * at);
  const describe = (at: number): string =>
    `${nounOf(k)} ${at} (${listed.subarray((k + 1) * at, (k + 1) * (at + 1)).join(', ')})`;
  throw new DiracError(
    'invalid-complex',
    codes[fault] === REPEATED_VERTEX
      ? `${describe(fault)} repeats a node; expected ${k + 1} different nodes`
      : `${describe(fault)} repeats ${describe(codes[fault] >> 1)}; expected each simplex once, in one orientation`,
  );
}

/** Returns the boundary matrices from B₃ on, and all simplices of the dimension `lowest`, which is at most 2. */
export function closeDownwards(
  levels: Level[],
  lowest: number,
  scope: Scope,
): { higher: Boundary[]; vertices: Int32Array } {
  const higher: Boundary[] = [];
  let vertices: Int32Array = new Int32Array();
  for (let k = levels.length - 1, total = 0; k >= lowest; k--) {
    const [{ listed, implied = new Int32Array() }, above] = [levels[k], vertices];
    vertices = borrow(scope.arena, (work) => {
      const table = new SimplexTable(work, k + 1, (listed.length + implied.length) / (k + 1) + above.length);
      enterListed(table, listed, k);
      const faces = table.enterFaces(above);
      if (above.length > 0) higher.unshift({ count: above.length / (k + 2), width: k + 2, faces, vertices: above });
      table.enter(implied);
      return table.count > listed.length / (k + 1) ? table.list() : listed;
    });
    total += vertices.length / (k + 1);
    checkSize(total, 'the complex, with its implied faces,');
  }
  return { higher, vertices };
}

/** For each dimension from 3 to `top`, the cliques of a graph. All are counted before any is listed. */
export function listCliques(graph: Struct<'Incidence'>, top: number, scope: Scope): Int32Array[] {
  const { arena } = scope;
  const { nodes, links, triangles } = graph;
  const [start, arcs, depth] = [scope.ints(nodes + 1), scope.ints(2 * links), scope.ints(nodes)];
  arena.kernels.orientByDegree(graph.at, start, arcs, depth);
  arena.ints(depth, nodes).fill(0);
  const search = (size: number, limit: number, writing: boolean, work: Scope): Int32Array | number => {
    const vertices = writing ? work.ints(size * limit) : 0;
    const { at } = newStruct(work, 'CliqueSearch', {
      size,
      start,
      arcs,
      depth,
      limit,
      vertices,
      chosen: work.ints(size),
    });
    const found = arena.ints(past(at, 12), 1);
    for (let node = 0; node < nodes && found[0] <= limit; node++) arena.kernels.extendClique(at, node, 0);
    return writing ? arena.ints(vertices, size * limit).slice() : found[0];
  };
  const counts: number[] = [];
  for (let k = 3, allowed = MAX_VERTICES, total = nodes + links + triangles; k <= top && counts.at(-1) !== 0; k++) {
    const limit = Math.floor(allowed / (k + 1));
    const count = borrow(arena, (work) => search(k + 1, limit, false, work)) as number;
    if (count > limit)
      throw new DiracError(
        'too-large',
        `filling the cliques makes over ${counted(limit, nounOf(k))}, and the simplices above triangles may have ${counted(MAX_VERTICES, 'vertex', 'vertices')} in all; up to the ${pluralOf(k - 1)}, which is the dimension ${k - 1}, they fit`,
      );
    [allowed, total] = [allowed - (k + 1) * count, total + count];
    checkSize(total, 'filling the cliques');
    counts.push(count);
  }
  return counts.map((count, at) => borrow(arena, (work) => search(at + 4, count, true, work)) as Int32Array);
}
