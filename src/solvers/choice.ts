// Picks a sector's solver from predicted costs. The pick depends on the complex and the options, never on the signal
// or on earlier calls. Costs are in nanoseconds on the machine of docs/performance.md; only their ratios matter.
import type { Steps } from '../steps.ts';
import { CgSolver } from './cg/cg.ts';
import { ChebyshevSolver, MAX_TERMS, seriesFor } from './chebyshev/chebyshev.ts';
import { boundSpectrum } from './chebyshev/slices.ts';
import { DirectSolver, requirePattern } from './direct/direct.ts';
import { analyse, sampleFill, startAnalysis } from './factor/pattern.ts';
import type { Sector } from './sector/sector.ts';
import type { Problem, Solver, SolverName } from './solver.ts';

export interface Workload {
  tau: number;
  /** The fixed mass, or undefined if it is learned. */
  mass: number | undefined;
  tolerance: number;
  /** How many signals share the set-up. */
  signals: number;
}

const COST = {
  orderedRow: 400,
  orderedEdge: 200,
  peripheralRow: 15,
  multiplication: 0.5,
  realMultiplication: 0.2,
  entrySolved: 3,
  entryFactored: 12,
  approximateFactor: 200,
  approximateSolve: 220,
  chebyshevRow: 4,
  chebyshevEdge: 1.4,
  cgSimplex: 5,
};
const LEARNING = { factorisations: 10, chebyshevRuns: 1.6, cgSolves: 18 };

/** CG spends a few steps on each far eigenvalue, and then converges as if it were not there. Hubs make those. */
function cgSteps(sector: Sector, bound: number, { tau, mass, tolerance }: Workload): number {
  const { rowCount, diagonal, ground } = sector.matrix;
  const stepsBelow = (top: number): number =>
    0.5 * Math.sqrt(1 + tau * (Math.sqrt(top) + Math.abs(mass ?? 1)) ** 2) * Math.log(2 / tolerance);
  if (sector.scaling) return stepsBelow(bound);
  // A complete complex has one eigenvalue, and each face's worth of cells that it lacks moves about one more away.
  const { entries, lowerCount } = sector.span;
  const lacking = Math.abs(lowerCount - entries / (sector.boundaries.complex.nodeCount - sector.number));
  let steps = Math.min(stepsBelow(bound), 10 + 1.5 * lacking || Number.POSITIVE_INFINITY);
  if (bound < 256) return steps;
  const octaves = new Float64Array(33);
  for (const degree of sector.arena.reals(sector.number === 1 ? diagonal : ground, rowCount))
    octaves[32 - Math.clz32(Math.abs(degree))]++;
  for (let octave = 31, above = 0; octave > 2; octave--) {
    above += octaves[octave + 1];
    steps = Math.min(steps, stepsBelow(1.5 * 2 ** octave) * (1 + 0.25 * above));
  }
  return steps;
}

function* cheapestIterative(sector: Sector, workload: Workload): Steps<{ name: SolverName; cost: number }> {
  const { rowCount, edgeCount } = sector.matrix;
  const learned = workload.mass === undefined;
  const bound = yield* sector.once(boundSpectrum);
  const { decay } = seriesFor(bound, workload.mass ?? Math.sqrt(bound) / 2, workload.tau);
  const terms = (4 - Math.log(workload.tolerance)) / decay;
  const series =
    terms * (learned ? LEARNING.chebyshevRuns : 1) * (COST.chebyshevRow * rowCount + COST.chebyshevEdge * edgeCount);
  const cg = cgSteps(sector, bound, workload) * (learned ? LEARNING.cgSolves : 1) * COST.cgSimplex * sector.span.count;
  return series <= cg && terms < MAX_TERMS / 4 ? { name: 'chebyshev', cost: series } : { name: 'cg', cost: cg };
}

export interface Choice {
  name: SolverName;
  /** Whether the projection is to use the exact factor. */
  factored: boolean;
}

const only = (name: SolverName): Choice => ({ name, factored: name === 'direct' });

/** An exact factor with so many entries for each edge takes the memory of an approximate one. A sample of it has fewer. */
const FILL = { light: 5, sampled: 2.5 };

export function* chooseSolver(sector: Sector, asked: SolverName | 'auto', workload: Workload): Steps<Choice> {
  if (asked === 'direct') yield* requirePattern(sector);
  if (asked !== 'auto') return only(asked);
  const { rowCount, coreRow, edgeCount, coreEdge } = sector.matrix;
  // Without fill, a factorisation costs as much as a few passes of either other solver.
  if (coreRow === rowCount || (yield* sector.once(startAnalysis)).stacked) return only('direct');

  const { signals } = workload;
  const learned = workload.mass === undefined;
  // A high-degree sector's factor fills in, and its spectrum has few far eigenvalues, which conjugate gradients soon pass.
  // Learning repeats the solve, which seldom pays.
  const highDegree = sector.number > 1 && signals === 1 && sector.highDegree;
  if (highDegree && !learned) return only('cg');
  const iterative = yield* cheapestIterative(sector, workload);
  if (highDegree) return only(iterative.name);
  // The direct solver brings an exact projection with it, so the approximate one counts against the others.
  const projection = COST.approximateSolve * (rowCount + edgeCount);
  const rival = signals * (iterative.cost + projection) + COST.approximateFactor * edgeCount;
  // Ordering is wasted if the factor then proves too dear, which is likelier where learning needs many. A sample tells.
  const ordering = COST.orderedRow * (rowCount - coreRow) + COST.orderedEdge * (edgeCount - coreEdge);
  const promising =
    ordering < (learned ? 0.2 : 0.5) * rival ||
    (ordering < 0.7 * rival && (yield* sector.once(sampleFill)) < FILL.sampled);
  if (!promising) return only(iterative.name);
  const factorisations = learned ? signals * LEARNING.factorisations : 1;
  const solves = signals * (1 + (learned ? LEARNING.factorisations : 1));
  const perMultiplication = factorisations * COST.multiplication + COST.realMultiplication;
  const { pattern } = yield* analyse(sector, rival / perMultiplication, 0.4);
  if (!pattern) return only(iterative.name);
  const perEntry = COST.entryFactored * (1 + factorisations) + solves * COST.entrySolved;
  return pattern.work * perMultiplication + pattern.entries * perEntry + solves * COST.peripheralRow * rowCount < rival
    ? only('direct')
    : { name: iterative.name, factored: pattern.entries <= FILL.light * edgeCount };
}

export function openSolver(name: SolverName, problem: Problem): Steps<Solver> {
  return { cg: CgSolver, direct: DirectSolver, chebyshev: ChebyshevSolver }[name].open(problem);
}
