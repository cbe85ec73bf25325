// The module of kernels that only series need.
import { CODE, type Kernels } from './generated/series-kernels.ts';
import { kernelsFrom } from './loader.ts';

export const seriesKernels = kernelsFrom<Kernels>(CODE);
