// A sweep against a solve, eigenpairs of large complexes, Betti numbers, and the normalised operator.
import { eigenpairs, sweep } from '../src/analysis/index.ts';
import { bettiNumbers, denoise, SimplicialComplex } from '../src/index.ts';
import { arraysOf, FAMILIES, noisyBand } from './inputs.ts';
import { duration, median, printHeader, printRow, ratio, timed } from './measure.ts';

const mass = Array.from({ length: 500 }, (_, k) => -3 + (6 * k) / 499);
const rows: string[][] = [];
printHeader(
  '500 masses at τ = 10 against one solve, 100,000 nodes, projections included',
  'Complex',
  'Sweep',
  'In cg solves',
  'In chebyshev solves',
  'In solves of the default solver',
);
for (const family of FAMILIES) {
  const complex = SimplicialComplex.from(arraysOf(family, 1e5));
  const [signal, truth] = [await noisyBand(complex, [1]), await noisyBand(complex, [1], 2)];
  const solve = (options: object) => () => denoise(complex, signal, { tau: 10, mass: 1, sector: 1, ...options });
  const works = [
    () => sweep(complex, signal, { truth, mass, tau: 10 }),
    ...['cg', 'chebyshev', 'auto'].map((solver) => solve({ solver })),
    solve({ normalized: true }),
  ];
  const times = works.map((): number[] => []);
  for (let round = 0; round < 5; round++)
    for (const [k, work] of works.entries()) times[k].push((await timed<unknown>(work))[0]);
  const [swept, ...solves] = times.map(median);
  printRow(family, duration(swept), ...solves.slice(0, 3).map((seconds) => ratio(swept / seconds)));

  const cells = [family, duration((await timed(() => bettiNumbers(complex)))[0]), ratio(solves[3] / solves[2])];
  for (const sector of [1, 2] as const) {
    for (const options of [{ smallest: 10 }, { largest: 10 }, { near: 1.2, count: 10 }]) {
      const [seconds, { converged }] = await timed(() => eigenpairs(complex, { ...options, sector }));
      cells.push(duration(seconds) + (converged ? '' : ', NOT CONVERGED'));
    }
  }
  rows.push(cells);
}
printHeader(
  '100,000 nodes; ten eigenpairs',
  'Complex',
  'Betti numbers',
  'Normalised / plain solve',
  ...[1, 2].flatMap((sector) => ['smallest', 'largest', 'near 1.2'].map((name) => `Sector ${sector}, ${name}`)),
);
for (const cells of rows) printRow(...cells);
