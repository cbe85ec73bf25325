// The module of kernels that only pictures need.
import { CODE, type Kernels } from './generated/layout-kernels.ts';
import { kernelsFrom } from './loader.ts';

export const layoutKernels = kernelsFrom<Kernels>(CODE);
