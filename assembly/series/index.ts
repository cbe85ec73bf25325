// The kernels for series. They are a module of their own, which is loaded on demand and shares the memory.
export { mixCycles, multiplyCycles } from './cycles';
export { addRound } from './moments';
export { applyTerms, descend, dotFloats, drawSigns, followResiduals, interpolateGaps, invertFloats, mixFloats } from './panel';
export { correlate, invertMatrix, regressRows } from './regression';
