// The estimator on made-up measurements, with nothing stated.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { denoise, SimplicialComplex } from '../../src/index.ts';
import { ROOT } from '../support/command.ts';
import { distance, flat, mapped, norm } from '../support/dense.ts';
import { expectFault } from '../support/faults.ts';
import { read } from '../support/files.ts';
import { coverage, heads, hidden, noisy, normalFrom, streets } from '../support/flows.ts';
import { clique, randomSignal, range, ring, ZOO } from '../support/zoo.ts';

const LAWS = { method: 'laws', errorBars: true };

/** Noise has tails too, so one good reading in 500 may be listed with the bad ones. */
function expectFound(listed, bad, count) {
  expect(listed).toEqual(expect.arrayContaining(bad));
  expect(listed.length - bad.length).toBeLessThanOrEqual(Math.ceil(count / 500));
}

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
    expectFound(result.outliers.links, bad, links.length);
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

  test('too large to learn from whole is estimated as well', { timeout: 120_000 }, async () => {
    const large = streets(370);
    const measured = noisy(large.flow, 0.3).map((value, at) => (at % 5000 === 2500 ? value + 10 : value));
    const { signal, deviation, outliers } = await denoise(large.complex, { links: measured }, LAWS);
    expect(distance(signal.links, large.flow) / (0.3 * Math.sqrt(measured.length))).toBeLessThan(1.08 * Math.SQRT1_2);
    expect(coverage(large.flow, signal.links, deviation.links)).toBeCloseTo(0.95, 1);
    expectFound(
      outliers.links,
      range(measured.length).filter((at) => at % 5000 === 2500),
      measured.length,
    );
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
  const errors = [];
  for (const nodes of range(5).map((seed) => noisy(field, 0.2, seed + 1)))
    errors.push(distance((await denoise(complex, { nodes })).signal.nodes, field) / distance(nodes, field));
  expect(errors.reduce((sum, one) => sum + one) / errors.length).toBeLessThan(0.5);
  expect(Math.max(...errors)).toBeLessThan(0.85);
});

test.each(['auto', 'laws'])('%s changes nothing where there is no structure, and says why', async (method) => {
  let unchanged = 0;
  for (const links of range(20).map((seed) => range(11).map(normalFrom(seed + 1)))) {
    const result = await denoise(ring(11), { links }, { method });
    expect(distance(result.signal.links, links)).toBeLessThan(1e-12);
    // By chance, a few of these hold a circulation.
    if (result.method !== 'none') continue;
    expect(result.warnings.join()).toMatch(/No law and no band.*unchanged/);
    unchanged++;
  }
  expect(unchanged).toBeGreaterThanOrEqual(15);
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
  expect(bad.length).toBe(6);
  expectFound((await denoise(complex, { links })).outliers.links, bad, links.length);
});
