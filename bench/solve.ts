// One conjugate-gradient solve against SciPy's and Eigen's: τ = 10, m = 1, tolerance 10⁻⁸, one thread.
// Every side starts from the projected signal with its operator laid out, and only the solve is timed.

import Benchmark from 'benchmark';
import { applyOperator } from '../src/analysis/index.ts';
import { decompose, SimplicialComplex, type Spinor } from '../src/index.ts';
import { CgSolver } from '../src/solvers/cg/cg.ts';
import { project } from '../src/solvers/sector/projection.ts';
import { Space } from '../src/solvers/sector/space.ts';
import { runNow } from '../src/steps.ts';
import type { Address } from '../src/wasm/address.ts';
import { borrow, Scope } from '../src/wasm/scope.ts';
import { arraysOf, FAMILIES, mixed, noisyBand, normOf } from './inputs.ts';
import { duration, median, printHeader, printRow, ratio } from './measure.ts';
import { findPeers, runPeer } from './peers.ts';

const [TAU, MASS, TOLERANCE, ROUNDS] = [10, 1, 1e-8, 7];

async function checkResidual(
  who: string,
  complex: SimplicialComplex,
  sector: 1 | 2,
  x: Spinor,
  right: Spinor,
): Promise<void> {
  const shift = async (y: Spinor): Promise<Spinor> =>
    mixed(1, await applyOperator(complex, 'dirac', y, { sector }), -MASS, y);
  const residual = normOf(mixed(1, mixed(1, x, TAU, await shift(await shift(x))), -1, right)) / normOf(right);
  if (!(residual <= 1.05 * TOLERANCE)) throw new Error(`${who} left a residual of ${residual}`);
}

const peers = findPeers('solve');
printHeader('One CG solve, 100,000 nodes', 'Complex', 'Sector', 'dirac-sp', ...peers.map((peer) => peer.name));
for (const family of FAMILIES) {
  const arrays = arraysOf(family, 1e5);
  const complex = SimplicialComplex.from(arrays);
  const parts = await decompose(complex, await noisyBand(complex, [1, 2]), { tolerance: 1e-12 });
  const space = Space.open(complex);
  for (const number of [1, 2] as const) {
    const right = parts[`sector${number}`];
    const kept = new Scope(space.arena);
    const sector = runNow(space.sector(number, false));
    const signal = runNow(project(sector, space.load(right, kept).address, 1e-12, false, kept));
    // The solver keeps half of its tolerance in hand.
    const solve = (out: Address): number =>
      borrow(space.arena, (scope) => {
        const solver = runNow(CgSolver.open({ sector, signal, tolerance: 2 * TOLERANCE, scope }));
        return runNow(solver.addFiltered(out, MASS, TAU, 0));
      });
    const out = kept.zeros(space.size);
    solve(out);
    await checkResidual('dirac-sp', complex, number, space.unload(out), right);

    const ours: number[] = [];
    const theirs = peers.map((): number[] => []);
    for (let round = 0; round < ROUNDS; round++) {
      ours.push(new Benchmark(() => solve(out), { maxTime: 0.3, minSamples: 3 }).run().stats.mean);
      for (const [k, peer] of peers.entries()) {
        const run = runPeer(peer, arrays, right, number);
        if (!run) continue;
        await checkResidual(peer.name, complex, number, run.signal, right);
        theirs[k].push(run.seconds);
      }
    }
    const cells = peers.map((_, k) => {
      const gain = median(theirs[k]) / median(ours);
      return `${duration(median(theirs[k]))}, ${ratio(gain)}`;
    });
    printRow(family, number, duration(median(ours)), ...cells);
    kept.release();
  }
  space.arena.close();
}
