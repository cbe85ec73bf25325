// The kernels of a factor with fill. They are a module of their own, which is loaded on demand and shares the memory.
export { contract, listNeighbours, matchVertices } from '../ordering/coarsening';
export { cutPieces, listByPiece, refineCuts, splitPieces } from '../ordering/separators';
export { groupColumns, layOutPanels , sortShort } from '../ordering/supernodes';
export { factorSupernodes, solveSupernodes } from './supernodal';
export { tileBytes } from './tile';
