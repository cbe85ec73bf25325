// The 95% intervals on kinds of input that tempt an estimator to claim too much.
import { randomNormal } from 'd3-random';
import { denoise, SimplicialComplex, type Spinor } from '../../src/index.ts';
import { seededRandom } from '../../src/random.ts';
import { network, roads } from '../data.ts';
import { printHeader, printRow } from '../measure.ts';
import { rootMeanSquare } from './flow-cases.ts';
import { FAMILIAR, pairsOf, type Random } from './networks.ts';
import { between, brief, DRAWS, draws } from './scores.ts';
import { divergence, FAMILIAR_KINDS } from './signals.ts';
import { danubeFloods, gridHours } from './snapshots.ts';
import { dimensionsOf, Tally } from './varied-cases.ts';

interface Case {
  complex: SimplicialComplex;
  truth: Partial<Spinor>;
  input: Partial<Spinor>;
}

const noisy = (values: Float64Array, levelOf: (value: number) => number, random: Random): Float64Array => {
  const normal = randomNormal.source(random)();
  return values.map((value) => value + levelOf(value) * normal());
};
const hidden = (values: Float64Array, share: number, random: Random): Float64Array =>
  values.map((value) => (random() < share ? Number.NaN : value));

const [water, anaheim, hours, danube] = [
  await network('water', 'value', true),
  await roads('anaheim'),
  gridHours(),
  danubeFloods(),
];
const cases: Record<string, (draw: number, random: Random) => Case | Promise<Case>> = {};
if (water && anaheim && danube) {
  const [heads, flow] = [water.signals[0].signal, anaheim.signals[0].signal.links];
  cases["the water network's heads and drops, noise 0.05"] = (_, random) => ({
    complex: water.complex,
    truth: { nodes: heads.nodes, links: heads.links },
    input: { nodes: noisy(heads.nodes, () => 0.05, random), links: noisy(heads.links, () => 0.05, random) },
  });
  cases['Anaheim beside an idle copy of itself'] = (_, random) => {
    const pairs = pairsOf(anaheim.complex);
    const complex = SimplicialComplex.from({
      links: [...pairs, ...pairs.map((pair) => pair.map((node) => node + anaheim.complex.nodeCount))],
    });
    const beside = (values: Float64Array): Float64Array => Float64Array.from([...values, ...values.map(() => 0)]);
    return {
      complex,
      truth: { links: beside(flow) },
      input: { links: beside(noisy(flow, () => 0.1 * rootMeanSquare(flow), random)) },
    };
  };
  cases['Anaheim, noise of 5% of each value'] = (_, random) => ({
    complex: anaheim.complex,
    truth: { links: flow },
    input: { links: noisy(flow, (value) => 0.05 * value, random) },
  });
  cases["the grid's ties, a fifth hidden, with their exact balance on the nodes"] = (draw, random) => {
    const { complex, reports } = hours[20 * draw];
    const links = reports[0].map((value, link) => value || reports[1][link] || 0);
    const nodes = divergence(complex, links);
    return { complex, truth: { nodes, links }, input: { nodes, links: hidden(links, 0.2, random) } };
  };
  cases['a flood of the Danube, a fifth and the outlet hidden'] = (draw, random) => {
    const links = danube.floods[40 * draw];
    return {
      complex: danube.complex,
      truth: { links },
      input: { links: hidden(links, 0.2, random).with(0, Number.NaN) },
    };
  };
}
cases['traffic on a grid of 2·10⁵ simplices, noise 0.1'] = async (_, random) => {
  const complex = FAMILIAR.grid(67_000, random);
  const links = (await FAMILIAR_KINDS.traffic(complex, random)).links as Float64Array;
  const level = 0.1 * rootMeanSquare(links);
  return { complex, truth: { links }, input: { links: noisy(links, () => level, random) } };
};

printHeader(
  `Coverage of the 95% intervals with no option, in ${DRAWS} draws`,
  'Input',
  'Coverage',
  "Error over the input's",
  'In gaps, over that of zeros',
);
const shares: number[] = [];
for (const [name, make] of Object.entries(cases)) {
  const tally = new Tally();
  for (const draw of name.startsWith('traffic') ? draws.slice(0, 2) : draws) {
    const { complex, truth, input } = await make(draw, seededRandom(draw));
    const { signal, deviation } = await denoise(complex, input, { errorBars: true });
    for (const [key, values] of dimensionsOf(truth))
      tally.add(key, values, input[key] as Float64Array, signal[key], deviation?.[key]);
  }
  shares.push(tally.coverage);
  printRow(
    name,
    ...[tally.coverage, tally.error, tally.gapError].map((value) => (Number.isNaN(value) ? '' : brief(value))),
  );
}
between('Hard inputs: coverage of the 95% intervals', shares, 0.85, 1);
