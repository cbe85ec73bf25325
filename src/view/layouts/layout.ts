// Positions for the nodes of a complex that came with none.
import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import type { CellComplex } from '../../complex/complex.ts';
import { boxOf } from '../../io/dataset/cells/geometry.ts';
import { seededRandom } from '../../random.ts';
import { type Address, past } from '../../wasm/address.ts';
import { bucketsOf } from '../../wasm/buckets.ts';
import { layoutKernels } from '../../wasm/layout-kernels.ts';
import { borrow, inOwnArena, type Scope } from '../../wasm/scope.ts';
import { newStruct, type Pointer } from '../../wasm/structure.ts';
import { flatLayout } from './flat-layout.ts';

const PIVOTS = 24;
/** Nodes times steps of the force simulation. */
const FORCE_BUDGET = 3e5;

/** Some nodes in an arena. */
interface Component {
  nodes: Address;
  count: number;
}

/** Pivot MDS (Brandes and Pich, 2006) of one component: the two main axes of its distances from a few far-flung nodes. */
function byDistances(
  walk: Pointer<'Walk'>,
  { nodes, count }: Component,
  random: () => number,
  work: Scope,
): Float64Array {
  const [{ arena }, pivots] = [work, Math.min(PIVOTS, count)];
  const { combine, dot, symmetricEigenpairs } = arena.kernels;
  const [columns, axis] = [work.reals(pivots * count), work.reals(count)];
  const column = (pivot: number): Address => past(columns, 8 * pivot * count);
  layoutKernels(arena).writePivotDistances(walk, nodes, count, pivots, columns, axis, work.ints(count));
  const gram = work.realsFrom(
    Array.from({ length: pivots ** 2 }, (_, at) => dot(column(Math.floor(at / pivots)), column(at % pivots), 0, count)),
  );
  const [values, vectors] = [work.reals(pivots), work.reals(pivots ** 2)];
  symmetricEigenpairs(pivots, gram, values, vectors, work.reals(2 * pivots));
  const largest = [...arena.reals(values, pivots).entries()].sort((a, b) => b[1] - a[1]);
  const [xs, ys] = largest.slice(0, 2).map(([mode]) => {
    arena.clear(axis, count);
    for (const [pivot, weight] of arena.reals(past(vectors, 8 * mode * pivots), pivots).entries())
      combine(axis, 1, axis, weight, column(pivot), 0, count);
    return arena.reals(axis, count).slice();
  });
  const xy = new Float64Array(2 * count).map((_, at) => (at & 1 ? ys : xs)[at >> 1]);
  const [left, right, low, high] = boxOf(xy);
  const scale = Math.sqrt(count) / (Math.max(right - left, high - low) || 1);
  // Nodes with the same distances would hide each other.
  return xy.map((value, at) => scale * (value - (at & 1 ? low : left)) + 0.5 * random());
}

/** The components in rows, largest first, each in a square of side about √nodes. */
function byComponents({ nodeCount, links }: CellComplex, scope: Scope): Float64Array {
  const [{ arena }, ends, order] = [scope, scope.intsFrom(links), scope.ints(nodeCount)];
  const kernels = layoutKernels(arena);
  const halves = bucketsOf(kernels, nodeCount, { keys: ends, length: links.length }, scope).at;
  const walk = newStruct(scope, 'Walk', { halves, ends, distance: scope.ints(nodeCount) });
  const [distance, components] = [arena.ints(walk.distance, nodeCount).fill(-1), [] as Component[]];
  for (let first = distance.indexOf(-1), nodes = order; first >= 0; first = distance.indexOf(-1, first)) {
    const count = kernels.listComponent(walk.at, first, nodes);
    components.push({ nodes, count });
    nodes = past(nodes, 4 * count);
  }
  const random = seededRandom(1);
  const xy = new Float64Array(2 * nodeCount);
  let [x, y, rowHeight] = [0, 0, 0];
  for (const component of components.sort((a, b) => b.count - a.count)) {
    const { nodes, count } = component;
    const own = count > 1 ? borrow(arena, (work) => byDistances(walk.at, component, random, work)) : [0, 0];
    for (const [k, node] of arena.ints(nodes, count).entries()) xy.set([x + own[2 * k], y + own[2 * k + 1]], 2 * node);
    rowHeight = Math.max(rowHeight, Math.sqrt(count) + 1);
    x += Math.sqrt(count) + 1;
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
  return (
    flatLayout(complex) ??
    settleByForces(
      complex,
      inOwnArena((scope) => byComponents(complex, scope)),
    )
  );
}
