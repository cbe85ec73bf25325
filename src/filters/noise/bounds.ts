// Upper bounds on the noise. Where a law holds, its residual on the observed values is noise and nothing else.
import type { Space } from '../../solvers/sector/space.ts';
import type { Address } from '../../wasm/address.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { type Placed, place } from '../../wasm/structure.ts';

/** The kinds of assembly/fit/checks.ts, each with the dimension whose noise it bounds, and its sector. */
const CHECKS = [
  { name: 'step', dimension: 0, sector: 1 },
  { name: 'bend', dimension: 0, sector: 1 },
  { name: 'divergence', dimension: 1, sector: 1 },
  { name: 'jolt', dimension: 1, sector: 1 },
  { name: 'curl', dimension: 1, sector: 2 },
  { name: 'twist', dimension: 2, sector: 2 },
] as const;

export interface Bound {
  name: string;
  dimension: number;
  /** The sector whose noise it sees; 0 for the harmonic part too. */
  sector: number;
  /** The deviation of the residuals' narrow core. */
  level: number;
  /** The root mean square of all of them. */
  overall: number;
  /** The number of residuals. */
  count: number;
}

const FEWEST = 4;
/** More residuals than this add nothing to a bound. */
const MOST = 10_000;
/** From this many residuals a bound is sharp enough to serve as an estimate. */
const FIRM = 30;

function placeSimplices({ complex, ends, faces, weights }: Space, scope: Scope): Placed<'Simplices'> {
  const { nodeCount: nodes, linkCount: links, triangleCount: triangles } = complex;
  return place(scope, 'Simplices', { nodes, links, triangles, ends, faces, weights });
}

/** `value` and `noise` are as in assembly/fit/checks.ts. */
function placeChecks(space: Space, value: Address, noise: Address, scope: Scope): Placed<'Checks'> {
  const { nodeCount, linkCount, triangleCount } = space.complex;
  const most = Math.max(nodeCount, linkCount, triangleCount);
  const arrays = { sums: scope.reals(most), norms: scope.reals(most), work: scope.reals(3 * nodeCount) };
  return place(scope, 'Checks', { on: placeSimplices(space, scope).at, value, noise, ...arrays });
}

export function findBounds(space: Space, value: Address, noise: Address, dimensions: number[]): Bound[] {
  const { arena } = space;
  const kernels = fitKernels(arena);
  return borrow(arena, (work) => {
    const checks = placeChecks(space, value, noise, work);
    const sizes = checks.sums;
    return CHECKS.flatMap((check, kind) => {
      if (!dimensions.includes(check.dimension)) return [];
      const count = kernels.listChecks(checks.at, kind);
      if (count < FEWEST) return [];
      const overall = Math.sqrt(arena.kernels.dot(sizes, sizes, 0, count) / count);
      const [all, kept] = [arena.reals(sizes, count), Math.min(count, MOST)];
      for (let k = 0; kept < count && k < kept; k++) all[k] = all[Math.floor((k * count) / kept)];
      all.subarray(0, kept).sort();
      // The core of a few residuals is often far too narrow, though not so narrow as to be exact.
      const core = kernels.coreOf(sizes, kept);
      return [{ ...check, level: count < FIRM && core > 1e-3 * overall ? overall : core, overall, count }];
    });
  });
}
