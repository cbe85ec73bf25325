// The kernels for series. They are a module of their own, which is loaded on demand and shares the memory.
export { fillBuckets } from '../basics/buckets';
export { mixCycles, multiplyCycles } from './cycles';
export { beginMoment, endMoment, fillEnsemble, loadPresent, loosenRows, readEnsemble, writeExcesses } from './ensemble';
export { classifyGaps, listGaps, listHiddenMisses, measureOutages, widenBars, writeFloors } from './gaps';
export { addRound } from './moments';
export { findNearest, listIncidences, rankCandidates } from './neighbours';
export { applyTerms, descend, dotFloats, drawSigns, followResiduals, interpolateGaps, invertFloats, mixFloats } from './panel';
export { correlate, invertMatrix, regressRows } from './regression';
export { keepLargest, keepPresent, listTerms, squareWeights, transposeRows, writeBands, writeOffsets } from './rows';
export {
  bestReversal, gainOf, keepApart, keepChanges, leastStep, listGains, listJumps, listLarge, listMissSizes, listRuns, listTimes, selectSize, sumSizes,
} from './traces';
export { extendBack, restoreRuns, standardize, sumRuns } from './units';
