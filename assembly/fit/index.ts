// The kernels of the fitted filters. They are a module of their own, which is loaded on demand and shares the memory.

export { fillBuckets } from '../basics/buckets';
export { invertPairs } from '../factor/selected-inverse';
export { factorPairs, solvePairs } from '../factor/supernodal';
export { fitShares, proposeExceptions, reopenExceptions, reviseExceptions, shiftTargets, sumSpreads, trustReadings, writeMisses } from '../model/exceptions';
export { correctSolution, evidenceSlopes, listEdges, loadFactor, logEvidence, regressCoupling, writeDiagonal, writeResidual } from '../model/gaussian';
export { sharedInformation, singleInformation, writeSensitivity } from '../model/information';
export { drawErrors, multiplyPosterior, propagateVariances, raiseEntries, takePosterior, writeBlock } from '../model/iterative';
export { averageNearby } from '../model/nearby';
export {
  listAbove, listReadings, listUndetermined, poolReadings, restoreExact, reviseBounds, sumClipped, sumLogarithms, sumResiduals,
  tightenRows, writeMagnitudes, writeReadings,
} from '../model/readings';
export { addRivalDoubt } from '../model/rivals';
export { addTerm, closeCounts, dropSigns, loosenGroup, pairParallel, regroupRows, sumIncident, updateVariances, writeBoundary, writeOwn } from '../model/rows';
export {
  addKeys, chooseCofaces, chooseWithMargin, inheritOwners, listAmong, listChosen, lowerKeys, markFacesLeftOut, partitionNodes, writeRanks,
} from '../model/sample';
export { bandInformation, bandMisfit, dampedStep, diracRisk, filteredQuotient } from './bands';
export { coreOf, listChecks } from './checks';
export { addSigns, addSquaredDifferences, nextLargest, shrinkChanges, sumChanges, takeRoots } from './values';
