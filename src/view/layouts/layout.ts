// Positions for the nodes of a complex that came with none.
import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import type { CellComplex } from '../../complex/complex.ts';
import { boxOf } from '../../io/dataset/cells/geometry.ts';
import { seededRandom } from '../../random.ts';
import { flatLayout } from './flat-layout.ts';
import { type AdjacencyLists, neighboursOf } from './graph.ts';

const PIVOTS = 24;
/** Nodes times steps of the force simulation. */
const FORCE_BUDGET = 3e5;

/** The nodes that `first` reaches, with their distances written to `distance`, which must be −1 for them. */
function walkFrom({ start, members }: AdjacencyLists, first: number, distance: Int32Array): number[] {
  const reached = [first];
  distance[first] = 0;
  for (const node of reached) {
    for (let at = start[node]; at < start[node + 1]; at++) {
      if (distance[members[at]] >= 0) continue;
      distance[members[at]] = distance[node] + 1;
      reached.push(members[at]);
    }
  }
  return reached;
}

const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, k) => sum + value * b[k], 0);

/** Pivot MDS (Brandes and Pich, 2006) of one component: the two main axes of its distances from a few far-flung nodes. */
function byDistances(graph: AdjacencyLists, nodes: number[], distance: Int32Array, random: () => number): Float64Array {
  const nearest = new Float64Array(nodes.length).fill(Number.POSITIVE_INFINITY);
  const columns = Array.from({ length: Math.min(PIVOTS, nodes.length) }, () => {
    for (const node of nodes) distance[node] = -1;
    walkFrom(graph, nodes[nearest.indexOf(nearest.reduce((a, b) => Math.max(a, b)))], distance);
    const squares = Float64Array.from(nodes, (node) => distance[node] ** 2);
    const mean = squares.reduce((sum, value) => sum + value) / nodes.length;
    for (const [k, square] of squares.entries()) nearest[k] = Math.min(nearest[k], square);
    return squares.map((square) => square - mean);
  });
  for (let k = 0; k < nodes.length; k++) {
    const mean = columns.reduce((sum, column) => sum + column[k], 0) / columns.length;
    for (const column of columns) column[k] -= mean;
  }
  const gram = columns.map((one) => Float64Array.from(columns, (other) => dot(one, other)));
  const axes: Float64Array[] = [];
  const xy = new Float64Array(2 * nodes.length);
  for (const axis of [0, 1]) {
    let vector = Float64Array.from(columns, random);
    for (let step = 0; step < 60; step++) {
      const next = Float64Array.from(gram, (row) => dot(row, vector));
      const part = axis === 1 ? dot(next, axes[0]) : 0;
      const rest = next.map((value, k) => value - part * (axes[0]?.[k] ?? 0));
      vector = rest.map((value) => value / (Math.sqrt(dot(rest, rest)) || 1));
    }
    axes.push(vector);
    for (let k = 0; k < nodes.length; k++)
      xy[2 * k + axis] = columns.reduce((sum, column, j) => sum + vector[j] * column[k], 0);
  }
  const [left, right, low, high] = boxOf(xy);
  const scale = Math.sqrt(nodes.length) / (Math.max(right - left, high - low) || 1);
  // Nodes with the same distances would hide each other.
  return xy.map((value, at) => scale * (value - (at & 1 ? low : left)) + 0.5 * random());
}

/** The components in rows, largest first, each in a square of side about √nodes. */
function byComponents({ nodeCount, links }: CellComplex): Float64Array {
  const graph = neighboursOf(nodeCount, links);
  const distance = new Int32Array(nodeCount).fill(-1);
  const components: number[][] = [];
  for (let node = 0; node < nodeCount; node++) if (distance[node] < 0) components.push(walkFrom(graph, node, distance));
  const random = seededRandom(1);
  const xy = new Float64Array(2 * nodeCount);
  let [x, y, rowHeight] = [0, 0, 0];
  for (const nodes of components.sort((a, b) => b.length - a.length)) {
    const own = nodes.length > 1 ? byDistances(graph, nodes, distance, random) : [0, 0];
    for (const [k, node] of nodes.entries()) xy.set([x + own[2 * k], y + own[2 * k + 1]], 2 * node);
    rowHeight = Math.max(rowHeight, Math.sqrt(nodes.length) + 1);
    x += Math.sqrt(nodes.length) + 1;
    if (x > Math.sqrt(nodeCount + 3 * components.length)) [x, y, rowHeight] = [0, y + rowHeight, 0];
  }
  return xy;
}

function settleByForces({ nodeCount, linkCount, links }: CellComplex, xy: Float64Array): Float64Array {
  const steps = Math.min(300, Math.floor(FORCE_BUDGET / (nodeCount + linkCount / 10)));
  if (steps < 40) return xy;
  const [left, right, low, high] = boxOf(xy);
  const nodes = Array.from({ length: nodeCount }, (_, node) => ({
    x: 40 * (xy[2 * node] - (left + right) / 2),
    y: 40 * (xy[2 * node + 1] - (low + high) / 2),
  }));
  const springs = Array.from({ length: linkCount }, (_, link) => ({
    source: links[2 * link],
    target: links[2 * link + 1],
  }));
  forceSimulation(nodes)
    .alphaDecay(1 - 0.001 ** (1 / steps))
    .force('links', forceLink(springs))
    .force('charge', forceManyBody().strength(-60))
    .force('x', forceX().strength(0.02))
    .force('y', forceY().strength(0.02))
    .stop()
    .tick(steps);
  return Float64Array.from(nodes.flatMap(({ x, y }) => [x, y]));
}

/** x and y for each node, the same in every run. */
export function layOut(complex: CellComplex): Float64Array {
  return flatLayout(complex) ?? settleByForces(complex, byComponents(complex));
}
