// A complex that grows by gluing each new node to a face, as an NGF does, comes apart in the opposite order with little fill.
// So each cell is eliminated with the first of its nodes to go.
import { accumulateInts, addInt, fillInts, int, real, setInt } from '../basics/access';
import { BoundaryMatrix, firstFace } from '../complex/boundary';
import { SectorMatrix } from '../complex/matrix';

/**
 * Removes nodes that have at most `limit` links left, while there are any, and returns how many. links: with plain ends;
 * rank (out): each node's position in that order. Work space: start and queue, nodeCount + 1 i32; neighbours, 2 i32 a link.
 */
export function peelNodes(
  links: BoundaryMatrix, nodeCount: i32, limit: i32, rank: usize, start: usize, queue: usize, neighbours: usize,
): i32 {
  const ends = links.face;
  const halves = 2 * links.count;
  fillInts(start, nodeCount, 0);
  for (let at = 0; at < halves; at++) addInt(start, int(ends, at), 1);
  memory.copy(rank, start, (<usize>nodeCount) << 2);
  accumulateInts(start, nodeCount);
  for (let at = 0; at < halves; at++) setInt(neighbours, addInt(start, int(ends, at), -1) - 1, int(ends, at ^ 1));
  let tail = 0;
  for (let node = 0; node < nodeCount; node++) if (int(rank, node) <= limit) setInt(queue, tail++, node);
  for (let head = 0; head < tail; head++) {
    for (let at = int(start, int(queue, head)), end = int(start, int(queue, head) + 1); at < end; at++) {
      setInt(queue, tail, int(neighbours, at));
      tail += <i32>(addInt(rank, int(neighbours, at), -1) === limit + 1);
    }
  }
  for (let position = 0; position < tail; position++) setInt(rank, int(queue, position), position);
  return tail;
}

/** out[cell] = the least of its faces' ranks. `shift` drops a sign bit, which the links' ends lack. */
export function rankByFaces(out: usize, b: BoundaryMatrix, shift: i32, rank: usize): void {
  for (let cell = 0, at = 0, faces = b.face; cell < b.count; cell++) {
    let least = i32.MAX_VALUE;
    for (const end = firstFace(b, cell + 1); at < end; at++) least = min(least, int(rank, int(faces, at) >> shift));
    setInt(out, cell, least);
  }
}

/**
 * Sorts the core's rows into `order` by their keys: twice the rank of a cell, and for a hub 1 more than that of its last cell.
 * rank: one i32 for each of `own` cells, below `ranks`. Work space: key, one i32 a row; start, 2·ranks + 1 i32.
 */
export function orderByRanks(m: SectorMatrix, own: i32, rank: usize, ranks: i32, order: usize, key: usize, start: usize): void {
  fillInts(key, m.rowCount, 0);
  for (let cell = 0; cell < own; cell++) setInt(key, int(m.rowOf, cell), 2 * int(rank, cell));
  for (let at = 0, edges = m.edges; own < m.rowCount && at < 2 * m.edgeCount; at++) {
    const row = int(edges, at);
    if (real(m.measure, row) === 0) setInt(key, row, max(int(key, row), int(key, int(edges, at ^ 1)) + 1));
  }
  fillInts(start, 2 * ranks, 0);
  for (let row = m.coreRow; row < m.rowCount; row++) addInt(start, int(key, row), 1);
  accumulateInts(start, 2 * ranks);
  for (let row = m.coreRow; row < m.rowCount; row++) setInt(order, addInt(start, int(key, row), -1) - 1, row - m.coreRow);
}
