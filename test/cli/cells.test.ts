// The command on complexes of other kinds.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratch } from '../support/command.ts';
import { dataPath, hasData } from '../support/data.ts';
import { faultsWorkspace, recordsOf } from '../support/tables.ts';

const GRID = 'node,x,y\na,0,0\nb,1,0\nc,2,0\nd,0,1\ne,1,1\nf,2,1\n';

test('each way of a road has its own row, and the missing one follows from the balance', () => {
  const counts = 'from,to,cars\nW,X,410\nX,W,380\nX,E,290\nE,X,\n';
  const workspace = faultsWorkspace({ 'f.csv': counts });
  const { rows } = workspace.filter(
    '--links f.csv --duplicates separate --nonnegative --conserved --noise 1 --output-links links.csv --report r.html',
  );
  const links = rows.filter(({ v1 }) => v1 !== null).slice(0, 4);
  expect(links.map(({ v0, v1, status, output }) => [v0 + v1, status, Math.round(output)])).toEqual([
    ['WX', 'observed', 410],
    ['XW', 'observed', 380],
    ['XE', 'observed', 290],
    ['EX', 'inferred', 380 + 290 - 410],
  ]);
  expect(links[3].deviation).toBeCloseTo(Math.sqrt(3), 1);
  expect(recordsOf(workspace.text('links.csv')).map(({ source, target }) => source + target)).toEqual([
    'WX',
    'XW',
    'XE',
    'EX',
  ]);
  expect(JSON.parse(workspace.ok('info out.csv --json')).links).toBe(4);
});

test('the rows of --truth are matched to parallel links in their order', () => {
  const { entry } = faultsWorkspace({
    'f.csv': 'v0,v1,v2,f\nA,,,0\nB,,,0\nC,,,0\nA,B,,3\nB,A,,1\nB,C,,2\n',
    't.csv': 'v0,v1,v2,f\nB,C,,2\nA,B,,3\nB,A,,1\nA,,,0\nB,,,0\nC,,,0\n',
  }).filter('f.csv --duplicates separate --tau 0 --mass 1 --truth t.csv');
  expect(entry.errors.before).toBe(0);
});

test('the blocks of a street map have the circulation round them as their curl', () => {
  const { ok, text } = scratch({
    'f.csv': 'from,to,flow\na,b,1\nb,e,2\ne,d,3\nd,a,4\nb,c,0\nc,f,0\nf,e,0\n',
    'p.csv': GRID,
  });
  ok('decompose --links f.csv --positions p.csv --fill-faces --output-curl curl.csv -o parts.csv --report r.html');
  const curls = recordsOf(text('curl.csv')).map(({ v0, v1, v2, v3, curl }) => [[v0, v1, v2, v3].sort().join(''), curl]);
  expect(Object.fromEntries(curls)).toEqual({ abde: 10, bcef: -2 });
  ok('draw parts.csv --value-columns sector2 --positions p.csv -o map.svg');
  expect(text('map.svg')).toContain('<svg');
});

test.each([
  ['delaunay', 9, 4],
  ['2', 6, 0],
])('--connect %s makes a complex of positions', (rule, links, triangles) => {
  const { ok } = scratch({ 'p.csv': GRID.replaceAll(',1\n', ',1.1\n').replace('e,1,1.1', 'e,1,1.2') });
  expect(JSON.parse(ok(`info --positions p.csv --connect ${rule} --json`))).toMatchObject({
    nodes: 6,
    links,
    triangles,
  });
});

test.each(['--fill-faces', '--connect 3'])('%s asks for positions', (flag) => {
  const { status, stderr } = scratch({ 'f.csv': 'from,to,flow\na,b,1\n' }).run(`denoise --links f.csv ${flag}`);
  expect([status > 0, stderr]).toEqual([true, expect.stringContaining('--positions')]);
});

test('a band in sector 3 is generated, filtered and judged', () => {
  const { ok, text } = scratch();
  ok('generate ngf --node-count 200 --dimension 3 -o ngf.csv');
  ok('generate band ngf.csv --sector 3 --center 2 --width 0.1 --alpha 0.6 -o noisy.npz --output-truth truth.csv');
  ok('denoise noisy.npz --sector 3 --tau 10 --truth truth.csv --summary s.json -o out.json');
  const [{ errors, sectors }] = JSON.parse(text('s.json')).signals;
  expect(sectors).toMatchObject([{ sector: 3, mass: expect.closeTo(2, 0) }]);
  expect(errors.after).toBeLessThan(0.7 * errors.before);
});

test.skipIf(!hasData)('the co-authorship complex is decomposed in all 11 dimensions', () => {
  const { ok, text } = scratch();
  const file = dataPath('data', 'coauthors', 'citations.csv');
  ok(['decompose', file, '-o', 'parts.csv']);
  const names = [...Array.from({ length: 10 }, (_, k) => `sector${k + 1}`), 'harmonic'];
  const [rows, parts] = [recordsOf(readFileSync(file, 'utf8')), recordsOf(text('parts.csv'))];
  expect([parts.length, parts.filter(({ v10 }) => v10 !== null).length]).toEqual([24552, 5]);
  const misses = parts.map((row, at) => Math.abs(names.reduce((sum, name) => sum + row[name], 0) - rows[at].citations));
  expect(Math.max(...misses)).toBeLessThan(1e-6);
  // Orthogonal parts share the energy out.
  const energy = (table, name) => table.reduce((sum, row) => sum + row[name] ** 2, 0);
  expect(names.reduce((sum, name) => sum + energy(parts, name), 0) / energy(rows, 'citations')).toBeCloseTo(1, 7);
});
