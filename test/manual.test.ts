// Runs the manual.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { makeProgram } from '../src/cli/program.ts';
import { ROOT, scratch } from './support/command.ts';
import { runPage } from './support/manual.ts';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

test.each(PAGES)('%s', (page) => {
  const text = textOf(page);
  const { status, stderr } = runPage(text);
  expect(status, stderr).toBe(0);
  for (const [, target] of text.matchAll(/\]\((?!https?:|#)([^)#]+)/g))
    expect(existsSync(join(ROOT, dirname(page), target)), target).toBe(true);
});

test('every export and every flag is in the manual', async () => {
  const exports = await Promise.all([
    import('../src/index.ts'),
    import('../src/analysis/index.ts'),
    import('../src/io/index.ts'),
  ]);
  expect(exports.flatMap(Object.keys).filter((name) => !textOf('docs/library.md').includes(name))).toEqual([]);
  const flagsOf = (command) => [...command.options.map(({ long }) => long), ...command.commands.flatMap(flagsOf)];
  const pages = PAGES.map(textOf).join();
  expect([...new Set(flagsOf(makeProgram()))].filter((flag) => !pages.includes(flag))).toEqual([]);
});

test('the example prints a lower error after filtering', () => {
  const [before, after] = [
    ...scratch()
      .exec('node', join(ROOT, 'examples', 'florentine.js'))
      .matchAll(/error \w+: +([\d.]+)/g),
  ].map((match) => Number(match[1]));
  expect(after).toBeLessThan(before / 2);
});
