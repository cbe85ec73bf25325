// Where a dataset's nodes lie on a map.
import { SimplicialComplex } from '../../complex/complex.ts';
import type { Dataset } from '../../io/dataset/dataset.ts';
import { shortLabel } from '../../io/dataset/labels.ts';
import { boxOf } from '../layouts/graph.ts';
import { layOut } from '../layouts/layout.ts';
import type { Atlas } from './atlas.ts';

export type Ground = Pick<Atlas, 'positions' | 'extent' | 'links' | 'triangles' | 'labels'>;

/** The nodes are laid out in the order of their labels, so that turning a row round moves nothing. */
function layOutByLabels({ nodeCount, links, triangles }: SimplicialComplex, labels: string[]): Float64Array {
  const byLabel = (a: number, b: number): number =>
    labels[a].length - labels[b].length || (labels[a] < labels[b] ? -1 : 1);
  const rank = new Int32Array(nodeCount);
  for (const [k, node] of [...labels.keys()].sort(byLabel).entries()) rank[node] = k;
  const [ends, corners] = [links, triangles].map((list, k) => {
    const ranked = list.map((node) => rank[node]);
    for (let at = 0; at < ranked.length; at += k + 2) ranked.subarray(at, at + k + 2).sort();
    return ranked;
  });
  const xy = layOut(SimplicialComplex.from({ nodeCount, links: ends, triangles: corners }));
  return xy.map((_, at) => xy[2 * rank[at >> 1] + (at & 1)]);
}

/** Where most pairs are linked, no layout says anything. The nodes then stand in a ring, from most outflow at the bottom to most inflow at the top. */
function inRing({ links }: SimplicialComplex, labels: string[], flows?: Float64Array): Float64Array {
  const inflow = new Float64Array(labels.length);
  for (const [at, node] of links.entries()) inflow[node] += (at & 1 ? 1 : -1) * (flows?.[at >> 1] || 0);
  const xy = new Float64Array(2 * labels.length);
  const order = [...labels.keys()].sort((a, b) => inflow[b] - inflow[a] || (labels[a] < labels[b] ? -1 : 1));
  for (const [rank, node] of order.entries()) {
    const angle = ((rank & 1 ? 2 : -2) * Math.PI * Math.ceil(rank / 2)) / labels.length;
    xy.set([Math.sin(angle), Math.cos(angle)], 2 * node);
  }
  return xy;
}

/** Unnamed coordinates are degrees if they could be, and cover a small patch far from the origin. */
function looksGeographic([left, right, low, high]: number[]): boolean {
  const inRange = left >= -180 && right <= 180 && low >= -90 && high <= 90;
  return inRange && 5 * Math.max(right - left, high - low) < Math.min(Math.abs(low), Math.abs(high));
}

/** A degree of longitude shrinks with the latitude, and a region may span the date line. */
function projected(given: Float64Array, named = false): Float64Array {
  const box = boxOf(given);
  if (!(named ? box[2] >= -90 && box[3] <= 90 : looksGeographic(box))) return given;
  const wrapped = given.map((value, at) => (at & 1 || value >= 0 ? value : value + 360));
  const [left, right] = boxOf(wrapped);
  const shrink = Math.cos(((box[2] + box[3]) * Math.PI) / 360);
  return (right - left < box[1] - box[0] - 1 ? wrapped : given).map((value, at) => (at & 1 ? value : shrink * value));
}

export function groundOf({ complex, labels: given, positions, geographic, signals }: Dataset): Ground {
  const labels = Array.from({ length: complex.nodeCount }, (_, node) => shortLabel(given?.[node] ?? String(node)));
  const dense = complex.nodeCount > 8 && complex.linkCount > complex.nodeCount ** 2 / 4;
  const layout = (): Float64Array =>
    dense ? inRing(complex, labels, signals[0]?.signal.links) : layOutByLabels(complex, labels);
  const xy = positions ? projected(positions, geographic) : layout();
  const [left, right, low, high] = boxOf(xy);
  const side = Math.max(right - left, high - low) || 1;
  return {
    positions: xy.map((value, at) => (at & 1 ? high - value : value - left) / side),
    extent: [(right - left) / side, (high - low) / side],
    links: complex.links,
    triangles: complex.triangles,
    labels,
  };
}
