import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, describe, expect, test } from 'vitest';
import { createEngine, denoise, denoiseMany, denoiseStream, generateNgf } from '../../src/index.ts';
import { gap, sizeOf } from '../support/dense.ts';
import { expectFault } from '../support/faults.ts';
import { delaunay, randomSignal, range, scrambled, ZOO } from '../support/zoo.ts';

const ngf = scrambled(generateNgf({ nodeCount: 3500, flavor: 0 }), 1);
const mesh = delaunay(3500);
const signalsOn = (complex, count) => range(count).map((seed) => randomSignal(complex, seed));

let workers = [];
process.on('worker', (worker) => workers.push(worker));
const allStopped = () =>
  expect.poll(() => workers.filter((worker) => worker.threadId !== -1).length, { timeout: 20_000 }).toBe(0);
afterEach(async () => {
  await allStopped();
  workers = [];
});

describe.each([1, 2, 3])('a batch on %i threads', (threads) => {
  test.each([
    { tau: 10, mass: 1 },
    { tau: [2, 5], mass: [-1, 0], harmonic: 'drop', normalized: true },
    { tau: 10, delta: 1e-2 },
    { method: 'wiener' },
  ])('equals single calls, with %j', async (options) => {
    for (const complex of [ngf, mesh]) {
      const signals = signalsOn(complex, options.mass ? 17 : 3);
      const results = await denoiseMany(complex, signals, { ...options, threads });
      expect(results.map(({ index, converged }) => [index, converged])).toEqual(signals.map((_, k) => [k, true]));
      const engine = await createEngine(complex);
      for (const [k, signal] of signals.entries())
        expect(gap(results[k].signal, engine.denoise(signal, options).signal)).toBeLessThan(2e-8 * sizeOf(signal));
      expect(signals).toEqual(signalsOn(complex, signals.length));
    }
  });

  test('keeps the good signals beside bad ones', async () => {
    const signals = signalsOn(ngf, 5);
    signals[1].links[4] = Number.POSITIVE_INFINITY;
    signals[3] = { nodes: [1] };
    const results = await denoiseMany(ngf, signals, { tau: 1, mass: 1, threads });
    expect(results.map(({ error }) => error?.message.slice(0, 25))).toEqual([
      undefined,
      'signal 1: signal.links[4]',
      undefined,
      'signal 3: signal.nodes ha',
      undefined,
    ]);
    expect(results[4].signal).toEqual((await denoiseMany(ngf, [signals[4]], { tau: 1, mass: 1 }))[0].signal);
  });

  test('holds only a few signals, even if the source reuses its arrays', async () => {
    let [made, ahead, seen] = [0, 0, 0];
    const reused = randomSignal(ngf);
    async function* source() {
      for (; made < 100; made++) yield { ...reused, nodes: reused.nodes.fill(made) };
    }
    for await (const { index, signal } of denoiseStream(ngf, source(), { tau: 1, mass: 1, threads })) {
      ahead = Math.max(ahead, made - seen++);
      expect(signal.nodes.reduce((sum, value) => sum + value) / ngf.nodeCount).toBeCloseTo(index, 6);
    }
    expect([seen, ahead < 16]).toEqual([100, true]);
  });

  test('stops on abort, and when the reader leaves', async () => {
    const controller = new AbortController();
    const options = { tau: 10, mass: 1, threads };
    await expect(
      denoiseMany(ngf, signalsOn(ngf, 40), {
        ...options,
        abortSignal: controller.signal,
        onProgress: () => controller.abort(),
      }),
    ).rejects.toMatchObject({ name: 'AbortError' });
    for await (const _ of denoiseStream(ngf, signalsOn(ngf, 40), options)) break;
    expect(workers.length).toBe(threads > 1 ? 2 * threads : 0);
  });
});

test('two signals in one pass equal single calls on every small shape', async () => {
  for (const { name, complex } of ZOO) {
    for (const options of [
      { tau: 7, mass: 0.6 },
      { tau: 1e6, mass: 0 },
    ]) {
      const signals = signalsOn(complex, 3);
      for (const { index, signal } of await denoiseMany(complex, signals, options))
        expect(gap(signal, (await denoise(complex, signals[index], options)).signal), name).toBeLessThan(
          2e-8 * sizeOf(signals[index]),
        );
    }
  }
  expect(workers).toEqual([]);
});

describe('one job on shared memory', () => {
  test.each([
    [2, { tau: 10, delta: 1e-2 }],
    [2, { method: 'wiener' }],
    ...[2, 3].flatMap((threads) =>
      ['cg', 'chebyshev'].flatMap((solver) =>
        [{ sector: 1 }, { sector: 2, normalized: true }, {}].map((rest) => [
          threads,
          { tau: 10, delta: 0.1, solver, ...rest },
        ]),
      ),
    ),
  ])('%i threads, with %j', async (threads, options) => {
    for (const complex of [ngf, mesh]) {
      const signal = randomSignal(complex);
      const engine = await createEngine(complex, { threads });
      const result = engine.denoise(signal, options);
      expect(result.converged).toBe(true);
      expect(engine.denoise(signal, options)).toEqual(result);
      expect(gap(result.signal, engine.denoise(signal, { ...options, threads: 1 }).signal)).toBeLessThan(
        2e-8 * sizeOf(signal),
      );
      engine.dispose();
    }
    expect(workers.length).toBe(2 * threads - 2);
  });

  test('stops on abort', async () => {
    await expect(
      denoise(mesh, randomSignal(mesh), { tau: 1e7, solver: 'cg', threads: 2, abortSignal: AbortSignal.timeout(500) }),
    ).rejects.toMatchObject({ name: 'TimeoutError' });
  });
});

describe('a worker that dies gives an error', () => {
  test('in a batch', () =>
    expectFault(
      () => denoiseMany(ngf, signalsOn(ngf, 60), { tau: 10, threads: 2, onProgress: () => workers[0].terminate() }),
      'worker',
      /worker stopped/,
    ));

  test('between two calls', async () => {
    const engine = await createEngine(mesh, { threads: 2 });
    await workers[0].terminate();
    await sleep(10);
    await expectFault(() => engine.denoise(randomSignal(mesh), { tau: 1 }), 'worker', /worker stopped/);
    engine.dispose();
  });

  test.each([undefined, 1])('while the caller is blocked in a job on sector %s', async (sector) => {
    const engine = await createEngine(mesh, { threads: 2 });
    const start = performance.now();
    const options = {
      tau: 1e4,
      solver: 'cg',
      sector,
      onProgress: ({ stage }) => stage === 'learning' && workers[0].terminate(),
    };
    await expectFault(() => engine.denoise(randomSignal(mesh), options), 'worker', /worker stopped/);
    // Unnoticed, it would be waited for 20 s.
    expect(performance.now() - start).toBeLessThan(10_000);
    engine.dispose();
  });

  test.each([undefined, 1])('inside a job on sector %s, without waiting for its end', async (sector) => {
    let killed = 0;
    const kill = () => {
      killed ||= performance.now();
      workers[0].terminate();
    };
    await expectFault(
      () =>
        denoise(mesh, randomSignal(mesh), {
          tau: 100,
          solver: 'cg',
          threads: 2,
          sector,
          onProgress: ({ stage }) => stage === 'learning' && kill(),
        }),
      'worker',
      /worker stopped/,
    );
    expect(performance.now() - killed).toBeLessThan(10_000);
  });
});

test.each([
  ['an engine that is never disposed lets the process end', ''],
  ['everything works without shared memory', 'delete globalThis.SharedArrayBuffer;'],
])('%s', (_, prelude) => {
  const program = `${prelude} const lib = await import('./dist/index.js');
    const complex = lib.generateNgf({ nodeCount: 50 });
    const signal = { links: new Float64Array(97).fill(1) };
    const one = (await lib.createEngine(complex, { threads: 2 })).denoise(signal, { tau: 1 });
    const many = await lib.denoiseMany(complex, [signal, signal], { tau: 1, threads: 2 });
    console.log(one.converged, many[1].signal.links[0] === one.signal.links[0], one.warnings.length);`;
  const run = spawnSync(process.execPath, ['--input-type=module', '-e', program], {
    encoding: 'utf8',
    timeout: 60_000,
  });
  expect([run.stderr, run.stdout, run.status]).toEqual(['', `true true ${prelude ? 1 : 0}\n`, 0]);
});
