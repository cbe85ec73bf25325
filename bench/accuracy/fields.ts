// Fields on the nodes alone, beside the first release and Tikhonov's filter with its τ from cross-validation.
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { createEngine, type SimplicialComplex } from '../../src/index.ts';
import { seededRandom } from '../../src/random.ts';
import { network, roads } from '../data.ts';
import { delaunayMesh } from '../inputs.ts';
import { printHeader, printRow } from '../measure.ts';
import { inRelease, release } from '../release.ts';
import { relativeError } from './flow-cases.ts';
import { pairsOf } from './networks.ts';
import { atMost, DRAWS, draws, mean } from './scores.ts';
import { FAMILIAR_KINDS } from './signals.ts';
import { drawFrom, spreadOf } from './varied-cases.ts';

const LEVELS = [0.02, 0.1, 0.3, 0.6];

/** (I + γL)⁻¹ for the γ of least generalised cross-validation error, on the Laplacian's eigenvectors. */
function tikhonov(complex: SimplicialComplex): (values: Float64Array) => number[] {
  const laplacian = Matrix.zeros(complex.nodeCount, complex.nodeCount);
  for (const [i, j] of pairsOf(complex))
    for (const [row, column, entry] of [
      [i, i, 1],
      [j, j, 1],
      [i, j, -1],
      [j, i, -1],
    ])
      laplacian.set(row, column, laplacian.get(row, column) + entry);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(laplacian, { assumeSymmetric: true });
  return (values) => {
    const modes = Matrix.rowVector([...values])
      .mmul(eigenvectorMatrix)
      .getRow(0);
    const scored = Array.from({ length: 81 }, (_, k) => {
      const lost = realEigenvalues.map((lambda) => 1 - 1 / (1 + 10 ** (k / 10 - 4) * lambda));
      return { lost, score: mean(lost.map((share, at) => (share * modes[at]) ** 2)) / mean(lost) ** 2 };
    });
    const { lost } = scored.reduce((best, one) => (one.score < best.score ? one : best));
    return eigenvectorMatrix.mmul(Matrix.columnVector(modes.map((mode, at) => mode * (1 - lost[at])))).getColumn(0);
  };
}

async function fieldsOn(complex: SimplicialComplex, seed: number): Promise<Record<string, Float64Array>> {
  const random = seededRandom(seed);
  const make = async (kind: string) => (await FAMILIAR_KINDS[kind](complex, random)).nodes as Float64Array;
  const [smooth, steps] = [await make('smooth field'), await make('field with steps')];
  return { smooth, steps, spikes: smooth };
}

const [anaheim, water] = [await roads('anaheim'), await network('water', 'value', true)];
const networks: [string, SimplicialComplex, Record<string, Float64Array>][] = [];
for (const [seed, [name, complex]] of Object.entries({
  'mesh 500': delaunayMesh(500, 7),
  Anaheim: anaheim?.complex,
}).entries())
  if (complex) networks.push([name, complex, await fieldsOn(complex, seed)]);
if (water) networks.push(['water', water.complex, { heads: water.signals[0].signal.nodes }]);

const [ratios, onSteps]: number[][] = [[], []];
printHeader(
  `Fields: error over the input's, now / the first release / Tikhonov, means of ${DRAWS} draws`,
  'Field',
  ...LEVELS.map((level) => `noise ${level}`),
);
for (const [name, complex, fields] of networks) {
  const [engine, old, smoother] = [
    await createEngine(complex),
    await release.createEngine(inRelease(complex)),
    tikhonov(complex),
  ];
  for (const [kind, truth] of Object.entries(fields)) {
    const cells = LEVELS.map((noise) => {
      const errors = draws.map((draw) => {
        const nodes = drawFrom({ truth: { nodes: truth }, noise, gaps: 0, seed: 1 }, draw).nodes as Float64Array;
        const [random, height] = [seededRandom(draw), kind === 'spikes' ? 5 * spreadOf(truth, 'nodes') : 0];
        for (const at of nodes.keys()) if (random() < 0.02) nodes[at] += random() < 0.5 ? height : -height;
        const outputs = [engine.denoise({ nodes }).signal.nodes, old.denoise({ nodes }).signal.nodes, smoother(nodes)];
        return outputs.map((output) => relativeError(truth, nodes, output));
      });
      const [now, ...peers] = [0, 1, 2].map((k) => mean(errors.map((row) => row[k])));
      ratios.push(now / Math.min(...peers));
      if (kind === 'steps') onSteps.push(now);
      return [now, ...peers].map((error) => error.toFixed(2)).join(' / ');
    });
    printRow(`${name}, ${kind}`, ...cells);
  }
  for (const one of [engine, old]) one.dispose();
}
atMost('Fields: the worst ratio to the better of the first release and Tikhonov', Math.max(...ratios), 1.1);
atMost("Fields with steps: the worst error over the input's", Math.max(...onSteps), 0.7);
