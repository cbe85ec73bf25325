// What lies over a map's shapes, as SVG: outliers, sources and sinks, and the labels that have room.
import { type Markup, markup } from '../markup.ts';
import type { Atlas, Layer, Spot } from './atlas.ts';
import { COLOUR, INK, PALETTE } from './colours.ts';
import { nodeRadius, type View } from './flow-map.ts';
import { shortened } from './short-labels.ts';

const ALARM = PALETTE[COLOUR.alarm];
const NUMBERED = 15;
/** With less than this area for each node in view, only those that matter are labelled. */
const AREA_A_LABEL = 3200;

export const SYMBOLS = {
  outlier: (x: number, y: number): Markup =>
    markup`<g fill="none"><circle cx="${x}" cy="${y}" r="8" stroke="#fff" stroke-width="4"/><circle cx="${x}" cy="${y}" r="8" stroke="${ALARM}" stroke-width="2"/></g>`,
  source: (x: number, y: number): Markup =>
    markup`<path d="M${x} ${y - 8}l8 8-8 8-8-8z" fill="${PALETTE[COLOUR.source]}" stroke="#fff" stroke-width="1.5"/><path d="M${x - 3.5} ${y}h7m-3.5-3.5v7" stroke="#fff" stroke-width="1.6"/>`,
  sink: (x: number, y: number): Markup =>
    markup`<path d="M${x - 6} ${y - 6}h12v12h-12z" fill="#000" stroke="#fff" stroke-width="1.5"/><path d="M${x - 3.5} ${y}h7" stroke="#fff" stroke-width="1.6"/>`,
};

class Labeller {
  readonly texts: Markup[] = [];
  private readonly boxes: number[][] = [];
  private readonly view: View;

  constructor(view: View) {
    this.view = view;
  }

  block(x: number, y: number, radius: number): void {
    this.boxes.push([x - radius, y - radius, x + radius, y + radius]);
  }

  /** Tries the four sides of a point, `gap` away from it, the outer ones first. */
  add(text: string, x: number, y: number, gap: number, colour = INK, weight = 400): void {
    const width = 7.2 * text.length;
    const sides = [
      [x + gap, y - gap / 2 - 9],
      [x - gap - width, y - gap / 2 - 9],
      [x - width / 2, y + gap],
      [x - width / 2, y - gap - 13],
    ];
    const reach = ([left, top]: number[]): number =>
      ((left + width / 2 - x) * (x - this.view.width / 2)) / (gap + width / 2) +
      ((top + 6.5 - y) * (y - this.view.height / 2)) / (gap + 6.5);
    for (const [left, top] of sides.sort((a, b) => reach(b) - reach(a))) {
      const [right, bottom] = [left + width, top + 13];
      if (left < 0 || top < 0 || right > this.view.width || bottom > this.view.height) continue;
      if (this.boxes.some((box) => left < box[2] && right > box[0] && top < box[3] && bottom > box[1])) continue;
      this.boxes.push([left - 2, top, right + 2, bottom]);
      this.texts.push(
        markup`<text x="${left + width / 2}" y="${top + 10.5}" fill="${colour}" font-weight="${weight}">${text}</text>`,
      );
      return;
    }
  }
}

/** The nodes in view, those with most flow first; or none if they are too many. */
function nodesToLabel({ positions, links, labels }: Atlas, { values }: Layer, view: View): number[] {
  const inView: number[] = [];
  for (let node = 0; node < labels.length; node++) {
    const [x, y] = [view.scale * positions[2 * node] + view.x, view.scale * positions[2 * node + 1] + view.y];
    if (
      x > 0 &&
      y > 0 &&
      x < view.width &&
      y < view.height &&
      inView.push(node) > (view.width * view.height) / AREA_A_LABEL
    )
      return [];
  }
  const traffic = new Float64Array(labels.length);
  for (const [at, node] of links.entries()) traffic[node] += Math.abs(values[labels.length + (at >> 1)]) || 0;
  return inView.sort((a, b) => traffic[b] - traffic[a] || (labels[a] < labels[b] ? -1 : 1));
}

export function overlayOf(atlas: Atlas, layer: Layer, view: View, chosen?: Spot, withLabels = true): Markup {
  const pointOf = ({ x, y }: Pick<Spot, 'x' | 'y'>): [number, number] => [
    view.scale * x + view.x,
    view.scale * y + view.y,
  ];
  const [labeller, symbols] = [new Labeller(view), [] as Markup[]];
  const outliers = layer.marks?.includes('outliers') ? atlas.outliers : [];
  // The largest come first, and none covers another.
  const terminals = layer.marks?.includes('terminals') ? [atlas.sources, atlas.sinks] : [[], []];
  const [sources, sinks] = terminals.map((spots) =>
    spots.filter((spot, k) =>
      terminals.every((others) =>
        others.slice(0, k).every((other) => view.scale * Math.hypot(spot.x - other.x, spot.y - other.y) > 30),
      ),
    ),
  );
  for (const [spots, symbol] of [
    [outliers, SYMBOLS.outlier],
    [sources, SYMBOLS.source],
    [sinks, SYMBOLS.sink],
  ] as const) {
    for (const spot of spots) {
      symbols.push(symbol(...pointOf(spot)));
      labeller.block(...pointOf(spot), 7);
    }
  }
  if (chosen) {
    const [x, y] = pointOf(chosen);
    const corners = chosen.outline?.map((value, at) => markup`${view.scale * value + (at & 1 ? view.y : view.x)} `);
    symbols.push(
      corners
        ? markup`<path class="chosen" d="M${corners}z" fill="#ffd60026" stroke="${INK}" stroke-width="2" stroke-dasharray="5 3"/>`
        : markup`<circle class="chosen" cx="${x}" cy="${y}" r="19" fill="#ffd60040" stroke="${INK}" stroke-width="2" stroke-dasharray="5 3"/>`,
    );
    if (!chosen.outline) labeller.add(chosen.label, x, y, 21, INK, 700);
  }
  for (const [k, spot] of outliers.slice(0, NUMBERED).entries())
    labeller.add(String(k + 1), ...pointOf(spot), 9, ALARM, 700);
  const named = [...sources, ...sinks];
  const nodes = withLabels ? nodesToLabel(atlas, layer, view) : [];
  const short = shortened([...named.map(({ label }) => label), ...nodes.map((node) => atlas.labels[node])]);
  for (const spot of named) labeller.add(short.get(spot.label) as string, ...pointOf(spot), 9, INK, 700);
  const gap = 2 + ((layer.dimensions ?? atlas.dimensions)[0] ? nodeRadius(atlas, view) : 3);
  for (const node of nodes) {
    if ([...named, chosen].some((spot) => spot?.simplex === node)) continue;
    labeller.add(
      short.get(atlas.labels[node]) as string,
      ...pointOf({ x: atlas.positions[2 * node], y: atlas.positions[2 * node + 1] }),
      gap,
      '#4a5560',
    );
  }
  return markup`${symbols}<g font-size="11" text-anchor="middle" stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke">${labeller.texts}</g>`;
}
