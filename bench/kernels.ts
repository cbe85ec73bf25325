// The bytes a second that each main kernel reads and writes, beside a plain copy that moves as many bytes.
// An array counts once for each pass that reads it and once for each that writes it; a gather counts its array once.
import { SimplicialComplex } from '../src/index.ts';
import { CgSolver } from '../src/solvers/cg/cg.ts';
import { Recurrence } from '../src/solvers/chebyshev/recurrence.ts';
import { shiftedFactor } from '../src/solvers/direct/direct.ts';
import { complexNumber } from '../src/solvers/factor/complex-number.ts';
import { project } from '../src/solvers/sector/projection.ts';
import { Space } from '../src/solvers/sector/space.ts';
import { runNow } from '../src/steps.ts';
import { borrow, Scope } from '../src/wasm/scope.ts';
import { arraysOf, whiteNoise } from './inputs.ts';
import { duration, median, printHeader, printRow } from './measure.ts';

/** The median time of a pass. `work` returns the number of passes that it made, if that is not one. */
function secondsOf(work: () => unknown): number {
  const times: number[] = [];
  for (const end = performance.now() + 600; performance.now() < end || times.length < 3; ) {
    const start = performance.now();
    const passes = Number(work() ?? 1);
    times.push((performance.now() - start) / 1000 / passes);
  }
  return median(times);
}

printHeader('Kernels, NGF of flavor −1, sector 1', 'Nodes', 'Kernel', 'A pass', 'GB/s', 'A plain copy, GB/s');
for (const n of [1e5, 1e6]) {
  const complex = SimplicialComplex.from(arraysOf('ngf-1', n));
  const links = complex.linkCount;
  const space = Space.open(complex);
  const { arena } = space;
  const kept = new Scope(arena);
  const sector = runNow(space.sector(1, false));
  const input = space.load(whiteNoise(complex, 1), kept).address;
  const signal = runNow(project(sector, input, 1e-8, true, kept));
  const factor = runNow(sector.once(shiftedFactor));
  const [out, u] = [kept.zeros(space.size), kept.zeros(2 * n)];
  let shift = 1;
  const kernels: [string, number, () => unknown][] = [
    ['B₁ᵀx, in the caller’s numbering', 8 * n + 24 * links, () => space.addCoboundary(1, out, input)],
    [
      'a CG step',
      200 * n + 80 * links,
      () =>
        borrow(arena, (scope) => {
          const solver = runNow(CgSolver.open({ sector, signal, tolerance: 1e-8, scope }));
          runNow(solver.solve(1, 10, 1e-3 * signal.norm));
          return solver.steps;
        }),
    ],
    [
      'a Chebyshev pass',
      56 * n + 8 * links,
      () => borrow(arena, (scope) => runNow(runNow(Recurrence.open(sector, signal, scope)).extend(200)) ?? 100),
    ],
    ['a complex factorisation', 72 * n + 64 * links, () => runNow(factor.factorShifted(complexNumber(shift++, 1)))],
    ['a complex solve', 88 * n + 48 * links, () => factor.solve(u)],
  ];
  for (const [name, bytes, work] of kernels) {
    const [from, to] = [0, 1].map(() => new Float64Array(Math.round(bytes / 16)).fill(1));
    const copying = secondsOf(() => to.set(from));
    const seconds = secondsOf(work);
    printRow(n, name, duration(seconds), ...[seconds, copying].map((time) => (bytes / time / 1e9).toFixed(0)));
  }
  arena.close();
}
