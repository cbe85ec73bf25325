// The spinor Wiener filter: on each mode, S(S + N)⁻¹ = I − N·C⁻¹, for the covariance C = S + N that was fitted.
import type { Projected } from '../../solvers/sector/projection.ts';
import type { Sector } from '../../solvers/sector/sector.ts';
import { denseFilter, type Gain, seriesFilter } from '../../spectrum/gain.ts';
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrowing } from '../../wasm/scope.ts';
import type { Band } from '../result.ts';
import { covariance } from './band-model.ts';
import { type Fit, modelBins } from './fit.ts';

/** The gain is known to no better than this, so its series may stop here. */
const ACCURACY = 0.01;
/** But what that takes from the signal must stay under this share of the noise, for as long as the series can afford. */
const BESIDE_NOISE = { share: 0.15, finest: 1e-4 };

function accuracyFor({ model }: Fit): number {
  const noise = Math.exp(Math.min(...model.logNoise) / 2);
  return Math.min(ACCURACY, Math.max(BESIDE_NOISE.finest, BESIDE_NOISE.share * noise));
}

/** The gain on coefficients that have been divided by their noise levels, where it is symmetric. */
export function wienerGain({ model, sides, trust }: Fit): Gain {
  const [onRows, onLinks] = model.logNoise.map(Math.exp);
  return (sigma) => {
    const [aa, ab, bb] = covariance(model, sigma);
    if (sides === 'both') {
      // Under a tall bump the determinant is lost to rounding, but it is never less than this.
      const least = onRows * bb + onLinks * aa - onRows * onLinks;
      const share = trust / Math.max(aa * bb - ab * ab, least);
      return [1 - share * onRows * bb, share * ab * Math.sqrt(onRows * onLinks), 1 - share * onLinks * aa];
    }
    // The other side follows as it would in a band of positive eigenvalues round the nearest centre.
    const gain = 1 - (trust * onRows) / aa;
    let [ratio, weight] = [0, 0];
    for (const { center, logHeight, logWidth } of model.bumps) {
      const height = Math.exp(logHeight - 0.5 * ((sigma - center) * Math.exp(-logWidth)) ** 2);
      const mass = Math.max(center, Math.exp(logWidth));
      ratio += (height * 2 * mass * sigma) / (sigma ** 2 + mass ** 2);
      weight += height;
    }
    const other = (gain * ratio) / (weight + 1e-3 * onRows);
    return sides === 'rows' ? [gain, other, 0] : [0, other, gain];
  };
}

/** The rows' noise over the links'. */
export const rowScaleOf = ({ noise }: Fit): number => (noise[0] === noise[1] ? 1 : noise[0] / noise[1]);

export interface Wiener {
  error: number;
  /** Adds x − inputShare·s̃ₙ to a whole spinor. */
  addFiltered(out: Address, signal: Projected, inputShare: number): Steps<void>;
}

/**
 * With `contracting`, no gain exceeds 1, whatever the series' error. Another `gain` may take the place of Wiener's.
 */
export function* openWiener(sector: Sector, fit: Fit, contracting: boolean, gain = wienerGain(fit)): Steps<Wiener> {
  const { arena, matrix } = sector;
  const { combine } = arena.kernels;
  const { resolution, top, axis } = fit.histogram;
  const feature = Math.min(top, ...fit.model.bumps.map(({ logWidth }) => Math.exp(logWidth)));
  const filter =
    axis === undefined
      ? yield* denseFilter(sector, gain)
      : yield* seriesFilter(
          sector,
          axis,
          gain,
          feature,
          accuracyFor(fit) / (contracting ? 3 : 1),
          Math.ceil((8 * axis.scale) / resolution),
        );
  const shrink = contracting ? 1 / (1 + 1e-6 + filter.error) : 1;
  const scale = rowScaleOf(fit);
  const addFiltered = (out: Address, signal: Projected, inputShare: number): Steps<void> =>
    borrowing(arena, function* (work) {
      const rows = work.reals(matrix.rowCount);
      combine(rows, 1 / scale, signal.rows, 0, signal.rows, 0, matrix.rowCount);
      const x = yield* filter.apply({ ...signal, rows }, work);
      combine(x.rows, shrink * scale, x.rows, -inputShare, signal.rows, 0, matrix.rowCount);
      combine(x.potential, shrink, x.potential, -inputShare, signal.potential, 0, matrix.rowCount);
      sector.add(out, x);
    });
  return { error: filter.error, addFiltered };
}

/** The bumps as a user sees them, by the modes that they really cover. Strongest first. */
export function bandsOf(fit: Fit, sector: Sector, scale: number): Band[] {
  const bins = modelBins(fit, fit.units);
  const bands = fit.model.bumps.map((bump) => {
    const tOf = (sigma: number): number => (sigma - bump.center) * Math.exp(-bump.logWidth);
    const moment = (power: number, about: number): number =>
      bins.reduce(
        (sum, { sigma, count }) =>
          sum + count * Math.exp(bump.logHeight - 0.5 * tOf(sigma) ** 2) * (sigma - about) ** power,
        0,
      );
    const energy = moment(0, 0);
    const center = moment(1, 0) / energy;
    const angle = bump.angle + bump.turn * tOf(center);
    const [rows, links] =
      fit.sides === 'both'
        ? [Math.cos(angle) * fit.units[0], Math.sin(angle) * fit.units[1]]
        : [fit.units[0], fit.units[0]];
    return {
      center: rows * links < 0 ? -center : center,
      width: Math.sqrt(moment(2, center) / energy),
      norm: scale * Math.sqrt(energy) * Math.hypot(rows, links),
      ratio: Math.min(1e15, Math.abs(sector.number === 1 ? links / rows : rows / links)),
    };
  });
  return bands.filter(({ norm }) => norm > 0).sort((a, b) => b.norm - a.norm);
}
