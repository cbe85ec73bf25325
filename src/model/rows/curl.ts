// Nothing circulates round the cells above: Bᵀx ≈ 0. On nodes, this says that neighbours agree.
import { type Cells, weightsTo } from '../data.ts';
import { sumIncident } from './balance.ts';
import type { Group, Plan } from './plan.ts';

export function addCurl(plan: Plan, group: Omit<Group, 'role'>, cells: Cells, above: Cells, values: number): void {
  const { work } = plan;
  const { divideEntries } = work.arena.kernels;
  const { count, weights, boundary } = above;
  // The mean of 1/weight over a cell's faces, over its own weight.
  const relative = (cells.weights || weights) && sumIncident(above, count, weightsTo(cells, -1, work), false, work);
  if (relative) divideEntries(relative, relative, sumIncident(above, count, 0, false, work), 0, count);
  if (weights) divideEntries(relative, relative, weights, 0, count);
  plan.add({
    group: { ...group, role: 'law' },
    count,
    terms: [{ shape: 'Faces', first: values, boundary, columnScale: weightsTo(cells, cells.flows ? -1 : 0, work) }],
    relative,
  });
}
