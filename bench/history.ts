// Builds of this repository's commits, kept in build/history.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Core from '../src/index.ts';

const ROOT = join(import.meta.dirname, '..');

/** The path of one of a commit's built files. */
export function fileAt(commit: string, name: string): string {
  const git = (...words: string[]): Buffer => execFileSync('git', words, { cwd: ROOT, maxBuffer: 2 ** 30 });
  const hash = git('rev-parse', '--short=7', '--verify', '--end-of-options', commit).toString().trim();
  const folder = join(ROOT, 'build', 'history', hash);
  if (!existsSync(join(folder, 'dist', 'playground'))) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    execFileSync('tar', ['-x', '-C', folder], { input: git('archive', hash) });
    symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
    execFileSync('npm', ['run', 'build'], { cwd: folder, stdio: 'ignore' });
  }
  return join(folder, 'dist', name);
}

export const coreAt = (commit: string): Promise<typeof Core> => import(pathToFileURL(fileAt(commit, 'index.js')).href);

/** The working tree as `npm run build` left it. Timed beside another build, it must not be slowed by a development loader. */
export const built: typeof Core = await import(pathToFileURL(join(ROOT, 'dist', 'index.js')).href);
