// Noisy gradients on graphs that have no small separators, beside least squares, and again with the nodes renumbered.
import { randomNormal } from 'd3-random';
import { decompose, denoise, SimplicialComplex } from '../../src/index.ts';
import { seededRandom } from '../../src/random.ts';
import { duration, fittedExponent, printHeader, printRow, timed } from '../measure.ts';
import { completeGraph } from '../shapes.ts';
import { relativeError } from './flow-cases.ts';
import { below, graph, type Pair, pairsOf, type Random, range } from './networks.ts';
import { atMost, brief, DRAWS, draws, mean, note } from './scores.ts';
import { gradient } from './signals.ts';

const SHAPES: Record<string, (links: number, random: Random) => SimplicialComplex> = {
  dense: (links) => SimplicialComplex.from({ links: completeGraph(Math.round(Math.sqrt(2 * links))) }),
  random: (links, random) =>
    graph(
      range(links).map((): Pair => [below(links / 5, random), below(links / 5, random)]),
      random,
    ),
  'power law': (links, random) => {
    const pairs: Pair[] = [[0, 1]];
    while (pairs.length < links)
      pairs.push([2 + ((pairs.length - 1) >> 2), pairs[below(pairs.length, random)][below(2, random)]]);
    return graph(pairs, random);
  },
};
const NOISE = 0.5;

/** The same graph with its nodes and its links in another order, and where each link went. */
function renumbered(complex: SimplicialComplex, random: Random): { other: SimplicialComplex; order: number[] } {
  const shuffled = (count: number): number[] =>
    range(count)
      .map((at) => [random(), at])
      .sort((a, b) => a[0] - b[0])
      .map(([, at]) => at);
  const [names, order, pairs] = [shuffled(complex.nodeCount), shuffled(complex.linkCount), pairsOf(complex)];
  return {
    other: SimplicialComplex.from({
      nodeCount: complex.nodeCount,
      links: order.map((link) => pairs[link].map((node) => names[node])),
    }),
    order,
  };
}

printHeader(
  `Gradients of white potentials, noise ${NOISE}, in ${DRAWS} draws or 3 of the largest`,
  'Graph',
  'Links',
  'No option',
  'Least squares',
  'Largest move by renumbering, in bars',
  'Time',
);
const [ratios, moves]: number[][] = [[], []];
for (const [name, build] of Object.entries(SHAPES)) {
  const times: [number, number][] = [];
  for (const size of [1e3, 1e4, 1e5]) {
    const rows: number[][] = [];
    for (const draw of size < 1e5 ? draws : draws.slice(0, 3)) {
      const random = seededRandom(draw);
      const [complex, normal] = [build(size, random), randomNormal.source(random)()];
      const truth = gradient(complex, Float64Array.from(range(complex.nodeCount), normal));
      const links = truth.map((value) => value + NOISE * normal());
      const [seconds, { signal }] = await timed(() => denoise(complex, { links }, { threads: 1 }));
      const { other, order } = renumbered(complex, random);
      const again = await denoise(other, { links: order.map((link) => links[link]) }, { errorBars: true });
      const move = order.reduce(
        (most, link, at) =>
          Math.max(most, Math.abs(again.signal.links[at] - signal.links[link]) / (again.deviation?.links[at] ?? 0)),
        0,
      );
      const outputs = [signal.links, (await decompose(complex, { links })).sector1.links];
      rows.push([...outputs.map((output) => relativeError(truth, links, output)), move, seconds]);
    }
    const [own, peer, move, seconds] = range(4).map((k) => mean(rows.map((row) => row[k])));
    printRow(name, size, brief(own), brief(peer), brief(move), duration(seconds));
    ratios.push(own / peer);
    moves.push(move);
    times.push([size, seconds]);
  }
  note(`Gradients, ${name}: the exponent of time against links`, fittedExponent(times).toFixed(2));
}
atMost("Gradients: the worst error over least squares'", Math.max(...ratios), 1.1);
atMost('Gradients: the largest move by renumbering, in bars', Math.max(...moves), 0.1);
