// The kernels of a series, against dense algebra.
import { Matrix, solve } from 'ml-matrix';
import { expect, onTestFinished, test } from 'vitest';
import { Panel } from '../../src/model/series/panel.ts';
import { Regression } from '../../src/model/series/regression.ts';
import { bandsOf, loadRows, storeRows } from '../../src/model/series/rows.ts';
import { quantileOf } from '../../src/model/series/trace.ts';
import { runNow } from '../../src/steps.ts';
import { Arena } from '../../src/wasm/arena.ts';
import { Scope } from '../../src/wasm/scope.ts';
import { newStruct } from '../../src/wasm/structure.ts';
import { normalFrom } from '../support/flows.ts';
import { randomFrom, range } from '../support/zoo.ts';

/** Each row lists [sensor, lag, weight]. */
const TERMS = [
  [
    [0, 0, 2],
    [0, 1, -1.5],
    [0, 3, 0.2],
    [2, 1, 0.3],
  ],
  [
    [1, 0, 3],
    [0, 0, -2],
    [1, 1, -1],
    [0, 1, 0.5],
  ],
  [
    [2, 0, 1],
    [1, 0, 0.7],
    [0, 0, -0.4],
    [2, 2, -0.6],
  ],
];
const rowsOf = (terms) => ({
  start: Int32Array.from(range(terms.length + 1), (row) => terms.slice(0, row).flat().length),
  source: Int32Array.from(terms.flat(), ([sensor]) => sensor),
  lag: Int32Array.from(terms.flat(), ([, lag]) => lag),
  weight: Float32Array.from(terms.flat(), ([, , weight]) => weight),
});

function panelOf(length) {
  const scope = new Scope(Arena.open());
  onTestFinished(() => scope.arena.close());
  const panel = new Panel(3, length, 3, scope);
  const filled = (valueAt) => {
    const array = panel.zeros(scope, 2);
    for (const sensor of range(3)) panel.run(array, sensor).set(range(length).map((t) => valueAt(sensor * length + t)));
    return array;
  };
  return { scope, panel, filled };
}

function denseOf(length) {
  const matrix = Matrix.zeros(3 * length, 3 * length);
  for (const [row, terms] of TERMS.entries())
    for (const t of range(length))
      for (const [sensor, lag, weight] of terms)
        if (t >= lag) matrix.set(row * length + t, sensor * length + t - lag, weight);
  return matrix;
}

test.each([5, 16, 37])('the gaps of %i times are those of weighted least squares', (length) => {
  const [normal, random, { scope, panel, filled }] = [normalFrom(length), randomFrom(length), panelOf(length)];
  const indices = range(3 * length);
  const [values, weights, open] = [
    indices.map(normal),
    indices.map(() => 0.2 + random()),
    indices.filter(() => random() < 0.4),
  ];
  const [x, precision, gaps] = [(at) => values[at], (at) => weights[at], (at) => Number(open.includes(at))].map(filled);
  const [products, right] = [panel.productsOf(loadRows(rowsOf(TERMS), scope), scope), panel.zeros()];
  panel.apply(products.forward, x, precision, right);
  panel.mix(right, -1, right);
  runNow(panel.relax(products, { gaps, precision }, right, x, { steps: 500, residual: 1e-6 }));

  const rows = denseOf(length).mulColumnVector(weights.map(Math.sqrt));
  const known = Matrix.columnVector(values.map((value, at) => (open.includes(at) ? 0 : value)));
  const expected = solve(rows.subMatrixColumn(open), rows.mmul(known).mul(-1)).getColumn(0);
  const found = range(3).flatMap((sensor) => [...panel.run(x, sensor).subarray(0, length)]);
  for (const at of indices) expect(found[at]).toBeCloseTo(expected[open.indexOf(at)] ?? values[at], 4);
});

test("the bands are those of the rows' precision matrix", () => {
  const precision = denseOf(12).transpose().mmul(denseOf(12));
  const expected = range(3).flatMap((sensor) =>
    range(4).map((lag) => precision.get(12 * sensor + 4, 12 * sensor + 4 + lag)),
  );
  const { scope } = panelOf(12);
  expect([...scope.arena.reals(bandsOf(loadRows(rowsOf(TERMS), scope), 3, scope), 12)]).toEqual(
    expected.map((entry) => expect.closeTo(entry, 6)),
  );
});

test('the regression finds the rows that a long series was drawn from, whatever stands in its gaps', () => {
  const [length, normal] = [6000, normalFrom(1)];
  const values = range(3).map(() => new Float64Array(length));
  for (const t of range(length))
    for (const [row, [[, , own], ...others]] of TERMS.entries())
      values[row][t] =
        (normal() - others.reduce((sum, [sensor, lag, weight]) => sum + weight * (values[sensor][t - lag] ?? 0), 0)) /
        own;
  // Only the last sensor's own row reads it now, so its wild values at the end are targets alone.
  values[2][length - 1] = 1e3;
  const { scope, panel, filled } = panelOf(length);
  const [x, weights] = [(at) => values[Math.floor(at / length)][at % length], (at) => Number(at < 3 * length - 1)].map(
    filled,
  );
  const rows = loadRows({ ...rowsOf(TERMS), weight: new Float32Array(12) }, scope);
  runNow(new Regression(panel, scope).fit(rows, x, weights, scope.realsFrom([length, length, length - 1])));
  for (const [term, weight] of rowsOf(TERMS).weight.entries())
    expect(Math.abs(storeRows(scope.arena, rows).weight[term] - weight)).toBeLessThan(0.1);
});

test.each([1, 2, 7, 100, 1001])('a quantile of %i sizes with ties is the one that sorting gives', (count) => {
  const [{ scope }, random] = [panelOf(4), randomFrom(count)];
  const sizes = range(count).map(() => Math.floor(0.4 * count * random()));
  const [list, sorted] = [{ at: scope.realsFrom(sizes), count }, sizes.toSorted((a, b) => a - b)];
  for (const share of [0.01, 0.5, 0.75, 0.95, 1])
    expect(quantileOf(scope.arena, list, share)).toBe(sorted[Math.min(count, Math.ceil(share * (count + 1))) - 1]);
});

test("a correction's gain is the rise in the rows' log likelihood, and a reversed span gains most", () => {
  const [length, normal] = [40, normalFrom(3)];
  const [{ scope, panel, filled }, rows] = [panelOf(length), denseOf(length)];
  // The first sensor settles at 5, but reads mirrored in 2 from the time 10 to 19.
  const truth = solve(
    rows,
    Matrix.columnVector(range(3 * length).map((at) => (at < length ? 3.5 : 0) + 0.01 * normal())),
  );
  const x = truth.getColumn(0).map((value, at) => (at >= 10 && at < 20 ? 4 - value : value));
  const likelihood = (values) => -0.5 * rows.mmul(Matrix.columnVector(values)).norm() ** 2;
  const gradient = rows
    .transpose()
    .mmul(rows.mmul(Matrix.columnVector(x)))
    .getColumn(0);
  const { at } = newStruct(scope, 'Trace', {
    length,
    values: panel.runAt(
      filled((index) => x[index]),
      0,
    ),
    gradient: panel.runAt(
      filled((index) => gradient[index]),
      0,
    ),
    band: bandsOf(loadRows(rowsOf(TERMS), scope), 3, scope),
    reach: 3,
  });
  const moved = x.map((value, t) => (t >= 8 && t < 25 ? value + 0.7 - 0.1 * (t - 8) - 0.3 * value : value));
  expect(panel.kernels.gainOf(at, 0.7, -0.1, -0.3, 8, 25)).toBeCloseTo(likelihood(moved) - likelihood(x), 2);
  const span = scope.ints(2);
  const gain = panel.kernels.bestReversal(at, 2, 1, length - 4, length, span);
  const mirrored = (begin, end) => likelihood(x.map((value, t) => (t >= begin && t < end ? 4 - value : value)));
  const best = Math.max(
    ...range(length - 3).flatMap((end) => range(Math.max(0, end - 3)).map((k) => mirrored(k + 1, end))),
  );
  expect(gain).toBeCloseTo(best - likelihood(x), 2);
  expect(mirrored(...scope.arena.ints(span, 2))).toBeCloseTo(best, 6);
});
