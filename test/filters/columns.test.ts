// denoiseMatrix with one signal a column, and in single precision.
import { describe, expect, test } from 'vitest';
import { filterColumns } from '../../src/filters/batch/columns.ts';
import { filterRows } from '../../src/filters/batch/rows.ts';
import { readSettings } from '../../src/filters/settings.ts';
import { denoise, denoiseMatrix, generateNgf, SimplicialComplex } from '../../src/index.ts';
import { runOnce } from '../../src/solvers/sector/space.ts';
import { distance, norm } from '../support/dense.ts';
import { delaunay, path, randomFrom, range, scrambled } from '../support/zoo.ts';

const FIXED = { tau: 10, mass: 1.3 };
const sizeOf = ({ counts }) => counts.reduce((sum, count) => sum + count);
const randomRows = (complex, count) => {
  const random = randomFrom(7);
  return range(count).map(() => range(sizeOf(complex)).map(() => Math.fround(random() - 0.3)));
};
const inColumns = (rows, Type = Float64Array) => Type.from(rows[0].flatMap((_, cell) => rows.map((row) => row[cell])));
const columnOf = (matrix, count, index) => [...matrix.filter((_, at) => at % count === index)];

const SHAPES = {
  'NGF −1': () => scrambled(generateNgf({ nodeCount: 25 }), 1),
  'NGF +1, which has hubs': () => scrambled(generateNgf({ nodeCount: 25, flavor: 1 }), 2),
  'a forest with an isolated node': () => SimplicialComplex.from({ nodeCount: 7, links: [1, 0, 1, 2, 4, 5, 6, 5] }),
  'a mesh, whose factor fills in': () => delaunay(22),
};

describe.each(Object.keys(SHAPES))('%s', (name) => {
  test.each([
    {},
    { sector: 1 },
    { normalized: true },
    { mass: 0 },
    { mass: -2, tau: 0.5 },
    { harmonic: 'drop' },
    { mass: 'learned' },
  ])('columns give what rows do, with %j', async (more) => {
    const [complex, options] = [SHAPES[name](), { ...FIXED, ...more }];
    const [rows, size] = [randomRows(complex, 19), sizeOf(complex)];
    const { output: expected, ...outcome } = await denoiseMatrix(complex, Float64Array.from(rows.flat()), options);
    const { output, ...own } = await denoiseMatrix(complex, inColumns(rows), { ...options, layout: 'columns' });
    expect(own).toEqual(outcome);
    for (const index of range(19))
      expect(
        distance(columnOf(output, 19, index), [...expected.subarray(index * size, (index + 1) * size)]),
      ).toBeLessThan(1e-9);
  });
});

const listsOf = ({ counts }, row) =>
  counts.map((count, k) => row.slice(sizeOf({ counts: [0, ...counts.slice(0, k)] })).slice(0, count));
const flatOf = (lists) => lists.flatMap((list) => [...list]);

function weighted(complex) {
  const random = randomFrom(5);
  const [nodes, links, triangles] = complex.counts.map((count) => range(count).map(() => 0.2 + 3 * random()));
  return SimplicialComplex.from({
    links: complex.links,
    triangles: complex.triangles,
    weights: { nodes, links, triangles, linkValues: 'flows' },
  });
}

/** An octahedron, whose triangles hold a cycle, beside a mesh, a lone link and a lone node. */
function withCavity() {
  const faces = range(8).flatMap((corner) => [corner & 1, 2 + ((corner >> 1) & 1), 4 + (corner >> 2)]);
  return SimplicialComplex.from({
    nodeCount: 709,
    links: [706, 707],
    triangles: [...faces, ...delaunay(700).triangles.map((node) => node + 6)],
  });
}

/** Each has several ranges of rows. */
const LARGER = {
  'NGF −1': () => scrambled(generateNgf({ nodeCount: 1700 }), 1),
  'NGF +1': () => scrambled(generateNgf({ nodeCount: 1700, flavor: 1 }), 2),
  'NGF +1 with weights': () => weighted(generateNgf({ nodeCount: 1300, flavor: 1 })),
  'a path': () => path(1500),
  'a mesh, with supernodes': () => delaunay(1500),
  'a mesh with weights': () => weighted(delaunay(900)),
  'a cavity among components': withCavity,
};

describe.each(Object.keys(LARGER))('side by side on %s', (name) => {
  const complex = LARGER[name]();
  const rows = randomRows(complex, 37);
  const expectNear = async (found, index, options) => {
    const { signal } = await denoise(complex, listsOf(complex, rows[index]), {
      ...options,
      solver: 'cg',
      tolerance: 1e-11,
    });
    expect(distance(found, flatOf(signal))).toBeLessThan(1e-8 * norm(rows[index]));
  };

  test.each([{}, { sector: 1 }, { sector: complex.dimension }])(
    'all columns give what conjugate gradients do, with %j',
    async (more) => {
      const [input, options] = [inColumns(rows), { ...FIXED, ...more }];
      const matrix = { input, output: new Float64Array(input.length), count: 37, inPlace: false, singleTolerance: 0 };
      const { done } = await runOnce(complex, (space) =>
        filterColumns(space, matrix, readSettings({ ...options, solver: 'direct' }), 64),
      );
      expect(done).toEqual(range(37));
      for (const index of [0, 36]) await expectNear(columnOf(matrix.output, 37, index), index, options);
    },
  );

  test.each(['keep', 'drop'])('so do seven rows, which %s the harmonic part', async (harmonic) => {
    const [signals, options] = [rows.slice(0, 7).map((row) => listsOf(complex, row)), { ...FIXED, harmonic }];
    const results = await runOnce(complex, (space) =>
      filterRows(space, signals, [], readSettings({ ...options, solver: 'direct' }), 64),
    );
    for (const index of [0, 3, 6]) await expectNear(flatOf(Object.values(results[index].signal)), index, options);
  });
});

describe('single precision', () => {
  /** The worst error of a column, relative to its norm. */
  async function worstError(complex, rows, options = {}, inPlace = false) {
    const [input, all] = [inColumns(rows, Float32Array), { ...FIXED, layout: 'columns' }];
    const { output: exact } = await denoiseMatrix(complex, Float64Array.from(input), all);
    const { output, converged } = await denoiseMatrix(complex, input, {
      ...all,
      ...options,
      output: inPlace ? input : input.slice(),
    });
    expect([converged, output.constructor]).toEqual([true, Float32Array]);
    const errors = rows.map(
      (row, k) => distance(...[output, exact].map((one) => columnOf(one, rows.length, k))) / norm(row),
    );
    return Math.max(...errors);
  }
  /** What rounding the exact result after each of two sectors can leave. */
  const ROUNDING = 4e-8;
  const ngf = generateNgf({ nodeCount: 2000 });

  test.each([ngf, delaunay(600)])('is used for a separate output, within its tolerance', async (complex) => {
    const error = await worstError(complex, randomRows(complex, 17));
    expect(error).toBeLessThan(1e-5);
    expect(error).toBeGreaterThan(ROUNDING);
  });

  test('is not used in place, or at a tolerance that it cannot meet', async () => {
    expect(await worstError(ngf, randomRows(ngf, 17), {}, true)).toBeLessThan(ROUNDING);
    expect(await worstError(ngf, randomRows(ngf, 17), { tolerance: 1e-8 })).toBeLessThan(ROUNDING);
  });

  test('gives way to double where a steady flow along a path makes the potential large', async () => {
    const complex = path(20_000);
    const rows = randomRows(complex, 16).map((row) => row.map((value) => Math.fround(1 + value / 10)));
    expect(await worstError(complex, rows, { tolerance: 1e-4 })).toBeLessThan(ROUNDING);
    // The limit was needed.
    expect(await worstError(complex, rows, { tolerance: 0.1 })).toBeGreaterThan(1e-4);
  });

  test('leaves values too large or too small for it to double', async () => {
    const rows = randomRows(ngf, 16).map((row, k) => row.map((value) => Math.fround(value * 10 ** (4 * k - 30))));
    expect(await worstError(ngf, rows)).toBeLessThan(1e-5);
  });

  test('in rows only rounds the result', async () => {
    const input = Float32Array.from(randomRows(ngf, 5).flat());
    const [single, double] = await Promise.all(
      [input, Float64Array.from(input)].map((one) => denoiseMatrix(ngf, one, FIXED)),
    );
    expect(single.output).toEqual(Float32Array.from(double.output));
  });
});

test.each([true, false])(
  'a gap, a bad value and a tiny signal leave their neighbours alone (in place: %s)',
  async (inPlace) => {
    const complex = generateNgf({ nodeCount: 30 });
    const rows = randomRows(complex, 20);
    [rows[2][40], rows[17][0], rows[5]] = [
      Number.NaN,
      Number.POSITIVE_INFINITY,
      rows[5].map((value) => 1e-200 * value),
    ];
    const [matrix, size, told] = [inColumns(rows), sizeOf(complex), []];
    const expected = await denoiseMatrix(complex, Float64Array.from(rows.flat()), FIXED);
    const options = {
      ...FIXED,
      layout: 'columns',
      output: inPlace ? matrix : undefined,
      onProgress: ({ signals }) => told.push(signals),
    };
    const { output, status, notes } = await denoiseMatrix(complex, matrix, options);
    expect([status, notes, told.at(-1)]).toEqual([expected.status, expected.notes, 20]);
    // All but those three go side by side.
    expect(told.find(Boolean)).toBe(17);
    expect(notes.at(-1).error.message).toMatch(/^signal 17:/);
    expect(columnOf(output, 20, 17)).toEqual(inPlace ? rows[17] : Array(size).fill(Number.NaN));
    for (const index of range(20).filter((one) => one !== 17)) {
      const scaled = (values) => Array.from(values, (value) => (index === 5 ? 1e200 : 1) * value);
      expect(
        distance(
          scaled(columnOf(output, 20, index)),
          scaled(expected.output.subarray(index * size, (index + 1) * size)),
        ),
      ).toBeLessThan(1e-7);
    }
  },
);

test('an unknown layout, and an output of another precision, are refused', async () => {
  const [complex, matrix] = [path(3), new Float32Array(5)];
  await expect(denoiseMatrix(complex, matrix, { ...FIXED, layout: 'F' })).rejects.toThrow(/expected rows or columns/);
  await expect(denoiseMatrix(complex, matrix, { ...FIXED, output: new Float64Array(5) })).rejects.toThrow(
    /expected a Float32Array/,
  );
});
