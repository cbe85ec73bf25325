// Charts as SVG, each with its legend inside. `document` is the page's own, or any implementation of it.
import * as Plot from '@observablehq/plot';
import { interpolateViridis } from 'd3-scale-chromatic';
import { brief, INK } from '../maps/colours.ts';
import { Markup } from '../markup.ts';

export const PALETTE = ['#2166ac', '#d6604d', '#1b8a6b', '#8e5ea2', '#c48a00', '#77828c'];
export const HEAT: string[] = Array.from({ length: 64 }, (_, k) => interpolateViridis(k / 63));

export interface Frame {
  document: Document;
  width: number;
  height: number;
}

export interface Series {
  /** Its entry in the legend, if it has one. */
  name?: string;
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** Drawn as a band of this half-width round y. */
  spread?: ArrayLike<number>;
  style?: 'line' | 'dashed' | 'dots' | 'bars';
  colour?: string;
  /** Of dots. */
  radius?: number;
}

export interface Axes {
  x: Plot.ScaleOptions;
  y: Plot.ScaleOptions;
  marks?: Plot.Markish[];
  marginRight?: number;
}

function render(frame: Frame, title: string, options: Plot.PlotOptions): Markup {
  const chart = Plot.plot({ ...frame, ariaLabel: title, marginLeft: 56, marginBottom: 40, ...options });
  chart.setAttribute('style', `font: 12px system-ui, sans-serif; color: ${INK}; overflow: visible`);
  return new Markup(chart.outerHTML);
}

const tick = (value: number): string =>
  value !== 0 && Math.abs(Math.log10(Math.abs(value)) - 0.5) > 3.6
    ? Number(value.toPrecision(2)).toExponential().replace('+', '')
    : brief(value, 6);

function marksOf({ x, y, spread, style = 'line', radius = 3.2 }: Series, colour: string): Plot.Markish[] {
  const points = Array.from(x, (at, k) => ({ x: at, y: y[k], spread: spread?.[k] ?? 0 }));
  const half = (x[1] - x[0]) / 2;
  if (style === 'bars')
    return [Plot.rectY(points, { x1: (p) => p.x - half, x2: (p) => p.x + half, y1: 0, y2: 'y', fill: colour })];
  return [
    spread &&
      Plot.areaY(points, {
        x: 'x',
        y1: (p) => p.y - p.spread,
        y2: (p) => p.y + p.spread,
        fill: colour,
        fillOpacity: 0.16,
        clip: true,
      }),
    style === 'dots'
      ? Plot.dot(points, { x: 'x', y: 'y', fill: colour, r: radius })
      : Plot.line(points, {
          x: 'x',
          y: 'y',
          stroke: colour,
          strokeWidth: style === 'dashed' ? 1.3 : 2,
          strokeDasharray: style === 'dashed' ? '5 4' : undefined,
          clip: true,
        }),
  ];
}

export function lineChart(
  frame: Frame,
  title: string,
  all: Series[],
  { x, y, marks = [], marginRight = 16 }: Axes,
): Markup {
  const colourOf = (series: Series): string => series.colour ?? PALETTE[all.indexOf(series) % PALETTE.length];
  let [across, row] = [0, 0];
  const entries = all
    .filter(({ name }) => name)
    .map((series) => {
      const length = 26 + 6.7 * (series.name ?? '').length;
      if (across > 0 && across + length > frame.width - 56) [across, row] = [0, row + 1];
      across += length;
      return { series, dx: across - length, row };
    });
  const legend = entries.map(({ series, dx, row: own }) =>
    Plot.text([`${{ line: '━', dashed: '╌', dots: '●', bars: '■' }[series.style ?? 'line']} ${series.name}`], {
      frameAnchor: 'top-left',
      dx,
      dy: 16 * (own - row) - 20,
      fill: colourOf(series),
    }),
  );
  const axis = (scale: Plot.ScaleOptions, ticks: number): Plot.ScaleOptions => ({
    labelAnchor: 'center',
    labelArrow: 'none',
    ticks,
    tickFormat: scale.type === 'log' ? '~g' : tick,
    ...scale,
  });
  return render(frame, title, {
    marginTop: 26 + 16 * row,
    marginRight,
    x: axis(x, 6),
    y: { grid: true, nice: y.domain === undefined, ...axis(y, 5) },
    marks: [
      Plot.frame({ anchor: 'bottom' }),
      ...all.flatMap((series) => marksOf(series, colourOf(series))),
      ...marks,
      ...legend,
    ],
  });
}

export function barChart(frame: Frame, title: string, bars: { name: string; value: number; colour: string }[]): Markup {
  return render(frame, title, {
    marginLeft: 92,
    marginRight: 48,
    marginTop: 14,
    x: { label: title, labelAnchor: 'center', labelArrow: 'none', ticks: 4, tickFormat: tick, grid: true },
    y: { label: null, domain: bars.map(({ name }) => name), tickSize: 0, padding: 0.3 },
    color: { type: 'identity' },
    marks: [
      Plot.barX(bars, { x: 'value', y: 'name', fill: 'colour' }),
      Plot.text(bars, { x: 'value', y: 'name', text: (bar) => brief(bar.value), textAnchor: 'start', dx: 5 }),
    ],
  });
}

/** `values[i][j]` is at `ys[i]` and `xs[j]`. The colours of HEAT run from 0 to `top`. */
export function heatMap(
  frame: Frame,
  title: string,
  [xLabel, xs]: [string, number[]],
  [yLabel, ys]: [string, number[]],
  values: number[][],
  top: number,
): Markup {
  const cells = ys.flatMap((y, i) =>
    xs.map((x, j) => ({ x, y, fill: HEAT[Math.min(HEAT.length - 1, Math.floor((HEAT.length * values[i][j]) / top))] })),
  );
  const axis = (label: string, domain: number[]): Plot.ScaleOptions => ({
    label,
    domain,
    type: 'band',
    padding: 0,
    labelAnchor: 'center',
    tickFormat: tick,
    ticks: domain.filter((_, k) => k % 2 === 0),
  });
  return render(frame, title, {
    marginTop: 8,
    marginRight: 16,
    x: axis(xLabel, xs),
    y: axis(yLabel, ys.toReversed()),
    color: { type: 'identity' },
    marks: [Plot.cell(cells, { x: 'x', y: 'y', fill: 'fill' })],
  });
}
