// The module of kernels that only a factor with fill needs.
import { CODE, type Kernels } from './generated/factor-kernels.ts';
import { kernelsFrom } from './loader.ts';

export const factorKernels = kernelsFrom<Kernels>(CODE);
