// The power grid with half of its angles and flows hidden, with and without its conductances.
import { denoise, SimplicialComplex } from '../../src/index.ts';
import { seededRandom } from '../../src/random.ts';
import { network } from '../data.ts';
import { printHeader, printRow } from '../measure.ts';
import { atMost, brief, DRAWS, draws, mean } from './scores.ts';

const grid = await network('power', 'value', true, { weightColumn: 'weight', linkValues: 'flows' });
if (grid) {
  const truth = grid.signals[0].signal;
  const { nodeCount, links, triangles } = grid.complex;
  const plain = SimplicialComplex.from({ nodeCount, links, triangles });
  printHeader(`Half hidden: error over that of the mean or of zeros, ${DRAWS} draws`, 'Power grid', 'Angles', 'Flows');
  for (const complex of [plain, grid.complex]) {
    const errors: number[][] = [];
    for (const draw of draws) {
      const random = seededRandom(draw);
      const hide = (values: Float64Array) => values.map((value) => (random() < 0.5 ? Number.NaN : value));
      const given = { nodes: hide(truth.nodes), links: hide(truth.links) };
      const { signal } = await denoise(complex, given);
      errors.push(
        (['nodes', 'links'] as const).map((key) => {
          const guess = key === 'nodes' ? mean([...given.nodes].filter(Number.isFinite)) : 0;
          const hidden = [...truth[key].keys()].filter((at) => Number.isNaN(given[key][at]));
          const errorOf = (valueAt: (at: number) => number) =>
            Math.hypot(...hidden.map((at) => valueAt(at) - truth[key][at]));
          return errorOf((at) => signal[key][at]) / errorOf(() => guess);
        }),
      );
    }
    const [angles, flows] = [0, 1].map((k) => mean(errors.map((pair) => pair[k])));
    printRow(complex.weights ? 'with weights' : 'without', brief(angles), brief(flows));
    if (!complex.weights) continue;
    atMost('The weighted power grid, half hidden: angles', angles, 0.06);
    atMost('The weighted power grid, half hidden: flows', flows, 0.14);
  }
}
