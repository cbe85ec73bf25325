// Layouts without crossings, for surfaces that can lie flat. A drawing has none if its outline is star-shaped and no
// triangle is turned over, so each step here keeps both true.

import { bettiNumbers } from '../../complex/betti.ts';
import { boundaryOf, type CellComplex } from '../../complex/complex.ts';
import { ConjugateGradients } from '../../solvers/conjugate-gradients.ts';
import { runNow } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { bucketsOf } from '../../wasm/buckets.ts';
import { layoutKernels } from '../../wasm/layout-kernels.ts';
import { inOwnArena } from '../../wasm/scope.ts';
import { newStruct } from '../../wasm/structure.ts';

/** The longest loop of the boundary, if the complex is a disc with any number of holes. */
function outlineOf(complex: CellComplex): number[] | undefined {
  const { nodeCount, linkCount, triangleCount, links } = complex;
  const uses = new Int32Array(linkCount);
  for (const face of boundaryOf(complex, 2).faces) uses[face >> 1]++;
  if (triangleCount === 0 || uses.some((count) => count < 1 || count > 2)) return undefined;
  const sides = new Map<number, number[]>();
  for (const [half, node] of links.entries())
    if (uses[half >> 1] === 1) sides.set(node, [...(sides.get(node) ?? []).slice(0, 2), links[half ^ 1]]);
  if ([...sides.values()].some(({ length }) => length !== 2)) return undefined;
  const loops: number[][] = [];
  for (const first of [...sides.keys()].sort((a, b) => a - b)) {
    const loop: number[] = [];
    for (let node = first, next = sides.get(node); next; next = sides.get(node)) {
      sides.delete(node);
      loop.push(node);
      node = sides.has(next[0]) ? next[0] : next[1];
    }
    if (loop.length > 0) loops.push(loop);
  }
  const flat =
    loops.length > 0 && nodeCount - linkCount + triangleCount === 2 - loops.length && bettiNumbers(complex)[0] === 1;
  return flat ? loops.reduce((longest, loop) => (loop.length > longest.length ? loop : longest)) : undefined;
}

/** With every node on the outline, as in NGF of flavor −1: each keeps its angle, and steps out past the link it is glued to. */
function spreadOutwards(
  { triangles, triangleCount, nodeCount: n }: CellComplex,
  outline: number[],
  xy: Float64Array,
): void {
  const positionOf = new Int32Array(n);
  for (const [position, node] of outline.entries()) positionOf[node] = position;
  const glued = Array.from({ length: triangleCount }, (_, t) => {
    const corners = [0, 1, 2].map((k) => triangles[3 * t + k]).sort((a, b) => positionOf[a] - positionOf[b]);
    const arcs = corners.map((_, k) => (positionOf[corners[(k + 2) % 3]] - positionOf[corners[(k + 1) % 3]] + n) % n);
    const arc = Math.max(...arcs);
    return { arc, corners: [0, 1, 2].map((k) => corners[(arcs.indexOf(arc) + k) % 3]) };
  }).sort((one, other) => one.arc - other.arc);
  // The first triangle holds the centre. Should one of its links pass through it, the angles are stretched to avoid that.
  const cuts = glued[0].corners.map((node) => positionOf[node]).sort((a, b) => a - b);
  const angleOf = (position: number): number => {
    const k = (cuts.findLastIndex((cut) => cut <= position) + 3) % 3;
    const along = ((position - cuts[k] + n) % n) / ((cuts[(k + 1) % 3] - cuts[k] + n) % n);
    return 2 * Math.PI * ((0.7 * ((position - cuts[0] + n) % n)) / n + 0.1 * (k + along));
  };
  for (const [position, node] of outline.entries())
    xy.set([Math.cos(angleOf(position)), Math.sin(angleOf(position))], 2 * node);
  for (const {
    corners: [apex, a, b],
  } of glued.slice(1)) {
    const across = xy[2 * apex] * (xy[2 * b + 1] - xy[2 * a + 1]) - xy[2 * apex + 1] * (xy[2 * b] - xy[2 * a]);
    const radius = (xy[2 * a] * xy[2 * b + 1] - xy[2 * a + 1] * xy[2 * b]) / across + 0.8;
    xy.set([radius * xy[2 * apex], radius * xy[2 * apex + 1]], 2 * apex);
  }
}

/** Tutte's embedding: the outline on a circle, and every other node at the mean of its neighbours, by conjugate gradients. */
function stretchInside({ nodeCount: n, links, linkCount }: CellComplex, outline: number[], xy: Float64Array): void {
  inOwnArena((scope) => {
    const { arena } = scope;
    const [ends, free, x, r] = [scope.intsFrom(links), scope.filled(n, 1), scope.reals(n), scope.reals(n)];
    const multiply = (out: Address, v: Address): undefined => {
      arena.clear(out, n);
      arena.kernels.addLaplacian(out, v, ends, linkCount);
      arena.kernels.multiplyEntries(out, out, free, 0, n);
    };
    const cg = new ConjugateGradients({ size: n, multiply }, x, r, scope);
    const [values, marks] = [arena.reals(x, n), arena.reals(free, n)];
    for (const node of outline) marks[node] = 0;
    for (const [axis, wave] of [Math.cos, Math.sin].entries()) {
      values.fill(0);
      for (const [position, node] of outline.entries()) values[node] = wave((2 * Math.PI * position) / outline.length);
      multiply(r, x);
      arena.kernels.combine(r, -1, r, 0, r, 0, n);
      cg.restart();
      runNow(cg.iterate(() => cg.alphas.length < 5000 && cg.energy > 1e-20));
      for (const [node, value] of values.entries()) xy[2 * node + axis] = value;
    }
  });
}

/** What keeps the outline's nodes apart, and the factors on a node's step after it has gained and after it has not. */
const RELAXATION = { spread: 15, longer: 1.4, shorter: 0.85 };

/** Moves the nodes one by one towards equilateral triangles of one size, each round in another direction. */
function relax({ nodeCount: n, triangles, triangleCount }: CellComplex, outline: number[], xy: Float64Array): void {
  const beside = new Int32Array(2 * n).fill(-1);
  for (const [at, node] of outline.entries())
    beside.set([outline.at(at - 1) ?? 0, outline[(at + 1) % outline.length]], 2 * node);
  inOwnArena((scope) => {
    const [{ arena }, keys] = [scope, scope.intsFrom(triangles)];
    const [kernels, { spread, longer, shorter }] = [layoutKernels(arena), RELAXATION];
    const surface = newStruct(scope, 'Surface', {
      triangles: keys,
      corners: bucketsOf(kernels, n, { keys, length: triangles.length }, scope).at,
      outline: scope.intsFrom(beside),
      xy: scope.realsFrom(xy),
      steps: scope.reals(n),
      turns: scope.reals(triangleCount),
    });
    const usual = kernels.writeTurns(surface.at, triangleCount);
    arena.reals(surface.steps, n).fill(0.1 * Math.sqrt(usual));
    for (let round = 0; round < Math.min(3000, Math.floor(2e6 / triangleCount)); round++) {
      const [dx, dy] = [Math.cos(2.4 * round), Math.sin(2.4 * round)];
      kernels.relaxNodes(surface.at, dx, dy, usual, spread / outline.length, longer, shorter);
    }
    xy.set(arena.reals(surface.xy, 2 * n));
  });
}

/** x and y for each node, or nothing if the complex is not such a surface. */
export function flatLayout(complex: CellComplex): Float64Array | undefined {
  const outline = outlineOf(complex);
  if (!outline) return undefined;
  const xy = new Float64Array(2 * complex.nodeCount);
  if (outline.length === complex.nodeCount) spreadOutwards(complex, outline, xy);
  else stretchInside(complex, outline, xy);
  // Relaxing knows nothing of holes, whose sides it could push through each other.
  if (bettiNumbers(complex)[1] === 0) relax(complex, outline, xy);
  return xy;
}
