// Polygons and parallel links. A complex is first built on the distinct links, and these then find their indices in it.

import { DiracError } from '../../errors.ts';
import { REPEATED_VERTEX } from '../../wasm/generated/constants.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { layoutOf } from '../boundary.ts';
import type { Structure } from './description.ts';
import { joinLists } from './simplex-list.ts';
import { SimplexTable } from './simplex-table.ts';

/** Two nodes for each side of each ring. */
function sidesOf(rings: Int32Array[]): Int32Array {
  const sides = new Int32Array(2 * rings.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const ring of rings)
    for (let k = 0; k < ring.length; k++) {
      sides[at++] = ring[k];
      sides[at++] = ring[(k + 1) % ring.length];
    }
  return sides;
}

/** The same, each from its lower node to its higher. */
export function impliedLinks(rings: Int32Array[]): Int32Array {
  const sides = sidesOf(rings);
  for (let at = 0; at < sides.length; at += 2) if (sides[at] > sides[at + 1]) sides.subarray(at, at + 2).reverse();
  return sides;
}

/** The first link between each two nodes, then those that only the rings have. `codes` has each given link's index among them. */
export function distinctLinks(
  given: Int32Array,
  rings: Int32Array[],
  scope: Scope,
): { links: Int32Array; codes: Int32Array } {
  const sides = impliedLinks(rings);
  return borrow(scope.arena, (work) => {
    const table = new SimplexTable(work, 2, (given.length + sides.length) / 2);
    const codes = table.enter(given);
    if (codes.at(-1) === REPEATED_VERTEX) {
      const node = given[2 * codes.length - 1];
      throw new DiracError(
        'invalid-complex',
        `link ${codes.length - 1} (${node}, ${node}) repeats a node; expected 2 different nodes`,
      );
    }
    table.enter(sides);
    return { links: table.list(), codes };
  });
}

/** The same text for the same ring, wherever it starts and whichever way it runs; and whether it runs against that text. */
export function ringKey(ring: ArrayLike<number>): { key: string; reversed: boolean } {
  const nodes = Array.from(ring);
  const first = nodes.indexOf(nodes.reduce((least, node) => Math.min(least, node)));
  const rest = [...nodes.slice(first + 1), ...nodes.slice(0, first)];
  const reversed = rest[0] > rest[rest.length - 1];
  return { key: `${nodes[first]},${reversed ? rest.reverse() : rest}`, reversed };
}

/** Puts the polygons after the `listed` triangles. A triangle that was only implied or filled gives way to a ring of its nodes. */
export function addPolygons(built: Structure, rings: Int32Array[], listed: number, scope: Scope): Structure {
  if (rings.length === 0) return built;
  const [{ count, faces, vertices = new Int32Array() }, above, ...rest] = built.boundaries;
  const triangle = (list: Int32Array, at: number): Int32Array => list.subarray(3 * at, 3 * at + 3);
  const ringOf = new Map<string, { at: number; reversed: boolean }>();
  const refuse = (at: number, other: string): never => {
    throw new DiracError(
      'invalid-complex',
      `polygon ${at} (${rings[at].join(', ')}) repeats ${other}; expected each cell once, in one orientation`,
    );
  };
  for (const [at, ring] of rings.entries()) {
    const { key, reversed } = ringKey(ring);
    if (ringOf.has(key)) refuse(at, `polygon ${ringOf.get(key)?.at}`);
    ringOf.set(key, { at, reversed });
  }
  const anyOfThree = rings.some(({ length }) => length === 3);
  const later: number[] = [];
  const codes = new Int32Array(count).map((_, at) => {
    const own = anyOfThree ? ringKey(triangle(vertices, at)) : undefined;
    const ring = own && ringOf.get(own.key);
    if (ring && at < listed) refuse(ring.at, `triangle ${at}`);
    if (ring) return 2 * (listed + ring.at) + Number(ring.reversed !== own.reversed);
    return 2 * (at < listed ? at : listed + rings.length + later.push(at) - 1);
  });
  const sides = borrow(scope.arena, (work) => {
    const table = new SimplexTable(work, 2, built.links.length / 2);
    table.enter(built.links);
    return table.enter(sidesOf(rings));
  });
  const start = new Int32Array(listed + rings.length + later.length + 1);
  for (let at = 1; at < start.length; at++) start[at] = start[at - 1] + (rings[at - 1 - listed]?.length ?? 3);
  const around = (list: Int32Array, middle: Int32Array[]): Int32Array =>
    joinLists([list.subarray(0, 3 * listed), ...middle, ...later.map((at) => triangle(list, at))]);
  const cells = { ...layoutOf(start), faces: around(faces, [sides]), vertices: around(vertices, rings) };
  const moved = above ? [{ ...above, faces: above.faces.map((code) => codes[code >> 1] ^ (code & 1)) }] : [];
  return { ...built, boundaries: [cells, ...moved, ...rest], simplicial: cells.width === 3 };
}

/** Puts back the links that `distinctLinks` left out. */
export function restoreParallel(built: Structure, given: Int32Array, codes: Int32Array): Structure {
  const indices: number[] = [];
  for (const [link, code] of codes.entries()) indices[code >> 1] ??= link;
  const parallel = codes.length - indices.length;
  if (parallel === 0) return built;
  const [cells, ...rest] = built.boundaries;
  const faces = cells.faces.map((code) => 2 * (indices[code >> 1] ?? (code >> 1) + parallel) + (code & 1));
  const links = joinLists([given, built.links.subarray(2 * indices.length)]);
  return { ...built, links, boundaries: [{ ...cells, faces }, ...rest], simplicial: false };
}
