// What weights cost: the whole job with and without them, beside the first release, which has none. One thread, taking turns.
import { type ComplexDescription, SimplicialComplex } from '../src/index.ts';
import { seededRandom } from '../src/random.ts';
import { arraysOf, noisyBand } from './inputs.ts';
import { duration, median, printHeader, printRow, ratio, timed } from './measure.ts';
import { built, release } from './release.ts';

const ROUNDS = 15;

printHeader(
  'Weights spread over two decades, 10⁵ nodes',
  'Complex',
  'Sector',
  'The first release',
  'Unweighted',
  'Weighted',
  'Unweighted / release',
  'Weighted / unweighted',
);
for (const family of ['ngf-1', 'ngf0', 'ngf1', 'mesh'] as const) {
  const plain = arraysOf(family, 1e5);
  const random = seededRandom(1);
  const drawn = (length: number): Float64Array => Float64Array.from({ length }, () => 10 ** (2 * random() - 1));
  const weighted: ComplexDescription = {
    ...plain,
    weights: {
      nodes: drawn(plain.nodeCount),
      links: drawn(plain.links.length / 2),
      triangles: drawn(plain.triangles.length / 3),
      linkValues: 'flows',
    },
  };
  for (const sector of [1, 2] as const) {
    // Each signal is a band of its own operator.
    const [flat, tilted] = await Promise.all(
      [plain, weighted].map((input) => noisyBand(SimplicialComplex.from(input), [sector])),
    );
    const sides = [
      [release, plain, flat],
      [built, plain, flat],
      [built, weighted, tilted],
    ] as const;
    const times = sides.map((): number[] => []);
    for (let round = 0; round < (family === 'mesh' ? ROUNDS / 3 : ROUNDS); round++)
      for (const [k, [core, input, signal]] of sides.entries()) {
        const [seconds, { converged, warnings }] = await timed(() =>
          core.denoise(core.SimplicialComplex.from(input), signal, { tau: 10, sector, threads: 1 }),
        );
        if (!converged) throw new Error(warnings.join(' '));
        times[k].push(seconds);
      }
    const [before, now, heavy] = times.map(median);
    printRow(family, sector, ...[before, now, heavy].map(duration), ratio(now / before), ratio(heavy / now));
  }
}
