// The build runs only when it has to, and leaves dist/ usable while it does.
import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { ROOT, scratch } from '../support/command.ts';

test('the first npx in a built clone runs the command, and builds nothing', () => {
  const [clone, cache] = [scratch(), scratch()];
  for (const name of readdirSync(ROOT).filter((one) => !/^(?:node_modules|\.git|build|test|docs)$/.test(one)))
    cpSync(join(ROOT, name), join(clone.folder, name), { recursive: true });
  for (const name of readdirSync(join(ROOT, 'build')).filter((one) => one.endsWith('.json')))
    cpSync(join(ROOT, 'build', name), join(clone.folder, 'build', name));
  symlinkSync(join(ROOT, 'node_modules'), join(clone.folder, 'node_modules'));
  const written = () => statSync(join(clone.folder, 'dist', 'index.js')).mtimeMs;
  const before = written();
  expect(clone.exec('npx', '--offline', '--cache', cache.folder, 'dirac-sp', '--version')).toBe(
    `${manifest.version}\n`,
  );
  expect(written()).toBe(before);
});

/** A project whose compiler copies one source, and logs what dist/ held while it ran. */
function project() {
  const workspace = scratch({
    'package.json': JSON.stringify({ version: '1.0.0', scripts: { compile: 'sh compile.sh' } }),
    'compile.sh': `echo "saw $(cat dist/index.js)" >> log; mkdir -p build/dist; cp src/a build/dist/index.js
      touch build/dist/chunk-$(cat src/a).js; [ $(cat src/a) != broken ]`,
  });
  mkdirSync(join(workspace.folder, 'src'));
  workspace.write('src/a', 'one');
  const build = (...flags) => workspace.spawn(process.execPath, [join(ROOT, 'scripts', 'build.js'), ...flags]);
  return { ...workspace, build, built: () => readdirSync(join(workspace.folder, 'dist')).sort() };
}

test('a build follows a changed source, a lost output or --force, and nothing else', () => {
  const { build, built, write, text, folder } = project();
  const release = () => text('src/cli/generated/release.ts');
  build();
  const first = release();
  write('README.md', 'no source');
  build();
  expect(text('log')).toBe('saw \n');
  write('src/a', 'two');
  build();
  expect([built(), release() === first]).toEqual([['chunk-two.js', 'index.js'], false]);
  rmSync(join(folder, 'dist', 'chunk-two.js'));
  build();
  build('--force');
  expect(text('log')).toBe('saw \nsaw one\nsaw two\nsaw two\n');
});

test('a failed build leaves the last one whole, and is tried again', () => {
  const { build, built, write, text } = project();
  build();
  write('src/a', 'broken');
  for (const _ of [1, 2]) expect(build()).toMatchObject({ status: 1, stderr: expect.stringMatching(/compile failed/) });
  expect([built(), text('dist/index.js')]).toEqual([['chunk-one.js', 'index.js'], 'one']);
});

test('tools that are missing are installed first', () => {
  const { build, write, text, exec, folder } = project();
  mkdirSync(join(folder, 'tool'));
  write('tool/package.json', '{ "name": "tool", "version": "1.0.0" }');
  write(
    'package.json',
    JSON.stringify({ ...JSON.parse(text('package.json')), devDependencies: { tool: 'file:tool' } }),
  );
  exec('npm', 'install', '--package-lock-only', '--offline', '--no-audit');
  expect([build().status, existsSync(join(folder, 'node_modules', 'tool')), text('dist/index.js')]).toEqual([
    0,
    true,
    'one',
  ]);
});
