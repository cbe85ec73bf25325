// Finds each triangle's links and fills cliques, in an arena. assembly/complex/faces.ts describes the arrays.

import { DiracError } from '../../errors.ts';
import { past } from '../../wasm/address.ts';
import type { Arena } from '../../wasm/arena.ts';
import { Repeated } from '../../wasm/generated/constants.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { newStruct, readStruct, type Struct } from '../../wasm/structure.ts';
import { checkSize, MAX_SIMPLICES } from '../limits.ts';

export type Incidence = Struct<'Incidence'>;

function faultIn(arena: Arena, { at }: Incidence, arity: 2 | 3, repeated: 'vertex' | 'simplex'): DiracError {
  const { ends, corners, fault, earlier } = readStruct(arena, 'Incidence', at);
  const nodesOf = (simplex: number): Int32Array =>
    arena.ints(past(arity === 2 ? ends : corners, 4 * arity * simplex), arity);
  const describe = (simplex: number): string =>
    `${arity === 2 ? 'link' : 'triangle'} ${simplex} (${nodesOf(simplex).join(', ')})`;
  return new DiracError(
    'invalid-complex',
    repeated === 'vertex'
      ? `${describe(fault)} repeats a node; expected ${arity} different nodes`
      : `${describe(fault)} repeats ${describe(earlier)}; expected each simplex once, in one orientation`,
  );
}

const markRepeats = (arena: Arena, { at, links, triangles }: Incidence): number =>
  borrow(arena, (work) => arena.kernels.markRepeats(at, work.ints(links), work.ints(links), work.ints(triangles)));

/** Adds the links that triangles imply, from the lower node to the higher. Refuses repeated vertices and simplices, unless the triangles are known to be `distinct`. */
export function findFaces(
  given: Omit<Incidence, 'at' | 'faces' | 'fault' | 'earlier'>,
  distinct: boolean,
  scope: Scope,
): Incidence {
  const { arena } = scope;
  const { nodes, links, triangles } = given;
  let found = newStruct(scope, 'Incidence', { ...given, faces: scope.ints(3 * triangles + 1) });
  const missing = borrow(arena, (work) =>
    arena.kernels.matchSides(
      found.at,
      work.ints(nodes + 2),
      work.ints(2 * nodes),
      work.ints(2 * links + 6 * triangles),
    ),
  );
  if (missing < 0)
    throw faultIn(
      arena,
      found,
      missing === Repeated.TriangleVertex ? 3 : 2,
      missing === Repeated.Link ? 'simplex' : 'vertex',
    );
  if (missing > 0) {
    const ends = scope.enlarge(given.ends, 8 * (links + missing));
    arena.kernels.appendMissing(found.at, ends);
    found = newStruct(scope, 'Incidence', { ...found, ends, links: links + missing });
  }
  if (!distinct && markRepeats(arena, found) > 0) throw faultIn(arena, found, 3, 'simplex');
  return found;
}

/** The given triangles, then every other 3-clique with its nodes in rising order. */
export function fillCliques(given: Incidence, scope: Scope): Incidence {
  const { arena } = scope;
  const { kernels } = arena;
  const { nodes, links, triangles } = given;
  const lists = [scope.ints(nodes + 1), scope.ints(2 * links), scope.ints(nodes)] as const;
  kernels.orientByDegree(given.at, ...lists);
  const allowed = MAX_SIMPLICES - nodes - links;
  const count = kernels.listCliques(given.at, false, allowed, ...lists);
  checkSize(nodes + links + Math.min(count, allowed + 1), 'filling the triangles');
  const [corners, faces] = [given.corners, given.faces].map((list) =>
    scope.enlarge(list, 12 * (triangles + count) + 8),
  );
  const grown = { ...given, corners, faces };
  kernels.listCliques(newStruct(scope, 'Incidence', grown).at, true, allowed, ...lists);
  const all = newStruct(scope, 'Incidence', { ...grown, triangles: triangles + count });
  if (triangles > 0 && markRepeats(arena, all) > 0) kernels.dropRepeats(all.at);
  return newStruct(scope, 'Incidence', { ...grown, triangles: count });
}
