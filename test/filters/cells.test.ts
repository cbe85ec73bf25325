// Every filter on complexes of any kind, against the dense reference.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  applyOperator,
  boundaryMatrix,
  eigenpairs,
  generateBand,
  generateNoise,
  signalError,
} from '../../src/analysis/index.ts';
import { withWeights } from '../../src/complex/complex.ts';
import {
  bettiNumbers,
  CellComplex,
  decompose,
  denoise,
  denoiseMany,
  denoiseMatrix,
  denoiseSeries,
  fit,
  generateNgf,
  loadModel,
  SimplicialComplex,
} from '../../src/index.ts';
import { allPairs, CELL_ZOO, randomList, randomSimplices, splitList, squares } from '../support/cells.ts';
import {
  boundaryEntries,
  Dense,
  diracMatrices,
  distance,
  dot,
  flat,
  leastNorm,
  multiply,
  norm,
} from '../support/dense.ts';
import { randomFrom, range, shuffled } from '../support/zoo.ts';

const SOLVERS = ['auto', 'cg', 'direct', 'chebyshev'];
const expectNear = (found, wanted, share = 1e-6) =>
  expect(distance(found, wanted)).toBeLessThanOrEqual(share * (norm(wanted) || 1));
const partsOf = ({ sector1, sector2, higher = [] }) => [sector1, sector2, ...higher];

describe.each(Object.keys(CELL_ZOO))('%s', (name) => {
  const complex = CELL_ZOO[name]();
  const signal = randomList(complex);
  const dense = new Dense(complex);

  test('has the Betti numbers, the parts and the eigenvalues of the reference', async () => {
    expect(bettiNumbers(complex)).toEqual(dense.betti());
    const parts = await decompose(complex, signal);
    expect(parts.converged).toBe(true);
    expectNear(flat(parts.harmonic), dense.harmonic(flat(signal)));
    for (const sector of range(complex.dimension).map((k) => k + 1)) {
      expectNear(flat(partsOf(parts)[sector - 1]), dense.project(sector, flat(signal)));
      const { values } = await eigenpairs(complex, { sector });
      expectNear(
        [...values],
        dense.modes[sector - 1].map(({ value }) => value),
      );
    }
  });

  test.each(SOLVERS)('is filtered as the reference does by the solver %s', async (solver) => {
    for (const options of [{ tau: 7, mass: 1.3 }, { tau: 2, mass: 0, harmonic: 'drop' }, { tau: 3 }]) {
      const result = await denoise(complex, signal, { ...options, solver });
      expect(result.converged).toBe(true);
      expectNear(flat(result.signal), dense.denoise(flat(signal), options).signal);
    }
  });

  test('is so in the normalised form, and with weights', async () => {
    const [normal, options] = [new Dense(complex, true), { tau: 9, mass: 0.4 }];
    const weights = randomList(complex, 5).map((values) => values.map((value) => 4 ** value));
    const weighted = withWeights(complex, {
      nodes: weights[0],
      links: weights[1],
      triangles: weights[2],
      higher: weights.slice(3),
      linkValues: 'differences',
    });
    const roots = flat(weights).map(Math.sqrt);
    const wanted = new Dense(weighted).denoise(
      flat(signal).map((value, at) => value * roots[at]),
      options,
    ).signal;
    expect(Math.max(...normal.modes.flat().map(({ value }) => value))).toBeLessThan(1 + 1e-9);
    for (const solver of SOLVERS) {
      const result = await denoise(complex, signal, { ...options, solver, normalized: true });
      expectNear(flat(result.signal), normal.denoise(flat(signal), options).signal);
      const own = await denoise(weighted, signal, { ...options, solver });
      expectNear(
        flat(own.signal),
        wanted.map((value, at) => value / roots[at]),
      );
    }
  });

  test('has its gaps filled by the minimum of the masked problem', async () => {
    const [tau, mass, random] = [2, 0.8, randomFrom(4)];
    const values = flat(signal).map((value) => (random() < 0.15 ? Number.NaN : value));
    const penalty = (x) => dense.modes.map((_, k) => dense.apply(k + 1, (value) => tau * (value - mass) ** 2, x));
    const matrix = values.map((value, i) => {
      const unit = values.map((_, j) => Number(i === j));
      return penalty(unit).reduce(
        (sum, part) => sum.map((entry, j) => entry + part[j]),
        unit.map((one) => (Number.isNaN(value) ? 0 : one)),
      );
    });
    const result = await denoise(complex, splitList(complex, values), { tau, mass });
    expectNear(
      flat(result.signal),
      leastNorm(
        matrix,
        values.map((value) => value || 0),
      ),
      1e-5,
    );
  });

  test('is filtered alike in a batch, in a matrix, on two threads, and from its boundary matrices', async () => {
    const [signals, options] = [range(3).map((seed) => randomList(complex, seed)), { tau: 4, mass: -0.7 }];
    const wanted = signals.flatMap((one) => dense.denoise(flat(one), options).signal);
    for (const threads of [1, 2])
      expectNear(
        (await denoiseMany(complex, signals, { ...options, threads })).flatMap(({ signal: list }) =>
          list.flatMap((one) => [...one]),
        ),
        wanted,
      );
    const { output, masses } = await denoiseMatrix(complex, Float64Array.from(signals.flatMap(flat)), options);
    expectNear([...output], wanted);
    expect(masses.filter((mass) => mass === -0.7)).toHaveLength(3 * complex.dimension);
    const rebuilt = CellComplex.fromBoundaries(
      await Promise.all(range(complex.dimension).map((k) => boundaryMatrix(complex, k + 1))),
    );
    for (const [one, more] of [
      [rebuilt, {}],
      [rebuilt, { solver: 'cg' }],
      [complex, { solver: 'cg', threads: 3 }],
    ])
      expectNear(
        flat((await denoise(one, signals[0], { ...options, ...more })).signal),
        wanted.slice(0, flat(signal).length),
      );
    expect(boundaryEntries(rebuilt).map((list) => list.map(String).sort())).toEqual(
      boundaryEntries(complex).map((list) => list.map(String).sort()),
    );
  });
});

describe('properties', () => {
  const anyComplex = fc.oneof(
    fc
      .tuple(fc.integer({ min: 3, max: 4 }), fc.nat(1000))
      .map(([dimension, seed]) => ({ simplices: randomSimplices(dimension, 8, 9, seed) })),
    fc
      .tuple(fc.integer({ min: 3, max: 5 }), fc.integer({ min: 3, max: 4 }))
      .map(([width, height]) => ({ polygons: squares(width, height, true) })),
    fc.nat(1000).map((seed) => {
      const random = randomFrom(seed);
      return { links: range(14).map(() => shuffled(range(5), random).slice(0, 2)) };
    }),
  );
  const check = (property) =>
    fc.assert(fc.asyncProperty(anyComplex, fc.nat(1000), property), { seed: 24, numRuns: 30 });

  test('D² is the Hodge Laplacian, which keeps each dimension to itself', () =>
    check(async (description, seed) => {
      const complex = CellComplex.from(description);
      const signal = randomList(complex, seed);
      const squared = await applyOperator(complex, 'dirac', await applyOperator(complex, 'dirac', signal));
      const blocks = diracMatrices(complex).map((matrix) => multiply(matrix, multiply(matrix, flat(signal))));
      expectNear(
        flat(squared),
        blocks.reduce((sum, block) => sum.map((value, at) => value + block[at])),
        1e-12,
      );
      expectNear(flat(await applyOperator(complex, 'laplacian', signal)), flat(squared), 1e-12);
    }));

  test('the parts are orthogonal, and add up to the signal', () =>
    check(async (description, seed) => {
      const complex = CellComplex.from(description);
      const signal = randomList(complex, seed);
      const result = await decompose(complex, signal);
      const parts = [...partsOf(result), result.harmonic].map(flat);
      for (const [k, part] of parts.entries())
        for (const other of parts.slice(0, k))
          expect(Math.abs(dot(part, other))).toBeLessThan(1e-7 * norm(flat(signal)) ** 2);
      expectNear(
        parts.reduce((sum, part) => sum.map((value, at) => value + part[at])),
        flat(signal),
        1e-12,
      );
    }));

  test('renaming the nodes, and reordering and turning the cells, does the same to the result', () =>
    check(async (description, seed) => {
      const [complex, random] = [CellComplex.from(description), randomFrom(seed)];
      const orders = complex.counts.map((count) => shuffled(range(count), random));
      const turns = complex.counts.map((count, k) => range(count).map(() => (k > 0 && random() < 0.5 ? -1 : 1)));
      const cells = orders.map((order, k) =>
        order.map((cell, at) => {
          const [first, second, ...rest] = complex.verticesOf(k, cell).map((node) => orders[0].indexOf(node));
          return turns[k][at] > 0 ? [first, second, ...rest] : [second, first, ...(k === 2 ? rest.reverse() : rest)];
        }),
      );
      const other = CellComplex.from({
        nodeCount: complex.nodeCount,
        links: cells[1],
        polygons: cells[2],
        higher: cells.slice(3),
      });
      const moved = (list) => orders.map((order, k) => order.map((cell, at) => turns[k][at] * list[k][cell]));
      const [signal, options] = [randomList(complex, seed), { tau: 5, mass: 1 }];
      const { signal: filtered } = await denoise(complex, signal, options);
      expectNear(flat((await denoise(other, moved(signal), options)).signal), flat(moved([...filtered, []])));
    }));
});

describe('the fitted filters', () => {
  const complex = generateNgf({ nodeCount: 300, dimension: 3, seed: 2 });
  const listed = (spinor) => splitList(complex, flat(spinor));

  test.each([1, 2, 3])('remove most of the noise from a band in sector %i', async (sector) => {
    const truth = listed(await generateBand(complex, { sector, center: 2, width: 0.1 }));
    const noise = flat(await generateNoise(complex, { sector, alpha: 0.6 }));
    const noisy = splitList(
      complex,
      flat(truth).map((value, at) => value + noise[at]),
    );
    for (const options of [{}, { method: 'wiener' }, { method: 'dirac' }]) {
      const result = await denoise(complex, noisy, { ...options, errorBars: true });
      expect(result.converged).toBe(true);
      expect(signalError(result.signal, truth), JSON.stringify(options)).toBeLessThan(0.65 * signalError(noisy, truth));
      expect(result.deviation.map(({ length }) => length)).toEqual(complex.counts);
    }
  });

  test.each([
    ['triangles of an NGF of dimension 3', complex, 2],
    [
      '3-cells of a clique complex',
      SimplicialComplex.from({ links: allPairs(11), fillTriangles: true, maxDimension: 4 }),
      3,
    ],
    ['links of a torus of squares', CellComplex.from({ polygons: squares(14, 14, true) }), 1],
  ])('learn the laws of a flux on the %s, and fill its gaps', async (_, own, k) => {
    const above = own.counts.map((count, at) => (at === k + 1 ? randomList(own, 7)[at] : new Float64Array(count)));
    const truth = (await applyOperator(own, 'dirac', above, { sector: k + 1 }))[k];
    const [random, size] = [randomFrom(3), norm([...truth]) / Math.sqrt(truth.length)];
    const noisy = truth.map(
      (value) => value + 0.3 * size * (random() + random() + random() + random() - 2) * Math.sqrt(3),
    );
    const given = (values) => own.counts.map((_, at) => (at === k ? values : undefined));
    const errorOf = (result) => distance([...result.signal[k]], [...truth]);
    const result = await denoise(own, given(noisy), { method: 'laws' });
    // The flux has no divergence, and so fills at most about two thirds of its dimension's modes.
    const kept = 0.9;
    expect(errorOf(result)).toBeLessThan(kept * distance([...noisy], [...truth]));
    const hidden = truth.map((value, at) => (at % 10 === 0 ? Number.NaN : value));
    expect(errorOf(await denoise(own, given(hidden)))).toBeLessThan(
      0.35 * norm([...truth].filter((_, at) => at % 10 === 0)),
    );
    const model = await loadModel(own, JSON.stringify(await fit(own, given(noisy), { noise: given(0.3 * size) })));
    expect(errorOf(await model.apply(given(noisy)))).toBeLessThan(kept * distance([...noisy], [...truth]));
  });

  test('fill a series on the cells of dimension 3', async () => {
    const small = generateNgf({ nodeCount: 9, dimension: 3 });
    const at = (t) => range(small.counts[3]).map((cell) => 10 + (1 + cell) * Math.sin(t / 5));
    const series = range(120).map((t) => [
      undefined,
      undefined,
      undefined,
      at(t).map((value, cell) => (t === 60 && cell === 4 ? Number.NaN : value)),
    ]);
    expect((await denoiseSeries(small, series)).signals[60][3][4]).toBeCloseTo(at(60)[4], 1);
  });
});

describe('the form of a result', () => {
  const complex = CELL_ZOO['random, of dimension 3']();
  const [nodes, links, triangles, cells] = randomList(complex);
  const options = { tau: 1, mass: 1 };

  test('is that of its signal', async () => {
    const named = await denoise(complex, { nodes, links, triangles }, options);
    const list = await denoise(complex, [nodes, links, triangles], options);
    expect(Object.keys(named.signal)).toEqual(['nodes', 'links', 'triangles']);
    expect(Object.values(named.signal)).toEqual(list.signal.slice(0, 3));
    expect([list.signal.length, list.outliers, list.unobserved]).toEqual([4, [[], [], [], []], cells.length]);
    const whole = await denoise(complex, { nodes, links, triangles, higher: [cells] }, options);
    expect(whole.signal.higher).toEqual(
      (await denoise(complex, [nodes, links, triangles, cells], options)).signal.slice(3),
    );
    expect((await denoise(CELL_ZOO['a multigraph'](), [undefined, range(14)], options)).signal).toHaveLength(2);
  });

  test('takes one value for each sector', async () => {
    const { sectors } = await denoise(complex, [nodes, links, triangles, cells], {
      tau: [1, 2, 3],
      mass: [0.5, 1, 'learned'],
    });
    expect(sectors.map(({ sector, tau, iterations }) => [sector, tau, iterations > 0])).toEqual([
      [1, 1, false],
      [2, 2, false],
      [3, 3, true],
    ]);
  });

  test.each([
    [[nodes], { tau: [1, 2] }, /has 2 values; expected one, or 3 with one for each sector/],
    [[nodes], { sector: 4 }, /sector is 4; expected one of 1, 2, 3/],
    [[nodes], { noise: [1, 1, 1, 1, 1] }, /noise has an entry for the 4-cells/],
    [[nodes, links, triangles, [1]], {}, /signal\[3\] has 1 value; expected \d+ values, one for each 3-cell/],
    [[nodes, links, triangles, cells, [1]], {}, /signal\[4\] has 1 value; expected 0 values/],
  ])('refuses what does not fit the complex: %#', (signal, given, message) =>
    expect(denoise(complex, signal, given)).rejects.toThrow(message),
  );
});
