// The sensors that lie near each other on the complex. Cells are numbered with all dimensions laid end to end.
import { byte, fillInts, float, int, setByte, setInt } from '../basics/access';
import { Buckets } from '../basics/buckets';
import { BoundaryMatrix } from '../complex/boundary';

/** Appends each cell and face, both ways round, to `keys` and `items` (i32) from the index `at`. Returns the next index. */
export function listIncidences(b: BoundaryMatrix, firstCell: i32, firstFace: i32, keys: usize, items: usize, at: i32): i32 {
  for (let cell = 0; cell < b.count; cell++) {
    for (let side = int(b.start, cell); side < int(b.start, cell + 1); side++, at += 2) {
      const face = firstFace + (int(b.face, side) >> 1);
      setInt(keys, at, firstCell + cell);
      setInt(items, at, face);
      setInt(keys, at + 1, face);
      setInt(items, at + 1, firstCell + cell);
    }
  }
  return at;
}

@unmanaged
export class Candidates {
  /** The sensors, and the candidates of each. */
  count: i32;
  width: i32;
  /** One i32 and one u8 a candidate: its sensor, or −1 where there are no more; and its distance in steps of D. */
  near: usize;
  steps: usize;
}

const UNREACHED = 255;

function addCandidate(c: Candidates, sensor: i32, found: i32, other: i32, steps: i32): i32 {
  setInt(c.near, sensor * c.width + found, other);
  setByte(c.steps, sensor * c.width + found, steps);
  return found + 1;
}

function addSensorsOn(c: Candidates, sensors: Buckets, cell: i32, sensor: i32, found: i32, steps: i32): i32 {
  for (let at = int(sensors.start, cell); at < int(sensors.start, cell + 1) && found < c.width; at++)
    if (int(sensors.items, at) !== sensor) found = addCandidate(c, sensor, found, int(sensors.items, at), steps);
  return found;
}

/**
 * Finds each sensor's nearest, by a breadth-first search of at most `reach` cells. For each cell, `graph` lists the adjacent ones and
 * `sensors` those on it. cellOf: one i32 a sensor. Work space: seen, one i32 a cell; queue, 2·reach i32.
 */
export function findNearest(c: Candidates, graph: Buckets, sensors: Buckets, cellOf: usize, reach: i32, seen: usize, queue: usize): void {
  fillInts(seen, graph.count, 255);
  fillInts(c.near, c.count * c.width, 255);
  for (let sensor = 0; sensor < c.count; sensor++) {
    const own = int(cellOf, sensor);
    let found = addSensorsOn(c, sensors, own, sensor, 0, 0);
    setInt(seen, own, sensor);
    setInt(queue, 0, own);
    setInt(queue, 1, 0);
    for (let head = 0, queued = 1; head < queued && found < c.width; head++) {
      const cell = int(queue, 2 * head);
      const steps = min(UNREACHED, int(queue, 2 * head + 1) + 1);
      for (let at = int(graph.start, cell); at < int(graph.start, cell + 1) && found < c.width && queued < reach; at++) {
        const next = int(graph.items, at);
        if (int(seen, next) === sensor) continue;
        setInt(seen, next, sensor);
        setInt(queue, 2 * queued, next);
        setInt(queue, 2 * queued++ + 1, steps);
        found = addSensorsOn(c, sensors, next, sensor, found, steps);
      }
    }
    // Sensors that no path reaches may still move together.
    for (let other = sensor + 1; other < sensor + min(c.count, 2 * c.width) && found < c.width; other++)
      if (int(seen, int(cellOf, other % c.count)) !== sensor) found = addCandidate(c, sensor, found, other % c.count, UNREACHED);
  }
}

/**
 * Sorts each sensor's candidates, at most 256, by their score plus nearness/distance², the best first. A sensor on the same cell is
 * half a step away. scores: one f32 a candidate, which is destroyed; ranked (out): as `near`.
 */
export function rankCandidates(c: Candidates, scores: usize, nearness: f64, ranked: usize): void {
  for (let first = 0; first < c.count * c.width; first += c.width) {
    for (let k = 0; k < c.width; k++) {
      const steps = max<f64>(0.5, <f64>byte(c.steps, first + k));
      // A positive float's bits rise with it, so its last ones can carry the candidate's index through the sort.
      const bits = reinterpret<i32>(<f32>(float(scores, first + k) + nearness / (steps * steps)));
      const key = (int(c.near, first + k) < 0 ? 0 : (bits | 511) + 1) + 255 - k;
      let at = first + k;
      for (; at > first && int(scores, at - 1) < key; at--) setInt(scores, at, int(scores, at - 1));
      setInt(scores, at, key);
    }
    for (let k = 0; k < c.width; k++) setInt(ranked, first + k, int(c.near, first + 255 - (int(scores, first + k) & 255)));
  }
}
