import type { Address } from '../../wasm/address.ts';
import type { Harmonic } from './harmonic.ts';
import type { SectorFit } from './spectra.ts';

/** A signal that has been fitted. `start` is the input with a first guess in its gaps. */
export interface Prepared {
  sectorFits: SectorFit[];
  /** Given these, the harmonic part is shrunk. */
  harmonics?: Harmonic[];
  start: Address;
}
