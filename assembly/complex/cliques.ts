// Lists a graph's cliques, those of three nodes in O(L^1.5) time: each link is followed only from its end of lower degree.
import { accumulateInts, addInt, fillInts, int, setInt } from '../basics/access';
import { Incidence } from './faces';

/** Which end of a link has the lower degree, or on a tie the lower number. */
function lowEnd(ends: usize, degree: usize, link: i32): i32 {
  const a = int(ends, 2 * link);
  const b = int(ends, 2 * link + 1);
  return <i32>(int(degree, a) > int(degree, b) || (int(degree, a) === int(degree, b) && a > b));
}

/**
 * Lists each node's links towards nodes of higher degree. start (out): nodes + 1 i32; arcs (out): two i32 a link, the far
 * node and 2·link, plus 1 if the link runs down; degree: one i32 a node, work space.
 */
export function orientByDegree(on: Incidence, start: usize, arcs: usize, degree: usize): void {
  const ends = on.ends;
  fillInts(degree, on.nodes, 0);
  fillInts(start, on.nodes, 0);
  for (let at = 0; at < 2 * on.links; at++) addInt(degree, int(ends, at), 1);
  for (let link = 0; link < on.links; link++) addInt(start, int(ends, 2 * link + lowEnd(ends, degree, link)), 1);
  accumulateInts(start, on.nodes);
  for (let link = on.links - 1; link >= 0; link--) {
    const near = 2 * link + lowEnd(ends, degree, link);
    const at = addInt(start, int(ends, near), -1) - 1;
    setInt(arcs, 2 * at, int(ends, near ^ 1));
    setInt(arcs, 2 * at + 1, 2 * link + <i32>(int(ends, 2 * link) > int(ends, 2 * link + 1)));
  }
}

/** Puts a vertex, and the side opposite it, in their position among a triangle's three. */
function putCorner(on: Incidence, triangle: i32, vertex: i32, side: i32, one: i32, other: i32): void {
  const rank = <i32>(vertex > one) + <i32>(vertex > other);
  setInt(on.corners, 3 * triangle + rank, vertex);
  setInt(on.faces, 3 * triangle + rank, side ^ (rank & 1));
}

/**
 * Counts the cliques, and stops soon after `limit`. With `writing`, they follow the triangles that `on` has, with their
 * nodes in rising order. reached: one i32 a node, work space.
 */
export function listCliques(on: Incidence, writing: bool, limit: i32, start: usize, arcs: usize, reached: usize): i32 {
  fillInts(reached, on.nodes, 0xff);
  let count = 0;
  for (let a = 0; a < on.nodes; a++) {
    const begin = int(start, a);
    const end = int(start, a + 1);
    for (let at = begin; at < end; at++) setInt(reached, int(arcs, 2 * at), at);
    for (let at = begin; at < end && count <= limit; at++) {
      const b = int(arcs, 2 * at);
      for (let far = int(start, b), stop = int(start, b + 1); far < stop; far++) {
        const c = int(arcs, 2 * far);
        const closing = int(reached, c);
        if (writing && closing >= begin) {
          const triangle = on.triangles + count;
          inline.always(putCorner(on, triangle, a, int(arcs, 2 * far + 1), b, c));
          inline.always(putCorner(on, triangle, b, int(arcs, 2 * closing + 1), a, c));
          inline.always(putCorner(on, triangle, c, int(arcs, 2 * at + 1), a, b));
        }
        count += <i32>(closing >= begin);
      }
    }
  }
  return count;
}

/** A search for the cliques of one size, on the arcs of orientByDegree (Danisch, Balalau and Sozio, 2018). */
@unmanaged
export class CliqueSearch {
  size: i32;
  start: usize;
  arcs: usize;
  /** The cliques found, and the count after which the search stops. */
  count: i32;
  limit: i32;
  /** (out) 0, or `size` i32 a clique, in rising order. */
  vertices: usize;
  /** Work space: `size` i32, and one i32 a node, at first zero: how many of the chosen nodes have an arc to it. */
  chosen: usize;
  depth: usize;
}

function writeClique(s: CliqueSearch): void {
  const out = s.vertices + 4 * <usize>s.size * <usize>s.count;
  for (let k = 0; k < s.size; k++) {
    let rank = 0;
    for (let other = 0; other < s.size; other++) rank += <i32>(int(s.chosen, other) < int(s.chosen, k));
    setInt(out, rank, int(s.chosen, k));
  }
}

/** Finds the cliques that begin with the `depth` chosen nodes, and then `node`. */
export function extendClique(s: CliqueSearch, node: i32, depth: i32): void {
  setInt(s.chosen, depth, node);
  const begin = int(s.start, node);
  const end = int(s.start, node + 1);
  const last = depth + 2 === s.size;
  let candidates = 0;
  for (let at = begin; at < end; at++) {
    const next = int(s.arcs, 2 * at);
    if (int(s.depth, next) !== depth) continue;
    if (last) {
      setInt(s.chosen, depth + 1, next);
      if (s.vertices) writeClique(s);
      s.count++;
    } else setInt(s.depth, next, depth + 1);
    candidates++;
  }
  if (last) return;
  for (let at = begin; at < end && depth + 1 + candidates >= s.size && s.count <= s.limit; at++) {
    if (int(s.depth, int(s.arcs, 2 * at)) === depth + 1) extendClique(s, int(s.arcs, 2 * at), depth + 1);
  }
  for (let at = begin; at < end; at++) {
    if (int(s.depth, int(s.arcs, 2 * at)) === depth + 1) setInt(s.depth, int(s.arcs, 2 * at), depth);
  }
}
