import { sizeOf } from '../src/complex/complex.ts';
import { createEngine, SimplicialComplex } from '../src/index.ts';
import { arraysOf, measuredSignal, SHAPES, whiteNoise } from './inputs.ts';
import { duration, printHeader, printRow, ratio, timed, wholeJob } from './measure.ts';
import { BY_SIZE } from './shapes.ts';

const mebibytes = (bytes: number): string => `${Math.round(bytes / 2 ** 20)} MiB`;

printHeader(
  'No option, at 4·10⁵ and 4·10⁶ simplices',
  'Shape',
  'Signal',
  'Time',
  'Peak',
  'Growth of time',
  'Of memory',
);
for (const shape of ['ngf', 'mesh', 'roads'])
  for (const kind of ['band', 'gaps']) {
    const runs: [seconds: number, bytes: number][] = [];
    for (const size of [4e5, 4e6]) {
      const complex = SimplicialComplex.from(BY_SIZE[shape](size));
      const signal = await measuredSignal(complex, kind);
      const engine = await createEngine(complex, { threads: 1 });
      const [seconds, result] = await timed(() => engine.denoise(signal));
      if (!result.converged) throw new Error(result.warnings.join(' '));
      runs.push([seconds, engine.peakMemory]);
      engine.dispose();
    }
    const [small, large] = runs;
    printRow(shape, kind, duration(large[0]), mebibytes(large[1]), ...[0, 1].map((k) => ratio(large[k] / small[k])));
  }
if (process.argv[2] === 'default') process.exit();

printHeader('Awkward shapes, both sectors', 'Shape', 'Size', 'Time', 'A tenth of the size', 'Growth');
for (const [shape, size] of [
  ['book', 1e5],
  ['star', 1e6],
  ['path', 1e6],
  ['strip', 1e6],
  ['roads', 1e6],
] as const) {
  const times: number[] = [];
  for (const count of [size, size / 10]) {
    const arrays = SHAPES[shape](count);
    const signal = whiteNoise(SimplicialComplex.from(arrays), 1);
    let best = Number.POSITIVE_INFINITY;
    for (let run = 0; run < 3; run++)
      best = Math.min(best, (await wholeJob(arrays, signal, { initialMass: 1, delta: 1e-2 }))[0]);
    times.push(best);
  }
  printRow(shape, size, ...times.map(duration), ratio(times[0] / times[1]));
}

printHeader('Peak WebAssembly memory, both sectors', 'Complex', 'Nodes', 'Time', 'Peak', 'Bytes a simplex');
for (const [family, nodes] of [
  ['ngf-1', 1e5],
  ['ngf0', 1e5],
  ['ngf1', 1e5],
  ['ngf-1', 5e6],
  ['ngf1', 5e6],
] as const) {
  const complex = SimplicialComplex.from(arraysOf(family, nodes));
  const signal = whiteNoise(complex, 1);
  const engine = await createEngine(complex, { threads: 1 });
  const [seconds, result] = await timed(() => engine.denoise(signal, { tau: 10, initialMass: 1 }));
  if (!result.converged) throw new Error(result.warnings.join(' '));
  const each = engine.peakMemory / sizeOf(complex);
  printRow(family, nodes, duration(seconds), mebibytes(engine.peakMemory), each.toFixed(0));
  engine.dispose();
}
