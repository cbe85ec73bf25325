// The second module of kernels, which only the fitted filters need.
import type { Arena } from './arena.ts';
import { CODE, type Kernels } from './generated/fit-kernels.ts';
import { instantiateKernels } from './loader.ts';

const loaded = new WeakMap<Arena, Kernels>();

export async function loadFitKernels(arena: Arena): Promise<void> {
  if (!loaded.has(arena)) loaded.set(arena, await instantiateKernels<Kernels>(arena.memory, arena.shared, CODE));
}

export function fitKernels(arena: Arena): Kernels {
  const kernels = loaded.get(arena);
  if (!kernels) throw new Error('the fitting kernels were not loaded for this arena');
  return kernels;
}
