// The package as a user installs it.
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { ROOT, runtime, scratch } from '../support/command.ts';

const USE = `import { denoise, generateNgf } from 'dirac-sp';
import { generateBand } from 'dirac-sp/analysis';
import { writeDataset } from 'dirac-sp/io';
const complex = generateNgf({ nodeCount: 10 });
const { signal } = await denoise(complex, await generateBand(complex), { tau: 1, threads: 2 });
process.stdout.write(await writeDataset({ complex, signals: [{ name: 'x', signal }] }));`;

function installAndUse(workspace, source, npm = ['npm']) {
  workspace.write('package.json', '{ "type": "module" }');
  workspace.exec(...npm, 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  workspace.write('use.js', USE);
  workspace.write('in.csv', workspace.exec('node', 'use.js'));
  expect(
    workspace.exec('node_modules/.bin/dirac-sp', 'denoise', 'in.csv', '--report', 'r.html').split('\n').length,
  ).toBe(37);
  workspace.exec('node_modules/.bin/dirac-sp', 'playground', '-o', 'site');
  expect(existsSync(join(workspace.folder, 'site', 'index.html'))).toBe(true);
}

test('the tarball holds no test data, passes publint and attw, and runs', () => {
  const [packed, workspace] = [scratch(), scratch()];
  // npm builds whatever it packs, so it is given a copy with nothing to build.
  const { scripts: _, ...manifest } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  cpSync(ROOT, packed.folder, {
    recursive: true,
    filter: (path) => !/^\/(?:node_modules|\.git|build)$/.test(path.slice(ROOT.length)),
  });
  packed.write('package.json', JSON.stringify(manifest));
  const [{ filename, files }] = JSON.parse(packed.exec('npm', 'pack', '--json'));
  expect(
    files
      .map(({ path }) => path)
      .filter((path) => !/^(?:dist\/|docs\/\S+\.md|README|LICENSE|package\.json)/.test(path)),
  ).toEqual([]);
  packed.exec(join(ROOT, 'node_modules/.bin/publint'), '--strict', filename);
  packed.exec(join(ROOT, 'node_modules/.bin/attw'), '--profile', 'esm-only', filename);
  installAndUse(workspace, join(packed.folder, filename));
});

test.skipIf(!runtime(''))('npm 12 installs the last commit from a git URL', { timeout: 300_000 }, () => {
  const path = `PATH=${runtime('node/bin')}:${process.env.PATH}`;
  installAndUse(scratch(), `git+file://${ROOT}`, ['env', path, runtime('node_modules/.bin/npm'), '--allow-git=all']);
});

test.each([
  ['index', 70_000],
  ['analysis', 100_000],
])('%s.js is at most %i bytes gzipped, and imports nothing from outside', (entry, most) => {
  const names = new Set([`./${entry}.js`]);
  let size = 0;
  for (const name of names) {
    expect(name).toMatch(/^\.\//);
    const text = readFileSync(join(ROOT, 'dist', name), 'utf8');
    size += gzipSync(text).length;
    for (const [, imported] of text.matchAll(/(?:from|import)\s*"([^"]+)"/g)) names.add(imported);
    expect(text).not.toMatch(/--delimiter|<svg/);
  }
  expect(size).toBeGreaterThan(20_000);
  expect(size).toBeLessThanOrEqual(most);
});
