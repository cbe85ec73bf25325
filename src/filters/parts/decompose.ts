// Splits a signal into its sectors and its harmonic part.

import { listOf } from '../../complex/dimensions.ts';
import type { Form } from '../../complex/spinor.ts';
import { copySpinor, formOf } from '../../complex/spinor.ts';
import type { SectorNumber } from '../../solvers/sector/boundaries.ts';
import { HighDegreeSector } from '../../solvers/sector/high-degree.ts';
import { project } from '../../solvers/sector/projection.ts';
import { type Loaded, Space, sectorsOf } from '../../solvers/sector/space.ts';
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrowing, forgetting, type Scope } from '../../wasm/scope.ts';
import { decompositionIn } from '../forms.ts';
import type { Job } from '../job.ts';
import type { Decomposition } from '../result.ts';
import type { CommonSettings } from '../settings.ts';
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

function* splitLoaded(space: Space, loaded: Loaded, settings: CommonSettings, scope: Scope): Steps<Decomposition> {
  const { arena, size, complex } = space;
  const { address: input, scale, norm, gaps } = loaded;
  const { nodeCount, triangleCount } = complex;
  const [parts, potential] = [complex.counts.slice(1).map(() => scope.zeros(size)), scope.zeros(nodeCount)];
  const [divergence, curl] = [divergenceOf(space, input, scope), curlOf(space, input, scope)];
  let converged = true;
  for (const number of sectorsOf(complex)) {
    yield { stage: 'projecting', fraction: (number - 1) / parts.length, sector: number };
    const highDegree = HighDegreeSector.of(space, number, settings.normalized);
    if (
      highDegree &&
      (yield* borrowing(arena, (work) =>
        highDegree.split(input, parts[number - 1], potential, settings.tolerance, work),
      ))
    )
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
  const energies = [input, ...parts].map((part) => arena.kernels.dot(part, part, 0, size));
  const shares = energies.map((energy) => energy / energies.reduce((sum, one) => sum + one) || 0);
  const [harmonic, sector1, sector2, ...higher] = [input, ...parts].map((part) => space.unload(part, scale));
  for (const part of [harmonic, sector1, sector2, ...higher]) {
    for (const [k, values] of listOf(part).entries()) if (gaps?.absent[k]) values.fill(Number.NaN);
  }
  const ofLinks = (address: Address, count: number): Float64Array => {
    arena.kernels.combine(address, gaps?.absent[1] ? Number.NaN : scale, address, 0, address, 0, count);
    return arena.reals(address, count).slice();
  };
  return {
    ...{ sector1, sector2, harmonic, converged, blankLinks: 0 },
    ...(higher.length > 0 && { higher }),
    potential: ofLinks(potential, nodeCount),
    divergence: ofLinks(divergence, nodeCount),
    curl: ofLinks(curl, triangleCount),
    shares: {
      sector1: shares[1],
      sector2: shares[2],
      ...(higher.length > 0 && { higher: shares.slice(3) }),
      harmonic: shares[0],
    },
    warnings: converged ? [] : [`The projections did not converge to the tolerance ${settings.tolerance}.`],
  };
}

export function* decomposeSteps(
  space: Space,
  signal: unknown,
  settings: CommonSettings,
  form?: Form,
): Steps<Decomposition> {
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
  return decompositionIn(form ?? formOf(complex, signal), result);
}
