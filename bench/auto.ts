// The solver `auto` against each forced solver, on the whole job. Usage: auto.ts [SHAPE:SIZE ...],
// where the size of a clique complex counts its simplices, and any other its nodes.
import { DiracError, SimplicialComplex, type Spinor } from '../src/index.ts';
import { sectorsOf } from '../src/solvers/sector/space.ts';
import { type Arrays, arraysOf, type Family, noisyBand, SHAPES } from './inputs.ts';
import { duration, printHeader, printRow, ratio, wholeJob } from './measure.ts';
import { CLIQUE_SHAPES } from './shapes.ts';

const CASES = 'ngf-1:1e5 ngf0:1e5 ngf1:1e5 mesh:1e3 mesh:1e4 mesh:1e5 roads:1e5 strip:1e5 path:1e5 star:1e5 book:1e5';
const CLIQUE_CASES = Object.keys(CLIQUE_SHAPES).map((shape) => `${shape}:1e5`);
const SOLVERS = ['auto', 'direct', 'chebyshev', 'cg'] as const;

/** Each solver's best time. One that takes four times as long as `auto` is stopped. */
async function race(arrays: Arrays, signal: Spinor, sector: number, mass?: number): Promise<[number[], string]> {
  const best = SOLVERS.map(() => Number.POSITIVE_INFINITY);
  let pick = '';
  for (let round = 0; round < 5; round++) {
    for (const [k, solver] of SOLVERS.entries()) {
      if (round > 1 && best[k] > 2 * best[0]) continue;
      const abortSignal = k > 0 ? AbortSignal.timeout(Math.ceil(4000 * best[0]) + 50) : undefined;
      try {
        const [seconds, result] = await wholeJob(arrays, signal, { sector, solver, mass, abortSignal });
        best[k] = Math.min(best[k], seconds);
        if (k === 0) pick = result.sectors[0].solver;
      } catch (error) {
        if (!abortSignal?.aborted && !(error instanceof DiracError && error.code === 'too-large')) throw error;
      }
    }
  }
  return [best, pick];
}

printHeader('Automatic choice', 'Complex', 'Sector', 'Mass', 'Pick', ...SOLVERS, 'auto / best');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : [...CASES.split(' '), ...CLIQUE_CASES]) {
  const [shape, nodes] = name.split(':');
  const arrays = (SHAPES[shape] ?? CLIQUE_SHAPES[shape])?.(Number(nodes)) ?? arraysOf(shape as Family, Number(nodes));
  const complex = SimplicialComplex.from(arrays);
  const signal = await noisyBand(complex, sectorsOf(complex));
  for (const sector of sectorsOf(complex)) {
    for (const mass of [undefined, 1]) {
      const [times, pick] = await race(arrays, signal, sector, mass);
      const loss = times[0] / Math.min(...times.slice(1));
      const cells = times.map((seconds) => (Number.isFinite(seconds) ? duration(seconds) : 'stopped'));
      printRow(name, sector, mass ?? 'learned', pick, ...cells, ratio(loss));
    }
  }
}
