// Draws a layer with any pen. A link is as wide and as dark as its flow is large, and its arrow points along that flow, so
// the way in which its row was written does not show.

import { turnOf } from '../layouts/graph.ts';
import { type Atlas, type Layer, polygonCount, type Values, verticesAt } from './atlas.ts';
import { COLOUR, STEPS, startOf, stepOf } from './colours.ts';

/** A point p of the atlas is drawn at scale·p + (x, y), in pixels. */
export interface View {
  width: number;
  height: number;
  scale: number;
  x: number;
  y: number;
}

/** `simplex` is the index of the simplex that a shape stands for, or −1. */
export interface Pen {
  triangle(
    colour: number,
    simplex: number,
    ax: number,
    ay: number,
    bx: number,
    by: number,
    cx: number,
    cy: number,
  ): void;
  /** `points` has x and y for each corner. */
  polygon(colour: number, simplex: number, points: number[]): void;
  line(colour: number, simplex: number, ax: number, ay: number, bx: number, by: number, width: number): void;
  disc(colour: number, simplex: number, x: number, y: number, radius: number): void;
}

export function fittedView(
  { extent: [across, down] }: Pick<Atlas, 'extent'>,
  width: number,
  height: number,
  margin = 26,
): View {
  const scale = Math.min((width - 2 * margin) / (across || 1), (height - 2 * margin) / (down || 1));
  return { width, height, scale, x: (width - scale * across) / 2, y: (height - scale * down) / 2 };
}

/** The median length of a link, in pixels; but no more than the room that crossing links leave each other. */
export function spacingOf({ positions, links, extent }: Atlas, { scale }: View): number {
  const count = links.length / 2;
  const lengths = Float64Array.from({ length: Math.min(count, 999) }, (_, k) => {
    const link = Math.floor((k * count) / Math.min(count, 999));
    const [a, b] = [2 * links[2 * link], 2 * links[2 * link + 1]];
    return Math.hypot(positions[a] - positions[b], positions[a + 1] - positions[b + 1]);
  });
  const median = lengths.sort()[lengths.length >> 1] || 1;
  return scale * Math.min(median, (2.5 * Math.max(0.1, extent[0] * extent[1])) / (count * median || 1));
}

/** The width of a link whose flow is `share` of the scale's end. */
export function widthOf(share: number, spacing: number): number {
  const widest = Math.max(1.6, Math.min(9, 1.4 * Math.sqrt(spacing)));
  return Math.min(0.8, 0.3 + spacing / 20) + widest * Math.min(1.2, share);
}

export const headOf = (width: number): number => 2.2 + width;

export const rampFor = ({ ramp }: Layer, [low, high]: number[]): number =>
  startOf(ramp === 'uncertainty' ? ramp : low === -high ? 'signed' : 'level');

/** Under this spacing, arrows show the net flow of a patch, and not that of a link. */
const ARROW_SPACING = 5;
const PATCH = 54;
const MOST_IN_PATCHES = 20_000;

export function arrowhead(
  pen: Pen,
  colour: number,
  simplex: number,
  x: number,
  y: number,
  dx: number,
  dy: number,
  size: number,
): void {
  for (const [ink, reach] of [
    [COLOUR.paper, size + 1.1],
    [colour, size],
  ]) {
    const [u, v] = [reach * dx, reach * dy];
    pen.triangle(
      ink,
      simplex,
      x + 1.25 * u,
      y + 1.25 * v,
      x - 0.75 * u - 0.85 * v,
      y - 0.75 * v + 0.85 * u,
      x - 0.75 * u + 0.85 * v,
      y - 0.75 * v - 0.85 * u,
    );
  }
}

export function dashes(pen: Pen, colour: number, simplex: number, ends: number[], width: number): void {
  const [ax, ay, bx, by] = ends;
  const count = Math.min(60, Math.ceil(Math.hypot(bx - ax, by - ay) / (5 + 2.2 * width)));
  const [dx, dy] = [(bx - ax) / count, (by - ay) / count];
  for (let k = 0; k < count; k++) {
    const [from, to] = count > 1 ? [k + 0.2, k + 0.8] : [0, 1];
    pen.line(
      colour,
      simplex,
      ax + from * dx,
      ay + from * dy,
      ax + to * dx,
      ay + to * dy,
      width * (count > 1 ? 0.8 : 1),
    );
  }
}

class Painter {
  private readonly xy: Values;
  private readonly spacing: number;
  private readonly nodeCount: number;
  private readonly atlas: Atlas;
  private readonly layer: Layer;
  private readonly view: View;
  private readonly pen: Pen;
  private readonly ends = [0.5, 0.5, 0.5, 0.5];

  constructor(atlas: Atlas, layer: Layer, view: View, pen: Pen) {
    [this.atlas, this.layer, this.view, this.pen] = [atlas, layer, view, pen];
    this.xy = new Float64Array(atlas.positions.length);
    for (let at = 0; at < this.xy.length; at++)
      this.xy[at] = view.scale * atlas.positions[at] + (at & 1 ? view.y : view.x);
    [this.spacing, this.nodeCount] = [spacingOf(atlas, view), atlas.positions.length / 2];
  }

  private isInferred = (simplex: number): boolean =>
    this.atlas.inferred?.[simplex] === 1 && this.layer.marks?.includes('inferred') === true;

  triangles(): void {
    const { xy, atlas, layer } = this;
    const [{ triangles }, first, [low, high]] = [atlas, this.nodeCount + atlas.links.length / 2, layer.ranges[2]];
    const [sized, start] = [
      layer.ramp === 'uncertainty',
      startOf(layer.ramp === 'uncertainty' ? 'uncertainty' : 'turn'),
    ];
    for (let t = 0, count = polygonCount(atlas); t < count; t++) {
      const ring = atlas.rings && verticesAt(atlas, first + t);
      const a = ring?.[0] ?? triangles[3 * t];
      const b = triangles[3 * t + 1];
      const c = triangles[3 * t + 2];
      const turn =
        ring?.reduce((sum, node, at) => sum + turnOf(xy, a, ring.at(at - 1) as number, node), 0) ?? turnOf(xy, a, b, c);
      // With y down, a negative turn is anticlockwise.
      const value = layer.values[first + t] * (sized || turn < 0 ? 1 : -1);
      if (Number.isNaN(value)) continue;
      const colour = start + stepOf((value - low) / (high - low));
      if (ring)
        this.pen.polygon(
          colour,
          first + t,
          ring.flatMap((node) => [xy[2 * node], xy[2 * node + 1]]),
        );
      else
        this.pen.triangle(
          colour,
          first + t,
          xy[2 * a],
          xy[2 * a + 1],
          xy[2 * b],
          xy[2 * b + 1],
          xy[2 * c],
          xy[2 * c + 1],
        );
    }
  }

  /** A link's two ends, the one that its flow leaves first. The next call reuses the list. */
  private endsOf(link: number): number[] {
    const { xy, atlas } = this;
    const a = 2 * atlas.links[2 * link];
    const b = 2 * atlas.links[2 * link + 1];
    const value = this.layer.ramp === 'uncertainty' ? 0 : this.layer.values[this.nodeCount + link];
    const from = (value || xy[b] - xy[a] || xy[b + 1] - xy[a + 1]) > 0 ? a : b;
    const to = a + b - from;
    const lane = atlas.lanes?.[link];
    if (!lane) return this.setEnds(xy[from], xy[from + 1], xy[to], xy[to + 1]);
    const [dx, dy] = [xy[b] - xy[a], xy[b + 1] - xy[a + 1]];
    const shift =
      (lane * (1.2 + widthOf(Math.abs(lane) > 1 ? 1 : this.shareOf(link) || 0, this.spacing) / 2)) /
      (Math.hypot(dx, dy) || 1);
    return this.setEnds(xy[from] - shift * dy, xy[from + 1] + shift * dx, xy[to] - shift * dy, xy[to + 1] + shift * dx);
  }

  private setEnds(ax: number, ay: number, bx: number, by: number): number[] {
    const { ends } = this;
    ends[0] = ax;
    ends[1] = ay;
    ends[2] = bx;
    ends[3] = by;
    return ends;
  }

  private shareOf(link: number): number {
    return Math.abs(this.layer.values[this.nodeCount + link]) / this.layer.ranges[1][1];
  }

  /** The links in view, the weakest first. */
  private inOrder(): number[] {
    const [{ xy, view }, { links }] = [this, this.atlas];
    const bins = Array.from({ length: 4 * STEPS + 1 }, (): number[] => []);
    for (let link = 0; link < links.length / 2; link++) {
      const a = 2 * links[2 * link];
      const b = 2 * links[2 * link + 1];
      if (Math.max(xy[a], xy[b]) < -9 || Math.min(xy[a], xy[b]) > view.width + 9) continue;
      if (Math.max(xy[a + 1], xy[b + 1]) < -9 || Math.min(xy[a + 1], xy[b + 1]) > view.height + 9) continue;
      bins[Math.min(4 * STEPS, Math.ceil(3 * STEPS * this.shareOf(link))) || 0].push(link);
    }
    return ([] as number[]).concat(...bins);
  }

  links(valued: boolean): void {
    const { pen, spacing, layer, nodeCount } = this;
    const [order, plain, inferred] = [this.inOrder(), startOf(layer.ramp), startOf('inferred')];
    const colourOf = (link: number): number =>
      (valued && this.isInferred(nodeCount + link) ? inferred : plain) + stepOf(this.shareOf(link));
    for (const link of order) {
      const ends = this.endsOf(link);
      const share = this.shareOf(link);
      const simplex = nodeCount + link;
      const width = widthOf(valued ? share || 0 : 0, spacing);
      if (valued && spacing > ARROW_SPACING && (Number.isNaN(share) || this.isInferred(simplex)))
        dashes(pen, Number.isNaN(share) ? COLOUR.outline : colourOf(link), simplex, ends, width);
      else
        pen.line(
          valued && share >= 0 ? colourOf(link) : COLOUR.faint,
          simplex,
          ends[0],
          ends[1],
          ends[2],
          ends[3],
          width,
        );
    }
    if (!valued || layer.ramp === 'uncertainty') return;
    if (spacing > ARROW_SPACING) this.arrows(order.reverse(), colourOf);
    else this.patchArrows(order);
  }

  /** The strongest links get their arrows first, and no arrow covers another. */
  private arrows(order: number[], colourOf: (link: number) => number): void {
    const [taken, heads] = [new Set<number>(), [] as (() => void)[]];
    const cell = Math.min(13, 8 + this.spacing / 6);
    for (const link of order) {
      const [[ax, ay, bx, by], share] = [this.endsOf(link), this.shareOf(link)];
      const [length, size] = [Math.hypot(bx - ax, by - ay), headOf(widthOf(share, this.spacing))];
      if (!(share > (this.spacing > 25 ? 0.02 : 0.08)) || length < 1.3 * size) continue;
      // On a two-way road, each arrow stands towards its own end.
      const along = this.atlas.lanes?.[link] ? 0.68 : 0.5;
      const [x, y] = [(1 - along) * ax + along * bx, (1 - along) * ay + along * by];
      const key = 2 ** 20 * Math.round(x / cell) + Math.round(y / cell);
      if (taken.has(key)) continue;
      for (const across of [-1, 0, 1]) for (const down of [-1, 0, 1]) taken.add(key + 2 ** 20 * across + down);
      heads.push(() =>
        arrowhead(this.pen, colourOf(link), this.nodeCount + link, x, y, (bx - ax) / length, (by - ay) / length, size),
      );
    }
    for (const draw of heads.reverse()) draw();
  }

  private patchArrows(order: number[]): void {
    const patches = new Map<number, { x: number; y: number; dx: number; dy: number; gross: number }>();
    // The order is by size, so every so many links are a fair sample.
    for (let at = 0, stride = Math.ceil(order.length / MOST_IN_PATCHES); at < order.length; at += stride) {
      const link = order[at];
      const [ax, ay, bx, by] = this.endsOf(link);
      const share = Math.min(1.2, this.shareOf(link) || 0) ** 2;
      const [x, y, weight] = [(ax + bx) / 2, (ay + by) / 2, share * Math.sqrt((bx - ax) ** 2 + (by - ay) ** 2)];
      const key = 2 ** 20 * Math.floor(x / PATCH) + Math.floor(y / PATCH);
      const patch = patches.get(key) ?? { x: 0, y: 0, dx: 0, dy: 0, gross: 0 };
      patches.set(key, patch);
      patch.x += weight * x;
      patch.y += weight * y;
      patch.dx += share * (bx - ax);
      patch.dy += share * (by - ay);
      patch.gross += weight;
    }
    const nets = Float64Array.from(patches.values(), ({ dx, dy }) => Math.hypot(dx, dy)).sort();
    const strong = nets[Math.floor(0.9 * nets.length)];
    for (const { x, y, dx, dy, gross } of patches.values()) {
      const net = Math.hypot(dx, dy);
      // Where the links run every way, there is no direction to show.
      if (!(net > 0.3 * gross && net > 0.1 * strong)) continue;
      const [size, u, v] = [4.5 + 4 * Math.min(1, net / strong), dx / net, dy / net];
      const shaft = [x / gross - 2.2 * size * u, y / gross - 2.2 * size * v, x / gross, y / gross] as const;
      this.pen.line(COLOUR.paper, -1, ...shaft, 0.5 * size + 3);
      arrowhead(this.pen, COLOUR.paper, -1, x / gross, y / gross, u, v, size + 1.2);
      arrowhead(this.pen, COLOUR.ink, -1, x / gross, y / gross, u, v, size);
      this.pen.line(COLOUR.ink, -1, ...shaft, 0.5 * size);
    }
  }

  nodes(): void {
    const { xy, layer, pen, view } = this;
    const [[low, high], start] = [layer.ranges[0], rampFor(layer, layer.ranges[0])];
    const radius = nodeRadius(this.atlas, view);
    for (let node = 0; node < this.nodeCount; node++) {
      const [x, y, value] = [xy[2 * node], xy[2 * node + 1], layer.values[node]];
      if (x < -12 || y < -12 || x > view.width + 12 || y > view.height + 12) continue;
      if (radius > 2.6)
        pen.disc(
          this.isInferred(node) ? startOf('inferred') + 9 : COLOUR.outline,
          node,
          x,
          y,
          radius + (this.isInferred(node) ? 1.7 : 0.7),
        );
      pen.disc(Number.isNaN(value) ? COLOUR.paper : start + stepOf((value - low) / (high - low)), node, x, y, radius);
    }
  }
}

export function nodeRadius(atlas: Atlas, view: View): number {
  const share = view.scale * Math.sqrt((2 * Math.max(0.1, atlas.extent[0] * atlas.extent[1])) / atlas.positions.length);
  return Math.max(
    0.8,
    Math.min(10, (atlas.dimensions[1] ? 0.68 : 1) * (0.11 * share + 0.08 * Math.min(share, spacingOf(atlas, view)))),
  );
}

export function drawLayer(atlas: Atlas, layer: Layer, view: View, pen: Pen): void {
  const [nodes, links, triangles] = layer.dimensions ?? atlas.dimensions;
  const painter = new Painter(atlas, layer, view, pen);
  if (triangles) painter.triangles();
  painter.links(links);
  if (nodes) painter.nodes();
}
