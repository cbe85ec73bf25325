// The command on measured data: its closing words, --details and --noise-column.
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { scratch } from '../support/command.ts';
import { expectFault } from '../support/faults.ts';
import { read } from '../support/files.ts';
import { noisy, streets } from '../support/flows.ts';

const { complex, flow } = streets(12);
const label = (node) => (node === 0 ? '=depot' : `n${node}`);
const values = noisy(flow, 0.2).map((value, at) => (at === 150 ? value + 9 : at === 200 ? '' : value));
const rowOf = (value, at) => `${label(complex.links[2 * at])},${label(complex.links[2 * at + 1])},${value}`;
const tableOf = (text) => Papa.parse(text, { header: true, skipEmptyLines: true, dynamicTyping: true }).data;

test('it says what holds, what was filled and what is suspect, and --details has each value', () => {
  const { run, text } = scratch({ 'f.csv': ['from,to,flow', ...values.map(rowOf)].join('\n') });
  const { status, stderr } = run('denoise --links f.csv --output-links out.csv --details d.csv --summary s.json');
  const [from, to] = rowOf(0, 150).split(',');
  expect(status).toBe(0);
  for (const words of [
    /flow is conserved/,
    /enters at =depot/,
    /noise is about 0\.(?:19|2)/,
    /Filled 1 gap\./,
    `link ${from} → ${to} (read`,
  ])
    expect(stderr).toMatch(words);
  const [details, output] = [tableOf(text('d.csv')), tableOf(text('out.csv'))];
  expect(details.length).toBe(complex.nodeCount + complex.linkCount);
  expect(details[0].v0).toBe("'=depot");
  for (const [at, row] of output.entries()) {
    const status = { 150: 'outlier', 200: 'inferred' }[at] ?? 'observed';
    expect(details[at]).toMatchObject({ v1: row.target, input: values[at] || null, output: row.flow, status });
    expect(Math.abs(row.flow - flow[at])).toBeLessThan(5 * details[at].deviation);
  }
  expect(JSON.parse(text('s.json')).signals[0]).toMatchObject({
    method: 'laws',
    filled: 1,
    outliers: { links: [150] },
    suspects: [{ simplex: [from, to], index: 150, input: values[150] }],
  });
});

test('--noise-column is no signal, and pins a value', () => {
  const rows = values.map((value, at) => `${rowOf(value, at)},${at === 200 ? '' : at === 150 ? 0 : 0.2}`);
  const { ok, run } = scratch({ 'f.csv': ['from,to,flow,sd', ...rows].join('\n') });
  const output = tableOf(ok('denoise --links f.csv --noise-column sd --output-links -'));
  expect(Object.keys(output[0])).toEqual(['source', 'target', 'flow']);
  expect(output[150].flow).toBe(values[150]);
  for (const flag of ['--noise 1', '--tau 2', '--method wiener'])
    expect(run(`denoise --links f.csv --noise-column sd ${flag}`)).toMatchObject({ status: 2, stderr: /no effect/ });
});

test.each([
  ['sum', 'a,b,5,3\nb,a,1,4', 4, 5],
  ['mean', 'a,b,10,1\nb,a,-5,2', 9, 1 / Math.sqrt(1.25)],
  ['mean', 'a,b,10,1\na,b,5,0\na,b,7,1', 5, 0],
  [undefined, 'a,b,10,1\nb,a,-10,1', 10, 1],
])('with --duplicates %s, the rows %j have one value and one level', async (duplicates, rows, value, level) => {
  const { signals, noise } = await read('links', `from,to,flow,sd\n${rows}`, { noiseColumn: 'sd', duplicates });
  expect([signals[0].signal.links[0], noise.links[0], noise.nodes]).toEqual([
    value,
    expect.closeTo(level, 12),
    undefined,
  ]);
});

test.each([
  ['a,b,1,1\nb,c,2,-1', undefined, /line 3: the noise level in "sd" is -1/],
  ['a,b,1,1\nb,c,2,', undefined, /line 3: .* blank beside a value/],
  ['a,b,1,1\na,b,1,2', undefined, /line 3: .* also on line 2, and the noise levels disagree/],
  ['a,b,1,0\nb,a,2,0', 'mean', /line 3: .* pinned .* different values \(1 and -2\)/],
])('the rows %j are refused', (rows, duplicates, pattern) =>
  expectFault(
    () => read('links', `from,to,flow,sd\n${rows}`, { noiseColumn: 'sd', duplicates }),
    'invalid-file',
    pattern,
  ),
);

test('a noise column that no table has is refused', () =>
  expectFault(
    () => read('links', 'from,to,flow\na,b,1', { noiseColumn: 'sd' }),
    'invalid-file',
    /"sd", which no table has/,
  ));

test.each(['sum', 'mean'])(
  'a %s with a blank among its rows is unobserved, and a note counts it',
  async (duplicates) => {
    const { signals, notices } = await read('links', 'from,to,flow\na,b,1\nb,a,\nb,c,2\nc,d,', { duplicates });
    expect([...signals[0].signal.links]).toEqual([Number.NaN, 2, Number.NaN]);
    expect(notices.join()).toMatch(/1 simplex has a blank/);
  },
);
