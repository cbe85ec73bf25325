// The factor against identities: A·(A⁻¹b) = b, and the fill that eliminating by hand makes.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as Large from '../../src/solvers/factor/large.ts';
import { largeFactors, newCoreFactor, tracePattern } from '../../src/solvers/factor/symbolic.ts';
import { runNow } from '../../src/steps.ts';
import { fitKernels } from '../../src/wasm/fit-kernels.ts';
import { inOwnArena } from '../../src/wasm/scope.ts';
import { randomFrom, range } from '../support/zoo.ts';

await largeFactors.load();

const NONE = { entries: Number.POSITIVE_INFINITY, work: Number.POSITIVE_INFINITY };

function grid(...sides) {
  const [size, edges] = [sides.reduce((a, b) => a * b), []];
  for (let axis = 0, step = 1; axis < sides.length; step *= sides[axis++])
    for (let v = 0; v < size; v++) if (Math.floor(v / step) % sides[axis] > 0) edges.push(v, v - step);
  return { size, edges };
}

function randomGraph(size, count, seed) {
  const random = randomFrom(seed);
  const edges = range(count).flatMap(() => {
    const a = Math.floor(random() * size);
    return [a, (a + 1 + Math.floor(random() ** 3 * (size - 1))) % size];
  });
  return { size, edges };
}

/** More vertices, each joined to `degree` of the graph's. */
function withHubs({ size, edges }, hubs, degree) {
  const random = randomFrom(hubs);
  const more = range(hubs).flatMap((hub) => range(degree).flatMap(() => [size + hub, Math.floor(random() * size)]));
  return { size: size + hubs, edges: edges.concat(more) };
}

const beside = (a, b) => ({ size: a.size + b.size, edges: a.edges.concat(b.edges.map((v) => v + a.size)) });

function trace({ size, edges }, scope, supernodal = false, limits = NONE, known = {}) {
  const graph = { size, base: 0, edges: scope.intsFrom(edges), edgeCount: edges.length / 2 };
  return runNow(tracePattern(graph, known, limits, scope, supernodal ? { large: Large } : {}));
}

const costOf = (graph) => inOwnArena((scope) => trace(graph, scope));

const KINDS = {
  real: { parts: 1, times: ([a], [b]) => [a * b] },
  complex: { parts: 2, times: ([a, b], [c, d]) => [a * c - b * d, a * d + b * c] },
  pairs: { parts: 2, times: ([a, b], [c, d]) => [a * c, b * d] },
};

/** Factors a random matrix on the graph. Its diagonal dominates, with either sign in a pair's second lane. */
function factorRandom(graph, kind, scope) {
  const [{ arena }, { size, edges }, { parts }, random] = [scope, graph, KINDS[kind], randomFrom(3)];
  const values = Float64Array.from({ length: (parts * edges.length) / 2 }, () => random() - 0.6);
  const diagonal = new Float64Array(parts * size).fill(0.01);
  for (const [at, v] of edges.entries())
    for (let part = 0; part < parts; part++) diagonal[parts * v + part] += Math.abs(values[parts * (at >> 1) + part]);
  if (kind === 'pairs') for (let v = 0; v < size; v += 3) diagonal[2 * v + 1] *= -1;
  const pattern = trace(graph, scope, kind === 'pairs');
  const factor = newCoreFactor(pattern, 8 * parts, scope.realsFrom(diagonal), scope);
  const [wide, given, large] = [parts === 2, scope.realsFrom(diagonal), pattern.supernodes?.kernels];
  arena.clear(factor.lower, parts * pattern.stored);
  arena.kernels.assembleCore(factor.at, wide, scope.realsFrom(values), edges.length / 2);
  if (!large) arena.kernels.factorShort(factor.at, wide, 0, given, 0, 0);
  // A small budget makes it pause and go on many times.
  for (let node = 0; large && node < pattern.nodes; )
    node =
      kind === 'pairs'
        ? fitKernels(arena).factorPairs(factor.at, node, 1e3)
        : large.factorSupernodes(factor.at, wide, node, 1e3, given, 0, 0);
  const solve = (b) => {
    const x = scope.realsFrom(b);
    if (kind === 'pairs') fitKernels(arena).solvePairs(factor.at, x);
    else (large?.solveSupernodes ?? arena.kernels.solveShort)(factor.at, wide, x, true);
    return arena.reals(x, b.length).slice();
  };
  return { pattern, factor, values, diagonal, solve };
}

function worstResidual(graph, kind) {
  return inOwnArena((scope) => {
    const [{ values, diagonal, solve }, { parts, times }] = [factorRandom(graph, kind, scope), KINDS[kind]];
    const rest = Float64Array.from(diagonal, randomFrom(4));
    const x = solve(rest);
    const at = (array, i) => array.subarray(parts * i, parts * (i + 1));
    const take = (row, entry, column) => {
      for (const [part, value] of times(entry, at(x, column)).entries()) rest[parts * row + part] -= value;
    };
    for (let v = 0; v < graph.size; v++) take(v, at(diagonal, v), v);
    for (const [end, v] of graph.edges.entries()) take(v, at(values, end >> 1), graph.edges[end ^ 1]);
    return rest.reduce((worst, value) => Math.max(worst, Math.abs(value)), 0);
  });
}

const GRAPHS = {
  'a path': grid(500),
  'a dissected grid': grid(150, 130),
  'a dissected cube': grid(24, 24, 23),
  'two grids and lone vertices': beside(beside(grid(120, 120), { size: 50, edges: [] }), grid(90, 100)),
  'a grid with dense rows': withHubs(withHubs(grid(125, 125), 2, 9000), 20, 300),
  'a random graph': randomGraph(900, 4000, 1),
};

const smallGraphs = fc
  .tuple(fc.integer({ min: 2, max: 160 }), fc.nat(300), fc.nat(3), fc.nat())
  .map(([size, count, hubs, seed]) => withHubs(randomGraph(size, count, seed), hubs, size >> 1));

describe.each(Object.keys(KINDS))('a solve with %s numbers leaves no residual', (kind) => {
  test.each(Object.keys(GRAPHS))('on %s', (name) => expect(worstResidual(GRAPHS[name], kind)).toBeLessThan(1e-10));

  test('on small graphs', () => {
    const holds = (graph) => worstResidual(graph, kind) < 1e-10;
    fc.assert(fc.property(smallGraphs, holds), { seed: 1, numRuns: 100 });
  });
});

test('the counted entries are those that eliminating in that order makes', () => {
  const holds = (graph) =>
    inOwnArena((scope) => {
      const [pattern, around] = [trace(graph, scope), range(graph.size).map(() => new Set())];
      for (const [at, v] of graph.edges.entries()) around[v].add(graph.edges[at ^ 1]);
      const order = [...scope.arena.ints(pattern.order, graph.size)];
      expect(order.toSorted((a, b) => a - b)).toEqual(range(graph.size));
      let entries = 0;
      for (const v of order) {
        entries += around[v].size;
        for (const a of around[v]) {
          around[a].delete(v);
          for (const b of around[v]) if (a !== b) around[a].add(b);
        }
      }
      expect(pattern.entries).toBe(entries);
    });
  fc.assert(fc.property(smallGraphs, holds), { seed: 2, numRuns: 150 });
});

test.each(['a path', 'a dissected cube', 'a random graph'])(
  'the selected inverse of %s has the solves’ entries',
  (name) =>
    inOwnArena((scope) => {
      const [{ arena }, { size, edges }] = [scope, GRAPHS[name]];
      const { pattern, factor, solve } = factorRandom(GRAPHS[name], 'pairs', scope);
      const chosen = range(12).map((k) => Math.floor(((k + 0.5) * edges.length) / 24));
      const columns = chosen.map((e) =>
        solve(new Float64Array(2 * size).fill(1, 2 * edges[2 * e], 2 * edges[2 * e] + 2)),
      );
      const { tallest } = pattern.supernodes;
      const front = scope.zeros(2 * tallest * (tallest + 3));
      for (let node = pattern.nodes; node > 0; ) node = fitKernels(arena).invertPairs(factor.at, node, 1e3, front);
      const [lower, pivot] = [arena.reals(factor.lower, 2 * pattern.stored), arena.reals(factor.pivot, 2 * size)];
      const slot = arena.ints(pattern.slot, edges.length / 2);
      for (const [k, e] of chosen.entries())
        for (const lane of [0, 1]) {
          expect(pivot[2 * edges[2 * e] + lane]).toBeCloseTo(columns[k][2 * edges[2 * e] + lane], 9);
          expect(lower[2 * slot[e] + lane]).toBeCloseTo(columns[k][2 * edges[2 * e + 1] + lane], 9);
        }
    }),
);

test('a grid takes fewer multiplications than George’s dissection along its lines, 829k³/84', () => {
  expect(costOf(grid(400, 400)).work).toBeLessThan((829 / 84) * 400 ** 3);
});

test('hubs whose lists are seldom read leave a 2-tree next to no fill', () => {
  const [random, edges] = [randomFrom(1), [0, 1]];
  for (let v = 2; v < 50_000; v++) {
    const link = Math.floor((random() * edges.length) / 2);
    edges.push(v, edges[2 * link], v, edges[2 * link + 1]);
  }
  expect(costOf({ size: 50_000, edges }).entries).toBeLessThan((1.1 * edges.length) / 2);
});

test('a factor past its limit is refused with a cost that is over the limit, and under the true one', () => {
  const [graph, known] = [grid(30, 30, 30), {}];
  expect(inOwnArena((scope) => trace(graph, scope, false, { ...NONE, work: 1e7 }, known))).toBeUndefined();
  expect(known.work).toBeGreaterThan(1e7);
  expect(known.work).toBeLessThan(costOf(graph).work);
});
