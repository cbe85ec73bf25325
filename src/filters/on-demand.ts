// The fitted filters are half of the code, so a program that only filters at a given τ never loads them.
import { largeFactors } from '../solvers/factor/symbolic.ts';
import { onDemand } from '../steps.ts';

const fitted = onDemand(() => import('./fitted.ts'));

export const fittedFilters = fitted.get;

/** Whoever runs steps without waiting must call this first. It loads all that they may ask for. */
export async function loadFitted(): Promise<void> {
  await Promise.all([fitted.load(), largeFactors.load()]);
}
