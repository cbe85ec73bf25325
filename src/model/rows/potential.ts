// A value follows the differences of a potential on its faces: x − κBᵀφ ≈ 0. This is Ohm's law, a head, or a ranking.
import { type Cells, weightsTo } from '../data.ts';
import type { Group, Plan } from './plan.ts';

/** `values` and `potential` are the first variables of each. κ is learned under the name `coupling`, or is 1. */
export function addPotential(
  plan: Plan,
  group: Omit<Group, 'role'>,
  cells: Cells,
  { values, potential, coupling }: { values: number; potential: number; coupling?: string },
): void {
  const rowScale = weightsTo(cells, cells.flows ? 1 : 0, plan.work);
  plan.add({
    group: { ...group, role: 'law' },
    count: cells.count,
    terms: [
      { shape: 'Identity', first: values },
      { shape: 'Faces', first: potential, boundary: cells.boundary, factor: -1, coupling, rowScale },
    ],
    relative: weightsTo(cells, cells.flows ? 1 : -1, plan.work),
  });
}
