// The shapes that stand for simplices, for any pen. Each is named by its simplex in nodes, links and triangles laid end to end.

import type { SimplicialComplex } from '../../src/complex/complex.ts';
import { DIMENSIONS } from '../../src/complex/dimensions.ts';
import type { Spinor } from '../../src/complex/spinor.ts';
import { boxOf } from '../../src/io/dataset/cells/geometry.ts';
import { locator } from '../../src/io/dataset/dataset.ts';
import { shortLabel } from '../../src/io/dataset/labels.ts';
import { turnOf } from '../../src/view/layouts/graph.ts';

const squaredLength = (xy: Float64Array, a: number, b: number): number =>
  (xy[2 * a] - xy[2 * b]) ** 2 + (xy[2 * a + 1] - xy[2 * b + 1]) ** 2;

/** A complex with all that drawing it takes. It is plain data. */
export interface Scene {
  complex: SimplicialComplex;
  positions: Float64Array;
  labels?: readonly string[];
  /** The sector that holds the signals, if only one does. Sector 2 needs no nodes, and sector 1 leaves room for wider marks. */
  sector?: 1 | 2;
}

export interface Pen {
  triangle(simplex: number, ax: number, ay: number, bx: number, by: number, cx: number, cy: number): void;
  /** `head` is the size of the arrowhead at its middle, or 0. */
  link(simplex: number, ax: number, ay: number, bx: number, by: number, width: number, head: number): void;
  node(simplex: number, x: number, y: number, radius: number): void;
}

/** Marks of at least this size get an outline. */
export const OUTLINED = 1.8;

/** The positions in pixels, fitted into a box whose y runs down. */
export function fitted(positions: Float64Array, width: number, height: number, margin: number): Float64Array {
  const [left, right, low, high] = boxOf(positions);
  const scale = Math.min(
    (width - 2 * margin) / (right - left || 1e-300),
    (height - 2 * margin) / (high - low || 1e-300),
  );
  return positions.map((value, at) =>
    at & 1 ? height / 2 - scale * (value - (low + high) / 2) : width / 2 + scale * (value - (left + right) / 2),
  );
}

/** The three corners of a link's arrowhead. */
export function arrowhead(ax: number, ay: number, bx: number, by: number, head: number): number[] {
  const scale = head / Math.hypot(bx - ax, by - ay);
  const [x, y, dx, dy] = [(ax + bx) / 2, (ay + by) / 2, scale * (bx - ax), scale * (by - ay)];
  return [
    x + 1.1 * dx,
    y + 1.1 * dy,
    x - 0.7 * (dx + dy),
    y - 0.7 * (dy - dx),
    x - 0.7 * (dx - dy),
    y - 0.7 * (dy + dx),
  ];
}

/** Draws triangles, then links, then nodes. `area` is the area of the whole drawing, which sets the size of the marks. */
export function trace({ complex, sector }: Scene, xy: Float64Array, area: number, pen: Pen): void {
  const { nodeCount, linkCount, triangleCount, links, triangles } = complex;
  const girth = sector === 1 || triangleCount === 0 ? 1.35 : 1;
  for (let t = 0; t < triangleCount; t++) {
    const [a, b, c] = [2 * triangles[3 * t], 2 * triangles[3 * t + 1], 2 * triangles[3 * t + 2]];
    pen.triangle(nodeCount + linkCount + t, xy[a], xy[a + 1], xy[b], xy[b + 1], xy[c], xy[c + 1]);
  }
  const spacing = 0.75 * Math.sqrt(area / Math.max(nodeCount, linkCount / 2));
  const shortest = new Float64Array(nodeCount).fill(spacing);
  for (let link = 0; link < linkCount; link++) {
    const [a, b] = [links[2 * link], links[2 * link + 1]];
    const span = Math.min(spacing, 1.3 * Math.sqrt(squaredLength(xy, a, b)));
    shortest[a] = Math.min(shortest[a], span);
    shortest[b] = Math.min(shortest[b], span);
    const width = Math.max(0.5, Math.min(5, 0.11 * girth * span + 0.3));
    pen.link(
      nodeCount + link,
      xy[2 * a],
      xy[2 * a + 1],
      xy[2 * b],
      xy[2 * b + 1],
      width,
      span > 13 ? 0.6 + 1.45 * width : 0,
    );
  }
  for (let node = 0; node < nodeCount && sector !== 2; node++)
    pen.node(
      node,
      xy[2 * node],
      xy[2 * node + 1],
      Math.max(
        0.5,
        Math.min(10, girth * Math.min(0.1 * (spacing + shortest[node]), 0.03 * spacing + 0.2 * shortest[node])),
      ),
    );
}

function isClockwise({ complex: { triangles }, positions }: Scene, t: number): boolean {
  return turnOf(positions, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2]) < 0;
}

/** A signal's values by simplex. Triangles are turned anticlockwise, so that a colour means one sense of rotation. */
export function drawnValues(scene: Scene, signal: Spinor): Float64Array {
  const { nodeCount, linkCount, triangleCount } = scene.complex;
  const values = new Float64Array(nodeCount + linkCount + triangleCount);
  values.set(signal.nodes);
  values.set(signal.links, nodeCount);
  for (let t = 0; t < triangleCount; t++)
    values[nodeCount + linkCount + t] = isClockwise(scene, t) ? -signal.triangles[t] : signal.triangles[t];
  return values;
}

/** A simplex by its labels, in the orientation of `drawnValues`. */
export function nameOf(scene: Scene, simplex: number): string {
  const [dimension, index] = locator(scene.complex)(simplex);
  const names = scene.complex
    .verticesOf(dimension, index)
    .map((node) => shortLabel(scene.labels?.[node] ?? String(node)));
  if (dimension === 2 && isClockwise(scene, index)) names.reverse();
  return `${DIMENSIONS[dimension].slice(0, -1)} ${names.join(' → ')}`;
}
