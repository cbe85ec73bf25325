// The sensors of a series, and which of them lie near each other on the complex.
import { bucketsOf } from '../../wasm/buckets.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { seriesKernels } from '../../wasm/series-kernels.ts';
import { newStruct, type Struct } from '../../wasm/structure.ts';
import { type Data, sideCount } from '../data.ts';
import { SERIES } from '../priors.ts';
import { cellCount } from '../sample.ts';

/** One entry a sensor in each list. They are sorted by dimension, and each dimension has one for each of its cells, in their order, and then any further ones. */
export interface Sensors {
  dimension: ArrayLike<number>;
  cell: ArrayLike<number>;
  /** The first sensor of the same cell. */
  own: ArrayLike<number>;
}

/** The cells that a search may visit for each sensor that it is to find. */
const REACH = 16;

export interface Neighbours extends Pick<Sensors, 'dimension'> {
  /** For each sensor, `SERIES.candidates` others, the nearest first. */
  candidates: Struct<'Candidates'>;
}

export function nearestSensors(data: Data, { dimension, cell }: Sensors, scope: Scope): Neighbours {
  const [{ arena }, count, width] = [scope, cell.length, SERIES.candidates];
  const [kernels, size] = [seriesKernels(arena), cellCount(data)];
  const offsets = data.map((_, k) => cellCount(data.slice(0, k)));
  const lists = { near: scope.ints(count * width), steps: scope.bytes(count * width) };
  const candidates = newStruct(scope, 'Candidates', { count, width, ...lists });
  borrow(arena, (work) => {
    const length = data.reduce((sum, cells) => sum + 2 * sideCount(arena, cells), 0);
    const [keys, items] = [work.ints(length), work.ints(length)];
    data.reduce(
      (at, { boundary }, k) =>
        boundary ? kernels.listIncidences(boundary.at, offsets[k], offsets[k - 1], keys, items, at) : at,
      0,
    );
    const cellOf = work.intsFrom(Int32Array.from(cell, (own, sensor) => offsets[dimension[sensor]] + own));
    const graph = bucketsOf(kernels, size, { keys, items, length }, work);
    const sensors = bucketsOf(kernels, size, { keys: cellOf, length: count }, work);
    const reach = REACH * width;
    kernels.findNearest(candidates.at, graph.at, sensors.at, cellOf, reach, work.ints(size), work.ints(2 * reach));
  });
  return { candidates, dimension };
}
