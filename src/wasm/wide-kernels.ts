// The module of kernels that only many signals at a fixed mass need.
import { CODE, type Kernels } from './generated/wide-kernels.ts';
import { kernelsFrom } from './loader.ts';

export const wideKernels = kernelsFrom<Kernels>(CODE);
