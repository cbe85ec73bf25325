// Denoising with no option, beside the first release, taking turns on one thread.
// Usage: default.ts [SHAPE:SIMPLICES:KIND ...], where KIND is band, flow, gaps, or fixed for gaps at a given τ and m.
import { SimplicialComplex } from '../src/index.ts';
import { measuredSignal } from './inputs.ts';
import { duration, median, printHeader, printRow, ratio, timed } from './measure.ts';
import { built, inBuilt, inRelease, release } from './release.ts';
import { BY_SIZE } from './shapes.ts';

const CASES = [
  ...['ngf', 'mesh'].flatMap((shape) =>
    ['1e3', '1e4', '1e5'].flatMap((size) => [`${shape}:${size}:band`, `${shape}:${size}:flow`]),
  ),
  ...['ngf', 'mesh', 'complete', 'rips', 'tetrahedra', 'power-law'].map((shape) => `${shape}:1e5:gaps`),
  'power-law:1e5:fixed',
];
/** The release is stopped after this long, and its time is then a lower bound. */
const PATIENCE = Number(process.env.PATIENCE ?? 60);

printHeader('No option', 'Case', 'Simplices', 'Pick', 'Now', 'The first release', 'Gain');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : CASES) {
  const [shape, size, kind] = name.split(':');
  const complex = SimplicialComplex.from(BY_SIZE[shape](Number(size)));
  const [signal, own, old] = [await measuredSignal(complex, kind), inBuilt(complex), inRelease(complex)];
  const options = { threads: 1, ...(kind === 'fixed' && { tau: 10, mass: 1 }) };
  const [ours, theirs]: number[][] = [[], []];
  let [pick, stopped] = ['', false];
  for (let round = 0; round < 3; round++) {
    const [seconds, result] = await timed(() => built.denoise(own, signal, options));
    ours.push(seconds);
    pick = `${result.method}${result.converged ? '' : ', not converged'}`;
    if (theirs[0] > 5 || stopped) continue;
    const abortSignal = AbortSignal.timeout(1000 * PATIENCE);
    theirs.push(
      (await timed(() => release.denoise(old, signal, { ...options, abortSignal }).catch(() => undefined)))[0],
    );
    stopped = abortSignal.aborted;
  }
  const [now, before, bound] = [median(ours), median(theirs), stopped ? 'over ' : ''];
  const simplices = complex.nodeCount + complex.linkCount + complex.triangleCount;
  printRow(name, simplices, pick, duration(now), bound + duration(before), bound + ratio(before / now));
}
