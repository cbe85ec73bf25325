// The default method's choice, error bars for the spectral filters, and the shrinking of the harmonic part.
import { describe, expect, test } from 'vitest';
import { addSignals, generateBand, generateEigenvector, generateNoise } from '../../src/analysis/index.ts';
import { bettiNumbers, createEngine, decompose, denoise, denoiseMany, generateNgf } from '../../src/index.ts';
import { distance, dot, flat, gap, mapped, norm, sizeOf } from '../support/dense.ts';
import { expectFault } from '../support/faults.ts';
import { coverage, heads, hidden, ngfGraph, noisy, streets } from '../support/flows.ts';
import { ring, spinorOf } from '../support/zoo.ts';

const spoiled = (complex, truth, level, share = 0) => spinorOf(complex, hidden(noisy(flat(truth), level), share));

describe('on a band', async () => {
  const complex = generateNgf({ nodeCount: 200, seed: 5 });
  const truth = await generateBand(complex);

  test('a spectral filter wins, and the sectors hold the best Dirac filter', async () => {
    const signal = addSignals(truth, await generateNoise(complex, { alpha: 0.6 }));
    const [auto, dirac] = [
      await denoise(complex, signal, { truth }),
      await denoise(complex, signal, { method: 'dirac' }),
    ];
    expect(auto.method).toMatch(/wiener|dirac/);
    expect(gap(auto.signal, truth)).toBeLessThan(1.01 * gap(dirac.signal, truth));
    // The default bins the spectrum more coarsely, so its τ differs along a flat optimum.
    const { tau, mass } = auto.sectors[0];
    const passedOn = await denoise(complex, signal, { sector: 1, tau, mass });
    expect(mass).toBeCloseTo(dirac.sectors[0].mass, 2);
    expect(gap(passedOn.signal, truth)).toBeLessThan(1.01 * gap(dirac.signal, truth));
    expect(auto.sectors[0].errors).toEqual([expect.closeTo(gap(auto.signal, truth), 6)]);
  });

  test.each([
    [{}, 0],
    [{}, 0.3],
    [{ method: 'wiener' }, 0],
    [{ method: 'dirac' }, 0.2],
    [{ method: 'hodge' }, 0],
    [{ tau: 3, mass: 1, noise: 0.02 }, 0],
  ])('the bars of %j cover the truth, with gaps %d', async (options, share) => {
    const { signal, deviation } = await denoise(complex, spoiled(complex, truth, 0.02, share), {
      ...options,
      errorBars: true,
    });
    expect(coverage(flat(truth), flat(signal), flat(deviation))).toBeGreaterThan(0.9);
    expect(sizeOf(deviation) / gap(signal, truth)).toBeLessThan(1.4);
  });

  test.each([1000, 1e-6])('nodes in units of %d change only the nodes’ units', async (factor) => {
    const signal = spoiled(complex, truth, 0.02);
    const scaled = (spinor, by) => ({ ...spinor, nodes: spinor.nodes.map((value) => by * value) });
    const other = await denoise(complex, scaled(signal, factor));
    expect(gap(scaled(other.signal, 1 / factor), (await denoise(complex, signal)).signal)).toBeLessThan(1e-4);
  });
});

test('with the laws, any change of units and any offset of the nodes changes nothing else', async () => {
  const { complex, nodes, links } = heads(10);
  const signal = { nodes: hidden(noisy(nodes, 0.3), 0.2), links: hidden(noisy(links, 0.05, 8), 0.2, 9) };
  const options = { method: 'laws', errorBars: true };
  const plain = await denoise(complex, signal, options);
  const other = await denoise(complex, { ...signal, nodes: signal.nodes.map((value) => 3.2808 * value - 77) }, options);
  expect(distance(other.signal.links, plain.signal.links)).toBeLessThan(1e-6);
  expect(
    distance(
      other.signal.nodes.map((value) => (value + 77) / 3.2808),
      plain.signal.nodes,
    ),
  ).toBeLessThan(1e-6);
  expect(
    distance(
      other.deviation.nodes.map((value) => value / 3.2808),
      plain.deviation.nodes,
    ),
  ).toBeLessThan(1e-6);
});

test('an engine, a batch and workers give the bits of a single call', async () => {
  const { complex, flow } = streets(8);
  const signals = [1, 2, 3].map((seed) => ({ links: hidden(noisy(flow, 0.3, seed), 0.1, seed) }));
  const options = { errorBars: true, noise: { links: flow.map((_, at) => 0.2 + 0.1 * (at % 3)) } };
  const engine = await createEngine(complex);
  const expected = [];
  for (const [index, signal] of signals.entries()) {
    expected.push({ index, ...(await denoise(complex, signal, options)) });
    expect({ index, ...engine.denoise(signal, options) }).toEqual(expected[index]);
  }
  for (const threads of [1, 2]) expect(await denoiseMany(complex, signals, { ...options, threads })).toEqual(expected);
});

describe('the harmonic part', async () => {
  const complex = ngfGraph(150);
  const truth = await generateEigenvector(complex, { mode: 20 });
  const signal = spoiled(complex, truth, 0.015);

  test.each(['dirac', 'wiener'])('shrinks by James and Stein’s rule under %s, but not on the nodes', async (method) => {
    const options = { method, noise: 0.01 };
    const [kept, shrunk] = [
      await denoise(complex, signal, options),
      await denoise(complex, signal, { ...options, harmonic: 'shrink' }),
    ];
    const { links } = (await decompose(complex, signal)).harmonic;
    const lost = ((bettiNumbers(complex)[1] - 2) * 0.01 ** 2) / dot(links, links);
    expect(lost).toBeLessThan(0.7);
    const expected = { ...kept.signal, links: kept.signal.links.map((value, at) => value - lost * links[at]) };
    expect(gap(shrunk.signal, expected)).toBeLessThan(1e-7);
  });

  test('is shed by default, where it is noise', async () => {
    expect(gap((await denoise(complex, signal)).signal, truth)).toBeLessThan(0.25 * gap(signal, truth));
  });
});

test.each(['dirac', 'wiener'])('the laws’ bounds give %s the noise of a flow, and it is filtered', async (method) => {
  const { complex, flow } = streets(16);
  const links = noisy(flow, 0.3);
  const result = await denoise(complex, { links }, { method });
  expect(result.noise).toBeCloseTo(0.3, 1);
  expect(distance(result.signal.links, flow)).toBeLessThan(0.8 * distance(links, flow));
});

test.each(['dirac', 'wiener'])('%s does not take a clean gradient flow for noise', async (method) => {
  const { complex, links } = heads(12);
  expect(distance((await denoise(complex, { links }, { method })).signal.links, links)).toBeLessThan(
    1e-3 * norm(links),
  );
});

test.each([
  { tau: 'auto' },
  { mass: 1 },
  { initialMass: 1 },
  { sector: 1 },
  { normalized: false },
  { solver: 'auto' },
  { harmonic: 'keep' },
])('%j alone still means the Dirac filter', async (options) => {
  const signal = mapped(spinorOf(ring(9), Array(18).fill(0)), (_, at) => Math.sin(at));
  expect(await denoise(ring(9), signal, options)).toEqual(
    await denoise(ring(9), signal, { ...options, method: 'dirac' }),
  );
});

test.each([
  [{ method: 'auto', tau: 1 }, /tau would have no effect beside method auto/],
  [{ method: 'laws', harmonic: 'shrink' }, /harmonic would have no effect beside method laws/],
  [{ tau: 1, harmonic: 'shrink' }, /knows no noise level/],
  [{ method: 'wiener', noise: { links: [1, 2, 3] } }, /expected laws or auto/],
])('%j is refused', (options, pattern) =>
  expectFault(() => denoise(ring(3), { links: [1, 2, 3] }, options), 'invalid-option', pattern),
);
