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

const cell = (table, row) => Number(new RegExp(`^${row},+([^,\n]+)`, 'm').exec(table)[1]);
const printed = (output, name) => Number(new RegExp(`${name}:? +([\\d.]+)`).exec(output)[1]);

/** What each task's example says that it gives. */
const RESULTS = {
  'README.md': ({ stderr }) => {
    const [, before, after] = /before ([\d.]+), after ([\d.]+)/.exec(stderr).map(Number);
    expect(after).toBeLessThan(before / 2);
  },
  'docs/filtering.md': ({ stdout }) => {
    expect(['mass', 'before', 'after'].map((name) => printed(stdout, name))).toEqual(
      [1, 0.6, 0.26].map((value) => expect.closeTo(value, 1)),
    );
    expect(stdout).toContain('converged: true');
  },
  'docs/measurements.md': ({ stdout, text }) => {
    expect(stdout).toContain('outlier');
    // By the balance, (101 + 98)/2 − 31.
    expect(cell(text('balanced.csv'), 'Fork,Town')).toBeCloseTo(68.5, 1);
  },
  'docs/series.md': ({ stderr, text }) => {
    expect(
      text('faults.csv')
        .match(/dead|stuck|reversed|shifted|spiking/g)
        .sort(),
    ).toEqual(['dead', 'reversed', 'stuck']);
    expect(text('week.csv')).not.toMatch(/,(?:,|$)/m);
    expect(stderr).toMatch(/07:00.*dead|dead.*07:00/);
  },
  'docs/ranking.md': ({ text }) => {
    const order = ['Stags', 'Ravens', 'Otters', 'Wolves'];
    expect(text('ranking.csv').match(/[A-Z]\w+/g)).toEqual(order);
    const scores = order.map((team) => cell(text('scores.csv'), team));
    expect(scores).toEqual(scores.toSorted((a, b) => b - a));
  },
  'docs/embedding.md': ({ stdout }) => expect(stdout).toMatch(/^10 6 4 true.*\n12 7 5 true.*\ninvalid-signal /),
  'docs/weights.md': ({ text }) => {
    // By Ohm's law, 20·(0.4 − 0.3) and 6·(0.3 − 0).
    expect(cell(text('grid.csv'), 'Mill,Town')).toBeCloseTo(2, 1);
    expect(cell(text('grid.csv'), 'Town,Port')).toBeCloseTo(1.8, 1);
  },
};

test.each(PAGES)('the examples of %s run', (page) => {
  const run = runPage(textOf(page));
  expect(run.status, run.stderr).toBe(0);
  RESULTS[page]?.(run);
});

const anchorsOf = (page) =>
  [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  for (const [link, file, anchor] of textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)) {
    const target = file ? join(dirname(page), file) : page;
    expect(existsSync(join(ROOT, target)), link).toBe(true);
    if (anchor) expect(anchorsOf(target), link).toContain(anchor);
  }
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
