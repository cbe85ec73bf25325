// dirac-sp/io: files to datasets and back. Everything here works on bytes, in Node and in browsers.
export type { Dataset, Layer, NamedSignal, ReadResult } from './dataset/dataset.ts';
export type { ReadOptions } from './options.ts';
export { readDataset, type Sources } from './read.ts';
export type { Source } from './text/source.ts';
export { type WriteOptions, writeDataset } from './write/write.ts';
