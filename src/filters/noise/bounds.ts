// Upper bounds on the noise. Where a law holds, its residual on the observed values is noise and nothing else.

import { type Space, sectorsOf } from '../../solvers/sector/space.ts';
import type { Address } from '../../wasm/address.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { Check } from '../../wasm/generated/constants.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { newStruct, type Struct } from '../../wasm/structure.ts';

export type CheckName = keyof typeof Check;
/** Each kind of check bounds the noise on its sector's lower side (0) or upper side (1). */
const SIDES: Record<CheckName, number> = {
  Gradient: 0,
  Laplacian: 0,
  Divergence: 1,
  DivergenceGradient: 1,
  Curl: 0,
  UpperDivergence: 1,
};

export interface Bound {
  name: CheckName;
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

/** `value` and `noise` are as in assembly/fit/checks.ts. */
function newChecks(space: Space, sector: number, value: Address, noise: Address, scope: Scope): Struct<'Checks'> {
  const { complex, ends, weights, matrices } = space;
  const { nodeCount: nodes, linkCount: links, counts } = complex;
  const { offset, lowerCount } = space.span(sector);
  const on = newStruct(scope, 'Simplices', {
    nodes,
    links,
    ends,
    weights,
    boundary: matrices[sector].at,
    lower: offset / 8,
    lowerCount,
  });
  const most = Math.max(...counts);
  const arrays = { sums: scope.reals(most), norms: scope.reals(most), work: scope.reals(3 * nodes) };
  return newStruct(scope, 'Checks', { on: on.at, value, noise, ...arrays });
}

export function findBounds(space: Space, value: Address, noise: Address, dimensions: number[]): Bound[] {
  const { arena } = space;
  const kernels = fitKernels(arena);
  return sectorsOf(space.complex).flatMap((sector) =>
    borrow(arena, (work) => {
      const checks = newChecks(space, sector, value, noise, work);
      const sizes = checks.sums;
      return (Object.keys(Check) as CheckName[]).flatMap((name) => {
        const [kind, check] = [Check[name], { name, sector, dimension: sector - 1 + SIDES[name] }];
        if (kind < Check.Curl !== (sector === 1) || !dimensions.includes(check.dimension)) return [];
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
    }),
  );
}
