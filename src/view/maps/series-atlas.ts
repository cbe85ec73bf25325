// A series as plain data for a page, and its map at one time.
import { type Atlas, type Layer, type Sheet, spotAt, type Values } from './atlas.ts';
import type { Ground } from './ground.ts';

export interface Sensor {
  label: string;
  simplex: number;
  /** −1 if it reads against its simplex. */
  sign: number;
  /** In its own direction, for each of the times. */
  readings: Values;
  /** Each has the times, among those shown, from which and to which it lasts. */
  episodes: { kind: string; first: number; last: number; text: string }[];
}

export interface SeriesBook {
  ground: Ground;
  dimensions: boolean[];
  times: string[];
  /** Time after time, each by index. `bars` are the halves of 95% intervals. */
  outputs: Values;
  bars: Values;
  /** One scale serves all times. */
  ranges: Record<'values' | 'bars', Layer['ranges']>;
  sensors: Sensor[];
  /** Its keys are the sensors. */
  sheet: Sheet;
}

export function atlasAt(
  { ground, dimensions, times, outputs, bars, ranges, sensors }: SeriesBook,
  time: number,
  sheets: Sheet[],
): Atlas {
  const size = outputs.length / times.length;
  const [output, bar] = [outputs, bars].map((all) => all.subarray(time * size, (time + 1) * size));
  const input = new Float64Array(size).fill(Number.NaN);
  for (const { simplex: index, sign, readings } of sensors)
    if (Number.isNaN(input[index])) input[index] = sign * readings[time];
  const faulty = sensors.filter(({ episodes }) => episodes.some(({ first, last }) => first <= time && time <= last));
  const shared = { caption: 'Flow', ramp: 'flow', ranges: ranges.values } as const;
  return {
    ...ground,
    dimensions,
    inferred: Uint8Array.from(input, (value) => Number(Number.isNaN(value))),
    outliers: faulty.map(({ simplex: index }) => spotAt(ground, index)),
    sources: [],
    sinks: [],
    layers: [
      { ...shared, title: 'Input', values: input, marks: ['outliers'] },
      { ...shared, title: 'Output', values: output, bars: bar, marks: ['inferred', 'outliers'] },
      { title: 'Uncertainty', caption: '± of a 95% interval', values: bar, ramp: 'uncertainty', ranges: ranges.bars },
    ],
    opening: 1,
    scale: [bar],
    sheets,
  };
}
