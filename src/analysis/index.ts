// dirac-sp/analysis: operators, spectra, test signals and experiments.

export type { SparseMatrix } from '../complex/boundary.ts';
export type { Connection } from '../complex/geometry/connect.ts';
export type { PlanarFaces } from '../complex/geometry/planar.ts';
export type { SpectralDensity } from '../spectrum/density.ts';
export { addSignals, signalError, signalToNoise } from '../spectrum/measures.ts';
export type { Operator } from '../spectrum/operators.ts';
export { trajectoryFlow } from '../spectrum/signals.ts';
export type { SectorOptions } from './arguments.ts';
export { type RegularizeOptions, type RegularizeResult, regularize, type SweepOptions, sweep } from './experiments.ts';
export { connectPositions, planarFaces } from './positions.ts';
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
