// A job's signal and what was stated about it, as the model takes them.

import { refuse } from '../../checks.ts';
import type { CellComplex } from '../../complex/complex.ts';
import { keyOf, nounOf, pluralOf } from '../../complex/dimensions.ts';
import { offsetsOf } from '../../complex/spinor.ts';
import { counted, DiracError } from '../../errors.ts';
import type { Data } from '../../model/data.ts';
import type { Premises } from '../../model/hypotheses.ts';
import { cellsOf, type Further, readingsOf } from '../../model/simplicial.ts';
import type { Space } from '../../solvers/sector/space.ts';
import type { Scope } from '../../wasm/scope.ts';
import type { Job } from '../job.ts';
import { type Stated, sharesIn } from '../statements.ts';

export function observedDimensions({ complex }: Space, { gaps, settings }: Job): number[] {
  const offsets = offsetsOf(complex);
  return [...complex.counts.keys()].filter(
    (k) => offsets[k + 1] > offsets[k] && (!gaps?.absent[k] || settings.stated?.readings?.[k]?.index.length),
  );
}

export function checkIndices(indices: ArrayLike<number>, name: string, k: number, count: number): void {
  const at = Array.prototype.findIndex.call(indices, (index) => index >= count);
  const simplices = counted(count, nounOf(k));
  if (at >= 0) refuse(`${name}[${at}]`, indices[at], `an index from 0, as the complex has ${simplices}`);
}

function furtherOf({ settings, scale, noise }: Job, k: number, count: number): Further | undefined {
  const further = settings.stated?.readings?.[k];
  if (!further) return undefined;
  const name = `readings.${keyOf(k)}`;
  checkIndices(further.index, `${name}.index`, k, count);
  const shared = typeof settings.noise === 'object' ? settings.noise[k] : settings.noise;
  if (further.noise && !noise.known[k])
    refuse(`${name}.noise`, further.noise, `none, as the option noise gives no level for the ${pluralOf(k)}`);
  if (!further.noise && typeof shared === 'object')
    refuse(`${name}.noise`, undefined, 'a level for each reading, as the option noise has one for each value');
  const level = further.noise ?? (typeof shared === 'number' ? further.value.map(() => shared) : undefined);
  return {
    index: further.index,
    value: further.value.map((one) => one / scale),
    level: level?.map((one) => one / scale),
  };
}

/** The readings are in the user's units, over the job's scale. */
export function dataOf(space: Space, job: Job, scope: Scope): Data {
  const { raw: values, gaps, noise, settings } = job;
  const terminals = settings.stated?.terminals ?? [];
  checkIndices(terminals, 'conserved.except', 0, space.complex.nodeCount);
  const [offsets, observed] = [offsetsOf(space.complex), observedDimensions(space, job)];
  const further = space.complex.counts.map((_, k) => furtherOf(job, k, offsets[k + 1] - offsets[k]));
  return cellsOf(space, terminals, scope).map((cells, k) => {
    const signal = { values, gaps: gaps?.mask ?? 0, levels: noise.known[k] ? noise.levels : 0 };
    return observed.includes(k) ? { ...cells, readings: readingsOf(space, k, signal, further[k], scope) } : cells;
  });
}

export const premisesOf = (space: Space, job: Job): Premises =>
  premisesFor(space.complex, job.settings.stated ?? {}, observedDimensions(space, job));

/** Refuses a statement about a dimension of which nothing was read. */
export function premisesFor(complex: CellComplex, stated: Stated, observed: number[]): Premises {
  const { terminals, nodeValues, nonnegative = [] } = stated;
  const relativeNoise = sharesIn(complex, stated);
  const need = (law: string, k: number): void => {
    if (observed.includes(k)) return;
    throw new DiracError(
      'invalid-signal',
      `${law}, but no value on the ${pluralOf(k)} is observed; expected at least one`,
    );
  };
  if (terminals) need('flow was stated to be conserved', 1);
  for (const k of nodeValues ? [0, 1] : []) need(`the nodes' values were stated to be ${nodeValues}`, k);
  const bounded = complex.counts.map((_, k) => (nonnegative === true ? observed.includes(k) : Boolean(nonnegative[k])));
  for (const k of bounded.keys()) if (bounded[k]) need(`the ${pluralOf(k)} were stated not to be negative`, k);
  return { conserved: terminals !== undefined, relation: nodeValues, relativeNoise, nonnegative: bounded };
}
