// The paper's test signals and its noise.
import { randomNormal } from 'd3-random';
import { isList } from '../checks.ts';
import { type CellComplex, structureOf } from '../complex/complex.ts';
import { PairTable } from '../complex/pair-table.ts';
import type { Spinor } from '../complex/spinor.ts';
import { DiracError, show } from '../errors.ts';
import { seededRandom } from '../random.ts';
import { type Projected, projectSurely } from '../solvers/sector/projection.ts';
import type { RowSpinor, Sector } from '../solvers/sector/sector.ts';
import type { Space } from '../solvers/sector/space.ts';
import type { Steps } from '../steps.ts';
import { borrow, borrowing, type Scope } from '../wasm/scope.ts';
import { plainAxis } from './axis.ts';
import { allModes, rankOf } from './dense.ts';
import { eigenCoefficients } from './eigenpairs.ts';
import { gainOf, isSmall, seriesFilter, spinorOfModes } from './gain.ts';
import { diracProduct } from './operators.ts';

const TOLERANCE = 1e-10;

/** Copies a spinor of the sector out, times `factor`; or, without one, with norm 1 if its norm exceeds `least`. */
function unloadPart(
  space: Space,
  sector: Sector,
  part: RowSpinor,
  factor: number | { least: number; fault: string },
): Spinor {
  return borrow(space.arena, (work) => {
    const out = work.zeros(space.size);
    sector.add(out, part);
    if (typeof factor === 'number') return space.unload(out, factor);
    const norm = Math.sqrt(space.arena.kernels.dot(out, out, 0, space.size));
    if (!(norm > factor.least)) throw new DiracError('invalid-option', factor.fault);
    return space.unload(out, 1 / norm);
  });
}

function* projectedNoise(space: Space, sector: Sector, seed: unknown, scope: Scope): Steps<Projected> {
  const normal = randomNormal.source(seededRandom(seed))();
  const white = scope.realsFrom(new Float64Array(space.size).map(() => normal()));
  return yield* projectSurely(sector, white, TOLERANCE, scope);
}

/** α·DₙDₙ⁺x/√dim, for standard normal x. */
export function noiseSteps(space: Space, sector: Sector, alpha: number, seed: unknown): Steps<Spinor> {
  return borrowing(space.arena, function* (scope) {
    return unloadPart(
      space,
      sector,
      yield* projectedNoise(space, sector, seed, scope),
      alpha / Math.sqrt(2 * rankOf(sector)),
    );
  });
}

/** Coefficients exp(−(λ − center)²/2·width²): on the eigenvectors of a small sector, and otherwise on white noise. */
export function bandSteps(space: Space, sector: Sector, center: number, width: number, seed: unknown): Steps<Spinor> {
  const shape = (lambda: number): number => Math.exp(-0.5 * ((lambda - center) / width) ** 2);
  const fault = `no eigenvalue of sector ${sector.number} lies in a band of width ${width} round ${center}`;
  // The band's stream of random numbers differs from that of noise with the same seed.
  const ownSeed = Math.floor(seededRandom(seed)() * 2 ** 32);
  return borrowing(space.arena, function* (scope) {
    if (isSmall(sector)) {
      const modes = yield* sector.once(allModes);
      const coefficients = modes.map((mode) => {
        const [up, down] = [1, -1].map((chirality) => eigenCoefficients(sector, mode, chirality));
        return [0, 1].map((side) => shape(mode.sigma) * up[side] + shape(-mode.sigma) * down[side]);
      });
      return unloadPart(space, sector, spinorOfModes(sector, modes, coefficients, scope), { least: 1e-8, fault });
    }
    const filter = yield* seriesFilter(sector, yield* plainAxis(sector), gainOf(shape), width, 1e-9);
    if (filter.error > 1e-6)
      throw new DiracError('too-large', `a band of width ${width} is too narrow for this spectrum; use an eigenvector`);
    const white = yield* projectedNoise(space, sector, ownSeed, scope);
    return unloadPart(space, sector, yield* filter.apply(white, scope), {
      least: 1e4 * (filter.error + 1e-12) * white.norm,
      fault,
    });
  });
}

/** σ + Dσ, projected on the sector, with norm 1. */
export function liftSteps(space: Space, sector: Sector, signal: unknown): Steps<Spinor> {
  return borrowing(space.arena, function* (scope) {
    const { address, norm } = space.loadWhole(signal, scope);
    const image = diracProduct(space, sector.number, sector.scaling !== 0 && !space.weights, address, scope);
    space.arena.kernels.combine(image, 1, image, 1, address, 0, space.size);
    const fault = `the signal has no part in sector ${sector.number}, so it cannot be lifted there`;
    return unloadPart(space, sector, yield* projectSurely(sector, image, TOLERANCE, scope), {
      least: 1e-9 * norm,
      fault,
    });
  });
}

/** For each link, the steps of the paths that go along it, less those that go against it. A path lists node indices. */
export function trajectoryFlow(complex: CellComplex, paths: Iterable<ArrayLike<number>>): Float64Array {
  structureOf(complex);
  if (!Object(paths)[Symbol.iterator])
    throw new DiracError('invalid-signal', `paths is ${show(paths)}; expected lists of node indices`);
  const { links, linkCount, nodeCount } = complex;
  const table = new PairTable(linkCount);
  for (let link = 0; link < linkCount; link++) table.getOrSet(links[2 * link], links[2 * link + 1], link);
  const flow = new Float64Array(linkCount);
  let number = 0;
  for (const path of paths) {
    if (!isList(path))
      throw new DiracError('invalid-signal', `path ${number} is ${show(path)}; expected a list of node indices`);
    for (let at = 0; at < path.length; at++) {
      const [from, to] = [path[Math.max(0, at - 1)], path[at]];
      if (!(Number.isInteger(to) && to >= 0 && to < nodeCount)) {
        throw new DiracError(
          'invalid-signal',
          `path ${number} has the node ${show(to)} at index ${at}; expected an index from 0 to ${nodeCount - 1}`,
        );
      }
      if (from === to) continue;
      const [along, against] = [table.get(from, to), table.get(to, from)];
      if (along < 0 && against < 0)
        throw new DiracError(
          'invalid-signal',
          `path ${number} steps from node ${from} to ${to} at index ${at}; expected a link between them`,
        );
      flow[Math.max(along, against)] += along >= 0 ? 1 : -1;
    }
    number++;
  }
  return flow;
}
