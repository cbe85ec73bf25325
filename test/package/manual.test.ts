// Runs the manual.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { makeProgram } from '../../src/cli/program.ts';
import { lacks, PYTHON, ROOT, scratch } from '../support/command.ts';
import { runPage } from '../support/manual.ts';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

test.each(PAGES)('%s', (page) => {
  const text = textOf(page);
  // The worked examples are run below, with checks of their results, where Python has its libraries.
  if (page !== 'docs/examples.md' || !PYTHON) {
    const { status, stderr } = runPage(text);
    expect(status, stderr).toBe(0);
  }
  for (const [, target] of text.matchAll(/\]\((?!https?:|#)([^)#]+)/g))
    expect(existsSync(join(ROOT, dirname(page), target)), target).toBe(true);
});

test('every export and every flag is in the manual', async () => {
  const exports = await Promise.all([
    import('../../src/index.ts'),
    import('../../src/analysis/index.ts'),
    import('../../src/io/index.ts'),
  ]);
  expect(exports.flatMap(Object.keys).filter((name) => !textOf('docs/library.md').includes(name))).toEqual([]);
  const flagsOf = (command) => [...command.options.map(({ long }) => long), ...command.commands.flatMap(flagsOf)];
  const pages = PAGES.map(textOf).join();
  expect([...new Set(flagsOf(makeProgram()))].filter((flag) => !pages.includes(flag))).toEqual([]);
});

test('the example prints lower errors after filtering, on both jobs', () => {
  const printed = scratch().exec('node', join(ROOT, 'examples', 'both.js'));
  const numbers = (pattern) => [...printed.matchAll(pattern)].map((match) => Number(match[1]));
  const [before, after] = numbers(/error \w+: +([\d.]+)/g);
  expect(after).toBeLessThan(before / 2);
  const [counts, filtered, zeros, filled] = numbers(/by (\d+)/g);
  expect(Math.max(filtered / counts, filled / zeros)).toBeLessThan(0.3);
});

test.skipIf(lacks(PYTHON))('the worked examples give what they say', () => {
  const check = `
truth = pd.read_csv("examples/data/town-truth.csv")
assert (roads.filtered - truth.cars).std() < 40
assert max(abs(graph[a][b]["filtered"] - flow) for a, b, flow in zip(roads["from"], roads.to, roads.filtered)) < 10
odd = pd.DataFrame({"from": ["007", "7", "=a, b", "NA"], "to": ["NA", "007", "7", "é"], "cars": [4, -3, 2.5, 0.1]})
assert list(denoise(odd)) == list(odd.cars)
`;
  const { status, stderr, text } = runPage(`${textOf('docs/examples.md')}\n\`\`\`python${check}\`\`\``);
  expect(status, stderr).toBe(0);
  const cell = (file, row) => Number(new RegExp(`^${row},+([^,\n]+)`, 'm').exec(text(file))[1]);
  // By Ohm's law, 20·(0.4 − 0.3) and 6·(0.3 − 0).
  expect(cell('grid.csv', 'Mill,Town')).toBeCloseTo(2, 1);
  expect(cell('grid.csv', 'Town,Port')).toBeCloseTo(1.8, 1);
  const scores = ['Wolves', 'Otters', 'Ravens', 'Stags'].map((team) => cell('scores.csv', team));
  expect(scores).toEqual(scores.toSorted((a, b) => a - b));
});
