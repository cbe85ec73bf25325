// Distances along links. `halves` lists each node's indices in `ends`, which has two nodes a link.
import { addReal, int, real, setInt, setReal } from '../basics/access';
import { Buckets } from '../basics/buckets';

@unmanaged
export class Walk {
  halves: Buckets;
  ends: usize;
  /** One i32 a node: its distance, or −1 until it is reached. */
  distance: usize;
}

/** Lists the nodes that `first` reaches, breadth first, and returns their number. out: i32. */
export function listComponent(w: Walk, first: i32, out: usize): i32 {
  let count = 1;
  setInt(out, 0, first);
  setInt(w.distance, first, 0);
  for (let head = 0; head < count; head++) {
    const node = int(out, head);
    for (let at = int(w.halves.start, node); at < int(w.halves.start, node + 1); at++) {
      const other = int(w.ends, int(w.halves.items, at) ^ 1);
      if (int(w.distance, other) >= 0) continue;
      setInt(w.distance, other, int(w.distance, node) + 1);
      setInt(out, count++, other);
    }
  }
  return count;
}

/**
 * For one component's `count` nodes (i32): their squared distances from each of `pivots` nodes, of which each lies farthest from those
 * before it, centred both ways. columns (out): `count` f64 a pivot. Work space: nearest, `count` f64; queue, `count` i32.
 */
export function writePivotDistances(w: Walk, nodes: usize, count: i32, pivots: i32, columns: usize, nearest: usize, queue: usize): void {
  for (let pivot = 0, farthest = 0; pivot < pivots; pivot++) {
    const column = columns + ((<usize>pivot * <usize>count) << 3);
    for (let k = 0; k < count; k++) setInt(w.distance, int(nodes, k), -1);
    listComponent(w, int(nodes, farthest), queue);
    let sum: f64 = 0;
    for (let k = 0; k < count; k++) {
      const distance = <f64>int(w.distance, int(nodes, k));
      setReal(column, k, distance * distance);
      setReal(nearest, k, pivot === 0 ? distance : min(distance, real(nearest, k)));
      if (k === 0 || real(nearest, k) > real(nearest, farthest)) farthest = k;
      sum += distance * distance;
    }
    for (let k = 0; k < count; k++) addReal(column, k, -sum / <f64>count);
  }
  for (let k = 0; k < count; k++) {
    let sum: f64 = 0;
    for (let pivot = 0; pivot < pivots; pivot++) sum += real(columns, pivot * count + k);
    for (let pivot = 0; pivot < pivots; pivot++) addReal(columns, pivot * count + k, -sum / <f64>pivots);
  }
}
