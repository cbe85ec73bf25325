// Finds the bumps of band-model.ts one by one, for as long as each gains more likelihood than chance would.
import { type Bin, coarsen, modeCount } from '../../spectrum/histogram.ts';
import type { Steps } from '../../steps.ts';
import type { Scope } from '../../wasm/scope.ts';
import {
  type BandModel,
  type Bump,
  covariance,
  type Found,
  type Freedom,
  LEAST_LOG_NOISE,
  MOST_BUMPS,
  openRefiner,
  whiten,
} from './band-model.ts';

/** A gain in log-likelihood below this, for each mode, no longer shows in the filtered signal. */
const NEGLIGIBLE = 2e-4;

/** The log-likelihood that a free direction must gain. A few modes give it more to overfit. */
const priceOfDirection = (modes: number): number => 2 + 60 / modes;

const radiusOf = (aa: number, ab: number, bb: number): number => Math.sqrt(0.25 * (aa - bb) * (aa - bb) + ab * ab);

/** The eigenvalues of [[aa, ab], [ab, bb]], and the angle of the larger one's vector. */
function axes(aa: number, ab: number, bb: number): { larger: number; smaller: number; angle: number } {
  const radius = radiusOf(aa, ab, bb);
  return { larger: (aa + bb) / 2 + radius, smaller: (aa + bb) / 2 - radius, angle: Math.atan2(2 * ab, aa - bb) / 2 };
}

/** The median of some measure of energy, for each mode, over a dozen stretches of the spectrum. */
export function typical(bins: Bin[], energy: (bin: Bin) => number): number {
  const levels = coarsen(bins, Math.max(6, modeCount(bins) / 12))
    .map((bin) => energy(bin) / bin.count)
    .sort((a, b) => a - b);
  return levels[(levels.length - 1) >> 1];
}

/** A bump over the bins [begin, end) that would take up their excess over the model. */
function bumpOver(model: BandModel, bins: Bin[], begin: number, end: number, { narrowest, turning }: Freedom): Bump {
  const excess = [0, 0, 0];
  let [count, sum, squares] = [0, 0, 0];
  for (const bin of bins.slice(begin, end)) {
    const c = covariance(model, bin.sigma);
    for (const [k, energy] of [bin.rows, bin.cross, bin.links].entries()) excess[k] += energy - bin.count * c[k];
    count += bin.count;
    sum += bin.count * bin.sigma;
    squares += bin.count * bin.sigma ** 2;
  }
  const center = sum / count;
  const spread = Math.sqrt(Math.max(0, squares / count - center ** 2));
  const gap = Math.min(center - (bins[begin - 1]?.sigma ?? -center), (bins[end]?.sigma ?? 3 * center) - center);
  const { larger, angle } = axes(excess[0], excess[1], excess[2]);
  const height = Math.max((turning ? larger : excess[0]) / count, Math.exp(model.logNoise[0]));
  return {
    logHeight: Math.log(height),
    center,
    logWidth: Math.log(Math.max(narrowest, 1.3 * spread, gap / 4)),
    angle: turning ? angle : 0,
    turn: 0,
  };
}

/** Bumps on the stretches where the model falls shortest: the best of all, and the best of the long ones. */
function propose(model: BandModel, bins: Bin[], freedom: Freedom): Bump[] {
  // The number of modes and their whitened energy, summed over the bins before each.
  const running = new Float64Array(4 * bins.length + 4);
  for (const [at, bin] of bins.entries()) {
    const [aa, ab, bb] = whiten(covariance(model, bin.sigma), bin);
    running.set(
      [running[4 * at] + bin.count, running[4 * at + 1] + aa, running[4 * at + 2] + ab, running[4 * at + 3] + bb],
      4 * at + 4,
    );
  }
  const stretches: { gain: number; begin: number; end: number }[] = [];
  for (let length = 1; length < 2 * bins.length; length *= 2) {
    let best = { gain: 0, begin: 0, end: 0 };
    for (let begin = 0; begin === 0 || begin + length / 2 < bins.length; begin += Math.ceil(length / 4)) {
      const end = Math.min(bins.length, begin + length);
      const sum = (k: number): number => running[4 * end + k] - running[4 * begin + k];
      const count = sum(0);
      const ratio = (freedom.turning ? (sum(1) + sum(3)) / 2 + radiusOf(sum(1), sum(2), sum(3)) : sum(1)) / count;
      const gain = ratio > 1 ? count * (ratio - 1 - Math.log(ratio)) : 0;
      if (gain > best.gain) best = { gain, begin, end };
    }
    if (best.gain > 0) stretches.push(best);
  }
  stretches.sort((a, b) => b.gain - a.gain);
  const lengthOf = ({ begin, end }: (typeof stretches)[number]): number => end - begin;
  const other = stretches.find((stretch) => Math.abs(Math.log2(lengthOf(stretch) / lengthOf(stretches[0]))) >= 2.5);
  return [stretches[0], other].flatMap((stretch) =>
    stretch ? [bumpOver(model, bins, stretch.begin, stretch.end, freedom)] : [],
  );
}

export const modesUnder = ({ center, logWidth }: Bump, bins: Bin[]): number =>
  bins.reduce((sum, bin) => sum + bin.count * Math.exp(-0.5 * ((bin.sigma - center) * Math.exp(-logWidth)) ** 2), 0);

/**
 * The gain in log-likelihood that the newest bump must bring. The first says that there is a signal at all, and pays the
 * Bayesian information criterion. A later one only improves the filter: it pays Akaike's, and for the number of positions
 * where a bump of its width could have turned up by chance.
 */
function priceOf(bumps: Bump[], bins: Bin[], { turning }: Freedom): number {
  const newest = bumps[bumps.length - 1];
  const modes = modeCount(bins);
  const parameters = turning && !newest.pure ? 5 : 3;
  const first = 0.5 * parameters * Math.log((turning ? 2 : 1) * modes + 2);
  const later = parameters + 1.5 * Math.log(modes / Math.max(1, modesUnder(newest, bins)));
  return (bumps.length === 1 ? first : later) + NEGLIGIBLE * modes;
}

/** Gives each bump one chirality, unless its direction gains more than chance would. */
function purify(found: Found, freedom: Freedom, price: number, refine: (start: BandModel) => Found): Found {
  if (!freedom.turning || freedom.noise === 'Split') return found;
  return found.model.bumps.reduce((best, _, k) => {
    const bump = best.model.bumps[k];
    const pure = { ...bump, pure: true, turn: 0, angle: (Math.sin(2 * bump.angle) < 0 ? -1 : 1) * (Math.PI / 4) };
    const model = { ...best.model, bumps: best.model.bumps.with(k, pure) };
    const next = refine(model);
    return next.misfit < best.misfit + price ? next : best;
  }, found);
}

/** The bins' mean energy must be about 1. `logNoise` counts where `freedom` holds it fixed. */
export function* searchBands(bins: Bin[], freedom: Freedom, logNoise: [number, number], scope: Scope): Steps<Found> {
  const modes = modeCount(bins);
  const refiner = openRefiner(bins, freedom, scope);
  const refine = (start: BandModel): Found => refiner(start, 0.02 + 0.02 * NEGLIGIBLE * modes);
  // Signal adds to the larger eigenvalue of a stretch's energy, and leaves the smaller to the noise.
  const floor = typical(bins, (bin) => (freedom.turning ? axes(bin.rows, bin.cross, bin.links).smaller : bin.rows));
  const low = Math.max(LEAST_LOG_NOISE, Math.log(Math.max(0, floor)));
  const lowNoise: [number, number] =
    freedom.noise === 'Fixed' ? logNoise : [low, freedom.noise === 'Rows' ? logNoise[1] : low];
  let best = refine({ logNoise, bumps: [] });
  while (best.model.bumps.length < MOST_BUMPS) {
    const base = best.model.bumps.length === 0 ? { logNoise: lowNoise, bumps: [] } : best.model;
    const tries = propose(base, bins, freedom).map((bump) => refine({ ...base, bumps: [...base.bumps, bump] }));
    const costOf = (one: Found): number => one.misfit + priceOf(one.model.bumps, bins, freedom);
    const worthwhile = (all: Found[]): Found | undefined =>
      all.filter((one) => costOf(one) < best.misfit).sort((a, b) => costOf(a) - costOf(b))[0];
    // A faint signal may pay for a bump of one chirality, though not for a free one.
    const faint = (): Found[] =>
      base.bumps.length > 0 ? [] : tries.map((one) => purify(one, freedom, priceOfDirection(modes), refine));
    const next = worthwhile(tries) ?? worthwhile(faint());
    if (!next) break;
    best = next;
    yield;
  }
  return purify(best, freedom, priceOfDirection(modes), refine);
}
