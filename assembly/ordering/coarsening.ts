// A graph at several levels of detail, for nested dissection. Each vertex of a level stands for a few of the one before.
import { accumulateInts, addInt, fillInts, int, setInt } from '../basics/access';
import { Symbolic } from './symbolic';

/** Arrays hold one i32 a vertex, unless they say otherwise. */
@unmanaged
export class Level {
  size: i32;
  /** size + 1 i32, into `neighbours`. */
  start: usize;
  neighbours: usize;
  /** 0, or for each neighbour the edges of the finest level that lead to it. */
  edgeWeight: usize;
  /** The vertices of the finest level that it stands for. */
  weight: usize;
  /** Its vertex in the next level. */
  coarse: usize;
  /** As in separators.ts. A side is a byte. */
  piece: usize;
  side: usize;
}

/** Writes the finest level's `start` and `neighbours`, without the edges at vertices above `denseDegree`. */
export function listNeighbours(s: Symbolic, level: Level, denseDegree: i32): void {
  const edges = s.edges;
  const base = s.base;
  const start = level.start;
  const neighbours = level.neighbours;
  const degree = level.coarse;
  const ends = 2 * s.edgeCount;
  fillInts(degree, s.size, 0);
  for (let at = 0; at < ends; at++) addInt(degree, int(edges, at) - base, 1);
  fillInts(start, s.size, 0);
  for (let pass = 0; pass < 2; pass++) {
    for (let at = 0; at < ends; at += 2) {
      const a = int(edges, at) - base;
      const b = int(edges, at + 1) - base;
      if (max(int(degree, a), int(degree, b)) > denseDegree) continue;
      const atA = addInt(start, a, 1 - 2 * pass);
      const atB = addInt(start, b, 1 - 2 * pass);
      if (pass === 0) continue;
      setInt(neighbours, atA - 1, b);
      setInt(neighbours, atB - 1, a);
    }
    if (pass === 0) accumulateInts(start, s.size);
  }
}

/**
 * Writes `coarse`, and returns the next level's size. Each vertex pairs with the free neighbour that is most tied to it for its weight,
 * or else joins a neighbour's pair. No group passes `heaviest` that way. groupWeight (out): one i32 a group.
 */
export function matchVertices(level: Level, groupWeight: usize, heaviest: i32): i32 {
  const start = level.start;
  const neighbours = level.neighbours;
  const edgeWeight = level.edgeWeight;
  const weight = level.weight;
  const coarse = level.coarse;
  fillInts(coarse, level.size, 0xff);
  let groups = 0;
  for (let vertex = 0, size = level.size; vertex < size; vertex++) {
    if (int(coarse, vertex) >= 0) continue;
    const own = int(weight, vertex);
    let best = -1;
    let bestTie: f32 = 0;
    for (let at = int(start, vertex), end = int(start, vertex + 1); at < end; at++) {
      const other = int(neighbours, at);
      const group = int(coarse, other);
      const joined = group < 0 ? int(weight, other) : int(groupWeight, group);
      const edges: i32 = edgeWeight ? int(edgeWeight, at) : 1;
      const tie = (<f32>edges * select<f32>(1, 1e-9, group < 0)) / <f32>joined;
      if (tie > bestTie && joined + own <= heaviest) {
        best = other;
        bestTie = tie;
      }
    }
    if (best >= 0 && int(coarse, best) >= 0) {
      setInt(coarse, vertex, int(coarse, best));
      addInt(groupWeight, int(coarse, best), own);
      continue;
    }
    setInt(groupWeight, groups, best < 0 ? own : own + int(weight, best));
    if (best >= 0) setInt(coarse, best, groups);
    setInt(coarse, vertex, groups++);
  }
  return groups;
}

/** Writes the edges of the next level, which are at most as many. work: one i32 a fine vertex and two a coarse one. */
export function contract(fine: Level, next: Level, work: usize): void {
  const start = fine.start;
  const neighbours = fine.neighbours;
  const edgeWeight = fine.edgeWeight;
  const coarse = fine.coarse;
  const joined = next.neighbours;
  const sums = next.edgeWeight;
  const head = work + 4 * <usize>fine.size;
  const position = head + 4 * <usize>next.size;
  fillInts(head, 2 * next.size, 0xff);
  for (let vertex = fine.size - 1; vertex >= 0; vertex--) {
    setInt(work, vertex, int(head, int(coarse, vertex)));
    setInt(head, int(coarse, vertex), vertex);
  }
  let used = 0;
  for (let group = 0; group < next.size; group++) {
    const begin = used;
    setInt(next.start, group, begin);
    for (let vertex = int(head, group); vertex >= 0; vertex = int(work, vertex)) {
      for (let at = int(start, vertex), end = int(start, vertex + 1); at < end; at++) {
        const other = int(coarse, int(neighbours, at));
        // Without a branch, which the processor could not foresee. An edge within the group is written past the end.
        const isNew = int(position, other) < begin;
        const to = select(used, int(position, other), isNew);
        setInt(sums, used, 0);
        setInt(joined, to, other);
        addInt(sums, to, edgeWeight ? int(edgeWeight, at) : 1);
        setInt(position, other, select(-1, to, other === group));
        used += <i32>isNew & <i32>(other !== group);
      }
    }
  }
  setInt(next.start, next.size, used);
}
