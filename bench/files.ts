// A table through the command (read, filter, write) against the first release, and pandas's read_csv and to_csv alone.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { SimplicialComplex } from '../src/index.ts';
import { writeDataset } from '../src/io/index.ts';
import { arraysOf, noisyBand } from './inputs.ts';
import { duration, median, printHeader, printRow, REPORT_PEAK, ratio } from './measure.ts';
import { pythonWith } from './peers.ts';
import { releaseFile } from './release.ts';

const COMMAND = join(import.meta.dirname, '..', 'dist', 'cli.js');

const PANDAS = `import pandas, time
start = time.perf_counter()
pandas.read_csv('in.csv').to_csv('out.csv', index=False)
print(time.perf_counter() - start)`;

const READ = `const { readDataset } = await import(process.argv[1]);
const bytes = (await import('node:fs')).readFileSync('in.csv');
const start = performance.now();
await readDataset({ table: { name: 'in.csv', bytes } });
console.log((performance.now() - start) / 1000);`;

const python = pythonWith('pandas');
const cwd = mkdtempSync(join(tmpdir(), 'dirac-sp-'));
function run(program: string, ...args: string[]): [seconds: number, printed: number] {
  const start = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, { cwd, encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  return [(performance.now() - start) / 1000, Number(stdout)];
}

/** The best of seven readings by each side, in turns. */
function readings(): number[] {
  const entries = [join(COMMAND, '..', 'io.js'), releaseFile('io.js')];
  const rounds = Array.from({ length: 7 }, () =>
    entries.map((entry) => run(process.execPath, '--input-type=module', '-e', READ, entry)[1]),
  );
  return entries.map((_, side) => Math.min(...rounds.map((round) => round[side])));
}

const read: (string | number)[][] = [];
printHeader(
  'A spinor table of a shuffled NGF',
  'Rows',
  'Labels',
  'Flags',
  'dirac-sp',
  'The first release',
  'pandas',
  'Time / pandas’s',
  'Peak memory',
);
for (const [nodes, prefix] of [
  [2.5e5, ''],
  [1e6, ''],
  [1e6, 'n'],
] as const) {
  const complex = SimplicialComplex.from(arraysOf('ngf-1', nodes));
  const labels = Array.from({ length: nodes }, (_, node) => prefix + node);
  writeFileSync(
    join(cwd, 'in.csv'),
    await writeDataset({ complex, labels, signals: [{ name: 'value', signal: await noisyBand(complex, [1, 2]) }] }),
  );
  const [now, then] = readings();
  read.push([4 * nodes, prefix ? 'text' : 'numbers', duration(now), duration(then), ratio(now / then)]);
  for (const flags of nodes === 1e6 ? [['--tau', '10'], []] : [['--tau', '10']]) {
    const [ours, peaks, before, theirs]: number[][] = [[], [], [], []];
    const job = ['denoise', 'in.csv', '-o', 'out.csv', ...flags];
    for (let round = 0; round < 3; round++) {
      const [seconds, peak] = run(process.execPath, '--import', REPORT_PEAK, COMMAND, ...job);
      ours.push(seconds);
      peaks.push(peak / 1e9);
      before.push(run(process.execPath, releaseFile('cli.js'), ...job)[0]);
      if (python) theirs.push(run(python, '-c', PANDAS)[1]);
    }
    const [share, peak] = [median(ours) / median(theirs), Math.max(...peaks)];
    const beside = python ? [duration(median(theirs)), ratio(share)] : ['absent', ''];
    printRow(
      4 * nodes,
      prefix ? 'text' : 'numbers',
      flags.join(' ') || 'none',
      duration(median(ours)),
      duration(median(before)),
      ...beside,
      `${peak.toFixed(2)} GB`,
    );
  }
}
printHeader('Reading alone', 'Rows', 'Labels', 'dirac-sp', 'The first release', 'Time / the release’s');
for (const row of read) printRow(...row);
rmSync(cwd, { recursive: true });
