// Complexes past the reach of the dense reference, checked by identities and by the solvers' agreement.
import { describe, expect, test } from 'vitest';
import { addSignals, applyOperator, signalError } from '../../src/analysis/index.ts';
import { LocalEngine } from '../../src/engine.ts';
import { loadFitted } from '../../src/filters/on-demand.ts';
import { createEngine, decompose, denoise, generateNgf, SimplicialComplex } from '../../src/index.ts';
import { Space } from '../../src/solvers/sector/space.ts';
import { randomList } from '../support/cells.ts';
import { gap, sizeOf } from '../support/dense.ts';
import { expectFault } from '../support/faults.ts';
import {
  book,
  clique,
  delaunay,
  grid,
  kleinBottle,
  path,
  randomComplex,
  randomSignal,
  ring,
  SOLVERS,
  scrambled,
  star,
  tetrahedra,
  torus,
} from '../support/zoo.ts';

const SHAPES = {
  'NGF -1': () => generateNgf({ nodeCount: 4000 }),
  'NGF 1': () => generateNgf({ nodeCount: 4000, flavor: 1 }),
  mesh: () => delaunay(4000),
  strip: () => grid(1500, 2),
  torus: () => torus(50, 50),
  'Klein bottle': () => kleinBottle(50, 50),
  clique: () => clique(18),
  tetrahedra: () => tetrahedra(1000),
  'random complex': () => randomComplex(150, 0.15, 0.7, 1),
};

describe.each(Object.keys(SHAPES))('%s', (name) => {
  test.each([false, true])('the solvers agree and solve the system (normalized: %s)', async (normalized) => {
    const complex = scrambled(SHAPES[name](), 1);
    const signal = randomSignal(complex);
    const allowed = 1e-8 * sizeOf(signal);
    const engine = await createEngine(complex);
    const [first, ...others] = SOLVERS.map((solver) =>
      engine.denoise(signal, { tau: 10, initialMass: 0.8, delta: 2e-3, solver, normalized }),
    );
    for (const other of [first, ...others]) {
      expect(other.warnings).toEqual([]);
      expect(gap(other.signal, first.signal)).toBeLessThan(2 * allowed);
      for (const k of [0, 1]) expect(other.sectors[k].mass).toBeCloseTo(first.sectors[k].mass, 7);
    }
    const [input, output] = [signal, first.signal].map((spinor) =>
      engine.decompose(spinor, { normalized, tolerance: 1e-11 }),
    );
    expect(sizeOf(await applyOperator(complex, 'dirac', input.harmonic, { normalized }))).toBeLessThan(allowed);
    for (const { sector, mass } of first.sectors) {
      const shift = async (x) => addSignals(await applyOperator(complex, 'dirac', x, { sector, normalized }), x, -mass);
      const x = output[`sector${sector}`];
      expect(gap(addSignals(x, await shift(await shift(x)), 10), input[`sector${sector}`])).toBeLessThan(3 * allowed);
    }
    engine.dispose();
  });
});

test('on a long ring, the harmonic part is the mean to the tolerance', async () => {
  const complex = ring(300_000);
  const signal = randomSignal(complex);
  const mean = (values) => values.map(Number).fill(values.reduce((sum, value) => sum + value) / values.length);
  const { harmonic } = await decompose(complex, signal);
  expect(gap(harmonic, { nodes: mean(signal.nodes), links: mean(signal.links), triangles: [] })).toBeLessThan(
    1e-8 * sizeOf(signal),
  );
});

test.each([
  ['book', () => book(1e5)],
  ['star', () => star(1e6)],
  ['path', () => path(1e6)],
])('a large %s converges', async (_, make) => {
  const complex = make();
  const result = await denoise(complex, randomSignal(complex), { tau: 10, initialMass: 1, delta: 1e-2 });
  expect([result.converged, result.warnings]).toEqual([true, []]);
});

describe('memory', () => {
  const complex = delaunay(700);
  const signal = randomSignal(complex);
  const EVERY_PATH = [
    ...SOLVERS.map((solver) => ({ tau: 3, delta: 1e-2, solver })),
    { tau: 3, mass: 1, normalized: true },
    { method: 'wiener' },
  ];

  test('addresses above 2 GiB', async () => {
    const space = Space.open(complex);
    space.arena.take(2 ** 31);
    await loadFitted();
    const engine = new LocalEngine(space);
    for (const options of EVERY_PATH)
      expect(engine.denoise(signal, options)).toEqual(await denoise(complex, signal, options));
    expect(engine.peakMemory).toBeGreaterThan(2 ** 31);
  });

  test('a hundred calls on one engine', async () => {
    const engine = await createEngine(complex);
    const round = () => EVERY_PATH.slice(0, 5).map((options) => engine.denoise(signal, options));
    round();
    round();
    // The bytes in use show a leak at once, even one that fits in a gap below the peak.
    const memory = () => [engine.peakMemory, engine.live.arena.used];
    const settled = memory();
    for (let k = 0; k < 20; k++) round();
    expect(settled[1]).toBeGreaterThan(0);
    expect(memory()).toEqual(settled);
  });

  test('a thousand engines, made and disposed', async () => {
    const held = async (count) => {
      const kept = [];
      for (let k = 0; k < count; k++) {
        const engine = await createEngine(complex);
        engine.denoise(signal, { tau: 1, mass: 1 });
        engine.dispose();
        kept.push(engine);
      }
      globalThis.gc();
      return [process.memoryUsage().rss, kept];
    };
    const [before] = await held(100);
    // Each engine touches about half a megabyte.
    expect((await held(1000))[0] - before).toBeLessThan(100e6);
  });

  test('a job past 4 GiB is refused with its size', () =>
    expectFault(
      () => denoise(SimplicialComplex.from({ nodeCount: 9e7, links: [[0, 1]] }), {}),
      'too-large',
      /needs at least \d+\.\d GiB.*limit is 4 GiB/,
    ));
});

test.each([
  [3, -1],
  [3, 1],
  [4, 0],
])('on an NGF of dimension %i and flavor %i, the factor solves each sector', async (dimension, flavor) => {
  const grown = generateNgf({ nodeCount: 1500, dimension, flavor });
  const cells = Array.from({ length: grown.counts[dimension] }, (_, cell) => grown.verticesOf(dimension, cell));
  const complex = SimplicialComplex.from({
    simplices: cells.reverse().map((nodes) => nodes.map((node) => (7 * node) % 1500)),
  });
  const signal = randomList(complex);
  const { sector1, sector2, higher } = await decompose(complex, signal, { tolerance: 1e-12 });
  for (const [at, part] of [sector1, sector2, ...higher].entries()) {
    const sector = at + 1;
    const { signal: x } = await denoise(complex, part, { sector, tau: 10, mass: 1.5, solver: 'direct' });
    const shift = async (y) => addSignals(await applyOperator(complex, 'dirac', y, { sector }), y, -1.5);
    expect(signalError(addSignals(x, await shift(await shift(x)), 10), part)).toBeLessThan(1e-5);
  }
});
