// Every kernel that TypeScript may call. Kernels take addresses and counts; they allocate nothing, keep no static data
// and call nothing outside the module.

export { symmetricEigenpairs } from './basics/dense';
export {
  combine, divideEntries, dot, gather, gatherSigned, largestMagnitude, markGaps, multiplyEntries, restoreEntries, scatter,
  scatterInts, scatterSigned, sparseProduct, squareRoots, weightedSquares,
} from './basics/vector';
export { cellBoundary, cellCoboundary, linkBoundary, linkCoboundary, sumOverFaces } from './complex/boundary';
export { cellGraph, countFaceUse } from './complex/cell-graph';
export { extendClique, listCliques, orientByDegree } from './complex/cliques';
export { addCurlOfCurl, addCurlOfPairs, addLaplacian, turnFaces } from './complex/curl';
export { collapse, findPatches, listEquations } from './complex/cycles';
export { appendMissing, dropRepeats, largestIndex, markRepeats, matchSides } from './complex/faces';
export { labelComponents, subtractGroups, sumGroups } from './complex/groups';
export { boundSpectrum, clearHubs, fillHubs, matrixProduct, sortEdges, sumDiagonal } from './complex/matrix';
export { chasePivots, spanningForest, sweepPivots } from './complex/rank';
export { enterFaces, enterSimplices } from './complex/simplex-table';
export { eliminateSweep, linkHalfEdges, solveApproximate } from './factor/approximate-factor';
export { assembleCore } from './factor/core-factor';
export { backwardPeriphery, factorPeriphery, findTargets, forwardPeriphery, loadShifted } from './factor/periphery';
export { resolventFilter, resolventQuotient, resolventResidual, resolventSource, resolventSums } from './factor/resolvent';
export { factorShort, solveShort } from './factor/short-columns';
export { cgIterate, cgShiftedProduct } from './iterate/cg';
export { layOutCg, orderCells, orderLinks } from './iterate/cg-layout';
export { chebyshevMoments, chebyshevSum, packPairs, unpackPairs } from './iterate/chebyshev';
export { addLanes, stepResiduals, stepShifted, turnResiduals, zip } from './iterate/conjugate-residuals';
export { cosineSums, foldedStep, geometricSeries, sumMoments } from './iterate/series';
export { fillSlices, measureSlices } from './iterate/slices';
export { minimumDegree } from './ordering/minimum-degree';
export { assignRows, keepPeriphery, peel, walkCore } from './ordering/numbering';
export { orderByRanks, peelNodes, rankByFaces } from './ordering/stacked';
export { countColumns, eliminationTree, listMet, listRows, locateEntries, postorder } from './ordering/symbolic';
