// Runs the manual.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { makeProgram } from '../../src/cli/program.ts';
import { ROOT, scratch } from '../support/command.ts';
import { runPage } from '../support/manual.ts';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
// The Python package's tests run the examples in Python.
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8').replace(/^```python\n[\s\S]*?^```/gm, '');

test.each(PAGES)('%s', (page) => {
  const text = textOf(page);
  // The worked examples are run below, with checks of their results.
  if (page !== 'docs/examples.md') {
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

test('the worked examples give what they say', () => {
  const { status, stderr, text } = runPage(textOf('docs/examples.md'));
  expect(status, stderr).toBe(0);
  const cell = (file, row) => Number(new RegExp(`^${row},+([^,\n]+)`, 'm').exec(text(file))[1]);
  // By Ohm's law, 20·(0.4 − 0.3) and 6·(0.3 − 0).
  expect(cell('grid.csv', 'Mill,Town')).toBeCloseTo(2, 1);
  expect(cell('grid.csv', 'Town,Port')).toBeCloseTo(1.8, 1);
  const scores = ['Wolves', 'Otters', 'Ravens', 'Stags'].map((team) => cell('scores.csv', team));
  expect(scores).toEqual(scores.toSorted((a, b) => a - b));
});
