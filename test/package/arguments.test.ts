// An asynchronous function takes what it needs at the call, so that the caller may change its arguments straight after.
import { gzipSync } from 'node:zlib';
import { beforeAll, expect, test, vi } from 'vitest';
import * as analysis from '../../src/analysis/index.ts';
import * as core from '../../src/index.ts';
import * as io from '../../src/io/index.ts';
import { expectFault } from '../support/faults.ts';

// With a clock that races, work lets the caller in at every pause, as it would on a large complex.
beforeAll(() => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => 1000 * ++now);
  return () => clock.mockRestore();
});

const LIBRARY = { ...core, ...analysis, ...io };
const complex = core.generateNgf({ nodeCount: 12, seed: 1 });
const wave = (length, phase) => Float64Array.from({ length }, (_, at) => Math.sin(phase + at * at));
/** In each kind of array that a caller may give. */
const signal = (phase = 0) => ({
  nodes: [...wave(12, phase)],
  links: wave(21, phase + 1),
  triangles: Float32Array.from(wave(10, phase + 2)),
});
const gapped = () => ({ links: wave(21, 0).fill(Number.NaN, 3, 5) });
const levels = () => ({ links: wave(21, 1).map((value) => 0.1 + value ** 2) });
const table = () => Buffer.from('from,to,flow,lanes\na,b,1,2\nb,c,3,4\n');
const dataset = () => ({
  complex,
  labels: [...'abcdefghijkl'],
  order: Int32Array.from({ length: 43 }, (_, at) => 42 - at),
  signals: [{ name: 'x', signal: { nodes: wave(12, 0), links: wave(21, 1), triangles: wave(10, 2) } }],
});
const readings = () => ({ links: { index: Int32Array.of(0, 3), value: [0.5, -1] } });
const statements = () => ({ conserved: { except: [0, 1] }, nonnegative: ['links'], relativeNoise: { links: 0.1 } });
const games = () => ({
  source: [0, 1, 2, 0, 1, 3],
  target: Int32Array.of(1, 2, 3, 2, 3, 0),
  margin: Float64Array.of(1, 2, 1, 4, 2, -5),
  constant: [1, 1, 0, 1, 1, 0],
});
const model = await core.fit(complex, gapped(), { conserved: true });

const CALLS = [
  ['denoise', 'with a truth', () => [complex, signal(), { tau: [1, 2], initialMass: [1, 2], truth: signal(5) }]],
  ['denoise', 'with noise levels', () => [complex, gapped(), { noise: levels() }]],
  ['denoise', 'on two threads', () => [complex, signal(), { tau: 1, mass: 1, threads: 2 }]],
  ['denoise', 'with statements', () => [complex, gapped(), { ...statements(), readings: readings() }]],
  ['fit', 'on one signal', () => [complex, gapped(), { ...statements(), readings: readings() }]],
  ['fit', 'on several', () => [complex, [signal(), signal(1)], { noise: levels() }]],
  ['loadModel', '', () => [complex, model.toJSON()]],
  ['denoiseSeries', '', () => [complex, Array.from({ length: 9 }, (_, at) => signal(at)), { noise: levels() }]],
  ['rank', '', () => [games(), { noise: 1, outliers: 'keep' }]],
  ['denoiseMany', 'in pairs', () => [complex, [signal(), signal(1), signal(2)], { tau: 1, mass: [1, 2] }]],
  ['denoiseMany', 'with noise levels', () => [complex, [gapped(), gapped()], { noise: levels() }]],
  ['denoiseMany', 'on two threads', () => [complex, [signal(), signal(1)], { tau: 1, threads: 2 }]],
  ['denoiseMany', 'with a bad signal', () => [complex, [signal(), { links: [1, 2] }, signal(1)], { tau: 1 }]],
  ['denoiseMatrix', 'with no output', () => [complex, wave(3 * 43, 0), { tau: [1, 2], mass: 1 }]],
  ['decompose', '', () => [complex, signal(), { normalized: true }]],
  ['decompose', 'with gaps', () => [complex, gapped()]],
  ['createEngine', '', () => [complex, { threads: 1 }]],
  ['applyOperator', '', () => [complex, 'dirac', signal(), { sector: 1 }]],
  ['boundaryMatrix', '', () => [complex, 2, { normalized: true }]],
  ['eigenpairs', '', () => [complex, { near: 1, count: 2 }]],
  ['spectralDensity', '', () => [complex, { signal: signal(), bins: 5 }]],
  ['sweep', '', () => [complex, signal(), { truth: signal(5), mass: [0, 1], tau: Float64Array.of(1, 2) }]],
  ['regularize', '', () => [complex, signal(), { coefficients: [0, 0, 1], tau: 1 }]],
  ['generateEigenvector', '', () => [complex, { mode: 2, chirality: -1 }]],
  ['generateBand', '', () => [complex, { center: 1, seed: 3 }]],
  ['generateNoise', '', () => [complex, { alpha: 1, seed: 3 }]],
  ['liftSignal', '', () => [complex, signal(), { sector: 2 }]],
  ['readDataset', '', () => [{ links: { name: 'a', bytes: table() } }, { valueColumns: ['flow'] }]],
  ['readDataset', 'with lists', () => [{ links: { name: 'a', bytes: table() } }, { vertexColumns: [['to', 'from']] }]],
  ['readDataset', 'with marks', () => [{ links: { name: 'a', bytes: table() } }, { missing: ['3'] }]],
  ['readDataset', 'zipped', () => [{ complex: [{ name: 'a', bytes: gzipSync('1 2 3\n3 4\n') }] }]],
  ['writeDataset', 'as text', () => [dataset(), { format: 'tsv' }]],
  ['writeDataset', 'as .npz', () => [dataset(), { format: 'npz' }]],
];

/** Overwrites all that a value holds, to any depth. */
function spoil(value) {
  if (typeof value !== 'object' || value === complex) return;
  for (const key of Object.keys(value)) {
    spoil(value[key]);
    value[key] = 7;
  }
}

test.each(CALLS)('%s %s', async (name, _, make) => {
  const outcomeOf = (result) => {
    if (name === 'fit' || name === 'loadModel') return result.toJSON();
    if (name !== 'createEngine') return result;
    const filtered = result.denoise(signal(), { tau: 1 });
    result.dispose();
    return filtered;
  };
  const expected = outcomeOf(await LIBRARY[name](...make()));
  const given = make();
  const promise = LIBRARY[name](...given);
  spoil(given);
  expect(outcomeOf(await promise)).toEqual(expected);
});

test("a model's apply", async () => {
  const make = () => [gapped(), { noise: { links: 0.1 }, readings: readings(), errorBars: true }];
  const expected = await model.apply(...make());
  const given = make();
  const promise = model.apply(...given);
  spoil(given);
  expect(await promise).toEqual(expected);
});

test('a model does not share its stored form with the caller', () => {
  const text = JSON.stringify(model);
  spoil(model.toJSON());
  expect(JSON.stringify(model)).toBe(text);
});

test('every asynchronous export has a case above', () => {
  const names = Object.keys(LIBRARY).filter((name) => LIBRARY[name][Symbol.toStringTag] === 'AsyncFunction');
  expect(new Set(CALLS.map(([name]) => name))).toEqual(new Set(names));
});

test('one buffer, refilled between three calls, gives three results', async () => {
  const links = new Float64Array(21);
  // At τ = 0 the filter changes nothing.
  const calls = [1, 2, 3].map((value) => core.denoise(complex, { links: links.fill(value) }, { tau: 0, mass: 1 }));
  expect((await Promise.all(calls)).map((result) => result.signal.links[0])).toEqual([1, 2, 3]);
});

test.each(['denoise', 'decompose', 'liftSignal'])('%s keeps the watchers that it was given', async (name) => {
  const stages = [];
  const options = { onProgress: ({ stage }) => stages.push(stage) };
  const promise = LIBRARY[name](complex, signal(), options);
  Object.assign(options, { onProgress: undefined, abortSignal: AbortSignal.abort() });
  await promise;
  expect(stages.at(-1)).toBe('done');
});

test('a signal that was bad at the call is refused, even if it is mended afterwards', async () => {
  const links = [...wave(20, 0)];
  const [one, many] = [core.denoise(complex, { links }), core.denoiseMany(complex, [signal(), { links }], { tau: 1 })];
  links.push(1);
  await expectFault(() => one, 'invalid-signal', /links has 20 values/);
  expect((await many).map(({ error }) => error?.message)).toEqual([
    undefined,
    expect.stringMatching(/^signal 1: signal.links has 20 values/),
  ]);
});

test('denoiseStream takes its options at the call', async () => {
  const options = { noise: levels() };
  const stream = core.denoiseStream(complex, [gapped()], options);
  spoil(options);
  const [expected] = await core.denoiseMany(complex, [gapped()], { noise: levels() });
  for await (const result of stream) expect(result).toEqual(expected);
  expect.assertions(1);
});

test.each([1, 2])('an iterator may refill a signal once it is asked for the next, on %i threads', async (threads) => {
  function* refilling(links) {
    for (const value of [1, 2, 3, 4, 5]) yield { links: links.fill(value), nodes: wave(12, 0), triangles: wave(10, 0) };
  }
  const results = await core.denoiseMany(complex, refilling(new Float64Array(21)), { tau: 1e-8, mass: 1, threads });
  expect(results.map((result) => Math.round(result.signal.links[0]))).toEqual([1, 2, 3, 4, 5]);
});
