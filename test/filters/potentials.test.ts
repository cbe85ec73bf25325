// Potentials, rankings, weights in files, and flows from vectors.
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { vectorFlow } from '../../src/analysis/index.ts';
import { decompose, SimplicialComplex } from '../../src/index.ts';
import { scratch } from '../support/command.ts';
import { dataPath, hasData } from '../support/data.ts';
import { distance, dot, leastNorm, norm } from '../support/dense.ts';
import { expectFault } from '../support/faults.ts';
import { read } from '../support/files.ts';
import { weighted } from '../support/weights.ts';
import { book, clique, delaunay, path, randomSignal, range, ring, tuples, union } from '../support/zoo.ts';

const tableOf = (text) => Papa.parse(text, { header: true, skipEmptyLines: true, dynamicTyping: true }).data;

/** Weighted least squares for the scores, on the links that hold a value. */
function scoresOf(complex, margins, weights) {
  const matrix = range(complex.nodeCount).map(() => Array(complex.nodeCount).fill(0));
  const right = Array(complex.nodeCount).fill(0);
  for (const [link, [i, j]] of tuples(complex.links, 2).entries()) {
    if (Number.isNaN(margins[link])) continue;
    for (const [a, b, sign] of [
      [i, j, -1],
      [j, i, 1],
    ]) {
      matrix[a][a] += weights[link];
      matrix[a][b] -= weights[link];
      right[a] += sign * weights[link] * margins[link];
    }
  }
  return { scores: leastNorm(matrix, right), gained: right };
}

describe.each(['differences', 'flows'])('%s', (meaning) => {
  test.each([0, 4])('potential, divergence, curl and shares, with every %ith link blank', async (step) => {
    const complex = weighted(union(delaunay(20), ring(5), path(1), clique(6)), meaning, 2);
    const { nodes: masses, links: weights } = complex.weights;
    const links = randomSignal(complex).links.map((value, at) => (at % step === 0 ? Number.NaN : value));
    const margins = links.map((value, at) => (meaning === 'flows' ? value / weights[at] : value));
    const { scores, gained } = scoresOf(complex, margins, weights);
    const result = await decompose(complex, { links });

    const steps = (values) => tuples(complex.links, 2).map(([i, j], at) => values[j] - values[i] + 0 * links[at] || 0);
    expect(distance(steps(result.potential), steps(scores))).toBeLessThan(1e-7);
    expect(dot([...masses.slice(0, 20)], result.potential)).toBeCloseTo(0, 7);
    expect(distance([...result.divergence], gained)).toBeLessThan(1e-10);
    const along = new Map(tuples(complex.links, 2).map((ends, at) => [ends.join(), margins[at]]));
    const across = (i, j) => along.get(`${i},${j}`) ?? -along.get(`${j},${i}`);
    for (const [at, [i, j, k]] of tuples(complex.triangles, 3).entries()) {
      const curl = across(i, j) + across(j, k) + across(k, i);
      expect(result.curl[at]).toEqual(Number.isNaN(curl) ? Number.NaN : expect.closeTo(curl, 10));
    }
    const energy = (values) => values.reduce((sum, value, at) => sum + (weights[at] * value ** 2 || 0), 0);
    expect(result.shares.sector1).toBeCloseTo(energy(steps(scores)) / energy(margins), 7);
    expect(result.shares.sector1 + result.shares.sector2 + result.shares.harmonic).toBeCloseTo(1, 12);
    expect(result.blankLinks).toBe(links.filter(Number.isNaN).length);
    expect([...result.harmonic.links].map(Number.isNaN)).toEqual([...links].map(Number.isNaN));
    expect(result.warnings.join()).toMatch(step ? /Left out \d+ blank links/ : /^$/);
  });
});

test('blank links that split the nodes are named', async () => {
  const { warnings, potential } = await decompose(path(4), { links: [2, Number.NaN, 4] });
  expect([...potential]).toEqual([-1, 1, -2, 2].map((value) => expect.closeTo(value, 10)));
  expect(warnings[1]).toMatch(/2 groups/);
});

describe('a ranking', () => {
  const { scores } = scoresOf(book(1), [2, 1, -6], [3, 1, 2]);
  const ends = tuples(book(1).links, 2).map((pair) => pair.map((node) => 'abc'[node]));
  const rowsOf = (cells) => cells.flatMap((list, at) => list.map((cell) => `${ends[at]},${cell}`));
  const FILES = {
    '--weight-column games --link-values differences': [
      'source,target,margin,games',
      ...rowsOf([['2,3'], ['1,1'], ['-6,2']]),
    ],
    '--weight-column games --link-values differences --duplicates mean': [
      'source,target,margin,games',
      ...rowsOf([['0,2', '6,1'], ['1,1'], ['-6,2']]),
    ],
    '--weight-by-count': ['source,target,margin', ...rowsOf([[1, 5], [1], [-5, -7]]), `${ends[0].toReversed()},0`],
  };

  test.each(Object.entries(FILES))('%s', (flags, lines) => {
    const { run, text } = scratch({ 'g.csv': lines.join('\n') });
    const { status, stderr } = run(
      `decompose --links g.csv ${flags} --fill-triangles --output-potential p.csv --output-curl c.csv`,
    );
    expect(status, stderr).toBe(0);
    expect(stderr).toMatch(/\(gradient\) \d+\.\d%, .*\(curl\) \d+\.\d%, harmonic 0\.0%/);
    expect(text('p.csv')).toMatch(/^node,potential,divergence\n/);
    expect(tableOf(text('p.csv')).length).toBe(3);
    for (const { node, potential } of tableOf(text('p.csv')))
      expect(potential).toBeCloseTo(scores['abc'.indexOf(node)], 7);
    expect(Object.keys(tableOf(text('c.csv'))[0])).toEqual(['v0', 'v1', 'v2', 'curl']);
  });

  test('several signals each get a pair of columns, and "weight" is one unless it is named', () => {
    const { ok } = scratch({ 'g.csv': 'source,target,margin,weight\na,b,2,4\n' });
    expect(ok('decompose --links g.csv --output-potential -')).toBe(
      'node,margin_potential,margin_divergence,weight_potential,weight_divergence\na,-1,-2,-2,-4\nb,1,2,2,4\n',
    );
  });
});

describe('weights in files', () => {
  const options = { weightColumn: 'w', linkValues: 'flows' };

  test.each(['0', '-2', '', 'inf', '1e999'])('the weight "%s" is refused with its line', (cell) =>
    expectFault(() => read('links', `u,v,flow,w\na,b,1,1\nb,c,2,${cell}\n`, options), 'invalid-file', /f\.csv.*line 3/),
  );

  test('repeated rows must agree, or be merged', async () => {
    const links = 'u,v,flow,w\na,b,1,2\nb,a,-1,6\n';
    await expectFault(() => read('links', links, options), 'invalid-file', /line 3.*weights disagree.*--duplicates/);
    for (const [duplicates, weight] of Object.entries({ sum: 8, mean: 4 }))
      expect([...(await read('links', links, { ...options, duplicates })).complex.weights.links]).toEqual([weight]);
  });

  test('what a link holds must be said, and the column must exist', async () => {
    const links = 'u,v,flow,w\na,b,1,2\n';
    await expectFault(() => read('links', links, { weightColumn: 'w' }), 'invalid-option', /--link-values is missing/);
    await expect(read('links', links, { ...options, weightColumn: 'x' })).rejects.toThrow(/"x"/);
  });

  test('any table may have the column', async () => {
    const { complex } = await read('table', 'v0,v1,v2,x,w\nb,,,1,2\na,b,,1,3\na,b,c,1,4\n', options);
    expect(
      [complex.weights.nodes, complex.weights.links, complex.weights.triangles].map((all) => [...all].sort()),
    ).toEqual([[1, 1, 2], [1, 1, 3], [4]]);
  });
});

describe('flows from vectors', () => {
  test('a linear gradient field gives the differences of its potential, in four coordinates', () => {
    const complex = clique(6);
    const positions = range(6).map((seed) => [...randomSignal(path(4), seed).nodes]);
    const field = (x) => x[0] * x[3] + x[1] ** 2 - 3 * x[2];
    const vectors = positions.map((x) => [x[3], 2 * x[1], -3, x[0]]);
    const expected = tuples(complex.links, 2).map(([i, j]) => field(positions[j]) - field(positions[i]));
    expect(distance([...vectorFlow(complex, { vectors, positions: positions.flat() })], expected)).toBeLessThan(1e-12);
  });

  test.each([
    [{ vectors: [[1], [2]], positions: [0, 0, 1, 1] }, /1 coordinate; expected 2/],
    [{ vectors: [1, 2, 3], positions: [0, 1] }, /vectors has 3 entries/],
    [{ vectors: [[1], [2, 3]], positions: [0, 1] }, /vectors\[1\]/],
    [{ vectors: [1, Number.POSITIVE_INFINITY], positions: [0, 1] }, /node 1/],
  ])('%j is refused', (field, words) =>
    expectFault(() => vectorFlow(SimplicialComplex.from({ links: [[0, 1]] }), field), 'invalid-signal', words),
  );

  test('the command matches rows by label, and a blank leaves its links unobserved', () => {
    const { ok } = scratch({
      'e.txt': 'a b\nc b\nc d\n',
      'w.csv': 'id,x,y,u,v\nc,1,2,0,3\nd,5,5,,\na,0,0,1,0\nb,1,0,3,1\n',
    });
    expect(
      ok('generate flow --complex e.txt --vectors w.csv --vector-columns u,v --position-columns x,y --output-links -'),
    ).toBe('source,target,flow\na,b,2\nc,b,-4\nc,d,\n');
  });
});

test.skipIf(!hasData)("a potential reproduces the currencies' quotes", () => {
  const { ok } = scratch();
  const links = ['decompose', '--links', dataPath('data', 'currency', 'links.csv')];
  const potential = new Map(tableOf(ok([...links, '--output-potential', '-'])).map((row) => [row.node, row.potential]));
  const rows = tableOf(ok([...links, '--output-links', '-']));
  const quotes = rows.map((row) => row.sector1 + row.sector2 + row.harmonic);
  const steps = rows.map((row) => potential.get(row.target) - potential.get(row.source));
  expect(distance(steps, quotes)).toBeLessThan(1e-5 * norm(quotes));
});
