// The kernels of a series, against dense algebra.
import { Matrix, solve } from 'ml-matrix';
import { expect, onTestFinished, test } from 'vitest';
import { bandsOf, Panel } from '../../src/model/series/panel.ts';
import { Regression } from '../../src/model/series/regression.ts';
import { runNow } from '../../src/steps.ts';
import { Arena } from '../../src/wasm/arena.ts';
import { Scope } from '../../src/wasm/scope.ts';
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
  const [operator, right] = [panel.operatorOf(rowsOf(TERMS), scope), panel.zeros()];
  panel.apply(operator.forward, x, precision, right);
  panel.mix(right, -1, right);
  runNow(panel.relax(operator, { gaps, precision }, right, x, { steps: 500, residual: 1e-6 }));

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
  expect([...bandsOf(rowsOf(TERMS), 3)]).toEqual(expected.map((entry) => expect.closeTo(entry, 6)));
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
  const rows = { ...rowsOf(TERMS), weight: new Float32Array(12) };
  runNow(new Regression(panel, scope).fit(rows, x, weights, [length, length, length - 1]));
  for (const [term, weight] of rowsOf(TERMS).weight.entries())
    expect(Math.abs(rows.weight[term] - weight)).toBeLessThan(0.1);
});
