// One complex in an arena: its boundaries, its sectors as they are first needed, and the way in and out for spinors.
import { facesOf, type SimplicialComplex } from '../complex/complex.ts';
import { joinSpinor, refuseValue, type Spinor, splitSpinor } from '../complex/spinor.ts';
import type { Steps } from '../steps.ts';
import { type Address, Arena } from '../wasm/arena.ts';
import type { Scope } from '../wasm/scope.ts';
import { Boundaries, type SectorNumber } from './boundaries.ts';
import { refuseIfTooLarge } from './memory.ts';
import { Sector } from './sector.ts';

/** A caller's spinor in the arena, divided by `scale` so that its squares neither overflow nor vanish. */
export interface Loaded {
  address: Address;
  /** A power of two, so that no digit changes. */
  scale: number;
  norm: number;
}

/** The sectors that have a simplex to act on. */
export function sectorsOf({ linkCount, triangleCount }: SimplicialComplex): SectorNumber[] {
  return ([1, 2] as const).filter((sector) => (sector === 1 ? linkCount : triangleCount) > 0);
}

export class Space extends Boundaries {
  private readonly sectors = new Map<string, Sector>();

  static async open(complex: SimplicialComplex, shared = false): Promise<Space> {
    facesOf(complex);
    refuseIfTooLarge(complex, sectorsOf(complex).slice(-1), 'auto');
    return new Space(complex, await Arena.open(shared));
  }

  *sector(number: SectorNumber, normalized: boolean): Steps<Sector> {
    const key = `${number} ${normalized}`;
    const sector = this.sectors.get(key) ?? (yield* Sector.build(this, number, normalized));
    this.sectors.set(key, sector);
    return sector;
  }

  load(spinor: unknown, scope: Scope, what = 'signal'): Loaded {
    const { arena, size, complex } = this;
    const { kernels } = arena;
    const address = scope.reals(size);
    const values = arena.reals(address, size);
    joinSpinor(complex, spinor, values, what);
    const squares = kernels.dot(address, address, 0, size);
    if (squares > 1e-100 && squares < 1e100) return { address, scale: 1, norm: Math.sqrt(squares) };
    const bad = values.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) refuseValue(complex, bad, values[bad], what);
    const exponent = Math.floor(Math.log2(kernels.largestMagnitude(address, 0, size) || 1));
    const scale = 2 ** Math.max(-1000, Math.min(1000, exponent));
    kernels.combine(address, 1 / scale, address, 0, address, 0, size);
    return { address, scale, norm: Math.sqrt(kernels.dot(address, address, 0, size)) };
  }

  /** Multiplies a spinor by `scale`, in place, and copies it out. */
  unload(address: Address, scale = 1): Spinor {
    if (scale !== 1) this.arena.kernels.combine(address, scale, address, 0, address, 0, this.size);
    return splitSpinor(this.complex, this.arena.reals(address, this.size));
  }
}
