// Values that cannot be negative have no reason to lie near zero. Each follows the volumes at its faces, x − |B|ᵀu ≈ 0, and
// the volumes of neighbouring faces are alike. A motorway among streets is an exception to this law.
import { newStruct } from '../../wasm/structure.ts';
import { type Cells, facesWithoutSigns } from '../data.ts';
import { addCurl } from './curl.ts';
import type { Plan } from './plan.ts';
import { addPotential } from './potential.ts';
import { addValues } from './size.ts';

export function addVolume(plan: Plan, name: string, faces: Cells, cells: Cells, values: number): void {
  const { work } = plan;
  const face = facesWithoutSigns(cells, false, work);
  const unsigned = { ...cells, boundary: newStruct(work, 'BoundaryMatrix', { ...cells.boundary, face }) };
  const potential = addValues(plan, `${name} level`, faces, { field: true });
  addPotential(plan, { name, vague: true, exceptions: true }, unsigned, { values, potential });
  addCurl(plan, { name: `${name} step` }, faces, cells, potential);
}
