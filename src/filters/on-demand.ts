// The fitted filters are half of the code, so a program that only filters at a given τ never loads them.
import type { Steps } from '../steps.ts';
import type * as Fitted from './fitted.ts';

let fitted: typeof Fitted | undefined;

/** Whoever runs steps without waiting must call this first. */
export async function loadFitted(): Promise<void> {
  fitted = await import('./fitted.ts');
}

export function* fittedFilters(): Steps<typeof Fitted> {
  if (!fitted) yield loadFitted();
  return fitted as typeof Fitted;
}
