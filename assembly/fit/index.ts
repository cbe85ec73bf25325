// The kernels of the fitted filters. They are a module of their own, which is loaded on demand and shares the memory.
export { factorPairs } from '../factor/core-factor';
export { invertPairs } from '../factor/selected-inverse';
export { bandInformation, bandMisfit, dampedStep, diracRisk, filteredQuotient } from './bands';
export { coreOf, listChecks, setAsidePairs } from './checks';
export { listByVariable, writeRows } from './laws';
export { adaptSpreads, fitShares, weighScales } from './mixture';
export { applyVerdicts, bendOfLaw, correlateSurprises, judgeValues, listSurprises, sumResiduals, trustAll } from './outliers';
export { collectEstimates, evidenceSlopes, informationRow, loadPosterior, solvePosterior } from './posterior';
export { addMargin, claimAround, closeRegion, copyRegion, nextSeed, returnVerdicts } from './regions';
export {
  addSigns, addSquaredDifferences, countGroups, finishEstimates, nextLargest, rescaleValues, sumCoupled, sumLogarithms,
  sumObserved, takeRoots, weighValues, writeValues,
} from './values';
