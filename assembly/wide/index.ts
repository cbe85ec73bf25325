// The kernels for many signals at a fixed mass. They are a module of their own, which is loaded on demand and shares the memory.
export { addProducts, addSquares, drawProbes, narrow, takeFirstProbe, transpose } from './cells';
export { solveStrip } from './core';
export { layOutLanes, readLanes, solveLanes, writeLanes } from './lanes';
export { listLinkRows } from './link-rows';
export { passRange } from './passes';
export { countOfRanges, countRanges, listRanges, rangeBytes } from './schedule';
