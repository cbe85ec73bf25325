// Matrices, shared filters, and streams whose source fails or idles.
import { setTimeout as sleep } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { addSignals, generateBand, generateNoise, signalError } from '../../src/analysis/index.ts';
import { filterRows } from '../../src/filters/batch/rows.ts';
import { readSettings } from '../../src/filters/settings.ts';
import { denoise, denoiseMany, denoiseMatrix, denoiseStream, generateNgf } from '../../src/index.ts';
import { Space } from '../../src/solvers/sector/space.ts';
import { runPolitely } from '../../src/steps.ts';
import { Dense, distance, flat, gap, norm } from '../support/dense.ts';
import { expectFault } from '../support/faults.ts';
import { symmetric, weighted } from '../support/weights.ts';
import { randomSignal, range, scrambled, spinorOf, ZOO } from '../support/zoo.ts';

const FIXED = { tau: 10, mass: 1 };
const ngf = scrambled(generateNgf({ nodeCount: 300, flavor: 0 }), 1);
const signalsOn = (complex, count) => range(count).map((seed) => randomSignal(complex, seed));
const matrixOf = (signals) => Float64Array.from(signals.flatMap(flat));
const rowsOf = (matrix, count) =>
  range(count).map((row) => matrix.subarray((row * matrix.length) / count, ((row + 1) * matrix.length) / count));

describe('denoiseMatrix', () => {
  test.each(ZOO)('matches the dense reference on $name', async ({ complex: plain }) => {
    for (const [complex, options] of [
      [plain, FIXED],
      [plain, { tau: 3, mass: -0.7, harmonic: 'drop' }],
      [plain, { tau: 5, mass: 0.4, normalized: true }],
      [weighted(plain, 'flows', 2), FIXED],
      [weighted(plain, 'differences', 2), { ...FIXED, harmonic: 'drop' }],
    ]) {
      const [dense, signals] = [new Dense(complex, options.normalized), signalsOn(complex, 3)];
      const inUnits = complex.weights ? (spinor) => symmetric(complex, spinor) : flat;
      const { output, converged } = await denoiseMatrix(complex, matrixOf(signals), options);
      expect(converged).toBe(true);
      for (const [k, row] of rowsOf(output, 3).entries()) {
        const input = inUnits(signals[k]);
        const off = distance(inUnits(spinorOf(complex, row)), dense.denoise(input, options).signal);
        expect(off / norm(input), JSON.stringify(options)).toBeLessThan(1e-7);
      }
    }
  });

  test.each([-1, 0, 1])('takes two signals a pass on an NGF of flavor %i', async (flavor) => {
    const complex = generateNgf({ nodeCount: 300, flavor });
    const pair = filterRows(Space.open(complex), signalsOn(complex, 2), [], readSettings(FIXED), 1);
    expect((await runPolitely(pair)).map((result) => result.converged)).toEqual([true, true]);
  });

  test.each([1, 2])('reports each row on %i threads, in place or not', async (threads) => {
    const signals = signalsOn(ngf, 5);
    signals[1].links[4] = Number.POSITIVE_INFINITY;
    signals[2].links[4] = Number.NaN;
    const [input, own] = [matrixOf(signals), matrixOf(signals)];
    const result = await denoiseMatrix(ngf, input, { ...FIXED, threads });
    expect(input).toEqual(own);
    expect([result.converged, [...result.status], [...result.masses.subarray(0, 4)]]).toEqual([
      false,
      [0, 2, 0, 0, 0],
      [1, 1, Number.NaN, Number.NaN],
    ]);
    expect(result.notes[0].error.message).toMatch(/signal 1: signal.links\[4\]/);
    const rows = rowsOf(result.output, 5);
    expect(rows[1].every(Number.isNaN)).toBe(true);
    expect(gap(spinorOf(ngf, rows[2]), (await denoise(ngf, signals[2], FIXED)).signal)).toBeLessThan(1e-5);
    expect((await denoiseMatrix(ngf, own, { ...FIXED, threads, output: own })).output).toBe(own);
    expect(rowsOf(own, 5)).toEqual(rows.with(1, rowsOf(input, 5)[1]));
  });

  test('takes an array of another realm, and refuses wrong shapes', async () => {
    const input = matrixOf(signalsOn(ngf, 2));
    const foreign = runInNewContext('Float64Array.from(input)', { input });
    expect(await denoiseMatrix(ngf, foreign, FIXED)).toEqual(await denoiseMatrix(ngf, input, FIXED));
    await expectFault(() => denoiseMatrix(ngf, input.subarray(1)), 'invalid-signal', /values a signal/);
    await expectFault(() => denoiseMatrix(ngf, input, { output: input.slice(1) }), 'invalid-option', /as long as/);
    const half = input.length / 2;
    const output = input.subarray(1, half + 1);
    await expectFault(() => denoiseMatrix(ngf, input.subarray(0, half), { output }), 'invalid-option', /overlaps/);
  });
});

test.each([1, 2])('fitFirst gives later signals the fitted filter, on %i threads', async (threads) => {
  const truth = await generateBand(ngf, { center: 1, width: 0.1 });
  const noises = await Promise.all(range(7).map((seed) => generateNoise(ngf, { alpha: 0.6, seed })));
  const signals = noises.map((noise) => addSignals(truth, noise));
  const results = await denoiseMany(ngf, signals, { fitFirst: 3, threads });
  const middle = results.slice(0, 3).toSorted((a, b) => a.sectors[0].mass - b.sectors[0].mass)[1];
  for (const { sectors, signal } of results.slice(3)) {
    expect([sectors[0].tau, sectors[0].mass]).toEqual([middle.sectors[0].tau, middle.sectors[0].mass]);
    expect(signalError(signal, truth)).toBeLessThan(0.3);
  }
  await expectFault(() => denoiseMany(ngf, signals, { ...FIXED, fitFirst: 1 }), 'invalid-option', /no effect/);
});

describe.each([1, 2])('a stream on %i threads', (threads) => {
  test('yields all finished work before the error of its source', async () => {
    function* source() {
      yield* signalsOn(ngf, 9);
      throw new Error('the disk is gone');
    }
    const seen = [];
    const reading = async () => {
      for await (const { index } of denoiseStream(ngf, source(), { ...FIXED, threads })) seen.push(index);
    };
    await expect(reading()).rejects.toThrow('the disk is gone');
    expect(seen).toEqual(range(9));
  });

  test('answers a lone signal, and stops on abort while its source idles', async () => {
    async function* source() {
      yield randomSignal(ngf);
      await new Promise(() => undefined);
    }
    const controller = new AbortController();
    const stream = denoiseStream(ngf, source(), { ...FIXED, threads, abortSignal: controller.signal });
    expect((await stream.next()).value.index).toBe(0);
    sleep(50).then(() => controller.abort());
    await expect(stream.next()).rejects.toMatchObject({ name: 'AbortError' });
  });
});
