// Holds a filtered signal against each law, and derives the dimensions that were never observed.

import { bettiNumbers } from '../../complex/betti.ts';
import { offsetsOf } from '../../complex/spinor.ts';
import { PRIORS } from '../../model/priors.ts';
import { typicalOf } from '../../model/simplicial.ts';
import { type Projected, project } from '../../solvers/sector/projection.ts';
import { type Space, sectorsOf } from '../../solvers/sector/space.ts';
import { diracProduct } from '../../spectrum/operators.ts';
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrow, borrowing } from '../../wasm/scope.ts';
import type { Job } from '../job.ts';
import { type CheckName, findBounds } from '../noise/bounds.ts';
import { divergenceOf, writePotential } from '../parts/derivatives.ts';
import type { Law, Laws, Terminal } from '../result.ts';
import { observedDimensions } from './measurements.ts';

const MOST_TERMINALS = 10;
const LAW_OF_CHECK: Partial<Record<CheckName, 'smoothness' | 'balance' | 'curl'>> = {
  Gradient: 'smoothness',
  Divergence: 'balance',
  Curl: 'curl',
};

/** The root mean square of one dimension; on nodes, without their mean. */
export function spreadOf({ arena, complex, metric }: Space, values: Address, k: number): number {
  const [begin, end] = offsetsOf(complex).slice(k);
  const { combine, dot } = arena.kernels;
  if (k > 0) return Math.sqrt(dot(values, values, begin, end) / (end - begin)) || 0;
  return borrow(arena, (work) => {
    const [constant, rest] = [metric || work.filled(end, 1), work.reals(end)];
    combine(rest, 1, values, -dot(values, constant, 0, end) / dot(constant, constant, 0, end), constant, 0, end);
    return Math.sqrt(dot(rest, rest, 0, end) / end) || 0;
  });
}

/** A node counts if what it gains or loses is above `least`. */
function terminalsOf(space: Space, { output, scale }: Job, least: number): Pick<Laws, 'sources' | 'sinks'> {
  const { arena, complex } = space;
  return borrow(arena, (work) => {
    const gained = divergenceOf(space, output, work);
    const [sources, sinks] = [-1, 1].map((sign) => {
      const found: Terminal[] = [];
      for (let node = -1; found.length < MOST_TERMINALS; ) {
        node = fitKernels(arena).nextLargest(gained, sign, node, complex.nodeCount);
        const flow = node < 0 ? 0 : sign * arena.reals(past(gained, 8 * node), 1)[0];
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
    const [steps, links] = [diracProduct(space, 1, false, output, work), output].map((all) =>
      past(all, 8 * complex.nodeCount),
    );
    const dot = (x: Address, y: Address): number => arena.kernels.dot(x, y, 0, complex.linkCount);
    const factor = dot(steps, links) / dot(steps, steps);
    if (!Number.isFinite(factor)) return undefined;
    return { ...even(Math.sqrt(Math.max(0, 1 - (factor * dot(steps, links)) / dot(links, links)))), factor };
  });
}

/** `gradient` is the output's part in sector 1, if links were observed. */
function lawsOf(space: Space, job: Job, gradient: Projected | undefined, linkNoise: number): Laws {
  const { complex } = space;
  const observed = observedDimensions(space, job);
  const spreads = [0, 1].map((k) => (observed.includes(k) ? spreadOf(space, job.output, k) : 0));
  const dimensions = [0, 1].filter((k) => spreads[k] > 0);
  const laws: Laws = { sources: [], sinks: [] };
  for (const { name, dimension, overall, level } of findBounds(space, job.output, 0, dimensions)) {
    const [misfit, typicalMisfit] = [overall, Math.min(level, overall)].map((size) => size / spreads[dimension]);
    const law = LAW_OF_CHECK[name];
    if (law) laws[law] = { misfit, typicalMisfit };
  }
  if (!gradient || spreads[1] === 0) return laws;
  const cycles = complex.linkCount - complex.nodeCount + bettiNumbers(complex)[0];
  const unexplained = Math.max(0, complex.linkCount - gradient.linkSquares / spreads[1] ** 2);
  if (cycles > 0) laws.potential = even(Math.sqrt(unexplained / cycles));
  const fitted = spreads[0] > 0 ? gradientLaw(space, job) : undefined;
  if (fitted) laws.gradient = fitted;
  return {
    ...laws,
    ...terminalsOf(
      space,
      job,
      Math.max(PRIORS.sourceLevels * linkNoise, PRIORS.sourceShare * spreads[1]) *
        Math.sqrt(typicalOf(space, space.weights)[1]),
    ),
  };
}

/** For each dimension, whether it has simplices and no reading. */
const absentIn = (space: Space, job: Job): boolean[] =>
  (job.gaps?.absent ?? []).map((absent, k) => absent && !observedDimensions(space, job).includes(k));

/** Nodes get the links' potential. Other cells get their faces' differences, such as the curl; or else the circulation of the cells on them. */
function* deriveAbsent(space: Space, job: Job, gradient: Projected | undefined): Steps<void> {
  const { arena, complex } = space;
  const [{ output }, absent] = [job, absentIn(space, job)];
  const [offsets, observed] = [offsetsOf(complex), observedDimensions(space, job)];
  for (const k of sectorsOf(complex)) {
    const sector = observed.includes(k - 1) ? k : k + 1;
    if (absent[k] && (sector === k || observed.includes(k + 1)))
      borrow(arena, (work) =>
        arena.copy(
          past(output, 8 * offsets[k]),
          past(diracProduct(space, sector, false, output, work), 8 * offsets[k]),
          offsets[k + 1] - offsets[k],
        ),
      );
  }
  if (absent[0] && gradient) yield* writePotential(yield* space.sector(1, false), gradient, output);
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
  const spreads = space.complex.counts.map((_, k) => spreadOf(space, job.output, k));
  for (const k of [...spreads.keys()].filter((one) => absentIn(space, job)[one])) {
    const width = Math.max(spreads[k], spreads[1] || Math.max(...spreads));
    space.arena.reals(deviation, space.size).fill(width, offsets[k], offsets[k + 1]);
  }
}
