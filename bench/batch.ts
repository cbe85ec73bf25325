// A batch at a fixed mass against SciPy with its factors ready, and the memory of a long stream.
import { spawnSync } from 'node:child_process';
import { denoiseMany, denoiseStream, SimplicialComplex, type Spinor } from '../src/index.ts';
import { arraysOf, mixed, noisyBand, normOf, whiteNoise } from './inputs.ts';
import { duration, median, printHeader, printRow, REPORT_PEAK, ratio, timed, verdict } from './measure.ts';
import { findPeers, runPeer } from './peers.ts';

const FIXED = { tau: 10, mass: 1 };
const COUNT = 256;

function* repeated(signal: Spinor, count: number): Generator<Spinor> {
  for (let k = 0; k < count; k++) yield signal;
}

async function stream(complex: SimplicialComplex, signal: Spinor, count: number, options: object): Promise<Spinor> {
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
printHeader(
  `${COUNT} signals at a fixed mass, NGF of 100,000 nodes, one thread: time a signal`,
  'Sector',
  'denoiseStream',
  'denoiseMany',
  ...peers.map(({ name }) => name),
);
const arrays = arraysOf('ngf-1', 1e5);
const complex = SimplicialComplex.from(arrays);
for (const sector of [1, 2] as const) {
  const signal = await noisyBand(complex, [sector]);
  const [streamed, held, theirs]: number[][] = [[], [], []];
  for (let round = 0; round < 3; round++) {
    const [seconds, output] = await timed(() => stream(complex, signal, COUNT, { sector, threads: 1 }));
    streamed.push(seconds / COUNT);
    held.push(
      (await timed(() => denoiseMany(complex, [...repeated(signal, COUNT)], { ...FIXED, sector, threads: 1 })))[0] /
        COUNT,
    );
    const run = peers[0] && runPeer(peers[0], arrays, signal, sector);
    if (run && normOf(mixed(1, run.signal, -1, output)) > 1e-6) throw new Error('SciPy found another signal');
    if (run) theirs.push(run.seconds / COUNT);
  }
  const cells = [streamed, held].map((times) => {
    const gain = median(theirs) / median(times);
    return duration(median(times)) + (gain ? `, ${ratio(gain)} (${verdict(gain >= 5, '5×')})` : '');
  });
  printRow(sector, ...cells, ...peers.map(() => duration(median(theirs))));
}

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
    `${ratio(many / few)} (${verdict(many < 1.1 * few, 'within a tenth')})`,
    `${(most / 2 ** 20).toFixed(0)} MiB`,
  );
}
