// The first release, built from this repository's history into build/release. It is the baseline where no peer does the job.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Core from '../src/index.ts';

const COMMIT = '8f8856b';
const ROOT = join(import.meta.dirname, '..');
const FOLDER = join(ROOT, 'build', 'release');

/** The path of one of the release's built files. */
export function releaseFile(name: string): string {
  if (!existsSync(join(FOLDER, 'dist', 'playground'))) {
    rmSync(FOLDER, { recursive: true, force: true });
    mkdirSync(FOLDER, { recursive: true });
    execSync(`git archive ${COMMIT} | tar -x -C build/release`, { cwd: ROOT });
    symlinkSync(join(ROOT, 'node_modules'), join(FOLDER, 'node_modules'));
    execSync('npm run build', { cwd: FOLDER, stdio: 'ignore' });
  }
  return join(FOLDER, 'dist', name);
}

export const release: typeof Core = await import(pathToFileURL(releaseFile('index.js')).href);

/** The release's own copy of a complex. */
export const inRelease = ({ nodeCount, links, triangles }: Core.SimplicialComplex): Core.SimplicialComplex =>
  release.SimplicialComplex.from({ nodeCount, links, triangles });

/** The working tree as `npm run build` left it. Timed beside the release, it must not be slowed by a development loader. */
export const built: typeof Core = await import(pathToFileURL(join(ROOT, 'dist', 'index.js')).href);

export const inBuilt = ({ nodeCount, links, triangles }: Core.SimplicialComplex): Core.SimplicialComplex =>
  built.SimplicialComplex.from({ nodeCount, links, triangles });
