// The density of states and a signal's energy, as histograms over λ.
import type { Histogram } from './histogram.ts';

/** Equal bins over [−λmax, λmax] for one sector. The harmonic part is not counted. */
export interface SpectralDensity {
  /** The bins' centres. */
  lambda: Float64Array;
  /** The eigenvalues in each bin. */
  states: Float64Array;
  /** The signal's squared norm in each bin; zeros if no signal was given. */
  energy: Float64Array;
  /** How far along λ each eigenvalue is smeared. At 0 both histograms are exact; otherwise `states` is an estimate. */
  resolution: number;
}

export function densityOf({ bins, resolution, top }: Histogram, count: number, scale: number): SpectralDensity {
  const total = bins.reduce((sum, bin) => sum + bin.count, 0);
  const reach =
    resolution === 0
      ? top * (1 + 1e-9)
      : Math.min(top, (bins.findLast((bin) => bin.count > Math.min(0.02, total))?.sigma ?? top) + resolution);
  const width = (2 * reach) / count;
  const [states, energy] = [new Float64Array(count), new Float64Array(count)];
  const indexOf = (sigma: number): number => Math.min(count - 1e-6, (sigma + reach) / width);
  for (const [k, bin] of bins.entries()) {
    // A smeared bin reaches halfway to its neighbours, and is shared among the histogram's bins that it overlaps.
    const ends =
      resolution === 0
        ? [bin.sigma, bin.sigma]
        : [(bin.sigma + (bins[k - 1]?.sigma ?? -bin.sigma)) / 2, (bin.sigma + (bins[k + 1]?.sigma ?? top)) / 2];
    const [from, to] = ends.map(indexOf);
    for (let at = Math.floor(from); at <= to; at++) {
      const share = to > from ? (Math.min(to, at + 1) - Math.max(from, at)) / (to - from) : 1;
      for (const [sign, index] of [
        [1, at],
        [-1, count - 1 - at],
      ]) {
        states[index] += share * bin.count;
        energy[index] += share * scale * scale * Math.max(0, (bin.rows + bin.links) / 2 + sign * bin.cross);
      }
    }
  }
  return { lambda: states.map((_, at) => (at + 0.5) * width - reach), states, energy, resolution };
}
