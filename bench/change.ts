// The working tree beside an earlier commit, on the other benchmarks' cases, taking turns on one thread.
// Usage: change.ts COMMIT [a part of a case's name ...]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type * as Core from '../src/index.ts';
import { SimplicialComplex } from '../src/index.ts';
import { built, coreAt, fileAt } from './history.ts';
import { arraysOf, type Family, measuredSignal, noisyBand, whiteNoise } from './inputs.ts';
import { duration, median, printHeader, printRow, ratio, timed } from './measure.ts';
import { BY_SIZE, CLIQUE_SHAPES } from './shapes.ts';

/** Each case takes turns for this long, and at least three times. */
const SECONDS = Number(process.env.SECONDS_A_CASE ?? 5);
const FIXED = { tau: 10, mass: 1, threads: 1 };
const [commit, ...asked] = process.argv.slice(2);
if (!commit) throw new Error('Name the commit to compare with.');

type Work = (core: typeof Core) => unknown;
const earlier = await coreAt(commit);
const folder = mkdtempSync(join(tmpdir(), 'dirac-sp-'));
const cases = new Map<string, () => Promise<Work>>();

function addJob(name: string, family: Family, sector: number, options: Core.DenoiseOptions): void {
  cases.set(`${name}, ${family}, sector ${sector}`, async () => {
    const arrays = arraysOf(family, 1e5);
    const signal = await noisyBand(SimplicialComplex.from(arrays), [sector]);
    return (core) => core.denoise(core.SimplicialComplex.from(arrays), signal, { sector, ...options });
  });
}
for (const sector of [1, 2]) {
  for (const family of ['ngf-1', 'ngf1', 'mesh'] as const) addJob('whole job', family, sector, { tau: 10, threads: 1 });
  addJob('cg', 'ngf-1', sector, { ...FIXED, solver: 'cg' });
}
cases.set('batch of 64', async () => {
  const arrays = arraysOf('ngf-1', 1e5);
  const { nodes, links, triangles } = whiteNoise(SimplicialComplex.from(arrays), 1);
  const row = Float64Array.from([...nodes, ...links, ...triangles]);
  const [matrix, output] = [0, 1].map(() => new Float64Array(64 * row.length));
  for (let k = 0; k < 64; k++) matrix.set(row, k * row.length);
  return (core) => core.denoiseMatrix(core.SimplicialComplex.from(arrays), matrix, { ...FIXED, output });
});
for (const [shape, make] of Object.entries(CLIQUE_SHAPES))
  for (const task of ['decompose', 'filter'])
    cases.set(`${task}, ${shape}`, async () => {
      const arrays = make(1e5);
      const signal = whiteNoise(SimplicialComplex.from(arrays), 1);
      const own = new Map([built, earlier].map((core) => [core, core.SimplicialComplex.from(arrays)]));
      return (core) => {
        const complex = own.get(core) as Core.SimplicialComplex;
        return task === 'filter' ? core.denoise(complex, signal, FIXED) : core.decompose(complex, signal);
      };
    });
for (const [shape, size, kind] of ['ngf:1e5:band', 'ngf:1e4:flow', 'mesh:1e3:flow', 'ngf:1e5:gaps'].map((name) =>
  name.split(':'),
))
  cases.set(`no option, ${shape} of ${size}, ${kind}`, async () => {
    const arrays = BY_SIZE[shape](Number(size));
    const signal = await measuredSignal(SimplicialComplex.from(arrays), kind);
    return (core) => core.denoise(core.SimplicialComplex.from(arrays), signal, { threads: 1 });
  });
cases.set('a file of 2·10⁵ rows', async () => {
  const run = (core: typeof Core, words: string): Buffer => {
    const command = core === built ? join(import.meta.dirname, '../dist/cli.js') : fileAt(commit, 'cli.js');
    return execFileSync(process.execPath, [command, ...words.split(' ')], { cwd: folder, stdio: 'pipe' });
  };
  run(built, 'generate ngf --node-count 50000 -o ngf.csv');
  run(built, 'generate band ngf.csv --alpha 0.6 -o noisy.csv');
  return (core) => run(core, 'denoise noisy.csv --tau 10 --threads 1 -o out.csv');
});

printHeader(
  `Beside ${commit}`,
  'Case',
  'Turns',
  'Then',
  'Now',
  'Now / then, median of the turns',
  'Of the fastest runs',
);
for (const [name, prepare] of cases) {
  if (asked.length > 0 && !asked.some((part) => name.includes(part))) continue;
  const work = await prepare();
  const sides = [earlier, built];
  const times: number[][] = [[], []];
  for (const core of sides) await work(core);
  for (let turn = 0, end = performance.now() + 1000 * SECONDS; turn < 3 || performance.now() < end; turn++)
    for (const side of turn % 2 ? [1, 0] : [0, 1]) times[side].push((await timed(() => work(sides[side])))[0]);
  const [then, now] = times;
  const ratios = [median(now.map((time, k) => time / then[k])), Math.min(...now) / Math.min(...then)];
  printRow(name, now.length, ...times.map(median).map(duration), ...ratios.map(ratio));
}
rmSync(folder, { recursive: true });
