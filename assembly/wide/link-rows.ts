// The rows of a sector's matrix that each link joins.
import { addInt, fillInts, int, setInt } from '../basics/access';
import { BoundaryMatrix, firstFace } from '../complex/boundary';

/**
 * ends (out): for each link its two rows as signed indices, with −1 for none, or −2 beside a hub. b: the sector's, or with
 * `graph` the links' ends. use: one i32 a link, work space.
 */
export function listLinkRows(graph: bool, b: BoundaryMatrix, rowOf: usize, own: i32, links: i32, ends: usize, use: usize): void {
  const faces = b.face;
  for (let at = 0, end = 2 * links; at < end; at++) setInt(ends, at, graph ? 2 * int(rowOf, int(faces, at)) + (~at & 1) : -1);
  if (graph) return;
  fillInts(use, links, 0);
  for (let at = 0, end = firstFace(b, own); at < end; at++) addInt(use, int(faces, at) >> 1, 1);
  // Hubs are numbered as they are met, as in complex/cell-graph.ts.
  for (let cell = 0, at = 0, hub = own; cell < own; cell++) {
    for (const end = firstFace(b, cell + 1); at < end; at++) {
      const link = int(faces, at) >> 1;
      const count = int(use, link);
      if (count > 2) {
        setInt(ends, 2 * link, 2 * int(rowOf, hub++));
        setInt(ends, 2 * link + 1, -2);
      } else if (count > 0) setInt(ends, 2 * link + count - 1, 2 * int(rowOf, cell) + (int(faces, at) & 1));
      setInt(use, link, select(0, count - 1, count > 2));
    }
  }
}
