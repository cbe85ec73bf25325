// Imports run down the layout of docs/architecture.md. The linter refuses cycles.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './support/command.ts';

const ROWS = [
  'cli playground',
  'view',
  'io',
  'analysis',
  'index.ts',
  'parallel',
  'engine.ts',
  'filters',
  'spectrum',
  'solvers',
  'complex',
  'wasm',
  'random.ts checks.ts errors.ts steps.ts',
];
const partOf = (path) => path.split('/')[0];
const rowOf = (path) => ROWS.findIndex((row) => row.split(' ').includes(partOf(path)));

const sources = readdirSync(join(ROOT, 'src'), { recursive: true }).filter(
  (name) => name.endsWith('.ts') && !name.includes('generated'),
);

test.each(sources)('%s', (name) => {
  expect(rowOf(name)).not.toBe(-1);
  for (const [, target] of readFileSync(join(ROOT, 'src', name), 'utf8').matchAll(/(?:from |import\()'([^']+)'/g)) {
    if (target.startsWith('node:')) expect(['cli', 'parallel']).toContain(partOf(name));
    const path = join(dirname(name), target);
    if (!target.endsWith('.ts') || partOf(path) === partOf(name)) continue;
    expect(rowOf(path), target).toBeGreaterThanOrEqual(Math.min(rowOf(name) + 1, ROWS.length - 1));
  }
});
