// A model that is too dear to factor whole is learned on a few seeded patches, and estimated tile by tile. Each tile
// has a margin, so a value's estimate is exact given the data near it. Time and memory are then linear on any shape.
import { seededRandom } from '../../random.ts';
import type { Steps } from '../../steps.ts';
import { type Address, past } from '../../wasm/address.ts';
import type { Arena } from '../../wasm/arena.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrowing, Scope } from '../../wasm/scope.ts';
import { type Placed, place, reread } from '../../wasm/structure.ts';
import { allocateLaws } from './model.ts';
import { type Laws, Posterior } from './posterior.ts';

/** The variables of a sample, and the multiplications of its factor. */
export const SAMPLE = { variables: 6000, work: 2e6, patches: 4 };
const MARGIN = { layers: 3, growth: 4 };
/** Longer rows, which belong to hubs, say little about any one value. */
const LONGEST_ROW = 1000;

export interface Tile {
  posterior: Posterior;
  /** How many of its variables, which come first, it estimates; and their places in the whole. */
  core: number;
  members: Address;
  /** The share of the whole that is done with it. */
  fraction: number;
}

export class Regions {
  private readonly arena: Arena;
  private readonly whole: Laws;
  private readonly region: Placed<'Region'>;
  /** The variables of a patch or of a tile's core. */
  private patchSize = SAMPLE.variables / SAMPLE.patches;

  constructor(whole: Laws, scope: Scope) {
    [this.arena, this.whole] = [scope.arena, whole];
    const [start, list] = [scope.ints(whole.variables + 1), scope.ints(whole.entries)];
    fitKernels(this.arena).listByVariable(whole.at, start, list);
    this.region = place(scope, 'Region', {
      whole: whole.at,
      start,
      list,
      claimed: scope.bytes(whole.variables),
      members: scope.ints(whole.size),
      place: scope.ints(whole.size),
      met: scope.zeros(Math.ceil(whole.size / 2)),
      longest: LONGEST_ROW,
    });
  }

  private unclaim(): void {
    this.arena.bytes(this.region.claimed, this.whole.variables).fill(0);
  }

  /** Factors the region's first `variables`, unless that passes `workLimit`. */
  private *open(variables: number, workLimit: number, scope: Scope): Steps<Posterior | undefined> {
    const kernels = fitKernels(this.arena);
    const counts = place(scope, 'Laws', {}).at;
    kernels.closeRegion(this.region.at, variables, counts);
    const part = allocateLaws(reread(this.arena, 'Laws', counts), scope);
    kernels.copyRegion(this.region.at, part.at);
    return yield* Posterior.open(part, workLimit, scope);
  }

  /** Patches round observed values, as large as the budget allows. */
  *sample(scope: Scope): Steps<Posterior> {
    const { arena, whole, region } = this;
    for (; ; this.patchSize = Math.ceil(0.6 * this.patchSize)) {
      const random = seededRandom(1);
      const noise = arena.reals(whole.noise, whole.variables);
      this.unclaim();
      let count = 0;
      for (let tries = 0; count < SAMPLE.patches * this.patchSize && tries < SAMPLE.variables; tries++) {
        let seed = Math.floor(random() * whole.variables);
        while (noise[seed] === Number.POSITIVE_INFINITY) seed = (seed + 1) % whole.variables;
        count = fitKernels(arena).claimAround(region.at, count, seed, count + this.patchSize);
      }
      const sample = yield* this.open(count, this.patchSize < 20 ? Number.POSITIVE_INFINITY : SAMPLE.work, scope);
      if (sample) return sample;
    }
  }

  /** Adds to a core from `seeds`, until it has `limit` variables or none is left. Returns the count, and the next seed. */
  private claim(seeds: Address, from: number, limit: number): [number, number] {
    const { arena, region, whole } = this;
    const kernels = fitKernels(arena);
    let [count, next] = [0, kernels.nextSeed(region.at, seeds, from)];
    for (; next < whole.variables && count < limit; next = kernels.nextSeed(region.at, seeds, next))
      count = kernels.claimAround(region.at, count, seeds ? arena.ints(past(seeds, 4 * next), 1)[0] : next, limit);
    return [count, next];
  }

  /** Lends `visit` each tile in turn, and then takes back its verdicts on the values of its core. */
  *eachTile(visit: (tile: Tile) => Steps<void>): Steps<void> {
    const { arena, whole, region } = this;
    const kernels = fitKernels(arena);
    const scope = new Scope(arena);
    try {
      // Seeds in breadth-first order leave few slivers between the tiles.
      this.unclaim();
      this.claim(0, 0, whole.variables);
      const seeds = scope.ints(whole.variables);
      arena.ints(seeds, whole.variables).set(arena.ints(region.members, whole.variables));
      this.unclaim();
      for (let next = 0, done = 0, core = 0; next < whole.variables; done += core) {
        [core, next] = this.claim(seeds, next, this.patchSize);
        const wide = kernels.addMargin(region.at, core, MARGIN.layers, MARGIN.growth * core);
        const open = this.open.bind(this);
        yield* borrowing(arena, function* (work) {
          let posterior: Posterior | undefined;
          for (let count = wide; !posterior; count = Math.max(core, Math.floor(0.7 * count)))
            posterior = yield* open(count, count > core ? SAMPLE.work : Number.POSITIVE_INFINITY, work);
          yield* visit({ posterior, core, members: region.members, fraction: (done + core) / whole.variables });
          kernels.returnVerdicts(region.at, posterior.laws.at, core);
        });
      }
    } finally {
      scope.release();
    }
  }
}
