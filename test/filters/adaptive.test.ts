// The filters that take no parameter, and unobserved values.
import { describe, expect, test } from 'vitest';
import { addSignals, generateBand, generateEigenvector, generateNoise } from '../../src/analysis/index.ts';
import { wienerGain } from '../../src/filters/wiener/wiener.ts';
import { decompose, denoise, generateNgf } from '../../src/index.ts';
import { project } from '../../src/solvers/sector/projection.ts';
import { Space } from '../../src/solvers/sector/space.ts';
import { foldedAxis } from '../../src/spectrum/axis.ts';
import { gainOf, seriesFilter } from '../../src/spectrum/gain.ts';
import { runNow } from '../../src/steps.ts';
import { Scope } from '../../src/wasm/scope.ts';
import { Dense, distance, dot, flat, gap, leastNorm, mapped, multiply, norm, sizeOf } from '../support/dense.ts';
import { delaunay, randomFrom, randomSignal, range, SOLVERS, spinorOf, ZOO } from '../support/zoo.ts';

const FITTED = [{ method: 'dirac' }, { method: 'wiener' }];
const withHoles = (signal, share, seed = 1) => {
  const random = randomFrom(seed);
  return mapped(signal, (value) => (random() < share ? Number.NaN : value));
};

describe.each([
  ['NGF', 300],
  ['NGF', 3000],
  ['mesh', 3000],
])('%s of %i nodes', (kind, nodeCount) => {
  const complex = kind === 'mesh' ? delaunay(nodeCount) : generateNgf({ nodeCount, seed: 5 });
  const level = 0.6 / Math.sqrt(2 * nodeCount - 2);
  const draw = async (truth) => addSignals(truth, await generateNoise(complex, { alpha: 0.6, seed: 1 }));

  test.each(FITTED)('%j finds the noise level, and beats the loop', async (options) => {
    for (const truth of [await generateBand(complex, { center: -1.4 }), await generateEigenvector(complex)]) {
      const noisy = await draw(truth);
      const result = await denoise(complex, noisy, options);
      expect(Math.abs(result.noise / level - 1)).toBeLessThan(0.1);
      for (const tau of [1.5, 10])
        expect(gap(result.signal, truth)).toBeLessThan(
          1.05 * gap((await denoise(complex, noisy, { tau })).signal, truth),
        );
      expect((await denoise(complex, noisy, { ...options, noise: 0.01 })).noise).toBe(0.01);
    }
  });

  test.each(FITTED)('%j keeps a clean signal, and removes pure noise', async (options) => {
    const [clean, noise] = [await generateBand(complex), await generateNoise(complex, { alpha: 1 })];
    expect(gap((await denoise(complex, clean, options)).signal, clean)).toBeLessThan(0.05);
    expect(gap((await denoise(complex, noise, { ...options, noise: 0 })).signal, noise)).toBeLessThan(0.01);
    const result = await denoise(complex, noise, options);
    expect(sizeOf(result.signal)).toBeLessThan(0.2);
    expect(result.warnings.join()).toMatch(/nothing above the noise/);
  });

  test.each([...FITTED, { tau: 10, delta: 1e-2 }])(
    '%j with gaps takes no notice of an offset, or of a sector without noise',
    async (options) => {
      const truth = await generateBand(complex);
      const holed = withHoles(await draw(truth), 0.2);
      const shifted = (spinor, by) => ({ ...spinor, nodes: spinor.nodes.map((value) => value + by) });
      const plain = (await denoise(complex, holed, options)).signal;
      expect(gap(plain, truth)).toBeLessThan(0.35);
      expect(gap(shifted((await denoise(complex, shifted(holed, 20), options)).signal, -20), plain)).toBeLessThan(0.02);
    },
  );

  test('wiener lists two bands', async () => {
    const truth = addSignals(
      await generateBand(complex, { center: 0.9, width: 0.1 }),
      await generateBand(complex, { center: -2.2, width: 0.1, seed: 1 }),
    );
    const [{ bands }] = (await denoise(complex, await draw(truth), { method: 'wiener' })).sectors;
    expect(
      bands
        .slice(0, 2)
        .map(({ center }) => center)
        .sort((a, b) => a - b),
    ).toEqual([expect.closeTo(-2.2, 0.7), expect.closeTo(0.9, 0.7)]);
  });

  test('wiener finds that an eigenvector weighs the same on both sides', async () => {
    const truth = await generateEigenvector(complex, { mode: -1, chirality: -1 });
    const [{ bands }] = (await denoise(complex, await draw(truth), { method: 'wiener' })).sectors;
    expect(bands[0].center).toBeLessThan(0);
    expect(bands[0].ratio).toBeCloseTo(1, 9);
  });

  test('wiener copes with nodes in other units', async () => {
    const truth = await generateBand(complex);
    const noisy = await draw(truth);
    const rescaled = (spinor, by) => ({ ...spinor, nodes: spinor.nodes.map((value) => by * value) });
    const plain = gap((await denoise(complex, noisy, { method: 'wiener' })).signal, truth);
    expect(
      gap(rescaled((await denoise(complex, rescaled(noisy, 100), { method: 'wiener' })).signal, 0.01), truth),
    ).toBeLessThan(1.15 * plain);
  });

  test.each([...FITTED, { tau: 10, delta: 1e-2 }])('%j infers gaps better than zeros do', async (options) => {
    const truth = await generateBand(complex);
    const white = randomSignal(complex);
    const noisy = addSignals(
      truth,
      mapped(white, (value) => value - 0.1),
      2 * level,
    );
    for (const holed of [withHoles(noisy, 0.2), { ...mapped(noisy, () => Number.NaN), links: noisy.links }]) {
      const result = await denoise(complex, holed, { ...options, harmonic: 'drop' });
      expect([result.converged, result.unobserved]).toEqual([true, flat(holed).filter(Number.isNaN).length]);
      const zeros = await denoise(
        complex,
        mapped(holed, (value) => value || 0),
        { ...options, harmonic: 'drop' },
      );
      expect(gap(result.signal, truth)).toBeLessThan(gap(zeros.signal, truth));
    }
  });
});

test.each([1, 2])('with hubs, the folded axis gives what the plain one does, in sector %i', async (number) => {
  const complex = generateNgf({ nodeCount: 2000, flavor: 1 });
  const space = Space.open(complex);
  const scope = new Scope(space.arena);
  const sector = runNow(space.sector(number, false));
  const signal = randomSignal(complex);
  const part = runNow(project(sector, space.load(signal, scope).address, 1e-10, true, scope));
  const filter = runNow(
    seriesFilter(
      sector,
      runNow(foldedAxis(sector, 6)),
      gainOf((lambda) => 1 / (1 + 2 * (lambda - 1) ** 2)),
      0.5,
      1e-7,
    ),
  );
  const out = scope.zeros(space.size);
  sector.add(out, runNow(filter.apply(part, scope)));
  const projected = (await decompose(complex, signal))[`sector${number}`];
  expect(gap(space.unload(out), (await denoise(complex, projected, { tau: 2, mass: 1 })).signal)).toBeLessThan(
    2e-7 * part.norm,
  );
});

test.each([
  [1, 1.2],
  [2, -1.5],
  [1, 4],
])('a large complex with hubs: sector %i, a band at %d', async (sector, center) => {
  const complex = generateNgf({ nodeCount: 50_000, flavor: 1 });
  const truth = await generateBand(complex, { sector, center });
  const noisy = addSignals(truth, await generateNoise(complex, { sector, alpha: 0.6 }));
  const result = await denoise(complex, noisy, { method: 'wiener' });
  expect(result.noise / (0.6 / Math.sqrt(1e5))).toBeCloseTo(1, 1);
  expect(result.sectors[sector - 1].bands[0].center).toBeCloseTo(center, 0.5);
  expect(gap(result.signal, truth)).toBeLessThan(
    gap((await denoise(complex, noisy, { tau: 10, initialMass: center })).signal, truth),
  );
});

test('with links alone and a broad signal, the estimate is called weak and little is filtered', async () => {
  const complex = delaunay(300);
  const { links } = (await denoise(complex, randomSignal(complex), { tau: 0.3, mass: 0 })).signal;
  for (const options of FITTED) {
    const result = await denoise(complex, { links }, options);
    expect(result.warnings.join()).toMatch(/weak.*noise/);
    expect(distance(result.signal.links, links)).toBeLessThan(0.2 * norm(links));
  }
});

describe.each(['keep', 'drop'])('the masked problem against the dense reference, harmonic: %s', (harmonic) => {
  test.each(ZOO.filter(({ complex }) => complex.linkCount > 3 && complex.linkCount < 50))(
    '$name',
    async ({ complex }) => {
      const dense = new Dense(complex);
      const whole = randomSignal(complex);
      const size = flat(whole).length;
      const unit = (i) => range(size).map((j) => Number(i === j));
      const both = (f, x) => {
        const other = dense.apply(2, f, x);
        return dense.apply(1, f, x).map((value, i) => value + other[i]);
      };
      const [tau, mass] = [3, 1.2];
      const penalty = range(size).map((i) => both((lambda) => tau * (lambda - mass) ** 2, unit(i)));
      const allowed = range(size).map((i) => (harmonic === 'keep' ? unit(i) : both(() => 1, unit(i))));
      for (const signal of [
        withHoles(whole, 0.25),
        { ...mapped(whole, () => Number.NaN), links: whole.links },
        { ...withHoles(whole, 0.1), links: whole.links.map(() => Number.NaN) },
      ]) {
        const observed = flat(signal).map((value) => Number(!Number.isNaN(value)));
        const matrix = allowed.map((row, i) =>
          allowed.map(
            (other, j) =>
              penalty[i][j] +
              dot(
                row.map((value, k) => value * observed[k]),
                other,
              ),
          ),
        );
        const expected = spinorOf(
          complex,
          leastNorm(
            matrix,
            multiply(
              allowed,
              flat(signal).map((value) => value || 0),
            ),
          ),
        );
        for (const solver of SOLVERS) {
          const result = await denoise(complex, signal, { tau, mass, harmonic, solver });
          expect(result.warnings).toEqual([]);
          expect(gap(result.signal, expected)).toBeLessThan(1e-7 * sizeOf(whole));
        }
      }
    },
  );
});

test('the Wiener gain stays within [0, 1] under a bump of any height', () => {
  for (const logHeight of [0, 30, 38, 45, 80]) {
    const bumps = [{ logHeight, center: 1, logWidth: -3, angle: -Math.PI / 4 + 1e-3, turn: 0 }];
    const gain = wienerGain({ model: { logNoise: [-1, -1], bumps }, sides: 'both', trust: 1 });
    for (const k of range(200)) for (const entry of gain(0.8 + k / 500)) expect(Math.abs(entry)).toBeLessThan(1 + 1e-9);
  }
});
