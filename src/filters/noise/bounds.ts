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
export const FIRM = 30;

export function placeSimplices(
  { complex, ends, faces, weights }: Space,
  scope: Scope,
  rows: Partial<Placed<'Simplices'>> = {},
): Placed<'Simplices'> {
  const { nodeCount: nodes, linkCount: links, triangleCount: triangles } = complex;
  return place(scope, 'Simplices', { nodes, links, triangles, ends, faces, weights, ...rows });
}

/** `value` and `noise` are as in assembly/fit/checks.ts. */
export function placeChecks(space: Space, value: Address, noise: Address, scope: Scope): Placed<'Checks'> {
  const { nodeCount, linkCount, triangleCount } = space.complex;
  const most = Math.max(nodeCount, linkCount, triangleCount);
  const arrays = { sums: scope.reals(most), norms: scope.reals(most), work: scope.reals(3 * nodeCount) };
  return place(scope, 'Checks', { on: placeSimplices(space, scope).at, value, noise, ...arrays });
}

/** With `only`, the check of that name alone. */
export function findBounds(space: Space, value: Address, noise: Address, dimensions: number[], only?: string): Bound[] {
  const { arena } = space;
  const kernels = fitKernels(arena);
  return borrow(arena, (work) => {
    const checks = placeChecks(space, value, noise, work);
    const sizes = checks.sums;
    return CHECKS.flatMap((check, kind) => {
      if (!dimensions.includes(check.dimension) || check.name !== (only ?? check.name)) return [];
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

/** The least of the bounds. One from few residuals counts for more than it shows, as it may be low by chance. */
export function tightest(bounds: Bound[]): Bound | undefined {
  const reach = ({ level, count }: Bound): number => level * (1 + 2 / Math.sqrt(count));
  return bounds.toSorted((a, b) => reach(a) - reach(b))[0];
}
