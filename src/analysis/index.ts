// dirac-sp/analysis: operators, spectra, test signals and experiments.
export type { SpectralDensity } from '../spectrum/density.ts';
export { addSignals, signalError, signalToNoise } from '../spectrum/measures.ts';
export type { Operator, SparseMatrix } from '../spectrum/operators.ts';
export { trajectoryFlow } from '../spectrum/signals.ts';
export type { SectorOptions } from './arguments.ts';
export { type RegularizeOptions, type RegularizeResult, regularize, type SweepOptions, sweep } from './experiments.ts';
export {
  applyOperator,
  boundaryMatrix,
  type DensityOptions,
  type EigenOptions,
  type Eigenpairs,
  eigenpairs,
  spectralDensity,
} from './spectra.ts';
export {
  type BandOptions,
  type EigenvectorOptions,
  generateBand,
  generateEigenvector,
  generateNoise,
  liftSignal,
  type NoiseOptions,
} from './test-signals.ts';
export { type NodeVectors, vectorFlow } from './vector-flow.ts';
