// A value is small: x ≈ 0. These rows keep the prior proper.
import { type Cells, weightsTo } from '../data.ts';
import type { Plan } from './plan.ts';

/** Adds one variable a cell, with its row, and returns the first. */
export function addValues(
  plan: Plan,
  name: string,
  cells: Cells,
  { field = false, exceptions = false, least = 0 } = {},
): number {
  const first = plan.addVariables(cells.count, field);
  const relative = weightsTo(cells, cells.flows ? 1 : -1, plan.work);
  plan.add({
    group: { name, role: 'law', exceptions, least, vague: !exceptions },
    count: cells.count,
    terms: first,
    relative,
  });
  return first;
}
