// Files that cannot be committed are read from the folder that DIRAC_SP_DATA names. Without the variable their tests
// are reported as skipped; with it, a missing file is a failure.
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const folder = process.env.DIRAC_SP_DATA;
export const hasData = Boolean(folder);
export const dataPath = (...parts) => resolve(folder, ...parts);
export const fixture = (...parts) => join(import.meta.dirname, '..', 'fixtures', ...parts);

export function golden(name) {
  return JSON.parse(readFileSync((name === 'drifters' ? dataPath : fixture)('golden', `${name}.json`), 'utf8'));
}
