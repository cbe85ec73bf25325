// All that is fitted to the data, or fills gaps. on-demand.ts loads it.
import type { SectorNumber } from '../solvers/sector/boundaries.ts';
import type { Space } from '../solvers/sector/space.ts';
import type { Steps } from '../steps.ts';
import type { Scope } from '../wasm/scope.ts';
import { filterMeasured } from './auto/auto.ts';
import type { Filtered, Job } from './job.ts';
import { isSpectral } from './settings.ts';
import { filterSpectrally } from './spectral.ts';

export { fitSteps } from './measured/fit.ts';
export { rankSteps } from './measured/ranking.ts';
export { readStored } from './measured/stored.ts';
export { filterFittedAlone } from './spectral.ts';

export const filterFitted = (space: Space, numbers: SectorNumber[], job: Job, scope: Scope): Steps<Filtered> =>
  isSpectral(job.settings) ? filterSpectrally(space, numbers, job, scope) : filterMeasured(space, job, scope);
