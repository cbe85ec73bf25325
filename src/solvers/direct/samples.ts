// Spares factorisations while the mass is learned, by interpolating between those that were made.
import { interpolate, quotientOf, type Sample } from './resolvent.ts';

export const SAMPLES_USED = 8;
/** The shares of the mass's remaining way at which a sample is considered. */
const SHARES_AHEAD = [0.95, 0.8, 0.6, 0.4, 0.2, 0.1];

export const nearestTo = (mass: number, samples: Sample[]): Sample[] =>
  samples.toSorted((a, b) => Math.abs(a.mass - mass) - Math.abs(b.mass - mass));

/** The Rayleigh quotient at a mass, if the samples give it within `allowed`. */
export function quotientFrom(samples: Sample[], mass: number, width: number, allowed: number): number | undefined {
  const nearest = nearestTo(mass, samples);
  // More samples lower the truncation error but amplify their own rounding.
  for (let count = Math.min(nearest.length, SAMPLES_USED); count > 0; count--) {
    const estimate = quotientOf(interpolate(nearest.slice(0, count), mass, width), mass, width);
    if (estimate.error <= allowed) return estimate.value;
  }
  return undefined;
}

/**
 * Where to sample next. A sample on the mass's further way serves more steps than one at the mass, so this is the farthest
 * with which the newest of the masses that were `asked` for can still be interpolated.
 */
export function massAhead(samples: Sample[], asked: number[], width: number, allowed: number): number {
  const [mass, last, earlier] = asked;
  if (earlier === undefined || samples.length === 0) return mass;
  // The steps shrink about geometrically.
  const ratio = (mass - last) / (last - earlier);
  const way =
    Math.sign(mass - last) * Math.min(2 * width, ratio < 1 ? Math.abs((mass - last) * ratio) / (1 - ratio) : 2 * width);
  const now = interpolate(nearestTo(mass, samples).slice(0, SAMPLES_USED - 1), mass, width);
  const serves = (at: number): boolean => {
    // Only the errors count here, so any sample can stand in for the new one.
    const { valueError, slopeError } = interpolate(
      nearestTo(mass, [{ ...samples[0], mass: at }, ...samples]).slice(0, SAMPLES_USED),
      mass,
      width,
    );
    return quotientOf({ ...now, valueError, slopeError }, mass, width).error <= allowed / 2;
  };
  return (ratio > 0 && SHARES_AHEAD.map((share) => mass + share * way).find(serves)) || mass;
}
