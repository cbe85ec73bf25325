// Imports run down the layout of docs/architecture.md, between its layers and within each. The linter refuses cycles.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/command.ts';

/** Each folder's entries, from the top down. Those between two commas may not import each other. */
const LAYOUT = {
  src: 'cli playground, view, io, analysis, index.ts, parallel, engine.ts, filters, model, spectrum, solvers, complex, wasm, random.ts, checks.ts steps.ts, errors.ts',
  'src/cli':
    'main.ts bridge, program.ts restart.ts, commands, series, accounts, files, flags.ts signals.ts terminal.ts generated',
  'src/view': 'report, viewer, charts figure.ts generated, maps, layouts, markup.ts words',
  'src/io': 'index.ts roles.ts, series, read.ts write, advice.ts formats, matrices, table, dataset, text, options.ts',
  'src/filters':
    'batch series, series-options.ts denoise.ts, on-demand.ts, fitted.ts, auto, spectral.ts, error-bars.ts, gaps, wiener measured, dirac parts, job.ts games.ts forms.ts, settings.ts, noise statements.ts, options.ts result.ts',
  'src/model':
    'series, estimate.ts learn.ts, parts.ts, apply.ts, constraints.ts hypotheses.ts settle.ts undetermined.ts, fit, gaussian, rows, sample.ts simplicial.ts, data.ts, priors.ts',
  'src/solvers': 'choice.ts, chebyshev, cg direct, sector, factor solver.ts conjugate-gradients.ts',
  assembly: 'index.ts fit layout series wide, model, iterate factor, ordering, complex, basics',
};
const MOST_FILES_A_FOLDER = 16;
const MOST_ARGUMENTS = 8;

const sources = ['src', 'assembly'].flatMap((top) =>
  readdirSync(join(ROOT, top), { recursive: true })
    .filter((name) => name.endsWith('.ts') && !name.includes('generated'))
    .map((name) => `${top}/${name}`),
);
const entryIn = (folder, path) =>
  path.startsWith(`${folder}/`) ? path.slice(folder.length + 1).split('/')[0] : undefined;
const rowOf = (folder, entry) => LAYOUT[folder].split(', ').findIndex((row) => row.split(' ').includes(entry));

test.each(sources)('%s', (name) => {
  const imports = readFileSync(join(ROOT, name), 'utf8').matchAll(/(import type [^;]*?)?(?:from |import\()'([^']+)'/g);
  const folders = Object.keys(LAYOUT).filter((folder) => entryIn(folder, name));
  for (const folder of folders) expect(rowOf(folder, entryIn(folder, name)), `its row in ${folder}`).not.toBe(-1);
  for (const [, typesAlone, target] of imports) {
    if (target.startsWith('node:')) expect(['cli', 'parallel']).toContain(entryIn('src', name));
    if (!target.startsWith('.')) continue;
    // The folders of one layer may name each other's types.
    for (const folder of typesAlone ? folders.slice(0, 1) : folders) {
      const [from, to] = [name, join(dirname(name), target)].map((path) => entryIn(folder, path));
      if (to && to !== from) expect(rowOf(folder, to), target).toBeGreaterThan(rowOf(folder, from));
    }
  }
});

test('no folder is a long flat list, but for the formats, which have a file each', () => {
  const folders = sources.map(dirname);
  const overfull = folders.filter((folder) => folders.filter((other) => other === folder).length > MOST_FILES_A_FOLDER);
  expect([...new Set(overfull)]).toEqual(['src/io/formats']);
});

test.each(['kernels', 'factor-kernels', 'fit-kernels', 'layout-kernels', 'series-kernels', 'wide-kernels'])(
  'the %s take structures, not long lists of numbers',
  (name) => {
    const text = readFileSync(join(ROOT, 'src', 'wasm', 'generated', `${name}.ts`), 'utf8');
    const kernels = text.match(/^ {2}\w+\(.*/gm);
    expect(kernels.length).toBeGreaterThan(4);
    expect(kernels.filter((line) => line.split(',').length > MOST_ARGUMENTS)).toEqual([]);
  },
);
