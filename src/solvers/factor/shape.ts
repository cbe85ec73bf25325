// What describes a sparse factor before it has numbers.
import type { Address } from '../../wasm/address.ts';
import type { Kernels } from '../../wasm/generated/factor-kernels.ts';
import type { Structures } from '../../wasm/generated/structures.ts';
import type { Struct } from '../../wasm/structure.ts';

/** The off-diagonal entries of a symmetric matrix on the rows base … base + size − 1, two ints each. */
export interface Graph {
  size: number;
  base: number;
  edges: Address;
  edgeCount: number;
}

export interface Cost {
  /** The entries of L. */
  entries: number;
  /** The multiplications that one factorisation takes. */
  work: number;
}

export interface Supernodes {
  kernels: Kernels;
  /** The rows of the tallest panel. */
  tallest: number;
}

export interface Pattern extends Cost, Struct<'Pattern'> {
  supernodes?: Supernodes;
}

/** How the columns are grouped, and how many rows their nodes list. */
export type Grouping = Partial<Structures['Pattern']> & { listed: number; supernodes?: Supernodes };
