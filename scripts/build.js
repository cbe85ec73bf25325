// Installs what is missing, and builds the package unless the last build was of the same sources. Usage: build.js [--force]
// It is plain JavaScript, as it runs before anything is installed. npm runs it as `prepare`, even for `npx` in a clone.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const SOURCES = [
  'src',
  'assembly',
  'scripts',
  // The playground embeds its examples.
  'examples/data',
  'asconfig.json',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'tsdown.config.ts',
];
/** Where `npm run compile` writes, so that dist/ stays usable until the new build is whole. */
const STAGE = join('build', 'dist');
const RECORD = join('build', 'last-build.json');

/** @type {(path: string) => string[]} */
function filesIn(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .filter((name) => !name.startsWith('.'))
    .sort()
    .flatMap((name) => filesIn(`${path}/${name}`));
}

/** @type {(path: string) => boolean} */
const isGenerated = (path) => path.includes('/generated/');

/** @type {(paths: string[]) => string} */
function digestOf(paths) {
  const hash = createHash('sha256');
  for (const path of paths) hash.update(`${path}\0`).update(readFileSync(path)).update('\0');
  return hash.digest('hex');
}

/** @type {(sources: string) => string} */
const recordOf = (sources) =>
  JSON.stringify({ sources, outputs: digestOf([...filesIn('src').filter(isGenerated), ...filesIn('dist')]) });

/** npm hides the output of `prepare` under npx, so the terminal is then told directly. @type {(line: string) => void} */
function announce(line) {
  console.error(line);
  if (process.env.npm_command !== 'exec' || process.stderr.isTTY) return;
  try {
    writeFileSync('/dev/tty', `${line}\n`, { flag: 'r+' });
  } catch {
    // There is no terminal.
  }
}

/** Standard output may be the caller's result, as under `npm pack --json`. @type {(command: string) => void} */
function run(command) {
  try {
    execSync(command, { stdio: ['ignore', 2, 2] });
  } catch {
    console.error(`error: ${command} failed, so dist/ was left as it was`);
    process.exit(1);
  }
}

/** Moves new names in first, so that no file ever imports one that is absent. @type {() => void} */
function publish() {
  const names = filesIn(STAGE).map((path) => path.slice(STAGE.length + 1));
  const old = filesIn('dist').map((path) => path.slice('dist/'.length));
  for (const name of names.toSorted((a, b) => Number(old.includes(a)) - Number(old.includes(b)))) {
    mkdirSync(dirname(join('dist', name)), { recursive: true });
    renameSync(join(STAGE, name), join('dist', name));
  }
  for (const name of old) if (!names.includes(name)) rmSync(join('dist', name));
  rmSync(STAGE, { recursive: true });
}

const { version, devDependencies = {} } = JSON.parse(readFileSync('package.json', 'utf8'));
if (Object.keys(devDependencies).some((name) => !existsSync(join('node_modules', name)))) {
  announce('Installing the tools that build dirac-sp.');
  run('npm ci --include=dev --ignore-scripts --global=false --prefix . --no-audit --no-fund');
}

const sources = digestOf(SOURCES.flatMap(filesIn).filter((path) => !isGenerated(path)));
if (process.argv.includes('--force') || !existsSync(RECORD) || readFileSync(RECORD, 'utf8') !== recordOf(sources)) {
  announce('Building dirac-sp, which takes up to a minute.');
  rmSync(STAGE, { recursive: true, force: true });
  mkdirSync('src/cli/generated', { recursive: true });
  writeFileSync(
    'src/cli/generated/release.ts',
    `// Written by scripts/build.js.\nexport const RELEASE: string = '${version}+${sources.slice(0, 8)}';\n`,
  );
  run('npm run --silent compile');
  publish();
  writeFileSync(RECORD, recordOf(sources));
}
