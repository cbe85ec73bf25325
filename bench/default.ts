// Denoising with no option, beside its winning method alone and the release b723999, taking turns on one thread.
// Usage: default.ts [SHAPE:SIMPLICES:KIND ...], where KIND is band, flow, gaps, or fixed for gaps at a given τ and m.
import { type DenoiseOptions, SimplicialComplex } from '../src/index.ts';
import { built, coreAt } from './history.ts';
import { measuredSignal, SHAPES } from './inputs.ts';
import { duration, median, printHeader, printRow, ratio, timed } from './measure.ts';
import { BY_SIZE } from './shapes.ts';

const CASES = [
  ...['ngf', 'mesh'].flatMap((shape) => ['band', 'flow'].map((kind) => `${shape}:1e5:${kind}`)),
  ...Object.keys(BY_SIZE).map((shape) => `${shape}:1e5:gaps`),
  'path:2e4:gaps',
  'power-law:1e5:fixed',
];
/** The release is stopped after this long, and its time is then a lower bound. */
const PATIENCE = Number(process.env.PATIENCE ?? 60);

const release = await coreAt('b723999');
printHeader('No option', 'Case', 'Simplices', 'Pick', 'Time', 'Over the pick alone', 'The release', 'Gain');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : CASES) {
  const [shape, size, kind] = name.split(':');
  const arrays = (BY_SIZE[shape] ?? SHAPES[shape])(Number(size));
  const [complex, own, old] = [SimplicialComplex, built.SimplicialComplex, release.SimplicialComplex].map((one) =>
    one.from(arrays),
  );
  const signal = await measuredSignal(complex, kind);
  const options = { threads: 1, ...(kind === 'fixed' && { tau: 10, mass: 1 }) };
  const [ours, alone, theirs]: number[][] = [[], [], []];
  let [pick, stopped] = ['', false];
  for (let round = 0; round < 3 && !(ours[0] > 10); round++) {
    const [seconds, result] = await timed(() => built.denoise(own, signal, options));
    ours.push(seconds);
    pick = `${result.method}${result.converged ? '' : ', not converged'}`;
    const method = (result.method === 'none' ? 'laws' : result.method) as DenoiseOptions['method'];
    if (kind !== 'fixed') alone.push((await timed(() => built.denoise(own, signal, { ...options, method })))[0]);
    if (theirs[0] > 5 || stopped) continue;
    const abortSignal = AbortSignal.timeout(1000 * PATIENCE);
    theirs.push(
      (await timed(() => release.denoise(old, signal, { ...options, abortSignal }).catch(() => undefined)))[0],
    );
    stopped = abortSignal.aborted;
  }
  const [now, before, bound] = [median(ours), median(theirs), stopped ? 'over ' : ''];
  const [simplices, over] = [
    complex.counts.reduce((sum, count) => sum + count),
    alone.length > 0 ? ratio(now / median(alone)) : '',
  ];
  printRow(name, simplices, pick, duration(now), over, bound + duration(before), bound + ratio(before / now));
}
