// The flags that state what a user knows, and several readings of a value.
import { expect, test } from 'vitest';
import { expectNear, faultsWorkspace, recordsOf } from '../support/tables.ts';

/** One flow along a path, whose least squares are the mean. A town at C takes 4 of it. */
const PATH = 'from,to,flow\nA,B,11\nB,C,9\nC,D,7\nD,E,5\n';
const outputsOf = (rows) => rows.filter(({ v1 }) => v1 !== null).map(({ output }) => output);
const near = (values) => values.map((value) => expect.closeTo(value, 1));

test.each([
  ['labels', 'C,E', {}],
  ['a table', 'ends.csv', { 'ends.csv': 'node,remark\nC,a town\nE,B' }],
  ['a file', 'ends.txt', { 'ends.txt': '\uFEFF# Towns\r\nnode\r\n"C"\r\n\r\nE\r\n' }],
])('terminals are given as %s', (_, terminals, files) => {
  const { rows, stderr, summary, entry } = faultsWorkspace({ 'f.csv': PATH, ...files }).filter(
    `--links f.csv --noise 1 --terminals ${terminals} --outliers keep`,
  );
  expect(outputsOf(rows)).toEqual(near([10, 10, 6, 6]));
  expect(summary.options).toEqual({ noise: 1, outliers: 'keep', terminals });
  // Each reading is off by its noise, and χ² with two degrees exceeds x with the chance exp(−x/2).
  expect(entry.fitTest).toMatchObject({
    chiSquare: expect.closeTo(4, 1),
    freedom: 2,
    probability: expect.closeTo(Math.exp(-2), 2),
  });
  expect(stderr).toMatch(
    /It was stated that flow is conserved\.[\s\S]*readings fit the stated balance and noise: χ² is [34]\S* on 2 degrees/,
  );
});

test('a balance that the readings miss is told, with its nodes', () => {
  const { stderr, entry } = faultsWorkspace({ 'f.csv': 'from,to,flow\nA,B,20\nB,C,20\nC,D,10\nD,E,10' }).filter(
    '--links f.csv --noise 1 --conserved --outliers keep',
  );
  expect(stderr).toMatch(/do not fit the stated balance[\s\S]*furthest from balance at C \(10 ± 1\.4\)\./);
  expect(entry.fitTest.imbalances).toMatchObject([{ label: 'C' }]);
});

test('pinned values that contradict the balance are named by label, in a batch too', () => {
  const { run } = faultsWorkspace({ 'f.csv': 'from,to,mon,tue,sd\nIn,Mill,5,5,0\nMill,Out,5,3,0' });
  for (const columns of ['mon,tue', 'tue']) {
    const { status, stderr } = run(`denoise --links f.csv --noise-column sd --conserved --value-columns ${columns}`);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/the signal "tue": .*cannot hold at the node "Mill"/)]);
  }
});

test('--nonnegative bounds a link in the direction of its row, and leaves the table alone', () => {
  const { filter } = faultsWorkspace({ 'f.csv': 'v0,v1,v2,flow\nIn,J,,10\nJ,B,,13\nJ,A,,' });
  // With nothing left for J → A, the two readings meet at their mean.
  for (const flags of ['--nonnegative f.csv', 'f.csv --nonnegative links'])
    expect(outputsOf(filter(`${flags} --conserved --noise 2 --outliers keep`).rows)).toEqual(near([11.5, 11.5, 0]));
});

test('a relative noise trusts the smaller reading more', () => {
  const { filter } = faultsWorkspace({ 'f.csv': 'from,to,flow\nIn,J,1000\nJ,Main,950\nJ,Side,10' });
  const [percent, share] = ['5%', '0.05'].map((text) =>
    outputsOf(filter(`--links f.csv --conserved --noise 0.1 --relative-noise ${text}`).rows),
  );
  expect(percent).toEqual(share);
  // The imbalance of 40 is shared by the variances, which are about 50², 48² and 0.5².
  for (const [k, flow] of [980, 970, 10].entries()) expectNear(share[k], flow, k < 2 ? 2 : 0.05);
});

test('a kept outlier is listed, and not called set aside', () => {
  const { stderr, at } = faultsWorkspace().filter(
    '--links dead-meter.csv --terminals J0,J24 --noise 2 --outliers keep',
  );
  expect(at('J14', 'J19').status).toBe('outlier');
  expect(stderr).toMatch(/faulty, and w\w+ kept\. Most suspect: link J14 → J19/);
  expect(stderr).not.toMatch(/set aside/i);
});

test('each reading has its own noise and status, and each column its own readings', () => {
  const rows = ['A,B,100,50,1', 'B,A,-103,,2', 'B,C,100.6,50,1', 'C,B,-100.6,-50,1', 'C,B,400,-50,1', 'B,C,100.6,50,1'];
  const { filter } = faultsWorkspace({ 'f.csv': `from,to,mon,tue,sd\n${rows.join('\n')}` });
  const found = filter('--links f.csv --duplicates readings --noise-column sd --conserved');
  const column = (name) => found.rows.slice(0, 6).map((row) => row[name]);
  // (100 + 103/4)/(1 + 1/4) is 100.6 too.
  expect(column('mon_residual')).toEqual(near([-0.6, -2.4, 0, 0, 500.6, 0]));
  expect(column('mon_status').join()).toBe('observed,observed,observed,observed,outlier,observed');
  expect(column('tue_status').join()).toBe('observed,inferred,observed,observed,observed,observed');
  expect(found.stderr).toMatch(/Set aside 1 faulty reading\. Most suspect: link B → C \(read -400,/);
  expect(found.stderr).toContain(
    'The readings disagree most on link B → C (from -400 to 100.6); link A → B (from 100 to 103).',
  );
  expect(found.entry.readings).toMatchObject({ count: 4, outliers: 1 });
});

test.each([
  ['denoise --links f.csv --terminals C,Z,Y', 2, /no nodes "Z", "Y"/],
  ['denoise --links f.csv --terminals ends.txt', 1, /ends\.txt, line 2: the input has no node "Z"/],
  ['denoise --links f.csv --terminals ends.txt -o ends.txt', 2, /also an input/],
  ['denoise --links f.csv --terminals C --node-values demands', 2, /--terminals says that flow balances/],
  ['denoise --links f.csv --conserved --tau 1', 2, /--conserved would have no effect/],
  ['denoise --links f.csv --outliers replace --method wiener', 2, /--outliers would have no effect/],
  ['denoise --links f.csv --relative-noise 5', 2, /such as 0\.05 or 5%/],
  ['denoise --links f.csv --nonnegative link', 2, /--nonnegative is "link"; expected a list of nodes, links/],
  ['denoise --links both-ends.csv --duplicates sum --nonnegative', 1, /line 3: this row runs against an earlier one/],
  ['denoise --links both-ends.csv --duplicates readings --tau 1', 2, /--duplicates readings would have no effect/],
  ['decompose --links both-ends.csv --duplicates readings', 2, /only denoise can weigh/],
])('%s is refused', (line, code, pattern) => {
  const { status, stderr, stdout } = faultsWorkspace({ 'f.csv': PATH, 'ends.txt': 'C\nZ\n' }).run(line);
  expect([status, stdout, stderr]).toEqual([code, '', expect.stringMatching(pattern)]);
});

test('shards whose file of terminals changed do not join', () => {
  const { run, ok, write } = faultsWorkspace({ 'f.csv': 'from,to,a,b\nA,B,4,5\nB,C,4,5\nC,D,4,5', 'ends.txt': 'B' });
  const shard = (k) => ok(`denoise --links f.csv --terminals ends.txt --noise 1 --shard ${k}/2 -o part-${k}.csv`);
  for (const k of [1, 2]) shard(k);
  expect(Object.keys(recordsOf(ok('join part-1.csv part-2.csv'))[0])).toEqual(['v0', 'v1', 'v2', 'a', 'b']);
  write('ends.txt', 'C');
  shard(2);
  expect(run('join part-1.csv part-2.csv').stderr).toMatch(/other input, options/);
});

test('--missing counts in a matrix of signals', () => {
  const { ok, filter } = faultsWorkspace({ 'f.csv': 'v0,v1,v2,x\nA,,,1\nB,,,7\nC,,,3\nA,B,,1\nB,C,,1' });
  ok('denoise f.csv --tau 0 --mass 1 -o m.npy');
  expect(filter('f.csv --signals m.npy --missing 7').at('B')).toMatchObject({ input: null, status: 'inferred' });
});
