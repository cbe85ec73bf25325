// The largest jobs and the awkward shapes, beside the release b723999. Usage: limits.ts [default] [shapes] [memory]
import { sizeOf } from '../src/complex/complex.ts';
import { type DenoiseOptions, SimplicialComplex, type SpinorLike } from '../src/index.ts';
import { built, coreAt } from './history.ts';
import { type Arrays, arraysOf, measuredSignal, SHAPES, whiteNoise } from './inputs.ts';
import { duration, median, printHeader, printRow, ratio, timed } from './measure.ts';
import { BY_SIZE } from './shapes.ts';

type Core = typeof built;

const release = await coreAt('b723999');
const mebibytes = (bytes: number): string => `${Math.round(bytes / 2 ** 20)} MiB`;

/** Fails if a result did not converge. Returns the seconds and the peak of WebAssembly memory. */
async function runOn(
  core: Core,
  arrays: Arrays,
  signal: SpinorLike,
  options: DenoiseOptions,
): Promise<[number, number]> {
  const engine = await core.createEngine(core.SimplicialComplex.from(arrays), { threads: 1 });
  const [seconds, result] = await timed(() => engine.denoise(signal, options));
  const peak = engine.peakMemory;
  engine.dispose();
  if (!result.converged) throw new Error(result.warnings.join(' '));
  return [seconds, peak];
}

async function withNoOption(): Promise<void> {
  printHeader('No option, at 4·10⁶ simplices', 'Shape', 'Signal', 'Time', 'Peak', 'The release', 'Gain');
  for (const kind of ['gaps', 'band'])
    for (const shape of ['ngf', 'mesh', 'roads']) {
      const arrays = BY_SIZE[shape](4e6);
      const signal = await measuredSignal(SimplicialComplex.from(arrays), kind);
      const [seconds, peak] = await runOn(built, arrays, signal, {});
      const [before] = await runOn(release, arrays, signal, {});
      printRow(shape, kind, duration(seconds), mebibytes(peak), duration(before), ratio(before / seconds));
    }
}

async function onAwkwardShapes(): Promise<void> {
  printHeader('Awkward shapes, both sectors', 'Shape', 'Size', 'Time', 'The release', 'Gain');
  for (const [shape, size] of Object.entries({ book: 1e5, star: 1e6, path: 1e6, strip: 1e6, roads: 1e6 })) {
    const arrays = SHAPES[shape](size);
    const signal = whiteNoise(SimplicialComplex.from(arrays), 1);
    const options = { tau: 10, initialMass: 1, delta: 1e-2, threads: 1 };
    const times: number[][] = [[], []];
    for (let round = 0; round < 3 && !(times[1][0] > 10); round++)
      for (const [k, core] of [built, release].entries())
        times[k].push((await timed(() => core.denoise(core.SimplicialComplex.from(arrays), signal, options)))[0]);
    const [now, before] = times.map(median);
    printRow(shape, size, duration(now), duration(before), ratio(before / now));
  }
}

async function peakMemory(): Promise<void> {
  printHeader('Peak WebAssembly memory, both sectors', 'Complex', 'Nodes', 'Time', 'Peak', 'Bytes a simplex');
  for (const [family, nodes] of [
    ['ngf-1', 1e5],
    ['ngf0', 1e5],
    ['ngf1', 1e5],
    ['ngf-1', 5e6],
    ['ngf1', 5e6],
  ] as const) {
    const arrays = arraysOf(family, nodes);
    const complex = SimplicialComplex.from(arrays);
    const [seconds, peak] = await runOn(built, arrays, whiteNoise(complex, 1), { tau: 10, initialMass: 1 });
    printRow(family, nodes, duration(seconds), mebibytes(peak), (peak / sizeOf(complex)).toFixed(0));
  }
}

const asked = process.argv.slice(2);
for (const [name, part] of Object.entries({ default: withNoOption, shapes: onAwkwardShapes, memory: peakMemory }))
  if (asked.length === 0 || asked.includes(name)) await part();
