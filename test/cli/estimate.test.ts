// Small networks whose right answers can be worked out by hand.
import { expect, test } from 'vitest';
import { expectNear, faultsWorkspace, recordsOf } from '../support/tables.ts';

test.each([
  ['dead-meter.csv', 'J14', 'J19', 316],
  ['reversed-meter.csv', 'J6', 'J7', 267],
])('%s is mended by the balance at its ends', (name, from, to, flow) => {
  const { stderr, rows, at } = faultsWorkspace().filter(`--links ${name}`);
  expectNear(at(from, to).output, flow, 8);
  expect(rows.filter(({ status }) => status === 'outlier')).toEqual([at(from, to)]);
  expect(stderr).toContain(`Set aside 1 faulty value. Most suspect: link ${from} → ${to}`);
});

const FEEDER = '--links feeder-lines.csv --nodes feeder-loads.csv --noise 0.5';
const LINES = [
  ['A', 'B', 70],
  ['B', 'C', 30],
  ['B', 'D', 25],
  ['A', 'E', 20],
];

test("a feeder's lines carry the loads beyond them", () => {
  const { at, stderr } = faultsWorkspace().filter(`${FEEDER} --node-values demands`);
  for (const [from, to, flow] of LINES) expectNear(at(from, to).output, flow, 0.01);
  expect(stderr).toContain("It was stated that each node's value is its flow in less its flow out.");
});

test("with no statement, the feeder's bars hold those flows", () => {
  const { at } = faultsWorkspace().filter(FEEDER);
  for (const [from, to, flow] of LINES) expectNear(at(from, to).output, flow, 1.96 * at(from, to).deviation);
});

test('a fork is the difference of two readings, with the noise of both', () => {
  const { output, deviation } = faultsWorkspace().filter('--links fork.csv --noise 10 --conserved').at('J', 'Right');
  expectNear(output, 700, 0.5);
  expectNear(deviation, 10 * Math.SQRT2, 0.2);
});

test('with no statement, the fork names the flag', () => {
  const { stderr, entry } = faultsWorkspace().filter('--links fork.csv --noise 10');
  expect(stderr).toMatch(/too few to show whether flow is conserved\..*--conserved/);
  expect(entry.assumptions).toEqual({ stated: [], learned: [], untested: ['conserved'] });
});

test("a motorway's gap is no surer than the readings that it comes from", () => {
  const { at } = faultsWorkspace().filter('--links motorway.csv');
  expect(at('F', 'x2').deviation).toBeGreaterThanOrEqual(Math.max(at('E', 'F').deviation, at('F', 'G').deviation));
});

test('an island is undetermined', () => {
  const { stderr, at, entry } = faultsWorkspace().filter('--complex island-links.csv --nodes island-levels.csv');
  expect(['a', 'b', 'd', 'e'].map((node) => [at(node).status, at(node).undetermined])).toEqual([
    ['observed', false],
    ['inferred', false],
    ['inferred', true],
    ['inferred', true],
  ]);
  expect(stderr).toMatch(/2 values are undetermined: node d; node e\.\s+A meter would help most on node [de]\./);
  expect(entry.undetermined).toMatchObject({ count: 2, values: [{ simplex: ['d'] }, { simplex: ['e'] }] });
});

test('-9999 gets a note, and is a gap once it is named', () => {
  const { run, filter } = faultsWorkspace();
  expect(run('info --links minus-9999.csv').stderr).toMatch(/line 13: -9999 stands 6 times.*--missing -9999/);
  const { stderr, rows, entry } = filter('--links minus-9999.csv --missing -9999 --missing n.d.');
  expect([entry.filled, stderr.includes('--missing')]).toEqual([6, false]);
  expect(rows.filter(({ v1, output }) => v1 !== null && !(output > 0 && output < 1000))).toEqual([]);
});

test('an infinite noise is a gap', () => {
  const row = faultsWorkspace().filter('--links sigma-inf.csv --noise-column sigma').at('B', 'C');
  expect(row).toMatchObject({ input: null, status: 'inferred' });
  expectNear(row.output, 10.07, 0.6);
});

test('a link that is read at both ends is not doubled', () => {
  const { run, filter } = faultsWorkspace();
  expect(run('denoise --links both-ends.csv').stderr).toMatch(
    /--duplicates readings[\s\S]*\n {2}dirac-sp .* --duplicates mean\n/,
  );
  const { rows } = filter('--links both-ends.csv --duplicates readings');
  expect(rows.slice(0, 4).map(({ v0, v1, input }) => [v0, v1, input])).toEqual([
    ['A', 'B', 100],
    ['B', 'A', -98],
    ['B', 'C', 97],
    ['C', 'B', -99],
  ]);
  expectNear(rows[0].output, 99, 0.6);
  expect(rows[1]).toMatchObject({ output: -rows[0].output, residual: rows[0].output - 98, status: 'observed' });
});

test('two leagues that never met are two groups', () => {
  const { run } = faultsWorkspace({ 'one.csv': 'from,to,a,b\nA,B,1,2\nB,C,2,' });
  const { stdout, stderr } = run('decompose --links two-leagues.csv --output-potential -');
  expect(
    recordsOf(stdout)
      .map(({ node, group }) => `${node}${group}`)
      .join(),
  ).toBe('A1,B1,C1,X2,Y2,Z2');
  // On a path the potential rises by each margin, and has the mean 0.
  expect(stderr).toContain('The top of group 2: 1. Z (2.33), 2. Y (1.33), 3. X (-3.67).');
  expect(stderr).toMatch(/note: .*2 groups.*do not compare/);
  const header = (flags) => run(`decompose --links one.csv --output-potential -${flags}`).stdout.split('\n')[0];
  expect(header(' --value-columns a')).toBe('node,potential,divergence');
  expect(header('')).toBe('node,a_potential,a_divergence,b_potential,b_divergence,a_group,b_group');
});
