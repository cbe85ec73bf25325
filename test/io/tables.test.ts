// Tables as people and programs save them.
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readDataset } from '../../src/io/index.ts';
import { expectFault } from '../support/faults.ts';
import { read, rowsOf, sourceOf, workbook } from '../support/files.ts';

const CLEAN = 'source,target,flow\n1,2,0.5\n2,3,-1250.5\n3,1,2\n';
const ROWS = [
  ['1 2', 0.5],
  ['2 3', -1250.5],
  ['3 1', 2],
];
const SHEET = [
  ['source', 'target', 'flow'],
  [1, 2, 0.5],
  [2, 3, -1250.5],
  [3, 1, 2],
];
const BODY = CLEAN.slice(CLEAN.indexOf('\n') + 1);
const linkRows = async (content, options) =>
  rowsOf(await read('links', content, options)).filter(([name]) => name.includes(' '));

test.each(
  Object.entries({
    clean: CLEAN,
    semicolons: CLEAN.replaceAll(',', ';'),
    tabs: CLEAN.replaceAll(',', '\t'),
    'runs of spaces': CLEAN.replaceAll(',', '   ').replaceAll('\n', ' \n  '),
    'a sep= line': `sep=;\n${CLEAN.replaceAll(',', ';')}`,
    quotes: CLEAN.replace(/[^,\n]+/g, '"$&"'),
    padding: CLEAN.replace(/[^,\n]+/g, ' "$&" '),
    'trailing separators': CLEAN.replaceAll('\n', ',,\n'),
    CRLF: CLEAN.replaceAll('\n', '\r\n'),
    'CR, and no last line end': CLEAN.trim().replaceAll('\n', '\r'),
    gzip: gzipSync(CLEAN),
    xlsx: workbook({ Flows: SHEET }),
    BOM: `\ufeff${CLEAN}`,
    'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
    'UTF-16, big end first, no BOM': Buffer.from(CLEAN, 'utf16le').swap16(),
    'a Markdown fence': `\`\`\`csv\n${CLEAN}\`\`\`\n`,
    'no header': BODY,
    'from and to': `FROM,To,Flow\n${BODY}`,
    'u and v': `u,v,weight\n${BODY}`,
    'unusual names': `upstream,downstream,m3/s\n${BODY}`,
    'titles, comments and blank rows': `Flows of 2024\n\n# measured, by "hand\n${CLEAN.replace('2,3', '\n,,\n% a note\n2,3')}# end\n`,
    pandas: ',source,target,flow\n0,1.0,2,0.5\n1,2.0,3,-1250.5\n2,3.0,1,2.0\n',
    'R write.csv': '"","from","to","flow"\n"1",1,2,0.5\n"2",2,3,-1250.5\n"3",3,1,2\n',
    'R write.table': '"from" "to" "flow"\n"1" 1 2 0.5\n"2" 2 3 -1250.5\n"3" 3 1 2\n',
    'MATLAB save -ascii':
      '   1.0000000e+00   2.0000000e+00   5.0000000e-01\n   2.0000000e+00   3.0000000e+00  -1.2505000e+03\n   3.0000000e+00   1.0000000e+00   2.0000000e+00\n',
    'NumPy savetxt': `# source target flow\n${BODY.replaceAll(',', ' ')}`,
    Gephi:
      'Source,Target,Type,Id,Label,timeset,Weight\n1,2,Directed,0,,,0.5\n2,3,Directed,1,,,-1250.5\n3,1,Directed,2,,,2\n',
    'columns in another order': 'flow,road,target,source\n0.5,A1,2,1\n-1250.5,"B, 2",3,2\n2,C3,1,3\n',
    'decimal commas': 'source;target;flow\n1;2;0,5\n2;3;-1.250,5\n3;1;2\n',
    'thousands, and a typographic minus': 'source,target,flow\n1,2,.5\n2,3,"−1,250.5"\n3,1,+2\n',
    'Fortran exponents': '1 2 5.0D-01\n2 3 -1.2505d+3\n3 1 2E0\n',
    'JSON records': JSON.stringify(SHEET.slice(1).map(([source, target, flow]) => ({ source, target, flow }))),
  }),
)('%s', async (_, content) => {
  const rows = await linkRows(content);
  expect(rows.map(([name, ...values]) => [name.split(' ').map(Number).join(' '), ...values])).toEqual(ROWS);
});

test('NA, NaN and empty cells are unobserved, and so are simplices with no row', async () => {
  expect(rowsOf(await read('table', 'v0,v1,v2,x,y\nb,a,,NA,1\na,,,,2\na,b,c,3,nan\n'))).toEqual([
    ['b a', Number.NaN, 1],
    ['a', Number.NaN, 2],
    ['a b c', 3, Number.NaN],
    ...['b', 'c', 'a c', 'b c'].map((name) => [name, Number.NaN, Number.NaN]),
  ]);
});

test('labels are text', async () => {
  expect(await linkRows('source,target,x\n__proto__,0,1\n007,7,2\nNA,Zoë,3\n')).toEqual([
    ['__proto__ 0', 1],
    ['007 7', 2],
    ['NA Zoë', 3],
  ]);
  expect(await linkRows(Buffer.from('source,target,x\nZo\xeb,\x80uro,1\n', 'latin1'))).toEqual([['Zoë €uro', 1]]);
  expect((await read('links', 'Chur,Bern,1\nCHUR,Elm,2\n')).notices).toEqual([
    expect.stringMatching(/"Chur" and "CHUR"/),
  ]);
  const joined = await readDataset({ nodes: sourceOf('node,x\n10.0,5\n0.0,6\n'), links: sourceOf('0,10,1\n') });
  expect(rowsOf(joined)).toEqual([
    ['10', 5],
    ['0', 6],
    ['0 10', 1],
  ]);
});

test('value columns are paired by name, in any letter case', async () => {
  const dataset = await readDataset({
    nodes: sourceOf('node,jan,feb\na,1,2\nb,1,2\n'),
    links: sourceOf('from,to,Feb,Jan\na,b,2,1\n'),
  });
  expect(rowsOf(dataset).at(-1)).toEqual(['a b', 1, 2]);
});

test('flags pick the columns and the sheet', async () => {
  const text = 'year,a,b,x,y\n2020,p,q,1,2\n2020,q,r,3,4\n';
  expect(await linkRows(text, { vertexColumns: [['b', '2']], valueColumns: ['y'] })).toEqual([
    ['q p', 2],
    ['r q', 4],
  ]);
  const sheets = workbook({ Notes: [['none']], Flows: SHEET });
  await expectFault(() => read('links', sheets), 'invalid-file', /"Notes", "Flows" with --sheet/);
  for (const sheet of ['flows', '2']) expect(await linkRows(sheets, { sheet })).toEqual(ROWS);
});

describe('repeated rows', () => {
  const ROAD = 'from,to,flow\na,b,10\nb,a,4\n';
  test('are refused if they disagree', () =>
    expectFault(() => read('links', ROAD), 'invalid-file', /f.csv, line 3.*line 2.*--duplicates sum/));
  test('are combined by orientation, and counted', async () => {
    expect(await linkRows(ROAD, { duplicates: 'sum' })).toEqual([['a b', 6]]);
    expect(await linkRows(ROAD, { duplicates: 'mean' })).toEqual([['a b', 3]]);
    const agreed = await read('table', 'v0,v1,v2,x\na,b,c,2\nb,a,c,-2\nc,a,b,2\nd,d,,1\n', { skipSelfLoops: true });
    expect([rowsOf(agreed)[0], agreed.merged, agreed.skipped]).toEqual([['a b c', 2], 2, 1]);
  });
});

test.each([
  ['a self-loop', `${CLEAN}4,4,1\n`, /line 5.*--skip-self-loops/],
  ['a short row', `${CLEAN}4,5\n`, /line 5: found 2 cells; expected 3/],
  ['a long row', `${CLEAN}4,5,1,5\n`, /line 5: found 4 cells/],
  ['a word among numbers', `${CLEAN}4,5,high\n`, /line 5: found "high"/],
  ['an infinite value', `${CLEAN}4,5,1e999\n`, /line 5.*finite/],
  ['an empty vertex', `${CLEAN}4,,1\n`, /line 5.*"target" is empty/],
  ['an open quote', `${CLEAN}"4,5,1\n6,7,1\n`, /line 5.*never closed/],
  ['a number with two readings', 'u;v;x\na;b;1,234\n', /line 2.*--decimal/],
  ['two decimal marks', 'u;v;x\na;b;1,5\nb;c;1.5\n', /line 3.*one mark/],
  ['a label that may be a comment', 'source,target,x\na,b,1\n#c,d,2\n', /line 3.*--comment/],
  [
    'a stray byte in UTF-8',
    Buffer.concat([Buffer.from('Zoë,Noël,1\nb'), Buffer.of(0xe9), Buffer.from(',c,2')]),
    /line 2.*stray byte/,
  ],
  ['row numbers that may be vertices', '1,7,8,0.5\n2,8,9,1.5\n', /--vertex-columns 1,2 or --vertex-columns 2,3/],
  ['a matrix with both directions', ',A,B,C\nA,0,1,2\nB,3,0,4\nC,5,6,0\n', /line 3.*--duplicates sum/],
  ['a slip in the first row', 'A,B,1.O\nB,C,2\nC,A,3\nC,D,4\n', /line 1.*--header/],
  ['an empty file', '', /no rows/],
  ['a cut gzip file', gzipSync(CLEAN).subarray(0, 30), /gzip/],
])('refuses %s', (_, content, pattern) =>
  expectFault(() => read('links', content), 'invalid-file', /^f\.csv/, pattern),
);

test('refuses files that count from different bases', () =>
  expectFault(
    () => readDataset({ nodes: sourceOf('node,x\n0,1\n1,1\n2,1\n'), links: sourceOf(CLEAN) }),
    'invalid-file',
    /from 0 and the other from 1/,
  ));

test('refuses what is past the limits', async () => {
  await expectFault(() => read('links', 'x'.repeat(2 ** 24 + 1)), 'too-large', /line 1.*limit/);
  await expectFault(
    () => read('complex', `${Array.from({ length: 2000 }, (_, k) => k).join(' ')}\n`),
    'too-large',
    /2,000 vertices.*limit/,
  );
  const zipped = gzipSync(Buffer.alloc(2 ** 27, 'a,b,1\n'));
  zipped.writeUInt32LE(3e9, zipped.length - 4);
  await expectFault(() => read('links', zipped), 'too-large', /unzipped.*limit/);
});

test('a long table reads the same with the quick reader of plain rows as without', () => {
  const labels = fc.constantFrom(
    '1',
    '07',
    'NA',
    'n',
    'Zoë',
    'a long label',
    'a long lapel',
    '名',
    '"x,y"',
    '"x""y"',
    ' 1 ',
    '"1"',
    "'=a",
    '-3',
  );
  const values = fc.constantFrom('1.5', '', 'NA', ' 2e3', '"4"', '−1', '1.000');
  const odd = fc.constantFrom('# a note', '', ',,,', 'a,b,,1,', 'a,b', 'a,,b,1', 'a,b,,x', '"a\nb",c,,1');
  const row = fc.tuple(labels, fc.option(labels, { nil: '' }), values).map(([a, b, value]) => `${a},${b},,${value}`);
  const filler = Array.from({ length: 3000 }, (_, k) => `node number ${k},,,${k}.25\n`).join('');
  const outcome = (text, options) =>
    read('table', text, { duplicates: 'sum', skipSelfLoops: true, ...options }).then(
      (dataset) => JSON.stringify(rowsOf(dataset)),
      String,
    );
  const property = fc.asyncProperty(
    fc.array(fc.oneof({ arbitrary: row, weight: 12 }, odd), { minLength: 5 }),
    async (rows) => {
      const text = `v0,v1,v2,x\n${filler}${rows.join('\n')}\n`;
      // A stated comment mark turns the quick reader off.
      expect(await outcome(text)).toBe(await outcome(text, { comment: '#' }));
    },
  );
  return fc.assert(property, { seed: 5, numRuns: 100 });
});
