// Nodes and links together, beside the first release on the same draws.
import { addSignals, generateBand, generateEigenvector, generateNoise, signalError } from '../../src/analysis/index.ts';
import {
  createEngine,
  denoise,
  generateNgf,
  SimplicialComplex,
  type Spinor,
  type SpinorLike,
} from '../../src/index.ts';
import { seededRandom } from '../../src/random.ts';
import { network } from '../data.ts';
import { mixed, normOf, whiteNoise } from '../inputs.ts';
import { printHeader, printRow } from '../measure.ts';
import { inRelease, release } from '../release.ts';
import { atMost, brief, DRAWS, draws, mean } from './scores.ts';
import { paperCases } from './spectral-cases.ts';

/** The mean error now and in the first release, on the inputs of all draws. */
async function compare(
  name: string,
  complex: SimplicialComplex,
  truth: Spinor,
  input: (draw: number) => SpinorLike | Promise<SpinorLike>,
  unit = 1,
) {
  const [engine, old] = [await createEngine(complex), await release.createEngine(inRelease(complex))];
  const [errors, methods]: [number[][], string[]] = [[], []];
  for (const draw of draws) {
    const signal = await input(draw);
    const results = [engine.denoise(signal), old.denoise(signal)];
    errors.push(results.map((result) => signalError(result.signal, truth) / unit));
    methods.push(results[0].method);
  }
  for (const one of [engine, old]) one.dispose();
  const [now, before] = [0, 1].map((k) => mean(errors.map((pair) => pair[k])));
  const picks = [...new Set(methods)].map((method) => `${method} ${methods.filter((one) => one === method).length}`);
  printRow(name, brief(now), brief(before), picks.join(', '));
  return { now, ratio: now / before };
}

printHeader(`Spinors: mean error of ${DRAWS} draws`, 'Case', 'Now', 'The first release', 'Picks');
const graph = SimplicialComplex.from({ links: generateNgf({ nodeCount: 150, flavor: -1, seed: 1 }).links });
const states: number[] = [];
for (const [mode, mass] of [
  [1, 0],
  [20, 0],
  [-1, 0],
  [1, 1.5],
  [20, 1.5],
  [-1, 1.5],
]) {
  const { nodes, links, triangles } = await generateEigenvector(graph, { mode });
  // A state of energy √(λ² + m²) has λ/(E + m) as much on its links as on its nodes.
  const lambda = Math.sqrt(
    links.reduce((sum, _, at) => sum + (nodes[graph.links[2 * at + 1]] - nodes[graph.links[2 * at]]) ** 2, 0) * 2,
  );
  const truth = { nodes, triangles, links: links.map((value) => (value * lambda) / (Math.hypot(lambda, mass) + mass)) };
  const size = 0.3 * normOf(truth);
  const input = (draw: number): Spinor =>
    mixed(1, truth, size / normOf(whiteNoise(graph, draw)), whiteNoise(graph, draw));
  states.push(
    (await compare(`graph of 150, mode ${mode}, mass ${mass}, over the input's`, graph, truth, input, size)).now,
  );
}
atMost("Eigenvectors and massive states, white noise 0.3: the worst error over the input's", Math.max(...states), 0.15);

const ratios: number[] = [];
for (const { name, complex, sector, truth, alpha } of await paperCases()) {
  const input = async (seed: number): Promise<Spinor> =>
    addSignals(truth, await generateNoise(complex, { sector, alpha, seed }));
  ratios.push((await compare(`${name}, α ${alpha}`, complex, truth, input)).ratio);
}
for (const [nodeCount, sector] of [
  [400, 1],
  [400, 2],
  [2000, 1],
] as const) {
  const complex = generateNgf({ nodeCount, flavor: -1, seed: 1 });
  const truth = await generateBand(complex, { sector });
  const input = (draw: number): SpinorLike => {
    const [noise, random] = [whiteNoise(complex, draw), seededRandom(draw)];
    const noisy = mixed(1, truth, 0.3 / normOf(noise), noise);
    return Object.fromEntries(
      Object.entries(noisy).map(([key, values]) => [
        key,
        values.map((value: number) => (random() < 1 / 3 ? Number.NaN : value)),
      ]),
    );
  };
  ratios.push(
    (await compare(`NGF ${nodeCount}, sector ${sector}, band with a third missing`, complex, truth, input)).ratio,
  );
}
atMost("The paper's signals, and bands with gaps: the worst ratio to the first release", Math.max(...ratios), 1);

const [water, split] = [await network('water', 'value', true), await network('water', 'observed', true)];
if (water && split) {
  // The unit in which the data's authors report their errors.
  const UNIT = 8.8398;
  const [truth, seen] = [water, split].map(({ signals }) => signals[0].signal);
  const shown = (key: 'nodes' | 'links') => truth[key].map((value, at) => (seen[key][at] ? value : Number.NaN));
  const { signal } = await denoise(water.complex, { nodes: shown('nodes'), links: shown('links') });
  for (const key of ['nodes', 'links'] as const) {
    const errors = [...truth[key]].flatMap((value, at) =>
      seen[key][at] ? [] : ((signal[key][at] - value) / UNIT) ** 2,
    );
    atMost(`The water network's published split: test MSE on ${key}`, mean(errors), 0.002);
  }
}
