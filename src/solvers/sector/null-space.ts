// The harmonic part on a sector's rows: constants on components in sector 1, and 2-cycles in sector 2.
import { type Cycles, findCycles } from '../../complex/cycles.ts';
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/arena.ts';
import { borrow, borrowing, type Scope } from '../../wasm/scope.ts';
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

function buildConstraints({ equations, patchCount }: Cycles, groupMeasure: Address, keep: Scope): Constraints {
  const { arena } = keep;
  const { sparseProduct, divideEntries } = arena.kernels;
  const numbers = new Map([...new Set(equations.link)].map((link, row) => [link, row]));
  const { size } = numbers;
  const count = equations.value.length;
  const row = keep.intsFrom(equations.link.map((link) => numbers.get(link) ?? 0));
  const column = keep.intsFrom(equations.patch);
  const value = keep.realsFrom(equations.value);
  const levels = keep.reals(patchCount);
  const diagonal = keep.zeros(size);
  borrow(arena, (work) => {
    arena.reals(levels, patchCount).fill(1);
    divideEntries(levels, levels, groupMeasure, 0, patchCount);
    sparseProduct(
      diagonal,
      levels,
      row,
      column,
      work.realsFrom(equations.value.map((entry) => entry * entry)),
      0,
      count,
    );
  });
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
  const preconditioner = { solve: (x: Address) => divideEntries(x, x, diagonal, 0, size), doubt: 300 };
  return { apply, pullBack, system: { size, multiply: (out, x) => apply(out, pullBack(x)), preconditioner, gap: 0 } };
}

function* findNullSpace({ arena, matrix, number, boundaries }: Sector, keep: Scope): Steps<NullSpace> {
  const { rowCount } = matrix;
  const cycles = number === 2 && !matrix.forest ? findCycles(boundaries.complex) : undefined;
  if (number === 2 && !cycles?.patchCount) return { groupCount: 0, group: 0, groupMeasure: 0 };
  yield;
  const group = keep.ints(rowCount);
  if (cycles) {
    const [rowOf, groups] = [arena.ints(matrix.rowOf, rowCount), arena.ints(group, rowCount).fill(-1)];
    for (let triangle = 0; triangle < cycles.patchOf.length; triangle++)
      groups[rowOf[triangle]] = cycles.patchOf[triangle];
  }
  const groupCount =
    cycles?.patchCount ?? arena.kernels.labelComponents(rowCount, matrix.edgeCount, matrix.edges, group);
  const groupMeasure = keep.zeros(groupCount);
  arena.kernels.sumGroups(groupMeasure, 0, group, matrix.measure, rowCount);
  const constraints = cycles?.equations.value.length ? buildConstraints(cycles, groupMeasure, keep) : undefined;
  return { groupCount, group, groupMeasure, constraints };
}

/** Removes from `a`, one real a row, its part in the null space of K. Returns the estimated error. */
export function* removeNullPart(sector: Sector, a: Address, goal: Goal): Steps<number> {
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
