// Splits a signal into its two sectors and its harmonic part.
import { copySpinor, DIMENSIONS, offsetsOf } from '../../complex/spinor.ts';
import type { SectorNumber } from '../../solvers/sector/boundaries.ts';
import { findCurlPart, findPotential, projectTriangles } from '../../solvers/sector/crowded.ts';
import { goalFor, project } from '../../solvers/sector/projection.ts';
import { type Loaded, Space, sectorsOf } from '../../solvers/sector/space.ts';
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import { borrowing, forgetting, type Scope } from '../../wasm/scope.ts';
import type { Job } from '../job.ts';
import type { CommonSettings } from '../options.ts';
import type { Decomposition } from '../result.ts';
import { curlOf, divergenceOf, writePotential } from './derivatives.ts';
import { observedPart } from './observed-part.ts';

/** Adds the input's part in a sector to `output`, and returns whether it met the tolerance. */
export function* addProjection(
  space: Space,
  number: SectorNumber,
  job: Pick<Job, 'input' | 'output' | 'norm'>,
  settings: CommonSettings,
): Steps<boolean> {
  const sector = yield* space.sector(number, settings.normalized);
  return yield* borrowing(space.arena, function* (scope) {
    const part = yield* project(sector, job.input, settings.tolerance, false, scope);
    sector.add(job.output, part);
    return part.error <= settings.tolerance * job.norm;
  });
}

/** Writes a crowded sector's part with no matrix, and returns true; or leaves it zero, if the iteration fell short. */
function splitCrowded(
  space: Space,
  number: SectorNumber,
  { input, part, potential }: Record<'input' | 'part' | 'potential', Address>,
  { tolerance }: CommonSettings,
): Steps<boolean> {
  const { arena, complex, ends } = space;
  const { kernels } = arena;
  const { nodeCount, linkCount, triangleCount } = complex;
  const [, links, triangles] = offsetsOf(complex).map((offset) => 8 * offset);
  const goal = goalFor(arena, past(input, links), linkCount, tolerance);
  return borrowing(arena, function* (work) {
    if (number === 2) {
      const curl = yield* findCurlPart(space, past(input, links), goal, work);
      const own = goalFor(arena, past(input, triangles), triangleCount, tolerance);
      const error = own.floor && (yield* projectTriangles(space, past(part, triangles), past(input, triangles), own));
      const met = curl.error <= goal.target && error <= own.target;
      if (met) arena.copy(past(part, links), curl.part, linkCount);
      else arena.clear(past(part, triangles), triangleCount);
      return met;
    }
    if (!((yield* findPotential(space, potential, past(input, links), goal)) <= goal.target)) return false;
    space.addCoboundary(1, past(part, links), potential);
    arena.copy(part, input, nodeCount);
    const [group, ones] = [work.ints(nodeCount), work.filled(nodeCount, 1)];
    const count = kernels.labelComponents(nodeCount, linkCount, ends, group);
    const sizes = work.zeros(count);
    kernels.sumGroups(sizes, 0, group, ones, nodeCount);
    for (const values of [part, potential]) {
      const means = work.zeros(count);
      kernels.sumGroups(means, values, group, ones, nodeCount);
      kernels.divideEntries(means, means, sizes, 0, count);
      kernels.subtractGroups(values, means, group, nodeCount);
    }
    return true;
  });
}

function* splitLoaded(space: Space, loaded: Loaded, settings: CommonSettings, scope: Scope): Steps<Decomposition> {
  const { arena, size, complex } = space;
  const { address: input, scale, norm, gaps } = loaded;
  const { nodeCount, triangleCount } = complex;
  const [parts, potential] = [[scope.zeros(size), scope.zeros(size)], scope.zeros(nodeCount)];
  const [divergence, curl] = [divergenceOf(space, input, scope), curlOf(space, input, scope)];
  let converged = true;
  for (const number of sectorsOf(complex)) {
    yield { stage: 'projecting', fraction: (number - 1) / 2, sector: number };
    const crowded = !space.isScaled(settings.normalized) && space.isCrowded(number);
    if (crowded && (yield* splitCrowded(space, number, { input, part: parts[number - 1], potential }, settings)))
      continue;
    const sector = yield* space.sector(number, settings.normalized);
    yield* borrowing(arena, function* (work) {
      const part = yield* project(sector, input, settings.tolerance, false, work);
      sector.add(parts[number - 1], part);
      converged &&= part.error <= settings.tolerance * norm;
      if (number === 1) yield* writePotential(sector, part, potential);
    });
  }
  for (const part of parts) arena.kernels.combine(input, 1, input, -1, part, 0, size);
  if (space.metric) arena.kernels.divideEntries(potential, potential, space.metric, 0, nodeCount);
  const energies = [...parts, input].map((part) => arena.kernels.dot(part, part, 0, size));
  const shares = energies.map((energy) => energy / (energies[0] + energies[1] + energies[2]) || 0);
  const [sector1, sector2, harmonic] = [...parts, input].map((part) => space.unload(part, scale));
  for (const part of [sector1, sector2, harmonic]) {
    for (const [k, dimension] of DIMENSIONS.entries()) if (gaps?.absent[k]) part[dimension].fill(Number.NaN);
  }
  const ofLinks = (address: Address, count: number): Float64Array => {
    arena.kernels.combine(address, gaps?.absent[1] ? Number.NaN : scale, address, 0, address, 0, count);
    return arena.reals(address, count).slice();
  };
  return {
    ...{ sector1, sector2, harmonic, converged, blankLinks: 0 },
    potential: ofLinks(potential, nodeCount),
    divergence: ofLinks(divergence, nodeCount),
    curl: ofLinks(curl, triangleCount),
    shares: { sector1: shares[0], sector2: shares[1], harmonic: shares[2] },
    warnings: converged ? [] : [`The projections did not converge to the tolerance ${settings.tolerance}.`],
  };
}

export function* decomposeSteps(space: Space, signal: unknown, settings: CommonSettings): Steps<Decomposition> {
  const { arena, complex } = space;
  space.isScaled(settings.normalized);
  const result = yield* borrowing(arena, function* (scope) {
    // Each dimension splits by itself, so one that is left out can stay unobserved.
    const loaded = space.load(signal, scope, 'signal', true);
    if (!loaded.gaps?.scattered) return yield* splitLoaded(space, loaded, settings, scope);
    const observed = observedPart(complex, copySpinor(complex, signal));
    return observed.widen(
      yield* forgetting(arena, function* (work) {
        const part = new Space(observed.complex, arena);
        return yield* splitLoaded(part, part.loadWhole(observed.signal, work), settings, work);
      }),
    );
  });
  yield { stage: 'done', fraction: 1 };
  return result;
}
