// The sensors of a series, and which of them lie near each other on the complex.
import type { Arena } from '../../wasm/arena.ts';
import type { Data } from '../data.ts';
import { SERIES } from '../priors.ts';
import { cellCount, viewOf } from '../sample.ts';

/** One entry a sensor in each list. They are sorted by dimension, and each dimension has one for each of its cells, in their order, and then any further ones. */
export interface Sensors {
  dimension: ArrayLike<number>;
  cell: ArrayLike<number>;
  /** The first sensor of the same cell. */
  own: ArrayLike<number>;
}

/** Lists for each of `count` keys, from pairs that `each` visits twice. */
function listsOf(count: number, each: (add: (key: number, item: number) => void) => void): Int32Array[] {
  const start = new Int32Array(count + 1);
  each((key) => start[key]++);
  for (let key = 1; key <= count; key++) start[key] += start[key - 1];
  const items = new Int32Array(start[count]);
  each((key, item) => {
    items[--start[key]] = item;
  });
  return [start, items];
}

/** The cells that a search may visit for each sensor that it is to find. */
const REACH = 16;

export interface Neighbours extends Pick<Sensors, 'dimension'> {
  /** For each sensor, `SERIES.candidates` others, the nearest first, and −1 where there are no more. */
  near: Int32Array;
  /** Their distances, in steps of D. */
  steps: Uint8Array;
}

export function nearestSensors(arena: Arena, data: Data, { dimension, cell }: Sensors): Neighbours {
  const [size, width] = [cellCount(data), SERIES.candidates];
  const offsets = data.map((_, k) => cellCount(data.slice(0, k)));
  const [start, next] = listsOf(size, (add) => {
    for (const [k, cells] of data.entries()) {
      const view = viewOf(arena, cells);
      for (let one = 0; one < cells.count; one++)
        for (let at = view.start[one]; at < view.start[one + 1]; at++) {
          add(offsets[k] + one, offsets[k - 1] + (view.face[at] >> 1));
          add(offsets[k - 1] + (view.face[at] >> 1), offsets[k] + one);
        }
    }
  });
  const indexOf = (sensor: number): number => offsets[dimension[sensor]] + cell[sensor];
  const [first, sensors] = listsOf(size, (add) => {
    for (let sensor = 0; sensor < cell.length; sensor++) add(indexOf(sensor), sensor);
  });
  const near = new Int32Array(cell.length * width).fill(-1);
  const [steps, distance] = [new Uint8Array(near.length), new Uint8ClampedArray(size)];
  const [seen, queue] = [new Int32Array(size).fill(-1), new Int32Array(REACH * width)];
  for (let sensor = 0; sensor < cell.length; sensor++) {
    let [found, queued] = [0, 0];
    const visit = (one: number, away: number): void => {
      distance[one] = away;
      seen[one] = sensor;
      queue[queued++] = one;
      for (let at = first[one]; at < first[one + 1] && found < width; at++) {
        if (sensors[at] === sensor) continue;
        steps[sensor * width + found] = distance[one];
        near[sensor * width + found++] = sensors[at];
      }
    };
    visit(indexOf(sensor), 0);
    for (let head = 0; head < queued && found < width; head++)
      for (let at = start[queue[head]]; at < start[queue[head] + 1] && found < width && queued < queue.length; at++)
        if (seen[next[at]] !== sensor) visit(next[at], distance[queue[head]] + 1);
    // Sensors that no path reaches may still move together.
    for (let other = sensor + 1; other < sensor + Math.min(cell.length, 2 * width) && found < width; other++) {
      if (seen[indexOf(other % cell.length)] === sensor) continue;
      steps[sensor * width + found] = 255;
      near[sensor * width + found++] = other % cell.length;
    }
  }
  return { near, steps, dimension };
}
