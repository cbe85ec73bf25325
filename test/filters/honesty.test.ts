// A result that says it converged is within its tolerance of the exact one, at any τ.
import { expect, test } from 'vitest';
import { eigenpairs } from '../../src/analysis/index.ts';
import { createEngine, denoise } from '../../src/index.ts';
import { distance, flat, norm } from '../support/dense.ts';
import { exactMasked } from '../support/exact.ts';
import {
  book,
  clique,
  delaunay,
  path,
  randomFrom,
  randomSignal,
  range,
  ring,
  SOLVERS,
  spinorOf,
  star,
} from '../support/zoo.ts';

test.each([
  [1e-10, 1e-4],
  [1e-6, 1e-3],
])('a missing link at τ = %d is not left at zero', async (tau, tolerance) => {
  const signal = { nodes: [1, Number.NaN, 3, Number.NaN, -5], links: [1, Number.NaN, 2, 1] };
  for (const options of [{ tolerance }, {}]) {
    const result = await denoise(path(5), signal, { tau, mass: 1, harmonic: 'drop', ...options });
    expect(result.signal.links[1]).toBeCloseTo(2.571, 2);
  }
});

test.each(SOLVERS)('with %s, rounding in the projections is not taken for convergence', async (solver) => {
  const [complex, random] = [clique(5), randomFrom(1)];
  const [, , input] = [0, 0.15, 0.3].map((share) =>
    flat(randomSignal(complex)).map((value) => (random() < share ? Number.NaN : value)),
  );
  for (const tau of [1e-8, 1e-9, 3e-10]) {
    const filter = { tau, mass: 1.1, harmonic: 'drop' };
    const result = await denoise(complex, spinorOf(complex, input), { ...filter, solver, tolerance: 1e-5 });
    const error = distance(flat(result.signal), exactMasked(complex, input)(filter));
    expect(result.converged || tau < 1e-8).toBe(true);
    if (result.converged) expect(error / norm(input.map((value) => value || 0))).toBeLessThan(1e-5);
  }
});

test.each(
  Object.entries({ path: path(6), ring: ring(5), star: star(5), book: book(3), clique: clique(5), mesh: delaunay(7) }),
)('on a %s, over 24 decades of τ', async (_, complex) => {
  const engine = await createEngine(complex);
  const [wrong, random] = [[], randomFrom(1)];
  let [runs, converged] = [0, 0];
  for (const share of [0, 0.15, 0.3]) {
    const input = flat(randomSignal(complex)).map((value) => (random() < share ? Number.NaN : value));
    const [exact, size] = [exactMasked(complex, input), norm(input.map((value) => value || 0))];
    for (const tau of range(9).map((k) => 10 ** (3 * k - 12)))
      for (const filter of [{ mass: 1.1, harmonic: 'drop' }, { mass: 0 }, { mass: -0.7 }]) {
        const expected = exact({ tau, ...filter });
        for (const [k, tolerance] of [1e-2, 1e-3, 1e-5, 1e-8].entries()) {
          const options = {
            tau,
            ...filter,
            tolerance,
            solver: tau > 1e3 && runs % 4 === 2 ? 'direct' : SOLVERS[runs % 4],
          };
          runs += 1 + Number(k === 3);
          const result = engine.denoise(spinorOf(complex, input), options);
          const error = distance(flat(result.signal), expected) / size;
          converged += Number(result.converged);
          if (result.converged && !(error <= 2 * tolerance)) wrong.push(JSON.stringify({ share, ...options, error }));
        }
      }
  }
  expect(wrong).toEqual([]);
  expect(converged / (3 * 9 * 3 * 4)).toBeGreaterThan(0.75);
});

test.each([
  Math.SQRT2,
  1,
  2 * Math.sin((75.5 * Math.PI) / 600),
  Math.sqrt(2 - Math.cos(0.5 * Math.PI) - Math.cos((151 * Math.PI) / 300)),
])('the eigenvalues of a ring near %d, where the spectrum may be symmetric', async (near) => {
  const all = range(600).map((k) => 2 * Math.sin((k * Math.PI) / 600));
  const expected = all.sort((a, b) => Math.abs(a - near) - Math.abs(b - near)).slice(0, 3);
  const { values, converged } = await eigenpairs(ring(600), { near, count: 3 });
  expect([converged, [...values].sort()]).toEqual([true, expected.sort().map((value) => expect.closeTo(value, 9))]);
});
