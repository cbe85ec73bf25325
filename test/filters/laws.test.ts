// The laws' model against a dense Gaussian, and the estimator on made-up measurements.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openModel } from '../../src/filters/laws/model.ts';
import { Posterior } from '../../src/filters/laws/posterior.ts';
import { denoise, SimplicialComplex } from '../../src/index.ts';
import { Space } from '../../src/solvers/sector/space.ts';
import { runNow } from '../../src/steps.ts';
import { fitKernels } from '../../src/wasm/fit-kernels.ts';
import { Scope } from '../../src/wasm/scope.ts';
import { ROOT } from '../support/command.ts';
import { diracMatrices, distance, dot, eigenpairs, flat, mapped, multiply, norm } from '../support/dense.ts';
import { expectFault } from '../support/faults.ts';
import { read } from '../support/files.ts';
import { coverage, heads, hidden, noisy, normalFrom, streets } from '../support/flows.ts';
import { clique, randomFrom, randomSignal, range, ring, ZOO } from '../support/zoo.ts';

const LAWS = { method: 'laws', errorBars: true };

/** The inverse and the log-determinant. */
function inverted(matrix) {
  const pairs = eigenpairs(matrix);
  const entry = (i, j) => pairs.reduce((sum, { value, vector }) => sum + (vector[i] * vector[j]) / value, 0);
  const logDeterminant = pairs.reduce((sum, { value }) => sum + Math.log(value), 0);
  return { inverse: matrix.map((row, i) => row.map((_, j) => entry(i, j))), logDeterminant };
}

test.each(ZOO.filter(({ complex }) => complex.triangleCount > 1 && complex.linkCount < 40))(
  'means, variances, the evidence and its slopes are those of the dense model: $name',
  async ({ complex }) => {
    const { nodeCount: N, linkCount: L } = complex;
    const random = randomFrom(5);
    const signal = mapped(randomSignal(complex), (value, at) => (at > 1 && random() < 0.2 ? Number.NaN : value));
    const space = Space.open(complex);
    const scope = new Scope(space.arena);
    const { address, gaps } = space.load(signal, scope, 'signal', true);
    const model = openModel(space, { input: address, gaps: gaps?.mask ?? 0, levels: 0, known: [] }, scope);
    const posterior = runNow(Posterior.open(model.laws, Number.POSITIVE_INFINITY, scope));

    const dimensionOf = (i) => Number(i >= N) + Number(i >= N + L);
    const values = flat(signal).map(
      (value, i) => (value - model.centers[dimensionOf(i)]) / model.units[dimensionOf(i)],
    );
    const [D1, D2] = diracMatrices(complex);
    function dense(strengths) {
      const [balance, leaf, law, curl, ...rest] = strengths.slice(3);
      const [conductance, source, circulation, vortex] = rest.slice(4);
      const rows = values.map((_, i) =>
        values.map((_, j) => {
          if (dimensionOf(i) === 1) return Number(i === j) - conductance * D1[i][j] - circulation * D2[i][j];
          return D1[i][j] + D2[i][j] - Number(i === j) * (i < N ? source : vortex);
        }),
      );
      const slack = values.map((_, i) => [dot(D1[i], D1[i]) > 1 ? balance : leaf, law, curl][dimensionOf(i)]);
      const trust = values.map((value, i) => (Number.isNaN(value) ? 0 : 1 / rest[dimensionOf(i)]));
      const Q = values.map((_, i) =>
        values.map((_, j) =>
          rows.reduce((sum, row, r) => sum + (row[i] * row[j]) / slack[r], Number(i === j) / strengths[dimensionOf(i)]),
        ),
      );
      const H = inverted(Q.map((row, i) => row.with(i, row[i] + trust[i])));
      const pull = values.map((value, i) => trust[i] * (value || 0));
      const mean = multiply(H.inverse, pull);
      const data = trust.reduce((sum, r, i) => sum + (r && Math.log(r) - r * values[i] ** 2), dot(pull, mean));
      const evidence = 0.5 * (inverted(Q).logDeterminant - H.logDeterminant + data);
      return { mean, variance: mean.map((_, i) => H.inverse[i][i]), evidence };
    }

    const strengths = [2, 3, 1.5, 0.1, 0.7, 0.2, 0.05, 0.3, 0.02, 0.4, 1, 0.8, -0.6, 0.5, 1.3];
    const expected = dense(strengths);
    expect(runNow(posterior.solve(strengths))).toBeCloseTo(expected.evidence, 6);
    runNow(posterior.invert());
    const [mean, variance] = [scope.reals(space.size), scope.reals(space.size)];
    fitKernels(space.arena).collectEstimates(posterior.state.at, space.size, 0, mean, variance);
    expect(distance([...space.arena.reals(mean, space.size)], expected.mean)).toBeLessThan(1e-8);
    expect(distance([...space.arena.reals(variance, space.size)], expected.variance)).toBeLessThan(1e-8);
    const slopes = posterior.slopes();
    for (const place of [1, 5, 8, 11]) {
      const moved = (by) => strengths.with(place, place > 10 ? strengths[place] + by : strengths[place] * Math.exp(by));
      expect(slopes[place]).toBeCloseTo((dense(moved(1e-4)).evidence - dense(moved(-1e-4)).evidence) / 2e-4, 3);
    }
  },
);

describe('a conserved flow', () => {
  const { complex, flow } = streets(16);
  const links = noisy(flow, 0.3);

  test('loses the noise that breaks the balance, and its source is named', async () => {
    const result = await denoise(complex, { links }, LAWS);
    // What least squares leaves, if told the sources: the share of the links that is not in a spanning tree.
    const best = Math.sqrt(1 - (complex.nodeCount - 1) / complex.linkCount);
    expect(distance(result.signal.links, flow) / distance(links, flow)).toBeLessThan(1.06 * best);
    expect(result.noise).toBeCloseTo(0.3, 1);
    expect([result.laws.sources[0].node, result.laws.sinks[0].node]).toEqual([0, 16]);
    expect(result.laws.balance.typicalMisfit).toBeLessThan(0.1);
    expect(result.laws.potential.misfit).toBeGreaterThan(0.9);
    expect(coverage(flow, result.signal.links, result.deviation.links)).toBeGreaterThan(0.9);
    expect(coverage(flow, result.signal.links, result.deviation.links)).toBeLessThan(0.99);
    expect([result.method, result.sectors, result.outliers.links, result.warnings]).toEqual(['laws', [], [], []]);
  });

  test('has its bad sensors found', async () => {
    const bad = [40, 131, 222, 313, 404, 495];
    const spoiled = links.map((value, at) => value + (bad.includes(at) ? 8 : 0));
    const result = await denoise(complex, { links: spoiled });
    expect(result.outliers).toEqual({ nodes: [], links: bad, triangles: [] });
    for (const at of bad) expect(Math.abs(result.signal.links[at] - flow[at])).toBeLessThan(1.5);
  });

  test('is unchanged if clean, and gaps that the balance determines are filled', async () => {
    const holed = flow.map((value, at) => (at % 37 === 20 && at > 40 ? Number.NaN : value));
    const result = await denoise(complex, { links: holed });
    expect(distance(result.signal.links, flow)).toBeLessThan(1e-3 * norm(flow));
    expect(result.filled).toBe(holed.filter(Number.isNaN).length);
    expect(result.unobserved).toBe(result.filled + complex.nodeCount);
  });

  test('has wide bars, and a warning, where most of it is hidden', async () => {
    const holed = hidden(flow, 0.7);
    const { signal, deviation, warnings } = await denoise(complex, { links: holed }, { errorBars: true });
    const zeros = holed.map((value) => value || 0);
    expect(distance(signal.links, flow)).toBeLessThan(distance(zeros, flow));
    expect(coverage(flow, signal.links, deviation.links)).toBeGreaterThan(0.9);
    expect(warnings.join()).toMatch(/say little about \d+ unobserved values/);
  });

  test('trusts each value by its own noise level, and keeps one that is pinned', async () => {
    const normal = normalFrom(7);
    const levels = flow.map((_, at) => [2, 0.1, 0.1, 0.1, 0][at % 5]);
    const uneven = flow.map((value, at) => value + levels[at] * normal());
    const { signal, deviation } = await denoise(
      complex,
      { links: uneven },
      { noise: { links: levels }, errorBars: true },
    );
    expect(distance(signal.links, flow)).toBeLessThan(0.3 * distance(uneven, flow));
    for (let at = 4; at < flow.length; at += 5) expect([signal.links[at], deviation.links[at]]).toEqual([flow[at], 0]);
  });

  test('too large for one factor is estimated tile by tile, as well', { timeout: 120_000 }, async () => {
    const large = streets(370);
    const measured = noisy(large.flow, 0.3).map((value, at) => (at % 5000 === 2500 ? value + 10 : value));
    const { signal, deviation, outliers } = await denoise(large.complex, { links: measured }, LAWS);
    expect(distance(signal.links, large.flow) / (0.3 * Math.sqrt(measured.length))).toBeLessThan(1.08 * Math.SQRT1_2);
    expect(coverage(large.flow, signal.links, deviation.links)).toBeCloseTo(0.95, 1);
    expect(outliers.links).toEqual(range(measured.length).filter((at) => at % 5000 === 2500));
  });
});

test('heads and their drops fill each other’s gaps, and the factor between them is found', async () => {
  const { complex, nodes, links } = heads(12);
  const result = await denoise(complex, {
    nodes: hidden(nodes, 0.6),
    links: hidden(
      links.map((drop) => -2 * drop),
      0.2,
      9,
    ),
  });
  expect(distance(result.signal.nodes, nodes)).toBeLessThan(0.02 * norm(nodes.map((value) => value - 300)));
  expect(result.laws.gradient.factor).toBeCloseTo(-2, 2);
});

test('a gradient flow sheds its harmonic noise, and the nodes get its potential', async () => {
  const { complex, nodes, links } = heads(12);
  const measured = noisy(links, 0.1);
  const { signal } = await denoise(complex, { links: measured });
  expect(distance(signal.links, links) / distance(measured, links)).toBeLessThan(
    1.1 * Math.sqrt(complex.nodeCount / complex.linkCount),
  );
  const mean = nodes.reduce((sum, value) => sum + value) / nodes.length;
  expect(
    distance(
      signal.nodes,
      nodes.map((value) => value - mean),
    ),
  ).toBeLessThan(0.1 * Math.sqrt(nodes.length));
});

test('a wrong quote among all pairs is found', async () => {
  const complex = clique(20);
  const worth = range(20).map(normalFrom(1));
  const quotes = range(190).map((link) => worth[complex.links[2 * link + 1]] - worth[complex.links[2 * link]]);
  const links = noisy(quotes, 0.1).map((value, at) => (at % 50 === 7 ? value + 7 : value));
  expect((await denoise(complex, { links })).outliers.links).toEqual([7, 57, 107, 157]);
});

test('a step between nodes stays sharp', async () => {
  const complex = SimplicialComplex.from({ links: streets(14).complex.links });
  const field = range(complex.nodeCount).map((node) => (node % 15 < 7 ? 20 : 25));
  const nodes = noisy(field, 0.2);
  expect(distance((await denoise(complex, { nodes })).signal.nodes, field)).toBeLessThan(0.7 * distance(nodes, field));
});

test.each(['auto', 'laws'])('%s changes nothing where there is no structure, and says why', async (method) => {
  const complex = ring(11);
  const signal = { links: range(11).map(normalFrom(2)) };
  const result = await denoise(complex, signal, { method });
  expect([result.method, [...result.signal.links]]).toEqual(['none', signal.links]);
  expect(result.warnings.join()).toMatch(/No law and no band.*unchanged/);
});

test.each(ZOO)('any complex gets finite values and bars: $name', async ({ complex }) => {
  const whole = randomSignal(complex);
  const signals = [whole, mapped(whole, () => 0), mapped(whole, (value, at) => (at % 3 === 1 ? Number.NaN : value))];
  const parts = Object.entries(whole).flatMap(([key, values]) => (values.length > 0 ? [{ [key]: values }] : []));
  for (const signal of [...signals, ...parts]) {
    const { signal: output, deviation, converged } = await denoise(complex, signal, { errorBars: true });
    expect([converged, [...flat(output), ...flat(deviation)].every(Number.isFinite)]).toEqual([true, true]);
  }
});

test.each([
  [{ links: [1, -1, 1] }, 'invalid-option', /noise.links\[1\] is -1/],
  [{ links: [1, 1] }, 'invalid-option', /noise.links has 2 values; expected 3/],
  [{ links: [1, Number.NaN, 1] }, 'invalid-signal', /noise.links\[1\] is missing/],
  [{ links: Number.POSITIVE_INFINITY }, 'invalid-option', /noise.links is Infinity/],
  [{ edges: 1 }, 'invalid-option', /unknown key "edges"/],
  [[1, 1, 1], 'invalid-option', /expected an object \{ nodes, links, triangles \}/],
])('the noise %j is refused', (noise, code, pattern) =>
  expectFault(() => denoise(ring(3), { links: [1, 2, 3] }, { noise }), code, pattern),
);

test('bad sensors are found among strong true sources, and beside gaps', async () => {
  const open = (name) => read('links', readFileSync(join(ROOT, 'examples', 'data', `town-${name}.csv`)));
  const [{ complex, signals }, truth] = [await open('roads'), (await open('truth')).signals[0].signal.links];
  const { links } = signals[0].signal;
  const bad = [...links.keys()].filter((link) => Math.abs(links[link] - truth[link]) > 1000);
  expect([bad.length, (await denoise(complex, { links })).outliers.links]).toEqual([6, bad]);
});
