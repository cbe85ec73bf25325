import { describe, expect, test } from 'vitest';
import {
  addSignals,
  applyOperator,
  boundaryMatrix,
  eigenpairs,
  generateBand,
  generateEigenvector,
  generateNoise,
  liftSignal,
  regularize,
  signalError,
  signalToNoise,
  spectralDensity,
  sweep,
  trajectoryFlow,
} from '../../src/analysis/index.ts';
import { decompose, denoise, generateNgf, SimplicialComplex } from '../../src/index.ts';
import { Dense, distance, dot, flat, gap, multiply, norm, sizeOf } from '../support/dense.ts';
import { expectFault } from '../support/faults.ts';
import { book, delaunay, path, randomSignal, range, ring, scrambled, star, torus, union, ZOO } from '../support/zoo.ts';

const sum = (values) => values.reduce((total, value) => total + value, 0);

describe.each([false, true])('against the dense reference (normalized: %s)', (normalized) => {
  test.each(ZOO)('$name', async ({ complex }) => {
    const dense = new Dense(complex, normalized);
    const [signal, truth] = [randomSignal(complex), randomSignal(complex, 2)];
    const x = flat(signal);
    const apply = async (operator, spinor, sector) => applyOperator(complex, operator, spinor, { sector, normalized });
    const twice = await apply('dirac', await apply('dirac', signal));
    expect(gap(twice, await apply('laplacian', signal))).toBeLessThan(1e-11);
    expect(
      gap(twice, addSignals(await apply('laplacianUp', signal), await apply('laplacianDown', signal))),
    ).toBeLessThan(1e-11);
    expect(
      norm((await apply('laplacianDown', signal)).nodes) + norm((await apply('laplacianUp', signal)).triangles),
    ).toBe(0);

    for (const sector of [1, 2].filter((number) => dense.modes[number - 1].length > 0)) {
      const [options, matrix, modes] = [{ sector, normalized }, dense.dirac[sector - 1], dense.modes[sector - 1]];
      const image = await apply('dirac', signal, sector);
      expect(distance(flat(image), multiply(matrix, x))).toBeLessThan(1e-12);
      expect(
        sizeOf(
          addSignals(
            await apply('chirality', image, sector),
            await apply('dirac', await apply('chirality', signal, sector), sector),
          ),
        ),
      ).toBeLessThan(1e-12);

      const { rows, columns, values, rowCount } = await boundaryMatrix(complex, sector, { normalized });
      const first = sector === 1 ? 0 : complex.nodeCount;
      expect(values.length).toBe(matrix.flat().filter(Boolean).length / 2);
      expect(
        distance(
          values,
          values.map((_, k) => matrix[first + rows[k]][first + rowCount + columns[k]]),
        ),
      ).toBeLessThan(1e-13);

      const all = await eigenpairs(complex, options);
      expect(
        distance(
          all.values,
          modes.map(({ value }) => value),
        ),
      ).toBeLessThan(1e-10);
      for (const [k, vector] of all.vectors.map(flat).entries()) {
        expect(
          distance(
            multiply(matrix, vector),
            vector.map((value) => all.values[k] * value),
          ),
        ).toBeLessThan(1e-9);
        expect(
          distance(
            all.vectors.map((other) => dot(flat(other), vector)),
            range(modes.length).map((j) => Number(j === k)),
          ),
        ).toBeLessThan(1e-9);
      }

      const { states, energy } = await spectralDensity(complex, { ...options, signal });
      expect([sum(states), sum(energy)]).toEqual([
        modes.length,
        expect.closeTo(norm(dense.project(sector, x)) ** 2, 5),
      ]);

      const [mass, tau] = [
        [-2, 0, 0.7, 9],
        [0, 0.5, 40],
      ];
      const errors = await sweep(complex, signal, { ...options, truth, mass, tau });
      const errorAt = (m, t) => distance(dense.filter(sector, x, m, t), dense.project(sector, flat(truth)));
      for (const [i, t] of tau.entries())
        expect(
          distance(
            errors[i],
            mass.map((m) => errorAt(m, t)),
          ),
        ).toBeLessThan(1e-6);
      const [learned] = (await denoise(complex, signal, { ...options, tau: 2, truth })).sectors;
      expect(
        distance(
          learned.errors,
          learned.masses.slice(0, -1).map((m) => errorAt(m, 2)),
        ),
      ).toBeLessThan(1e-6);

      const coefficients = normalized ? [0, 0, 1, -0.99] : [1, -2, 1, 0, 0.1];
      const q = (lambda) => sum(coefficients.map((a, j) => a * lambda ** j));
      const general = await regularize(complex, signal, { ...options, coefficients, tau: 3 });
      const change = dense.apply(sector, (lambda) => 1 / (1 + 3 * q(lambda)) - 1, x);
      expect(general.converged).toBe(true);
      expect(
        distance(
          flat(general.signal),
          x.map((value, i) => value + change[i]),
        ),
      ).toBeLessThan(1e-8 * norm(x));

      const lifted = dense.apply(sector, (lambda) => 1 + lambda, x);
      expect(
        distance(
          flat(await liftSignal(complex, signal, options)),
          lifted.map((value) => value / norm(lifted)),
        ),
      ).toBeLessThan(1e-9);
    }
  });
});

describe('some eigenpairs of a large complex', () => {
  const grid = range(30).flatMap((a) =>
    range(30).map((b) => 6 - 2 * sum([a, b, a + b].map((k) => Math.cos((2 * Math.PI * k) / 30)))),
  );
  const KNOWN = {
    ring: [() => ring(3000), 1, range(2999).map((k) => 2 * Math.sin((Math.PI * (k + 1)) / 3000))],
    'three paths': [
      () => union(path(400), path(400), path(400)),
      1,
      range(1197).map((k) => 2 * Math.sin((Math.PI * (1 + (k % 399))) / 800)),
    ],
    torus: [() => torus(30, 30), 1, grid.slice(1).map(Math.sqrt)],
    star: [() => star(3000), 1, [...range(2999).map(() => 1), Math.sqrt(3001)]],
    book: [() => book(3000), 2, [...range(2999).map(() => Math.SQRT2), Math.sqrt(3002)]],
  };

  test.each(Object.keys(KNOWN))('%s, with every repeat', async (name) => {
    const [make, sector, known] = KNOWN[name];
    const complex = scrambled(make(), 1);
    const rising = known.toSorted((a, b) => a - b);
    const nearest = known
      .toSorted((a, b) => Math.abs(a - 1.31) - Math.abs(b - 1.31))
      .slice(0, 7)
      .map((value) => -value)
      .sort((a, b) => a - b);
    for (const [options, expected] of [
      [{ smallest: 8 }, rising.slice(0, 8)],
      [{ largest: 7 }, rising.slice(-7)],
      [{ near: -1.31, count: 7 }, nearest],
    ]) {
      const found = await eigenpairs(complex, { ...options, sector });
      expect(found.converged, JSON.stringify(options)).toBe(true);
      expect(distance(found.values, expected)).toBeLessThan(1e-8);
      expect(Math.abs(dot(flat(found.vectors[0]), flat(found.vectors[1])))).toBeLessThan(1e-8);
      expect(
        sizeOf(addSignals(await applyOperator(complex, 'dirac', found.vectors[2]), found.vectors[2], -found.values[2])),
      ).toBeLessThan(1e-6);
    }
  });

  test.each([
    [1, false],
    [2, false],
    [1, true],
    [2, true],
  ])('an NGF agrees with its whole spectrum (sector %i, normalized: %s)', async (sector, normalized) => {
    const complex = generateNgf({ nodeCount: 600, flavor: 1, seed: 2 });
    const { values } = await eigenpairs(complex, { sector, normalized });
    const found = await eigenpairs(complex, { sector, normalized, smallest: 5 });
    expect(distance(found.values, values.subarray(values.length / 2, values.length / 2 + 5))).toBeLessThan(1e-9);
    expect(
      distance((await eigenpairs(complex, { sector, normalized, largest: 5 })).values, values.subarray(-5)),
    ).toBeLessThan(1e-9);
    expect(await eigenpairs(complex, { sector, normalized, smallest: 5 })).toEqual(found);
    const { lambda, states } = await spectralDensity(complex, { sector, normalized, bins: 400 });
    expect(sum(states) / values.length).toBeCloseTo(1, 2);
    expect(
      dot(
        states,
        lambda.map((at) => at ** 2),
      ) / dot(values, values),
    ).toBeCloseTo(1, 1);
  });

  test('all of them are refused', () => expectFault(() => eigenpairs(ring(3000)), 'too-large', /2,500/));
});

describe.each([80, 3000])('test signals on a mesh of %i nodes', (size) => {
  const complex = delaunay(size);
  const quotient = async (x) => dot(flat(x), flat(await applyOperator(complex, 'dirac', x)));

  test.each([1, 2])('sector %i', async (sector) => {
    const [lowest] = (await eigenpairs(complex, { sector, smallest: 1 })).values;
    expect(await quotient(await generateEigenvector(complex, { sector, chirality: -1 }))).toBeCloseTo(-lowest, 9);
    const band = await generateBand(complex, { sector, center: -1.5, width: 0.1 });
    expect([sizeOf(band), await quotient(band)]).toEqual([expect.closeTo(1, 12), expect.closeTo(-1.5, 1)]);

    const draws = await Promise.all(range(12).map((seed) => generateNoise(complex, { sector, alpha: 0.6, seed })));
    expect(sum(draws.map((noise) => sizeOf(noise) ** 2)) / 12).toBeCloseTo(0.36, 1.3);
    expect(await generateNoise(complex, { sector, alpha: 0.6, seed: 3 })).toEqual(draws[3]);
    expect(gap((await decompose(complex, draws[0]))[`sector${sector}`], draws[0])).toBeLessThan(1e-8);
    const noisy = addSignals(band, draws[0]);
    expect([signalError(noisy, band), signalToNoise(noisy, band)]).toEqual([
      expect.closeTo(sizeOf(draws[0]), 12),
      expect.closeTo(sizeOf(draws[0]) ** -2, 10),
    ]);
  });

  test('a regulariser that is negative on the spectrum is refused', () =>
    expectFault(
      () => regularize(complex, randomSignal(complex), { coefficients: [0, 0, 1, -0.99], tau: 1 }),
      'invalid-option',
      /at the eigenvalue .* of sector 1/,
    ));
});

test('trajectories add up along and against the links', async () => {
  const complex = SimplicialComplex.from({
    links: [
      [0, 1],
      [2, 1],
      [2, 3],
    ],
  });
  expect([
    ...trajectoryFlow(complex, [
      [0, 1, 2, 2],
      [0, 1, 2, 3, 2],
      [1, 2],
    ]),
  ]).toEqual([2, -3, 0]);
  await expectFault(
    () =>
      trajectoryFlow(complex, [
        [0, 1],
        [0, 3],
      ]),
    'invalid-signal',
    /path 1 steps from node 0 to 3/,
  );
});
