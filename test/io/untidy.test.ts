// Files that look like something else than they are. Each is read rightly, or refused with its cause.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readDataset } from '../../src/io/index.ts';
import { COMMAND, scratch } from '../support/command.ts';
import { fixture } from '../support/data.ts';
import { expectFault } from '../support/faults.ts';
import { read, rowsOf, sourceOf } from '../support/files.ts';

const file = (name) => ({ name, bytes: readFileSync(fixture('untidy', name)) });
const open = (role, name, options) => readDataset({ [role]: file(name) }, options);
const countsOf = ({ complex }) => [complex.nodeCount, complex.linkCount, complex.triangleCount];
const linksOf = (dataset) =>
  rowsOf(dataset)
    .filter(([name]) => name.split(' ').length === 2)
    .sort();
const FOUR = [
  ['1 2', 1.5],
  ['1 3', 2.25],
  ['2 3', -0.75],
  ['3 4', 0.5],
];

test.each([
  ...['uvw-weights.csv', 'r-default-names.csv', 'id-column-first.csv', 'tntp-net.tntp', 'tntp-leading-tab.tntp'],
  ...['networkx-attributes.edgelist', 'json-lines.jsonl', 'foreign.graphml'],
])('%s holds the four links, in any role', async (name) => {
  for (const role of name.endsWith('list') ? ['links'] : ['links', 'table'])
    expect(linksOf(await open(role, name))).toEqual(FOUR);
  expect(linksOf(await open('complex', name))).toEqual(FOUR.map(([link]) => [link]));
});

test.each([
  ['hash-label.edgelist', 'links', [5, 4, 0]],
  ['hash-label.edgelist', 'complex', [5, 4, 0]],
  ['na-label.csv', 'complex', [3, 3, 0]],
  ['na-label-spinor.csv', 'table', [3, 3, 0], /NA in column 2 as a label/],
  ['obj-comment-backslash.obj', 'complex', [4, 5, 2]],
  ['konect-weight-time.tsv', 'complex', [3, 3, 0]],
  ['konect-bipartite.tsv', 'complex', [6, 4, 0], /bipartite/],
  ['inline-comment.txt', 'complex', [3, 3, 0]],
  ['python-tuples.txt', 'complex', [3, 3, 0]],
  ['python-tuples.txt', 'links', [3, 3, 0]],
  ['python-lists.txt', 'complex', [5, 4, 1]],
  ['tuple-nodes.edgelist', 'links', [4, 4, 0]],
  ['tuple-nodes.edgelist', 'complex', [4, 4, 0]],
  ['edge-index-rows.txt', 'complex', [5, 5, 0], /sources and the targets/],
  ['total-row.csv', 'table', [3, 1, 0], /line 5: read "Total" as a node/],
  ['foreign.mtx', 'complex', [4, 5, 0]],
  ['foreign.mtx', 'links', [4, 5, 0]],
  ['foreign-adjacency.csv', 'complex', [4, 4, 0]],
  ['foreign-adjacency.csv', 'links', [4, 4, 0]],
  ['foreign.adjlist', 'complex', [4, 4, 0]],
  ['off-glued-header.off', 'complex', [4, 5, 2]],
  ['off-two-counts.off', 'complex', [3, 3, 1]],
  ['leading-zeros.csv', 'links', [3, 3, 0], /"010" and "10"/],
  ['header-only.csv', 'links', [0, 0, 0], /no rows/],
  ['xlsx-error-cell.xlsx', 'links', [3, 3, 0], /C2 \(#DIV\/0!\)/],
  ['xlsx-unsaved-formula.xlsx', 'links', [3, 3, 0], /no saved value, in C2/],
  ['xlsx-merged-values.xlsx', 'links', [4, 4, 0], /merged range, in C2:C3/],
])('%s as %s', async (name, role, counts, note = /(?:)/) => {
  const dataset = await open(role, name);
  expect([countsOf(dataset), dataset.notices.join()]).toEqual([counts, expect.stringMatching(note)]);
});

test('typed numbers stay as they are, beside text with a decimal comma', async () => {
  expect(linksOf(await open('links', 'json-text-among-numbers.json')).map((row) => row[1])).toEqual([1.5, 1.234]);
  expect(linksOf(await open('links', 'xlsx-text-among-numbers.xlsx')).flat()).toContain(2.125);
  expect((await open('links', 'xlsx-chart-sheet.xlsx')).signals[0].signal.links).toContain(1.5);
});

test('a sum with a blank is unobserved', async () => {
  expect(linksOf(await open('links', 'blank-direction.csv', { duplicates: 'sum' }))).toEqual([
    ['a b', Number.NaN],
    ['b c', 10],
  ]);
});

test('nodes are joined on the column that the links use', async () => {
  const dataset = await readDataset({ nodes: file('netzschleuder-nodes.csv'), links: file('netzschleuder-edges.csv') });
  expect([dataset.labels, [...dataset.signals[0].signal.nodes]]).toEqual([
    ['0', '1', '2'],
    [1.5, 2.5, 0.5],
  ]);
});

test('incidence matrices keep their order and orientation, and take a plain column', async () => {
  const complex = [file('incidence-b2.csv'), file('incidence-b1.csv')];
  const dataset = await readDataset({ complex, links: sourceOf('1.5\n-0.75\n2.25\n0.5\n') });
  expect([[...dataset.complex.links], [...dataset.complex.triangles], linksOf(dataset)]).toEqual([
    [0, 1, 1, 2, 0, 2, 2, 3],
    [0, 1, 2],
    FOUR,
  ]);
  await expectFault(() => readDataset({ complex, links: sourceOf('1\n2\n') }), 'invalid-file', /2 values; expected 4/);
  const wrong = [sourceOf('1\n-1\n-1\n0\n'), complex[1]];
  await expectFault(() => readDataset({ complex: wrong }), 'invalid-file', /do not close a cycle/);
  await expectFault(() => readDataset({ complex: complex[0] }), 'invalid-file', /give B₁/);
});

test.each([
  ['npz-links-transposed.npz', 'table', /array links: its shape is \(2, \d\)/],
  ['npz-values-transposed.npz', 'table', /_values: its shape/],
  ['npz-flipped-bit.npz', 'table', /checksum/],
  ['spaced-label-title.txt', 'links', /line 1: found 4 cells/],
  ['count-line.txt', 'complex', /line 1: 4 5 could count.*It reads with --header/],
  ['count-line.txt', 'links', /line 1: 4 5 could count/],
  ['edge-index-rows.txt', 'links', /--read-as edge-index/],
  ...['links', 'complex'].flatMap((role) => [
    ['foreign.dot', role, /DOT/],
    ['foreign.net', role, /Pajek/],
    ['foreign.ply', role, /PLY.*meshio/],
    ['foreign.msh', role, /gmsh/],
    ['cytoscape.sif', role, /SIF/],
    ['cytoscape-edges.csv', role, /Cytoscape/],
  ]),
])('refuses %s as %s', (name, role, pattern) => expectFault(() => open(role, name), 'invalid-file', pattern));

test.each([
  ['<?xml version="1.0"?>\n<gexf version="1.2"><graph/></gexf>', /GEXF/],
  ['# vtk DataFile Version 2.0\nmesh\nASCII\n', /VTK/],
  ['{"type": "FeatureCollection", "features": []}', /GeoJSON/],
  ['MATLAB 5.0 MAT-file, Platform: GLNXA64\0', /MAT file/],
  [Buffer.from('\x89HDF\r\n\x1a\n\0', 'latin1'), /HDF5/],
  ['PAR1\x15\x04', /Parquet/],
  [Buffer.from('\x80\x04\x95\x10', 'latin1'), /pickle/],
  ['n1 pp n2\nn2 pp n3\n', /SIF/],
  ['1 -> 2\n2 -> 3\n', /"->" looks like markup/],
  ['1 2 3 0.5\n3 4 1.5\n', /"0.5" looks like a value/],
  ['0.1 0.2\n1.3 0.4\n0.5 2.6\n', /a coordinate/],
  ['1 2 3\n2 4\n3 4\n4\n', /--read-as adjacency-list/],
  ['1 2 1200000001\n2 3 1200000002\n1 3 1200000003\n', /It reads with --vertex-columns 1,2/],
  ['0 2 3\n2 0 4\n3 4 0\n', /adjacency matrix/],
  ['1 0 1 1 0\n0 1 1 1 1\n1 1 1 1 0\n', /matrix of 3 × 5/],
])('refuses %j as a complex', (content, pattern) =>
  expectFault(() => read('complex', content), 'invalid-file', pattern),
);

test('odd labels are still read, by a flag at worst', async () => {
  expect(countsOf(await read('complex', 'Ca(2+) K[1] x\nx 1.10\n'))).toEqual([4, 4, 1]);
  expect(countsOf(await read('complex', '0 1 2\n1 2 3\n2 3 4\n'))).toEqual([5, 7, 3]);
  expect(countsOf(await read('complex', '1 2 3\n2 4\n3 4\n4\n', { readAs: 'rows' }))).toEqual([4, 5, 1]);
  expect(countsOf(await read('complex', '(a b\nb 0.5\n', { readAs: 'rows', header: false }))).toEqual([3, 2, 0]);
  expect(countsOf(await open('complex', 'count-line.txt', { header: true }))).toEqual([4, 5, 0]);
  expect(countsOf(await open('table', 'npz-fortran.npz'))[1]).toBeGreaterThan(2);
});

test('skipping self-loops is not offered when most rows would go, and never leaves nothing', async () => {
  const text = 'from,to,x\na,a,1\nb,b,2\na,b,3\n';
  await expectFault(() => read('links', text), 'invalid-file', /2 of its 3 rows/, /^(?!.*skip-self)/);
  await expectFault(() => read('links', 'from,to,x\na,a,1\n', { skipSelfLoops: true }), 'invalid-file', /no simplices/);
});

test('a refusal gives one command with all the flags, and that command is right', () => {
  const roads = 'From;To;Volume;Cost\na;b;1,250;3\nb;a;1;3\nb;b;4;1\nb;c;7;2\n';
  const { run, exec, text } = scratch({ "it's.csv": roads });
  const { status, stderr } = run(['denoise', '--links', "it's.csv", '--tau', '0', '--output-links', 'out.csv']);
  const command = stderr.trim().split('\n').at(-1).trim();
  expect([status, command]).toEqual([
    1,
    expect.stringMatching(/--decimal , --skip-self-loops --duplicates sum --value-columns Volume$/),
  ]);
  exec('bash', '-c', command.replace('dirac-sp', `node ${COMMAND}`));
  expect(text('out.csv')).toBe('source,target,Volume\na,b,0.25\nb,c,7\n');
});

test('a cost is not netted silently, and sum is not advised for it', async () => {
  const text = 'from,to,length\na,b,5\nb,a,5\n';
  expect((await read('links', text, { duplicates: 'sum' })).notices.join()).toMatch(/"length" were netted/);
  await expectFault(() => read('links', text), 'invalid-file', /--complex/, /^(?!.*It reads with)/);
});

test.each([
  ['links', `[{"a": ${'['.repeat(1e5)}${']'.repeat(1e5)}}]`, /deeper than the limit of 100/],
  ['links', `1 2 {'a': ${'['.repeat(1e5)}}\n`, /deeper than the limit/],
  ['links', `<graphml>${'<a>'.repeat(1e5)}`, /deeper than the limit/],
  ['complex', '%%MatrixMarket matrix coordinate real general\n90000000 90000000 1\n1 2 1\n', /limit/],
  ['links', `[${Array.from({ length: 20_000 }, (_, k) => `{"k${k}":1}`)}]`, /keys are over the limit/],
])('refuses what is past a limit, under a cap on memory: %#', (role, content, pattern) => {
  const { spawn } = scratch({ file: content });
  const { status, stderr } = spawn('node', ['--max-old-space-size=128', COMMAND, 'info', `--${role}`, 'file']);
  expect([status, stderr]).toEqual([1, expect.stringMatching(pattern)]);
});

test('XML expands no entity', async () => {
  const text = '<!DOCTYPE g [<!ENTITY a "aaaa">]>\n<graphml><graph><node id="&a;"/></graph></graphml>';
  await expectFault(() => read('complex', text), 'invalid-file', /line 2.*entity/);
});

test('a matrix and its column may have titles, and a slip in them is named', async () => {
  const matrix = 'B1 of 2024\n−1,0,−1,0\n1,−1,0,0\n0,1,1,−1\n0,0,0,1\n';
  const both = (b1, column) => readDataset({ complex: sourceOf(b1), links: sourceOf(column) });
  for (const column of [
    'Counts\nflow\n1.5\n-0.75\n2.25\n0.5\n',
    ',0\n0,1.5\n1,-0.75\n2,2.25\n3,0.5\n',
    '1.5 -0.75 2.25 0.5\n',
  ])
    expect(linksOf(await both(matrix, column))).toEqual(FOUR);
  await expectFault(() => both(matrix.replace('0,', 'o,'), '1\n'), 'invalid-file', /line 2: found "o"/);
  await expectFault(
    () => both(matrix, '1\n2\nabout 3\n4\n'),
    'invalid-file',
    /line 3: found "about 3"|line 3: found 2 cells/,
  );
});
