// The module of kernels that only series need.
import type { Arena } from './arena.ts';
import { CODE, type Kernels } from './generated/series-kernels.ts';
import { instantiateKernels } from './loader.ts';

const loaded = new WeakMap<Arena, Kernels>();

export function seriesKernels(arena: Arena): Kernels {
  const kernels = loaded.get(arena) ?? instantiateKernels<Kernels>(arena.memory, arena.shared, CODE);
  loaded.set(arena, kernels);
  return kernels;
}
