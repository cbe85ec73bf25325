// Where a dataset's nodes lie on a map.
import { firstFace, partOf } from '../../complex/boundary.ts';
import type { CellComplex } from '../../complex/complex.ts';
import { boundaryOf, SimplicialComplex, structureOf, verticesIn } from '../../complex/complex.ts';
import { firstLinks } from '../../complex/pair-table.ts';
import { boxOf, projected } from '../../io/dataset/cells/geometry.ts';
import type { Dataset } from '../../io/dataset/dataset.ts';
import { shortLabel } from '../../io/dataset/labels.ts';
import { SimplexSet } from '../../io/dataset/simplex-set.ts';
import { layOut } from '../layouts/layout.ts';
import type { Atlas } from './atlas.ts';

export type Ground = Pick<Atlas, 'positions' | 'extent' | 'links' | 'triangles' | 'rings' | 'lanes' | 'labels'>;

/** A simplicial complex of the same shape: parallel links count once, and each polygon is a fan of triangles. */
function triangulated(complex: CellComplex): Pick<CellComplex, 'nodeCount' | 'links' | 'triangles'> {
  if (structureOf(complex).simplicial) return complex;
  const [links, triangles, cells] = [new SimplexSet(true), new SimplexSet(true), boundaryOf(complex, 2)];
  for (let at = 0; at < complex.links.length; at += 2) links.enter(complex.links[at], complex.links[at + 1], -1);
  for (let cell = 0; cells.vertices && cell < cells.count; cell++) {
    const ring = partOf(cells, cells.vertices, cell);
    for (let at = 2; at < ring.length; at++) triangles.enter(ring[0], ring[at - 1], ring[at]);
  }
  return { nodeCount: complex.nodeCount, links: links.vertices.filled, triangles: triangles.vertices.filled };
}

/** Parallel links lie side by side, each on the right of those that run the other way. */
function lanesOf(complex: CellComplex): Int32Array | undefined {
  if (structureOf(complex).simplicial) return undefined;
  const [{ links, linkCount }, firsts] = [complex, firstLinks(complex.links)];
  if (firsts.every((first, link) => first === link)) return undefined;
  const codes = firsts.map((first, link) => 2 * first + Number(links[2 * link] !== links[2 * first]));
  const [all, placed] = [new Int32Array(linkCount), new Int32Array(2 * linkCount)];
  for (const code of codes) all[code >> 1]++;
  return codes.map((code) => all[code >> 1] - 1 - 2 * placed[code]++);
}

/** The nodes are laid out in the order of their labels, so that turning a row round moves nothing. */
function layOutByLabels(complex: CellComplex, labels: string[]): Float64Array {
  const { nodeCount, links, triangles } = triangulated(complex);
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
function inRing({ links }: CellComplex, labels: string[], flows?: Float64Array): Float64Array {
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

export function groundOf({ complex, labels: given, positions, geographic, signals }: Dataset): Ground {
  const labels = Array.from({ length: complex.nodeCount }, (_, node) => shortLabel(given?.[node] ?? String(node)));
  const dense = complex.nodeCount > 8 && complex.linkCount > complex.nodeCount ** 2 / 4;
  const layout = (): Float64Array =>
    dense ? inRing(complex, labels, signals[0]?.signal.links) : layOutByLabels(complex, labels);
  const xy = positions ? projected(positions, geographic) : layout();
  const [left, right, low, high] = boxOf(xy);
  const [cells, lanes] = [boundaryOf(complex, 2), lanesOf(complex)];
  const rings =
    cells.width === 3 ? undefined : new Int32Array(cells.count + 1).map((_, cell) => firstFace(cells, cell));
  const side = Math.max(right - left, high - low) || 1;
  return {
    positions: xy.map((value, at) => (at & 1 ? high - value : value - left) / side),
    extent: [(right - left) / side, (high - low) / side],
    links: complex.links,
    triangles: verticesIn(complex, 2),
    ...(rings && { rings }),
    ...(lanes && { lanes }),
    labels,
  };
}
