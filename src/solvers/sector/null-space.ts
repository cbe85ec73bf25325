// The harmonic part on a sector's rows: constants on components in sector 1, and the cycles of B in the others.
import type { Collapse } from '../../complex/collapse.ts';
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrow, borrowing, type Scope } from '../../wasm/scope.ts';
import { readStruct } from '../../wasm/structure.ts';
import type { Sector } from './sector.ts';
import { type Goal, type SemidefiniteSystem, solveSemidefinite } from './semidefinite.ts';

/** The equations Hy = 0 that the groups' levels y must meet. G holds the groups' measures. */
interface Constraints {
  /** HG⁻¹Hᵀ */
  system: SemidefiniteSystem;
  /** out = Hy */
  apply(out: Address, levels: Address): void;
  /** Returns G⁻¹Hᵀμ, in work space that the next call overwrites. */
  pullBack(multipliers: Address): Address;
}

interface NullSpace {
  groupCount: number;
  /** As in assembly/complex/groups.ts. */
  group: Address;
  groupMeasure: Address;
  constraints?: Constraints;
}

function buildConstraints(
  { at, branching }: Collapse,
  patchOf: Address,
  { groupCount: patchCount, groupMeasure }: NullSpace,
  keep: Scope,
): Constraints {
  const { arena } = keep;
  const { sparseProduct, divideEntries, listEquations } = arena.kernels;
  const [row, column, value] = [keep.ints(branching), keep.ints(branching), keep.reals(branching)];
  const size = listEquations(at, patchOf, row, column, value);
  const count = readStruct(arena, 'Collapse', at).branching;
  const levels = keep.filled(patchCount, 1);
  const diagonal = keep.zeros(size);
  divideEntries(levels, levels, groupMeasure, 0, patchCount);
  borrow(arena, (work) => sparseProduct(diagonal, levels, row, column, work.filled(count, 1), 0, count));
  const apply = (out: Address, y: Address): void => {
    arena.clear(out, size);
    sparseProduct(out, y, row, column, value, 0, count);
  };
  const pullBack = (multipliers: Address): Address => {
    arena.clear(levels, patchCount);
    sparseProduct(levels, multipliers, column, row, value, 0, count);
    divideEntries(levels, levels, groupMeasure, 0, patchCount);
    return levels;
  };
  const preconditioner = { solve: (x: Address) => divideEntries(x, x, diagonal, 0, size), safetyFactor: 300 };
  return { apply, pullBack, system: { size, multiply: (out, x) => apply(out, pullBack(x)), preconditioner, gap: 0 } };
}

export function* findNullSpace({ arena, matrix, number, boundaries, span }: Sector, keep: Scope): Steps<NullSpace> {
  const { kernels } = arena;
  const { rowCount, rowOf, hubCount } = matrix;
  const none = { groupCount: 0, group: 0, groupMeasure: 0 } as const;
  const measured = (group: Address, groupCount: number): NullSpace => {
    const groupMeasure = keep.zeros(groupCount);
    kernels.sumGroups(groupMeasure, 0, group, matrix.measure, rowCount);
    return { groupCount, group, groupMeasure };
  };
  yield;
  if (number === 1) {
    const group = keep.ints(rowCount);
    return measured(group, kernels.labelComponents(rowCount, matrix.edgeCount, matrix.edges, group));
  }
  if (matrix.forest) return none;
  return borrow(arena, (work) => {
    const rest = boundaries.collapse(number, work);
    const patchOf = work.ints(span.ownCount);
    const patchCount = rest.left && kernels.findPatches(rest.at, patchOf, work.ints(span.ownCount));
    if (patchCount === 0) return none;
    const group = keep.ints(rowCount);
    arena.ints(group, rowCount).fill(-1);
    kernels.scatterInts(group, patchOf, rowOf, rowCount - hubCount);
    const patches = measured(group, patchCount);
    return rest.branching ? { ...patches, constraints: buildConstraints(rest, patchOf, patches, keep) } : patches;
  });
}

/** Removes from `a`, one real a row, its part in the null space of K. Returns the estimated error. */
export function* removeNullPart(sector: Sector, a: Address, goal: Goal): Steps<number> {
  const highDegree = sector.number > 1 && sector.highDegree;
  const quick = highDegree
    ? yield* sector.inRowOrder(a, a, (own) => highDegree.projectCells(own, own, goal))
    : Number.NaN;
  if (quick <= goal.target) return quick;
  const { groupCount, group, groupMeasure, constraints } = yield* sector.once(findNullSpace);
  if (groupCount === 0) return 0;
  const { arena } = sector;
  const { kernels } = arena;
  const { measure, rowCount } = sector.matrix;
  return yield* borrowing(arena, function* (work) {
    const levels = work.zeros(groupCount);
    kernels.sumGroups(levels, a, group, measure, rowCount);
    kernels.divideEntries(levels, levels, groupMeasure, 0, groupCount);
    let error = 0;
    if (constraints) {
      const { size } = constraints.system;
      const vectors = { x: work.reals(size), b: work.reals(size), r: work.reals(size) };
      constraints.apply(vectors.b, levels);
      error = yield* solveSemidefinite(arena, constraints.system, vectors, goal);
      kernels.combine(levels, 1, levels, -1, constraints.pullBack(vectors.x), 0, groupCount);
    }
    kernels.subtractGroups(a, levels, group, rowCount);
    return error;
  });
}
