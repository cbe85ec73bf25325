// The kernels that lay out a picture. They are a module of their own, which only the front ends load.
export { fillBuckets } from '../basics/buckets';
export { listComponent, writePivotDistances } from './distances';
export { relaxNodes, writeTurns } from './surface';
