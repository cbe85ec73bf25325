// Holds a filtered signal against each law, and derives the dimensions that were never observed.
import { bettiNumbers } from '../../complex/betti.ts';
import { offsetsOf } from '../../complex/spinor.ts';
import { removeNullPart } from '../../solvers/sector/null-space.ts';
import { type Projected, project } from '../../solvers/sector/projection.ts';
import type { Space } from '../../solvers/sector/space.ts';
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/arena.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrow, borrowing } from '../../wasm/scope.ts';
import type { Job } from '../job.ts';
import { findBounds } from '../noise/bounds.ts';
import type { Law, Laws, Terminal } from '../result.ts';
import { observedDimensions } from './findings.ts';
import { sumsOf } from './model.ts';

const MOST_TERMINALS = 10;
const LAW_OF_CHECK: Record<string, 'smoothness' | 'balance' | 'curl'> = {
  step: 'smoothness',
  divergence: 'balance',
  curl: 'curl',
};

/** The root mean square of one dimension; on nodes, about their mean. */
export function spreadOf({ arena, complex }: Space, values: Address, k: number): number {
  const [begin, end] = offsetsOf(complex).slice(k);
  const sums = (center: number): number[] =>
    sumsOf(arena, 3, (out) => fitKernels(arena).sumObserved(values, 0, center, 1, begin, end, out));
  const [count, , squares] = sums(k === 0 ? sums(0)[1] / end : 0);
  return Math.sqrt(squares / count) || 0;
}

/** A node counts if what it gains or loses is above `least`. */
function terminalsOf(space: Space, { output, scale }: Job, least: number): Pick<Laws, 'sources' | 'sinks'> {
  const { arena, complex } = space;
  return borrow(arena, (work) => {
    const gained = work.zeros(complex.nodeCount);
    space.addBoundary(1, gained, output + 8 * complex.nodeCount);
    const [sources, sinks] = [-1, 1].map((sign) => {
      const found: Terminal[] = [];
      for (let node = -1; found.length < MOST_TERMINALS; ) {
        node = fitKernels(arena).nextLargest(gained, sign, node, complex.nodeCount);
        const flow = node < 0 ? 0 : sign * arena.reals(gained + 8 * node, 1)[0];
        if (!(flow > least)) break;
        found.push({ node, flow: scale * flow });
      }
      return found;
    });
    return { sources, sinks };
  });
}

const even = (misfit: number): Law => ({ misfit, typicalMisfit: misfit });

function gradientLaw(space: Space, { output }: Job): Laws['gradient'] {
  const { arena, complex } = space;
  return borrow(arena, (work) => {
    const [steps, links] = [work.zeros(complex.linkCount), output + 8 * complex.nodeCount];
    space.addCoboundary(1, steps, output);
    const dot = (x: Address, y: Address): number => arena.kernels.dot(x, y, 0, complex.linkCount);
    const factor = dot(steps, links) / dot(steps, steps);
    if (!Number.isFinite(factor)) return undefined;
    return { ...even(Math.sqrt(Math.max(0, 1 - (factor * dot(steps, links)) / dot(links, links)))), factor };
  });
}

/** `gradient` is the output's part in sector 1, if links were observed. */
function lawsOf(space: Space, job: Job, gradient: Projected | undefined, linkNoise: number): Laws {
  const { complex } = space;
  const spreads = [0, 1].map((k) => (job.gaps?.absent[k] ? 0 : spreadOf(space, job.output, k)));
  const dimensions = [0, 1].filter((k) => spreads[k] > 0);
  const laws: Laws = { sources: [], sinks: [] };
  for (const { name, dimension, overall, level } of findBounds(space, job.output, 0, dimensions)) {
    const [misfit, typicalMisfit] = [overall, Math.min(level, overall)].map((size) => size / spreads[dimension]);
    if (name in LAW_OF_CHECK) laws[LAW_OF_CHECK[name]] = { misfit, typicalMisfit };
  }
  if (!gradient || spreads[1] === 0) return laws;
  const cycles = complex.linkCount - complex.nodeCount + bettiNumbers(complex)[0];
  const unexplained = Math.max(0, complex.linkCount - gradient.linkSquares / spreads[1] ** 2);
  if (cycles > 0) laws.potential = even(Math.sqrt(unexplained / cycles));
  const fitted = spreads[0] > 0 ? gradientLaw(space, job) : undefined;
  if (fitted) laws.gradient = fitted;
  return { ...laws, ...terminalsOf(space, job, Math.max(3 * linkNoise, 1e-3 * spreads[1])) };
}

/** Nodes get the links' potential, links the nodes' differences or the triangles' circulation, and triangles the curl. */
function* deriveAbsent(space: Space, { output, gaps }: Job, gradient: Projected | undefined): Steps<void> {
  const { arena, complex } = space;
  const [, links, triangles] = offsetsOf(complex).map((offset) => output + 8 * offset);
  const absent = gaps?.absent ?? [];
  if (absent[0] && gradient) {
    const sector = yield* space.sector(1, false);
    yield* removeNullPart(sector, gradient.potential, { target: 0, floor: 0 });
    arena.kernels.gather(output, gradient.potential, sector.matrix.rowOf, 0, complex.nodeCount);
  }
  if (absent[1] && absent[0]) space.addBoundary(2, links, triangles);
  else if (absent[1]) space.addCoboundary(1, links, output);
  else if (absent[2]) space.addCoboundary(2, triangles, links);
}

/** Returns how the job's output obeys the laws. With `deriving`, its unobserved dimensions, which are zero, are filled. */
export function inspectOutput(space: Space, job: Job, linkNoise: number, deriving: boolean): Steps<Laws> {
  return borrowing(space.arena, function* (work) {
    const gradient = observedDimensions(space, job).includes(1)
      ? yield* project(yield* space.sector(1, false), job.output, job.settings.tolerance, false, work)
      : undefined;
    const laws = lawsOf(space, job, gradient, linkNoise);
    if (deriving) yield* deriveAbsent(space, job, gradient);
    return laws;
  });
}

/** Nothing was measured in an unobserved dimension, so its bars are as wide as its values, or as those it came from. */
export function widenAbsent(space: Space, job: Job, deviation: Address): void {
  const offsets = offsetsOf(space.complex);
  const spreads = [0, 1, 2].map((k) => spreadOf(space, job.output, k));
  for (const k of [0, 1, 2].filter((one) => job.gaps?.absent[one])) {
    const width = Math.max(spreads[k], spreads[1] || Math.max(...spreads));
    space.arena.reals(deviation, space.size).fill(width, offsets[k], offsets[k + 1]);
  }
}
