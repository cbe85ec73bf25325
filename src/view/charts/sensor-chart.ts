// One sensor through time: its readings, the estimate with its interval, and its faults.
import * as Plot from '@observablehq/plot';
import type { SeriesBook } from '../maps/series-atlas.ts';
import type { Markup } from '../markup.ts';
import { type Frame, lineChart, PALETTE } from './charts.ts';

/** `now` is the time that the map shows. */
export function sensorChart(
  frame: Frame,
  { times, outputs, bars, sensors }: SeriesBook,
  sensor: number,
  now: number,
): Markup {
  const [{ label, simplex, sign, readings, episodes }, size, x] = [
    sensors[sensor],
    outputs.length / times.length,
    [...times.keys()],
  ];
  const [y, spread] = [x.map((t) => sign * outputs[t * size + simplex]), x.map((t) => bars[t * size + simplex])];
  const count = Math.max(2, Math.floor(frame.width / (40 + 7 * times[0].length)));
  const ticks = [...new Set(Array.from({ length: count }, (_, k) => Math.floor(((k + 0.5) * times.length) / count)))];
  const spans = episodes.map((one) => ({ ...one, from: one.first - 0.5, to: one.last + 0.5 }));
  const named = spans.filter(({ from, to }) => spans.length < 4 || (to - from) * frame.width > 50 * times.length);
  return lineChart(
    frame,
    `Sensor ${label} through time`,
    [
      { name: 'estimate, with its 95% interval', x, y, spread, colour: PALETTE[0] },
      {
        name: 'readings',
        x,
        y: readings,
        style: 'dots',
        radius: times.length > frame.width / 3 ? 1 : 2,
        colour: '#24303c',
      },
    ],
    {
      x: { label: null, domain: [-0.5, times.length - 0.5], ticks, tickFormat: (t: number) => times[t] },
      y: { label: null },
      marks: [
        Plot.rectX(spans, { x1: 'from', x2: 'to', fill: PALETTE[1], fillOpacity: 0.18 }),
        Plot.text(named, {
          x: ({ from, to }) => (from + to) / 2,
          text: 'kind',
          frameAnchor: 'top',
          dy: 3,
          fill: '#a5321f',
        }),
        Plot.ruleX([now], { strokeDasharray: '3 3' }),
      ],
    },
  );
}
