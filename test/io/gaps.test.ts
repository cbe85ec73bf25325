// Marks for a gap, in each kind of file.
import { expect, test } from 'vitest';
import { readDataset, writeDataset } from '../../src/io/index.ts';
import { expectFault } from '../support/faults.ts';
import { read, sourceOf, workbook } from '../support/files.ts';

const GAP = Number.NaN;
const linksOf = ({ signals }) => [...signals[0].signal.links];
const records = (mark) => [1, mark, 3].map((flow, k) => ({ from: `n${k}`, to: `n${k + 1}`, flow }));

test.each([
  ['a number, however it is written', 'from,to,flow\na,b,1\nb,c,-9999.0\nc,d,-9.999e3', '-9999', [1, GAP, GAP]],
  ['a decimal comma', 'from;to;flow\na;b;1,5\nb;c;-999,9', '-999.9', [1.5, GAP]],
  ['text in most rows', 'from,to,flow\na,b,n.d.\nb,c,N.D.\nc,d,3', 'n.d.', [GAP, GAP, 3]],
  ['text in a first row with no header', 'a,b,?\nc,d,2\nd,e,3', '?', [GAP, 2, 3]],
  ['a label that is the mark too', 'from,to,flow\n0,1,0\n1,2,4', '0', [GAP, 4]],
  ['a reversed row', 'from,to,flow\na,b,\nb,a,-9999\nb,c,9999', '-9999', [GAP, 9999]],
  ['a matrix', ',a,b,c\na,0,2,-9999\nb,-2,0,5\nc,-9999,-5,0', '-9999', [2, GAP, 5]],
  ['text in a matrix', ',a,b,c\na,0,2,?\nb,-2,0,5\nc,?,-5,0', '?', [2, GAP, 5]],
  ['JSON', JSON.stringify(records(-1)), '-1', [1, GAP, 3]],
  ['a workbook', workbook({ s: [['from', 'to', 'flow'], ...records('x').map(Object.values)] }), 'x', [1, GAP, 3]],
])('%s', async (_, content, mark, values) => {
  expect(linksOf(await read('links', content, { missing: [mark] }))).toEqual(values);
});

test('a plain column, an archive, and the rows past the sample', async () => {
  const missing = ['-9999', '?'];
  const complex = sourceOf('-1,0,-1\n1,-1,0\n0,1,1', 'B1.csv');
  expect(linksOf(await readDataset({ complex, links: sourceOf('?\n2\n-9999') }, { missing }))).toEqual([GAP, 2, GAP]);
  const archive = await writeDataset(await read('links', JSON.stringify(records(-9999))), { format: 'npz' });
  expect(linksOf(await read('table', archive, { missing }))).toEqual([1, GAP, 3]);
  const rows = Array.from({ length: 30_000 }, (_, k) => `${k},${k + 1},${[0.5, ...missing][k % 3]}\n`);
  const long = linksOf(await read('links', `from,to,flow\n${rows.join('')}`, { missing }));
  expect(long.filter(Number.isNaN).length).toBe(20_000);
});

test.each([
  [[5, -9999, 7], true],
  [[5000, -999, 7000], true],
  [[5, 9999, 7], true],
  [[8000, 9999, 7000], false],
  [[-800, -999, 700], false],
])('the values %j get a note that names --missing: %s', async (values, noted) => {
  const { notices } = await read(
    'links',
    `from,to,flow\n${values.map((value, k) => `${k},${k + 1},${value}`).join('\n')}`,
  );
  expect(notices.filter((note) => note.includes('line 3') && note.includes(`--missing ${values[1]}`)).length).toBe(
    Number(noted),
  );
});

test('a level may be infinite, or marked beside a gap, and 0 still pins', async () => {
  const text = 'from,to,flow,sd\na,b,1,0\nb,c,2,Inf\nc,d,-9999,-9999';
  const dataset = await read('links', text, { noiseColumn: 'sd', missing: ['-9999', '0'] });
  expect([linksOf(dataset), [...dataset.noise.links]]).toEqual([
    [1, GAP, GAP],
    [0, GAP, GAP],
  ]);
  await expectFault(() => read('links', text), 'invalid-file', /line 3: found "Inf".*--missing/);
});
