// Two threads against one, beside what two independent processes reach on the same work. Usage: threads.ts [NUMBER ...]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { createEngine, type DenoiseOptions, denoiseStream, SimplicialComplex } from '../src/index.ts';
import { arraysOf, type Family, noisyBand } from './inputs.ts';
import { duration, median, printHeader, printRow, ratio, timed } from './measure.ts';

/** Prepares the work, and returns what runs it on one thread or two. */
type Setup = (most: number) => Promise<(threads: number) => Promise<unknown>>;

const batch: Setup = async () => {
  const complex = SimplicialComplex.from(arraysOf('ngf-1', 1e5));
  const signals = Array(256).fill(await noisyBand(complex, [1, 2]));
  return async (threads) => {
    for await (const { converged } of denoiseStream(complex, signals, { tau: 10, threads }))
      if (!converged) throw new Error('not converged');
  };
};

const single =
  (family: Family, options: DenoiseOptions): Setup =>
  async (most) => {
    const complex = SimplicialComplex.from(arraysOf(family, 1e6));
    const signal = await noisyBand(complex, options.sector ? [options.sector] : [1, 2]);
    // A solve alone is timed from the report that the projection is done.
    const engine = await createEngine(complex, { threads: most });
    return async (threads) => {
      let start = performance.now();
      const onProgress: DenoiseOptions['onProgress'] = ({ stage }) => {
        if (stage === 'filtering' && options.solver) start = performance.now();
      };
      if (!engine.denoise(signal, { tau: 10, ...options, threads, onProgress }).converged)
        throw new Error('not converged');
      return (performance.now() - start) / 1000;
    };
  };

const WORKS: [string, Setup][] = [
  ['256 signals, m learned, NGF of 10⁵ nodes', batch],
  ['one signal, both sectors, NGF of 10⁶ nodes', single('ngf-1', {})],
  ['one cg solve, mesh of 10⁶ nodes', single('mesh', { solver: 'cg', mass: 1, sector: 1 })],
  ['one chebyshev solve, mesh of 10⁶ nodes', single('mesh', { solver: 'chebyshev', mass: 1, sector: 1 })],
];

async function secondsOf(
  run: (threads: number) => Promise<unknown>,
  threads: number,
): Promise<[whole: number, counted: number]> {
  const [seconds, own] = await timed(() => run(threads));
  return [seconds, typeof own === 'number' ? own : seconds];
}

if (process.env.BENCH_RIVAL) {
  const run = await WORKS[Number(process.env.BENCH_RIVAL)][1](1);
  process.on('message', async () => process.send?.(await secondsOf(run, 1))).send?.('ready');
} else {
  printHeader('Two threads against one', 'Work', 'One', 'Two', 'Gain', 'With the projection', 'Two processes');
  for (const number of process.argv.length > 2 ? process.argv.slice(2).map(Number) : WORKS.keys()) {
    const [name, setup] = WORKS[number];
    const rival = fork(import.meta.filename, { env: { ...process.env, BENCH_RIVAL: String(number) } });
    await once(rival, 'message');
    const run = await setup(2);
    const rounds: number[][] = [];
    for (let round = 0; round < (number % 2 === 0 ? 4 : 8); round++) {
      const [one, two] = [await secondsOf(run, 1), await secondsOf(run, 2)];
      const answer = once(rival, 'message');
      await new Promise((sent) => rival.send('go', sent));
      const beside = [(await secondsOf(run, 1))[1], (await answer)[0][1]];
      if (round > 0)
        rounds.push([one[1], two[1], one[1] / two[1], one[0] / two[0], one[1] / beside[0] + one[1] / beside[1]]);
    }
    rival.kill();
    const [one, two, gain, whole, control] = rounds[0].map((_, k) => median(rounds.map((row) => row[k])));
    printRow(name, duration(one), duration(two), ratio(gain), ratio(whole), ratio(control));
  }
}
