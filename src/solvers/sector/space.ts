// One complex in an arena: its boundaries, its sectors as they are first needed, and the way in and out for spinors.
import { type CellComplex, structureOf } from '../../complex/complex.ts';
import { listOf } from '../../complex/dimensions.ts';
import { joinSpinor, offsetsOf, refuseValue, splitSpinor, viewSpinor, type WholeSpinor } from '../../complex/spinor.ts';
import { DiracError } from '../../errors.ts';
import { runPolitely, type Steps, type Watch } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { Arena } from '../../wasm/arena.ts';
import type { Scope } from '../../wasm/scope.ts';
import { Boundaries, type SectorNumber } from './boundaries.ts';
import { refuseIfTooLarge } from './memory.ts';
import { Sector } from './sector.ts';

/** The unobserved values of a spinor. */
export interface Gaps {
  count: number;
  /** One real a simplex: 1 where it is unobserved, and 0 elsewhere. */
  mask: Address;
  /** For each dimension, whether it has simplices and none is observed. */
  absent: boolean[];
  /** How many lie in dimensions that are partly observed. */
  scattered: number;
}

/** A caller's spinor in the arena, divided by `scale` so that its squares neither overflow nor vanish. */
export interface Loaded {
  /** Multiplied by the metric of a complex with weights. `raw` is not. */
  address: Address;
  raw: Address;
  /** A power of two, so that no digit changes. */
  scale: number;
  norm: number;
  /** The spinor is zero in them. */
  gaps?: Gaps;
}

/** The sectors that have a simplex to act on. */
export function sectorsOf({ dimension }: CellComplex): SectorNumber[] {
  return Array.from({ length: dimension }, (_, k) => k + 1);
}

export class Space extends Boundaries {
  private readonly sectors = new Map<string, Sector>();

  static open(complex: CellComplex, shared = false): Space {
    structureOf(complex);
    refuseIfTooLarge(complex, sectorsOf(complex).slice(-1), 'auto');
    return new Space(complex, Arena.open(shared));
  }

  *sector(number: SectorNumber, normalized: boolean): Steps<Sector> {
    const key = `${number} ${normalized}`;
    const sector =
      this.sectors.get(key) ??
      (yield* Sector.build(this, number, normalized, () => this.sector(number + 1, normalized)));
    this.sectors.set(key, sector);
    return sector;
  }

  /** Sets the NaNs of a spinor to zero, and says where they were. */
  private findGaps(address: Address, scope: Scope, what: string): Gaps | undefined {
    const mask = scope.reals(this.size);
    const offsets = offsetsOf(this.complex);
    const counts = this.complex.counts.map((_, k) =>
      this.arena.kernels.markGaps(address, mask, offsets[k], offsets[k + 1]),
    );
    const absent = counts.map((count, k) => count > 0 && count === offsets[k + 1] - offsets[k]);
    const count = counts.reduce((sum, part) => sum + part);
    if (count === this.size)
      throw new DiracError('invalid-signal', `nothing in the ${what} is observed; expected at least one number`);
    return count > 0
      ? { count, mask, absent, scattered: counts.reduce((sum, part, k) => (absent[k] ? sum : sum + part), 0) }
      : undefined;
  }

  /** Copies a spinor in. NaN is refused unless `withGaps`, or in a dimension that is `ignored`. */
  load(spinor: unknown, scope: Scope, what = 'signal', withGaps = false, ignored: boolean[] = []): Loaded {
    const loaded = this.loadRaw(spinor, scope, what, withGaps, ignored);
    const { arena, size, metric } = this;
    if (!metric) return { ...loaded, raw: loaded.address };
    const address = scope.reals(size);
    arena.kernels.multiplyEntries(address, loaded.address, metric, 0, size);
    return { ...loaded, address, raw: loaded.address, norm: Math.sqrt(arena.kernels.dot(address, address, 0, size)) };
  }

  private loadRaw(
    spinor: unknown,
    scope: Scope,
    what: string,
    withGaps: boolean,
    ignored: boolean[],
  ): Omit<Loaded, 'raw'> {
    const { arena, size, complex } = this;
    const { kernels } = arena;
    const address = scope.reals(size);
    joinSpinor(complex, spinor, arena.reals(address, size), what);
    const view = viewSpinor(complex, arena.reals(address, size));
    for (const [k, values] of listOf(view).entries()) if (ignored[k]) values.fill(0);
    let squares = kernels.dot(address, address, 0, size);
    const gaps = withGaps && Number.isNaN(squares) ? this.findGaps(address, scope, what) : undefined;
    if (gaps) squares = kernels.dot(address, address, 0, size);
    if (squares > 1e-60 && squares < 1e60) return { address, scale: 1, norm: Math.sqrt(squares), gaps };
    const values = arena.reals(address, size);
    const bad = values.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) refuseValue(complex, bad, values[bad], what);
    const exponent = Math.floor(Math.log2(kernels.largestMagnitude(address, 0, size) || 1));
    const scale = 2 ** Math.max(-1000, Math.min(1000, exponent));
    kernels.combine(address, 1 / scale, address, 0, address, 0, size);
    return { address, scale, norm: Math.sqrt(kernels.dot(address, address, 0, size)), gaps };
  }

  /** Copies in a spinor whose dimensions are each observed whole or not at all. The latter become zero. */
  loadWhole(spinor: unknown, scope: Scope): Loaded {
    const loaded = this.load(spinor, scope, 'signal', true);
    return loaded.gaps?.scattered ? this.load(spinor, scope, 'signal', false, loaded.gaps.absent) : loaded;
  }

  /**
   * Takes a spinor back to the user's units, in place, and copies it out: into new arrays, or those of `into`. A value that
   * is still that of `input` comes back to the bit.
   */
  unload(address: Address, scale = 1, into?: WholeSpinor, input?: Pick<Loaded, 'address' | 'raw'>): WholeSpinor {
    if (this.metric)
      this.arena.kernels.restoreEntries(address, this.metric, input?.address ?? 0, input?.raw ?? 0, 0, this.size);
    if (scale !== 1) this.arena.kernels.combine(address, scale, address, 0, address, 0, this.size);
    const values = this.arena.reals(address, this.size);
    if (!into) return splitSpinor(this.complex, values);
    const view = viewSpinor(this.complex, values);
    for (const [k, own] of listOf(into).entries()) own.set(listOf(view)[k]);
    return into;
  }
}

/** Runs one piece of work in a space of its own. */
export async function runOnce<Result>(
  complex: CellComplex,
  work: (space: Space) => Steps<Result>,
  watch?: Watch,
): Promise<Result> {
  const space = Space.open(complex);
  try {
    return await runPolitely(work(space), watch);
  } finally {
    space.arena.close();
  }
}
