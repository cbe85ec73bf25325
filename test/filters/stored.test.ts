// Models that are fitted once, stored, and applied to other signals.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { denoise, denoiseMany, fit, loadModel, SimplicialComplex } from '../../src/index.ts';
import { fixture } from '../support/data.ts';
import { distance } from '../support/dense.ts';
import { expectFault } from '../support/faults.ts';
import { coverage, noisy, streets } from '../support/flows.ts';
import { range, tuples } from '../support/zoo.ts';

const [SIDE, NOISE, FAULTY] = [10, 0.2, 97];
const { complex } = streets(SIDE);
const truthOf = (day) => streets(SIDE, day).flow;
const measured = (day) => ({ links: noisy(truthOf(day), NOISE, 100 + day) });
/** The error that is left, as a share of the readings' own. Projecting onto the flows that balance leaves about 0.68. */
const errorLeft = ({ signal }, day) =>
  distance(signal.links, truthOf(day)) / distance(measured(day).links, truthOf(day));

function withFault(day) {
  const signal = measured(day);
  signal.links[FAULTY] += 30 * NOISE;
  return signal;
}

async function expectToMend(model, day) {
  const { signal, outliers } = await model.apply(withFault(day));
  expect(outliers.links).toEqual([FAULTY]);
  expect(Math.abs(signal.links[FAULTY] - truthOf(day)[FAULTY])).toBeLessThan(3 * NOISE);
}

const model = await fit(complex, measured(1));

describe('a fitted model', () => {
  test('filters another signal', async () => {
    const result = await model.apply(measured(2));
    expect(result).toMatchObject({ method: 'laws', converged: true });
    expect(errorLeft(result, 2)).toBeLessThan(0.8);
  });

  test('finds a sensor that went bad after the fit', () => expectToMend(model, 2));

  test('lists that sensor and keeps its reading, if asked to', async () => {
    const { signal, outliers } = await model.apply(withFault(2), { outliers: 'keep' });
    expect(outliers.links).toEqual([FAULTY]);
    expect(signal.links[FAULTY] - truthOf(2)[FAULTY]).toBeGreaterThan(5 * NOISE);
  });

  test('learns the noise from many signals, and gives bars that cover the truth', async () => {
    const pooled = await fit(
      complex,
      range(8).map((day) => measured(day + 1)),
    );
    const result = await pooled.apply(measured(20), { errorBars: true });
    expect(Math.abs(result.noise / NOISE - 1)).toBeLessThan(0.15);
    expect(errorLeft(result, 20)).toBeLessThan(0.8);
    expect(coverage(truthOf(20), result.signal.links, result.deviation.links)).toBeGreaterThan(0.88);
  });

  test('keeps what was stated, through its stored form', async () => {
    const stated = await fit(complex, measured(1), { conserved: { except: [0, SIDE] }, noise: NOISE });
    const { signal, assumptions } = await (await loadModel(complex, JSON.stringify(stated))).apply(measured(2));
    const inflow = new Float64Array(complex.nodeCount);
    for (const [link, [from, to]] of tuples(complex.links, 2).entries()) {
      inflow[from] -= signal.links[link];
      inflow[to] += signal.links[link];
    }
    expect(Math.max(...inflow.filter((_, node) => node !== 0 && node !== SIDE).map(Math.abs))).toBeLessThan(1e-9);
    expect(inflow[SIDE]).toBeCloseTo(3, 0);
    expect(assumptions.stated).toEqual(['conserved']);
  });

  test.each([1, 2])('is an option of a batch, on %i threads', async (threads) => {
    const signals = [measured(2), withFault(3)];
    const results = await denoiseMany(complex, signals, { model, threads });
    for (const [k, signal] of signals.entries()) expect(results[k].signal).toEqual((await model.apply(signal)).signal);
  });
});

describe('the stored form', () => {
  const reordered = (value) => Object.fromEntries(Object.entries(value).reverse());

  test.each([
    ['as text', () => JSON.stringify(model)],
    ['parsed', () => JSON.parse(JSON.stringify(model))],
    ['rewritten by another program', () => `\uFEFF${JSON.stringify(reordered(model.toJSON()), null, 2)}\r\n`],
  ])('gives the same result %s', async (_, storedOf) => {
    const opened = await loadModel(streets(SIDE).complex, storedOf());
    expect(await opened.apply(withFault(2), { errorBars: true })).toEqual(
      await model.apply(withFault(2), { errorBars: true }),
    );
  });

  test.each([
    ['cut short', (stored) => JSON.stringify(stored).slice(0, -20), /^monday.json is not JSON, or is cut short/],
    ['changed', (stored) => ({ ...stored, observed: ['nodes'] }), /^monday.json is damaged/],
    ['of a later version', (stored) => ({ ...stored, formatVersion: 2 }), /^monday.json has the format version 2/],
    ['something else', () => ({ links: [1] }), /^monday.json is not a stored model/],
    ['null', () => 'null', /^monday.json is not a stored model/],
  ])('is refused by name if it is %s', (_, change, message) =>
    expectFault(() => loadModel(complex, change(model.toJSON()), 'monday.json'), 'invalid-file', message),
  );

  test.each([
    ['of another size', () => streets(3).complex, /of 121 nodes, 220 links, 0 triangles, and this one has 16 nodes/],
    ['in another order', () => SimplicialComplex.from({ links: tuples(complex.links, 2).reverse() }), /same sizes/],
  ])('is refused by name for a complex %s', async (_, make, how) => {
    for (const message of [/^monday.json was fitted on another complex/, how])
      await expectFault(() => loadModel(make(), model.toJSON(), 'monday.json'), 'invalid-option', message);
  });

  // Never rewrite this file: a later format gets a folder of its own. It was fitted on the days 1 to 4.
  test('of format 1 still opens and filters', async () => {
    const old = await loadModel(complex, readFileSync(fixture('model-1', 'streets.json'), 'utf8'));
    expect(errorLeft(await old.apply(measured(9)), 9)).toBeLessThan(0.8);
    await expectToMend(old, 9);
  });
});

test.each([
  ['no signal', () => fit(complex, []), 'invalid-option', /at least one signal/],
  [
    'unlike signals',
    () => fit(complex, [measured(1), { nodes: range(121) }]),
    'invalid-signal',
    /signal 1 has values on nodes/,
  ],
  [
    'a signal in other dimensions',
    () => model.apply({ nodes: range(121) }),
    'invalid-signal',
    /expected them on links/,
  ],
  [
    'another complex',
    () => denoise(streets(3).complex, { links: range(24) }, { model }),
    'invalid-option',
    /another complex/,
  ],
  [
    'a statement beside a model',
    () => model.apply(measured(2), { conserved: true }),
    'invalid-option',
    /conserved would have no effect/,
  ],
  [
    'a model that was not opened',
    () => denoise(complex, measured(2), { model: model.toJSON() }),
    'invalid-option',
    /from fit or loadModel/,
  ],
])('refuses %s', (_, call, code, message) => expectFault(call, code, message));
