// Figures: what they show must depend on the flow, and not on how its file was written.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { ROOT, scratch } from '../support/command.ts';

const town = (name) => readFileSync(join(ROOT, 'examples', 'data', `town-${name}.csv`), 'utf8');
const numbersIn = (path) => path.match(/-?[\d.]+/g).map(Number);
/** The lines, and the corners of the arrowheads, tip first. The weakest come first. */
function shapesOf(svg) {
  const paths = [...parseHTML(svg).document.querySelectorAll('svg svg > path')];
  const lines = paths.filter((path) => path.hasAttribute('stroke'));
  return {
    lines: lines.map((path) => [...numbersIn(path.getAttribute('d')), Number(path.getAttribute('stroke-width'))]),
    heads: paths
      .filter((path) => /^#(?!ffffff)/.test(path.getAttribute('fill')))
      .map((path) => numbersIn(path.getAttribute('d'))),
  };
}

test.each([[''], [' --positions nodes.csv']])('turning rows round changes nothing%s', (flags) => {
  const turned = town('roads').replace(/^(\w+),(\w+),(-?\d*)$/gm, (row, a, b, value, at) =>
    at % 2 ? row : `${b},${a},${value && -value}`,
  );
  const { ok } = scratch({ 'a.csv': town('roads'), 'b.csv': turned, 'nodes.csv': town('nodes') });
  expect(turned).not.toBe(town('roads'));
  expect(ok(`draw --links b.csv${flags}`)).toBe(ok(`draw --links a.csv${flags}`));
});

test('an arrow follows the flow, a larger flow is wider, and nodes without values are not drawn', () => {
  const { ok } = scratch({ 'l.csv': 'from,to,x\na,b,-9\nb,c,3\n', 'p.csv': 'node,x,y\na,0,0\nb,1,0\nc,2,0\n' });
  const svg = ok('draw --links l.csv --positions p.csv');
  const { lines, heads } = shapesOf(svg);
  expect(heads.map(([tip, , base]) => Math.sign(tip - base))).toEqual([1, -1]);
  expect([lines[1][4] > 2 * lines[0][4], svg.includes('<circle')]).toEqual([true, false]);
});

test('a degree of longitude at 60° north is half one of latitude', () => {
  const { ok } = scratch({
    'l.csv': 'from,to,x\na,b,1\na,c,2\n',
    'p.csv': 'node,lat,lon\na,59.5,10\nb,59.5,11\nc,60.5,10\n',
  });
  const [east, north] = shapesOf(ok('draw --links l.csv --positions p.csv')).lines;
  expect((east[2] - east[0]) / (north[1] - north[3])).toBeCloseTo(0.5, 2);
});

test('labels and titles stay text, and a PNG has twice the width', () => {
  const { ok, run, bytes } = scratch({ 'l.csv': 'from,to,<x>\n<script>,b&c,1\n' });
  const { document } = parseHTML(ok(['draw', '--links', 'l.csv', '--title', '</text><a>']));
  expect([...document.querySelectorAll('text')].map((text) => text.textContent)).toEqual(
    expect.arrayContaining(['</text><a>', '<script>', 'b&c', '<x>:']),
  );
  ok('draw --links l.csv --width 400 -o map.png');
  expect(bytes('map.png').readUInt32BE(16)).toBe(800);
  expect([run('draw --links l.csv -o map.pdf').status, run('draw --links l.csv --dimensions nodes').status]).toEqual([
    2, 2,
  ]);
});

test('values that denoise inferred are drawn only when asked for, and a character with no font is named', () => {
  const { ok, run } = scratch({ 'l.csv': 'from,to,q\na,b,1\nb,\u{10a00},2\n' });
  ok('denoise --links l.csv --tau 1 -o out.csv');
  expect(['', ' --dimensions nodes,links'].map((more) => ok(`draw out.csv${more}`).includes('>Nodes<'))).toEqual([
    false,
    true,
  ]);
  expect(run('draw out.csv -o map.png').stderr).toMatch(
    /left out the nodes[\s\S]*no font on this machine has \u{10a00},/u,
  );
});
