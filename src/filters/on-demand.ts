// The fitted filters are half of the code, so a program that only filters at a given τ never loads them.
import type { Steps } from '../steps.ts';
import type { Arena } from '../wasm/arena.ts';
import type * as Fitted from './fitted.ts';

const loaded = new WeakMap<Arena, typeof Fitted>();

/** Whoever runs steps without waiting must call this first. */
export async function loadFitted(arena: Arena): Promise<void> {
  const fitted = await import('./fitted.ts');
  await fitted.loadFitKernels(arena);
  loaded.set(arena, fitted);
}

export function* fittedFilters(arena: Arena): Steps<typeof Fitted> {
  if (!loaded.has(arena)) yield loadFitted(arena);
  return loaded.get(arena) as typeof Fitted;
}
