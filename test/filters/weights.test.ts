// Weights in every solver and function, against the dense reference.
import { describe, expect, test } from 'vitest';
import * as analysis from '../../src/analysis/index.ts';
import { createEngine, decompose, denoise, denoiseMany, SimplicialComplex } from '../../src/index.ts';
import { Dense, distance, flat, gap, mapped, multiply, norm } from '../support/dense.ts';
import { expectFault } from '../support/faults.ts';
import { noisy, streets } from '../support/flows.ts';
import { exactHodge, symmetric, weighted } from '../support/weights.ts';
import { book, delaunay, path, randomFrom, randomSignal, range, SOLVERS, spinorOf, ZOO } from '../support/zoo.ts';

const MEANINGS = ['differences', 'flows'];
const RUNS = [
  { tau: 10, mass: 1 },
  { tau: 0.01, mass: -3, harmonic: 'drop' },
  { tau: 1e3, mass: 0 },
  { tau: 2, initialMass: 0.7, delta: 1e-3 },
];

describe.each(MEANINGS.flatMap((meaning) => [1, 6].map((decades) => [meaning, decades])))(
  '%s, over %i decades',
  (meaning, decades) => {
    test.each(ZOO)('$name', async ({ complex: plain }) => {
      const complex = weighted(plain, meaning, decades);
      const [dense, engine, signal] = [new Dense(complex), await createEngine(complex), randomSignal(complex)];
      const input = symmetric(complex, signal);
      const off = (spinor, expected) => distance(symmetric(complex, spinor), expected) / norm(input);
      const parts = engine.decompose(signal);
      expect(parts.converged).toBe(true);
      expect(off(parts.sector1, dense.project(1, input))).toBeLessThan(1e-6);
      expect(off(parts.sector2, dense.project(2, input))).toBeLessThan(1e-6);
      expect(off(parts.harmonic, dense.harmonic(input))).toBeLessThan(1e-6);
      for (const options of RUNS) {
        const expected = dense.denoise(input, options).signal;
        for (const solver of SOLVERS) {
          const result = engine.denoise(signal, { ...options, solver });
          const label = JSON.stringify({ ...options, solver });
          // The series' bound on its own rounding grows with τ times the largest eigenvalue.
          if (solver !== 'chebyshev' || decades < 6) expect(result.converged, label).toBe(true);
          expect(off(result.signal, expected), label).toBeLessThan(1e-6);
        }
      }
      engine.dispose();
    });
  },
);

test.each(['cg', 'direct', 'auto'])('over 9 to 24 decades, %s is right or says that it is not', async (solver) => {
  for (const [k, plain] of range(6)
    .flatMap(() => [path(12), book(6), delaunay(14)])
    .entries()) {
    const complex = weighted(plain, 'flows', 9 + k - (k % 3));
    const signal = randomSignal(complex);
    const result = await denoise(complex, signal, { tau: 1, mass: 0, solver });
    const [x, input] = [symmetric(complex, result.signal), symmetric(complex, signal)];
    if (result.converged) expect(distance(x, exactHodge(complex, input))).toBeLessThan(1e-6 * norm(input));
    else expect(result.warnings.join()).toMatch(/did not converge/);
  }
});

test('a series that would be endless is refused', () => {
  const complex = weighted(path(12), 'flows', 24);
  const options = { tau: 1, mass: 0, solver: 'chebyshev' };
  return expectFault(() => denoise(complex, randomSignal(complex), options), 'too-large', /direct or cg/);
});

test('weights of 1 give the bits of none', async () => {
  const plain = delaunay(60);
  const signal = randomSignal(plain);
  for (const options of [{}, { tau: 10 }, { method: 'wiener' }])
    expect(await denoise(weighted(plain, 'flows', 0), signal, options)).toEqual(await denoise(plain, signal, options));
});

describe.each(MEANINGS)('%s', (meaning) => {
  const complex = weighted(delaunay(16), meaning, 2);
  const [dense, signal] = [new Dense(complex), randomSignal(complex)];
  const input = symmetric(complex, signal);

  test('gaps make the objective stationary', async () => {
    const hidden = (at) => at % 4 === 1;
    const gappy = spinorOf(
      complex,
      flat(signal).map((value, at) => (hidden(at) ? Number.NaN : value)),
    );
    const x = symmetric(complex, (await denoise(complex, gappy, { tau: 3, mass: 0.8 })).signal);
    const [one, two] = [1, 2].map((sector) => dense.apply(sector, (value) => 3 * (value - 0.8) ** 2, x));
    const slope = x.map((value, at) => one[at] + two[at] + (hidden(at) ? 0 : value - input[at]));
    expect(norm(slope)).toBeLessThan(1e-5 * norm(input));
  });

  test('batches, workers and threads that share a signal agree with the reference', async () => {
    const options = { tau: 10, mass: 1 };
    const expected = dense.denoise(input, options).signal;
    const results = [await denoise(complex, signal, { ...options, threads: 2, solver: 'cg' })];
    for (const threads of [1, 2])
      results.push(...(await denoiseMany(complex, Array(5).fill(signal), { ...options, threads })));
    for (const result of results) expect(distance(symmetric(complex, result.signal), expected)).toBeLessThan(1e-6);
  });

  test.each([1, 2])('operators and spectra of sector %i', async (sector) => {
    const image = await analysis.applyOperator(complex, 'dirac', signal, { sector });
    expect(distance(symmetric(complex, image), multiply(dense.dirac[sector - 1], input))).toBeLessThan(1e-10);
    const { rows, columns, values } = await analysis.boundaryMatrix(complex, sector);
    const starts = [0, complex.nodeCount, complex.nodeCount + complex.linkCount].slice(sector - 1);
    for (const [k, value] of values.entries())
      expect(value).toBeCloseTo(dense.dirac[sector - 1][starts[0] + rows[k]][starts[1] + columns[k]], 12);
    const positive = dense.modes[sector - 1].filter(({ value }) => value > 0);
    const mode = symmetric(complex, await analysis.generateEigenvector(complex, { sector, mode: 2 }));
    const scaled = mode.map((value) => value * positive[1].value);
    expect(distance(multiply(dense.dirac[sector - 1], mode), scaled)).toBeLessThan(1e-6);
  });

  test.each(['auto', 'wiener', 'dirac'])('%s cleans a band', async (method) => {
    const large = weighted(delaunay(200), meaning, 1);
    const truth = await analysis.generateBand(large, { center: 1.5, width: 0.2 });
    const given = analysis.addSignals(truth, await analysis.generateNoise(large, { alpha: 0.6, seed: 1 }));
    const result = await denoise(large, given, { method });
    const errorOf = (spinor) => distance(symmetric(large, spinor), symmetric(large, truth));
    expect(errorOf(result.signal)).toBeLessThan(0.6 * errorOf(given));
  });

  test("the laws learn Ohm's law, in the user's units", async () => {
    const { links } = streets(14).complex;
    const random = randomFrom(3);
    const conductances = Array.from({ length: links.length / 2 }, () => 10 ** (2 * random() + 3));
    const grid = SimplicialComplex.from({ links, weights: { links: conductances, linkValues: meaning } });
    const nodes = Array.from({ length: grid.nodeCount }, (_, at) => 50 + Math.sin(at / 5) + random());
    const flow = conductances.map(
      (weight, at) => (meaning === 'flows' ? weight : 1) * (nodes[links[2 * at]] - nodes[links[2 * at + 1]]),
    );
    const measured = noisy(flow, (0.01 * norm(flow)) / Math.sqrt(flow.length));
    const result = await denoise(grid, {
      nodes: nodes.map((value, at) => (at % 3 ? value : Number.NaN)),
      links: measured.map((value, at) => (at % 5 ? value : Number.NaN)),
    });
    expect(distance([...result.signal.links], flow)).toBeLessThan(0.03 * norm(flow));
    expect(distance([...result.signal.nodes], nodes) / Math.sqrt(nodes.length)).toBeLessThan(0.05);
    expect(result.laws.gradient.factor).toBeCloseTo(-1, 1);
  });
});

test('a signal that is left alone comes back to the bit', async () => {
  const complex = weighted(path(9), 'flows', 3);
  const signal = randomSignal(complex);
  expect(gap((await denoise(complex, signal, { tau: 0 })).signal, signal)).toBe(0);
  expect(
    (
      await decompose(
        complex,
        mapped(signal, () => 0),
      )
    ).shares,
  ).toEqual({ sector1: 0, sector2: 0, harmonic: 0 });
});

test('an implied link has the weight 1', () => {
  const weights = { links: [5], linkValues: 'flows' };
  const complex = SimplicialComplex.from({ links: [[1, 0]], triangles: [[0, 1, 2]], weights });
  expect(flat(complex.weights)).toEqual([1, 1, 1, 5, 1, 1, 1]);
});

test.each([
  ...[0, -1, Number.NaN, Number.POSITIVE_INFINITY, '2'].map((bad) => [
    { nodes: [1, bad] },
    /weights\.nodes\[1\] is .*above 0/,
  ]),
  [{ links: [1] }, /linkValues is missing/],
  [{ links: [1], linkValues: 'flow' }, /linkValues is "flow"/],
  [{ links: [1, 2], linkValues: 'flows' }, /links has 2 values; expected 1/],
  [{ edges: [1] }, /edges/],
])('the weights %j are refused', (weights, words) =>
  expectFault(() => SimplicialComplex.from({ links: [[0, 1]], weights }), 'invalid-complex', words),
);

test('normalized with weights is refused', async () => {
  const complex = weighted(book(2), 'flows', 0);
  for (const call of [denoise, decompose])
    await expectFault(() => call(complex, randomSignal(complex), { normalized: true }), 'invalid-option', /weights/);
});
