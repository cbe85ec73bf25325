// A batch at a fixed mass against SciPy with its factors ready, and the memory of a long stream.
// Usage: batch.ts [speed]
import { spawnSync } from 'node:child_process';
import { joinSpinor, viewSpinor } from '../src/complex/spinor.ts';
import { SimplicialComplex as Source, type Spinor } from '../src/index.ts';
import { built } from './history.ts';
import { arraysOf, mixed, noisyBand, normOf, whiteNoise } from './inputs.ts';
import { duration, median, printHeader, printRow, REPORT_PEAK, ratio, timed } from './measure.ts';
import { findPeers, type PeerRun, runPeer } from './peers.ts';

const { denoiseMany, denoiseMatrix, denoiseStream, SimplicialComplex } = built;

const FIXED = { tau: 10, mass: 1 };
const COUNT = 256;

function* repeated(signal: Spinor, count: number): Generator<Spinor> {
  for (let k = 0; k < count; k++) yield signal;
}

async function stream(complex: Source, signal: Spinor, count: number, options: object): Promise<Spinor> {
  let last = signal;
  for await (const result of denoiseStream(complex, repeated(signal, count), { ...FIXED, ...options })) {
    if (!result.converged) throw new Error(`signal ${result.index} did not converge`);
    last = result.signal;
  }
  return last;
}

if (process.argv[2] === 'stream') {
  const complex = SimplicialComplex.from(arraysOf('ngf-1', 2e4));
  await stream(complex, whiteNoise(complex, 1), Number(process.argv[3]), { threads: Number(process.argv[4]) });
  process.exit();
}

const peers = findPeers('batch');
const WAYS = ['Columns', 'Columns, single', 'Rows', 'denoiseStream', 'denoiseMany'];
printHeader(
  `${COUNT} signals at a fixed mass, 100,000 nodes, one thread: time a signal`,
  ...['Complex', 'Sector', ...WAYS, ...peers.map(({ name }) => name), 'A plain copy'],
);
for (const family of ['ngf-1', 'mesh'] as const) {
  const arrays = arraysOf(family, 1e5);
  const complex = SimplicialComplex.from(arrays);
  const size = complex.nodeCount + complex.linkCount + complex.triangleCount;
  const [rows, columns, output] = [0, 1, 2].map(() => new Float64Array(COUNT * size).fill(1));
  const [singles, singleOutput] = [0, 1].map(() => new Float32Array(COUNT * size).fill(1));
  const firstRow = (): Spinor => viewSpinor(complex, output);
  const firstColumn = (all: ArrayLike<number>) => (): Spinor =>
    viewSpinor(
      complex,
      Float64Array.from({ length: size }, (_, cell) => all[COUNT * cell]),
    );
  for (const sector of [1, 2] as const) {
    const signal = await noisyBand(Source.from(arrays), [sector]);
    for (let row = 0; row < COUNT; row++) joinSpinor(complex, signal, rows.subarray(row * size));
    for (let cell = 0; cell < size; cell++) columns.fill(rows[cell], COUNT * cell, COUNT * (cell + 1));
    singles.set(columns);
    const [options, layout] = [{ ...FIXED, sector, threads: 1 }, 'columns' as const];
    // Each gives the way to its first result, which is not timed.
    const works: (() => Promise<() => Spinor>)[] = [
      () => denoiseMatrix(complex, columns, { ...options, layout, output }).then(() => firstColumn(output)),
      () =>
        denoiseMatrix(complex, singles, { ...options, layout, output: singleOutput }).then(() =>
          firstColumn(singleOutput),
        ),
      () => denoiseMatrix(complex, rows, { ...options, output }).then(() => firstRow),
      () => stream(complex, signal, COUNT, options).then((last) => () => last),
      () =>
        denoiseMany(complex, [...repeated(signal, COUNT)], options).then(
          ([first]) =>
            () =>
              first.signal as Spinor,
        ),
    ];
    const [ours, theirs, [copies]] = [works, peers, [0]].map((list) => list.map((): number[] => []));
    for (let round = 0; round < 3; round++) {
      const runs = peers.map((peer) => runPeer(peer, arrays, signal, sector) as PeerRun);
      for (const [k, { seconds }] of runs.entries()) theirs[k].push(seconds);
      for (const [k, work] of works.entries()) {
        const [seconds, first] = await timed(work);
        ours[k].push(seconds / COUNT);
        if (runs.some((run) => !(normOf(mixed(1, run.signal, -1, first())) < (k === 1 ? 1e-5 : 1e-6))))
          throw new Error('SciPy differs');
      }
      copies.push((await timed(() => output.set(rows)))[0] / COUNT);
    }
    // denoiseMany is held against the peer that keeps its results too.
    const cells = ours.map(
      (times, k) => `${duration(median(times))}, ${ratio(median(theirs[k >> 2] ?? []) / median(times))}`,
    );
    printRow(family, sector, ...cells, ...[...theirs, copies].map((times) => duration(median(times))));
  }
}
if (process.argv[2] === 'speed') process.exit();

printHeader(
  'Peak memory of the process while streaming, NGF of 20,000 nodes',
  'Threads',
  '1,000 signals',
  '10,000 signals',
  'Ratio',
  '30,000 signals',
);
for (const threads of [1, 2]) {
  const [few, many, most] = [1000, 10_000, 30_000].map((count) =>
    Number(
      spawnSync(
        process.execPath,
        [...process.execArgv, '--import', REPORT_PEAK, import.meta.filename, 'stream', String(count), String(threads)],
        { encoding: 'utf8' },
      ).stdout,
    ),
  );
  printRow(
    threads,
    `${(few / 2 ** 20).toFixed(0)} MiB`,
    `${(many / 2 ** 20).toFixed(0)} MiB`,
    ratio(many / few),
    `${(most / 2 ** 20).toFixed(0)} MiB`,
  );
}
