// Runs the built command in a folder of its own.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const ROOT = join(import.meta.dirname, '..', '..');
export const COMMAND = join(ROOT, 'dist', 'cli.js');

/** A test that needs a program is skipped where it is absent, unless DIRAC_SP_ALL_TESTS makes that a failure. */
export const lacks = (found) => !found && !process.env.DIRAC_SP_ALL_TESTS;
export const works = (command, ...args) => spawnSync(command, args).status === 0;
export const PYTHON = ['python3', '/usr/bin/python3'].find((python) =>
  works(python, '-c', 'import pandas, scipy, h5py, networkx'),
);

/** A program in the folder that DIRAC_SP_RUNTIMES names, as `.ci/run` fills it. */
export function runtime(path) {
  const folder = process.env.DIRAC_SP_RUNTIMES;
  return folder && resolve(folder, path);
}

export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'dirac-sp-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const write = (name, content) => writeFileSync(join(folder, name), content);
  for (const [name, content] of Object.entries(files)) write(name, content);
  const spawn = (program, args, input = '') =>
    spawnSync(program, args, { cwd: folder, encoding: 'utf8', input, maxBuffer: 2 ** 28 });
  /** The arguments are a list, or one text parted by spaces. */
  const run = (args, input) =>
    spawn(process.execPath, [COMMAND, ...(Array.isArray(args) ? args : args.split(' '))], input);
  const succeed = (result) => {
    if (result.status !== 0)
      throw new Error(`exit code ${result.status}: ${result.stderr}${result.stdout.slice(-2000)}`);
    return result.stdout;
  };
  return {
    folder,
    write,
    spawn,
    run,
    ok: (args, input) => succeed(run(args, input)),
    exec: (program, ...args) => succeed(spawn(program, args)),
    bytes: (name) => readFileSync(join(folder, name)),
    text: (name) => readFileSync(join(folder, name), 'utf8'),
    list: () => readdirSync(folder).sort(),
  };
}

/** Copies the built package into a folder's node_modules, without its dependencies. The core needs none. */
export function installPackage(folder) {
  for (const name of ['package.json', 'dist'])
    cpSync(join(ROOT, name), join(folder, 'node_modules', 'dirac-sp', name), { recursive: true });
}
