// The second module of kernels, which only the fitted filters need.
import type { Arena } from './arena.ts';
import { CODE, type Kernels } from './generated/fit-kernels.ts';
import { instantiateKernels } from './loader.ts';

const loaded = new WeakMap<Arena, Kernels>();

export function fitKernels(arena: Arena): Kernels {
  const kernels = loaded.get(arena) ?? instantiateKernels<Kernels>(arena.memory, arena.shared, CODE);
  loaded.set(arena, kernels);
  return kernels;
}
