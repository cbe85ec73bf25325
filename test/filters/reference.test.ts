// Every solver against the dense reference.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bettiNumbers, createEngine } from '../../src/index.ts';
import { Dense, distance, flat, norm } from '../support/dense.ts';
import { randomComplex, randomSignal, SOLVERS, ZOO } from '../support/zoo.ts';

const RUNS = [
  { tau: 10 },
  { tau: 2, initialMass: -1.2, eta: 0.8, delta: 1e-6, harmonic: 'drop' },
  { tau: 1e-3 },
  { tau: 1e6, initialMass: 0.37 },
  { tau: 1e6, initialMass: 0 },
  { tau: 100, initialMass: 12 },
  { tau: 0 },
  ...[0, 1e-3, 1, 1e3, 1e6].flatMap((tau) => [0, 1, -0.7, 40].map((mass) => ({ tau, mass }))),
  { tau: 5, mass: 1.5, harmonic: 'drop' },
  { tau: 0, mass: 1.5, harmonic: 'drop' },
];

async function compare(complex, normalized, runs) {
  const dense = new Dense(complex, normalized);
  const engine = await createEngine(complex);
  const signal = randomSignal(complex);
  const input = flat(signal);
  const allowed = 1e-8 * norm(input);
  expect(bettiNumbers(complex)).toEqual(dense.betti());

  const parts = engine.decompose(signal, { normalized });
  expect(parts.converged).toBe(true);
  expect(distance(flat(parts.sector1), dense.project(1, input))).toBeLessThanOrEqual(allowed);
  expect(distance(flat(parts.sector2), dense.project(2, input))).toBeLessThanOrEqual(allowed);
  expect(distance(flat(parts.harmonic), dense.harmonic(input))).toBeLessThanOrEqual(allowed);

  for (const options of runs) {
    const expected = dense.denoise(input, options);
    for (const solver of SOLVERS) {
      const label = JSON.stringify({ ...options, solver });
      const result = engine.denoise(signal, { ...options, solver, normalized });
      expect(result.warnings, label).toEqual(
        complex.linkCount === 0 && input.length > 0 ? [expect.stringMatching(/no links/)] : [],
      );
      expect(
        result.sectors.map((sector) => sector.masses.length),
        label,
      ).toEqual(expected.masses.map((masses) => masses.length));
      result.sectors.forEach(({ masses, residual }, k) => {
        expect(Math.max(...masses.map((mass, t) => Math.abs(mass - expected.masses[k][t]))), label).toBeLessThan(1e-8);
        expect(residual, label).toBeLessThanOrEqual(1e-8);
      });
      expect(distance(flat(result.signal), expected.signal), label).toBeLessThanOrEqual(allowed);
    }
  }
  engine.dispose();
}

describe.each([false, true])('normalized: %s', (normalized) => {
  test.each(ZOO)('$name', ({ complex }) => compare(complex, normalized, RUNS));

  test('random complexes', async () => {
    const fraction = fc.integer({ min: 0, max: 10 }).map((tenths) => tenths / 10);
    const property = fc.asyncProperty(
      fc.integer({ min: 0, max: 10 }),
      fraction,
      fraction,
      fc.nat(),
      (nodes, density, filled, seed) =>
        compare(randomComplex(nodes, density, filled, seed), normalized, [RUNS[0], { tau: 30, mass: -1 }]),
    );
    await fc.assert(property, { seed: 1, numRuns: 120 });
  });
});
