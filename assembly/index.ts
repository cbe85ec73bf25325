// Every kernel that TypeScript may call. Kernels take addresses and counts; they allocate nothing, keep no static data
// and call nothing outside the module.
export { eliminateSweep, linkHalfEdges, solveApproximate } from './approximate-factor';
export { linkBoundary, linkCoboundary, triangleBoundary, triangleCoboundary } from './boundary';
export { cgIterate, cgShiftedProduct } from './cg';
export { layOutCg, orderLinks, orderTriangles } from './cg-layout';
export { chebyshevMoments, chebyshevSum, packPairs, unpackPairs } from './chebyshev';
export { assembleCore, factorCore, solveCore } from './core-factor';
export { symmetricEigenpairs } from './dense';
export { labelComponents, subtractGroups, sumGroups } from './groups';
export { laneBackward, laneFinish, laneForward, laneSource } from './lanes';
export { boundSpectrum, clearHubs, fillHubs, matrixProduct, sortEdges, sumDiagonal } from './matrix';
export { minimumDegree } from './minimum-degree';
export { assignRows, keepThin, peel, walkCore } from './numbering';
export { resolventFilter, resolventQuotient, resolventResidual, resolventSource, resolventSums } from './resolvent';
export { cosineSums, foldedStep, geometricSeries, sumMoments } from './series';
export { fillSlices, measureSlices } from './slices';
export { eliminationTree, listEarlier, locateEdges, postorder, tracePattern } from './symbolic';
export { backwardThin, factorThin, findTargets, forwardThin, loadShifted } from './thin-factor';
export { countLinkUse, sumOverFaces, triangleGraph } from './triangle-graph';
export {
  combine, divideEntries, dot, gather, gatherSigned, largestMagnitude, markGaps, multiplyEntries, scatter, scatterSigned,
  sparseProduct, weightedSquares,
} from './vector';
