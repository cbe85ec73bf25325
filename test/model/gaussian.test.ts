// The model's Gaussian against a dense one that is written out from docs/model.md.
import { expect, test } from 'vitest';
import { loadParameters } from '../../src/model/fit/fitted.ts';
import { FactoredGaussian } from '../../src/model/gaussian/factored.ts';
import { IterativeGaussian } from '../../src/model/gaussian/iterative.ts';
import { buildModel, groupOf } from '../../src/model/rows/model.ts';
import { cellsOf, readingsOf } from '../../src/model/simplicial.ts';
import { Space } from '../../src/solvers/sector/space.ts';
import { runNow } from '../../src/steps.ts';
import { Scope } from '../../src/wasm/scope.ts';
import { diracMatrices, distance, dot, eigenpairs, multiply, norm } from '../support/dense.ts';
import { randomFrom, randomSignal, range, ZOO } from '../support/zoo.ts';

const VALUES = {
  'size 0': 2,
  'size 1': 3,
  'demand 1': 0.6,
  'demand step 1': 0.9,
  'balance 1': 0.1,
  'leaf balance 1': 0.7,
  'potential 1': 0.2,
  'potential factor 1': -0.8,
  'curl 1': 0.05,
  'reading 0': 0.3,
  'reading 1': 0.02,
};
const CASES = ZOO.filter(({ complex }) => complex.triangleCount > 1 && complex.linkCount < 30);

/** Potentials and links are read, but for some gaps. */
function open(complex) {
  const random = randomFrom(5);
  const [nodes, links] = ['nodes', 'links'].map((key) =>
    Array.from(randomSignal(complex)[key], (value, at) => (at > 1 && random() < 0.2 ? Number.NaN : value)),
  );
  const space = Space.open(complex);
  const scope = new Scope(space.arena);
  const { address, gaps } = space.load({ nodes, links }, scope, 'signal', true);
  const signal = { values: address, gaps: gaps.mask, levels: 0 };
  const data = cellsOf(space, [], scope).map((cells, k) =>
    k < 2 ? { ...cells, readings: readingsOf(space, k, signal, undefined, scope) } : cells,
  );
  const hypothesis = {
    relations: ['unrelated', 'potentials', 'unrelated'],
    units: data.map(() => ({ center: 0, unit: 1 })),
    balanced: false,
    relativeNoise: [],
    nonnegative: [],
    without: [],
  };
  return { model: buildModel(data, hypothesis, scope), scope, readings: [...nodes, ...links] };
}

function inverted(matrix) {
  const pairs = eigenpairs(matrix);
  const entry = (i, j) => pairs.reduce((sum, { value, vector }) => sum + (vector[i] * vector[j]) / value, 0);
  const logDeterminant = pairs.reduce((sum, { value }) => sum + Math.log(value), 0);
  return { inverse: matrix.map((row, i) => row.map((_, j) => entry(i, j))), logDeterminant };
}

/** The variables are the nodes' values, the links' and the nodes' latent demands. */
function dense(complex, readings, values) {
  const { nodeCount: N, linkCount: L, triangleCount: T } = complex;
  const [D1, D2] = diracMatrices(complex);
  const all = range(2 * N + L);
  const unit = (i) => all.map((j) => Number(i === j));
  const onLinks = (row) => all.map((j) => (j >= N && j < N + L ? row[j] : 0));
  const difference = (link, first) => all.map((j) => (j >= first && j < first + N ? D1[N + link][j - first] : 0));
  const less = (a, factor, b) => a.map((value, j) => value - factor * b[j]);
  const degree = (node) => dot(D1[node], D1[node]);
  const rows = [
    ...all.map((i) => [unit(i), ['size 0', 'size 1', 'demand 1'][Number(i >= N) + Number(i >= N + L)]]),
    ...range(L).map((link) => [difference(link, N + L), 'demand step 1']),
    ...range(N)
      .filter(degree)
      .map((node) => [less(onLinks(D1[node]), 1, unit(N + L + node)), `${degree(node) > 1 ? '' : 'leaf '}balance 1`]),
    ...range(L).map((link) => [less(unit(N + link), values['potential factor 1'], difference(link, 0)), 'potential 1']),
    ...range(T).map((triangle) => [onLinks(D2[N + L + triangle]), 'curl 1']),
  ];
  const Q = all.map((i) =>
    all.map((j) => rows.reduce((sum, [row, name]) => sum + (row[i] * row[j]) / values[name], 0)),
  );
  const trust = all.map((i) => (Number.isFinite(readings[i]) ? 1 / values[`reading ${Number(i >= N)}`] : 0));
  const H = inverted(Q.map((row, i) => row.with(i, row[i] + trust[i])));
  const pull = all.map((i) => trust[i] * (readings[i] || 0));
  const mean = multiply(H.inverse, pull);
  const fit = trust.reduce((sum, r, i) => sum + (r && Math.log(r) - r * readings[i] ** 2), dot(pull, mean));
  const evidence = 0.5 * (inverted(Q).logDeterminant - H.logDeterminant + fit);
  return { mean, variance: all.map((i) => H.inverse[i][i]), evidence };
}

function resultsOf(gaussian, scope) {
  const { variables } = gaussian.model.rows;
  const out = scope.reals(variables);
  runNow(gaussian.writeVariances(out, true));
  return [gaussian.state.solution, out].map((array) => [...scope.arena.reals(array, variables)]);
}

test.each(CASES)('a factor gives the dense means, variances, evidence and slopes: $name', ({ complex }) => {
  const { model, scope, readings } = open(complex);
  const gaussian = runNow(FactoredGaussian.open(model, Number.POSITIVE_INFINITY, scope));
  const expected = dense(complex, readings, VALUES);
  loadParameters(gaussian, VALUES);
  expect(runNow(gaussian.settle())).toBeCloseTo(expected.evidence, 4);
  const [mean, variance] = resultsOf(gaussian, scope);
  expect(distance(mean, expected.mean)).toBeLessThan(1e-5);
  expect(distance(variance, expected.variance)).toBeLessThan(1e-5);
  const slopes = gaussian.slopes();
  for (const name of ['size 1', 'balance 1', 'reading 1', 'potential factor 1']) {
    const coupling = name.includes('factor');
    const at = (by) =>
      dense(complex, readings, { ...VALUES, [name]: coupling ? VALUES[name] + by : VALUES[name] * Math.exp(by) });
    const parameter = coupling ? model.names.indexOf(name) : groupOf(model, name).parameter;
    expect(slopes[parameter], name).toBeCloseTo((at(1e-4).evidence - at(-1e-4).evidence) / 2e-4, 3);
  }
});

test.each(CASES)('iteration gives the dense means, and variances of the right size: $name', ({ complex }) => {
  const { model, scope, readings } = open(complex);
  const gaussian = new IterativeGaussian(model, scope);
  const expected = dense(complex, readings, VALUES);
  loadParameters(gaussian, VALUES);
  runNow(gaussian.solve());
  runNow(gaussian.refine());
  runNow(gaussian.invert());
  const [mean, variance] = resultsOf(gaussian, scope);
  expect([gaussian.converged, distance(mean, expected.mean) < 1e-3 * norm(expected.mean)]).toEqual([true, true]);
  const ratios = variance.map((one, at) => Math.sqrt(one / expected.variance[at]));
  expect(Math.min(...ratios)).toBeGreaterThan(0.5);
  expect(Math.max(...ratios)).toBeLessThan(2);
});
