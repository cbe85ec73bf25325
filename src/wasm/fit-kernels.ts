// The second module of kernels, which only the fitted filters need.
import { CODE, type Kernels } from './generated/fit-kernels.ts';
import { kernelsFrom } from './loader.ts';

export const fitKernels = kernelsFrom<Kernels>(CODE);
