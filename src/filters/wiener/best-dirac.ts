// Picks the Dirac filter's τ, and its mass, for the least expected error under the fitted model. That is the least
// distance from the Wiener filter's output, which varies less from draw to draw than an unbiased risk estimate.
import { coarsen } from '../../spectrum/histogram.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import type { SectorSettings, Settings } from '../settings.ts';
import type { Fit } from './fit.ts';
import { rowScaleOf, wienerGain } from './wiener.ts';

export interface Chosen extends SectorSettings {
  tau: number;
}

/** What the filter of a mass and a τ would do to the input. */
interface Spectrum {
  /** Its expected error, less a constant. */
  risk(mass: number, tau: number): number;
  quotient(mass: number, tau: number): number;
  oneSided: boolean;
}

/** Along λ: the input's energy, and its product with the Wiener filter's output. */
function spectrumOf(fit: Fit, scope: Scope): Spectrum {
  const gain = wienerGain(fit);
  const scale = rowScaleOf(fit);
  const oneSided = fit.sides !== 'both';
  const points = coarsen(fit.histogram.bins, 0.3).flatMap(({ sigma, rows, cross, links }) => {
    const [aa, ab, bb] = gain(sigma);
    if (oneSided) return [[sigma, rows + links, aa * rows + bb * links]];
    const straight = aa * rows + (scale + 1 / scale) * ab * cross + bb * links;
    const crossed = (aa + bb) * cross + ab * (scale * links + rows / scale);
    return [1, -1].map((sign) => [sign * sigma, (rows + links) / 2 + sign * cross, (straight + sign * crossed) / 2]);
  });
  const [at, { diracRisk, filteredQuotient }] = [scope.realsFrom(points.flat()), fitKernels(scope.arena)];
  return {
    risk: (mass, tau) => diracRisk(at, points.length, oneSided, mass, tau),
    quotient: (mass, tau) => filteredQuotient(at, points.length, oneSided, mass, tau),
    oneSided,
  };
}

/** The best on a grid of widths 1/√τ and of `masses`, then polished. A single mass stays fixed. */
function search(
  spectrum: Spectrum,
  masses: number[],
  narrowest: number,
  widest: number,
): { mass: number; tau: number } {
  let best = { mass: masses[0], width: widest, risk: Number.POSITIVE_INFINITY };
  const offer = (mass: number, width: number): boolean => {
    const value = width >= narrowest && width <= widest ? spectrum.risk(mass, width ** -2) : best.risk;
    if (!(value < best.risk)) return false;
    best = { mass, width, risk: value };
    return true;
  };
  for (const mass of masses)
    for (let width = narrowest; width < 2 * widest; width *= 2) offer(mass, Math.min(width, widest));
  for (let step = 0.5, rounds = 0; step > 0.002 && rounds < 200; rounds++) {
    const { mass, width } = best;
    const moves = [1, -1].flatMap((sign) => [
      offer(mass, width * 2 ** (sign * step)),
      masses.length > 1 && offer(mass + sign * step * Math.min(width, masses[masses.length - 1] / 8), width),
    ]);
    if (!moves.includes(true)) step /= 2;
  }
  return { mass: spectrum.oneSided && masses.length > 1 ? Math.abs(best.mass) : best.mass, tau: best.width ** -2 };
}

/** Where the learning loop would come to rest. */
function settle({ quotient }: Spectrum, start: number, tau: number, { eta, delta }: Settings): number {
  let mass = start;
  for (let round = 0, step = 1 + delta; round < 1000 && Math.abs(step) > delta; round++) {
    step = eta * (quotient(mass, tau) - mass) || 0;
    mass += step;
  }
  return mass;
}

/** With `gaps`, τ stays large enough for unobserved values to be inferred. */
export function chooseParameters(fit: Fit, given: SectorSettings, settings: Settings, gaps: boolean): Chosen {
  return borrow(fit.arena, (work) => choose(fit, spectrumOf(fit, work), given, settings, gaps));
}

function choose(fit: Fit, spectrum: Spectrum, given: SectorSettings, settings: Settings, gaps: boolean): Chosen {
  const { top, resolution } = fit.histogram;
  const widths = [Math.max(1.5 * resolution, top / (gaps ? 300 : 1000)), (gaps ? 10 : 1000) * top] as const;
  if (given.mass !== undefined) return { ...given, ...search(spectrum, [given.mass], ...widths) };
  const centers = fit.model.bumps.flatMap(({ center }) => [center, -center]);
  const grid = Array.from({ length: 31 }, (_, k) => (top * (k - 15)) / 10);
  const best = search(spectrum, [...centers, ...grid], ...widths);
  if (given.initialMass === undefined) return { ...given, ...best };
  return { ...given, tau: search(spectrum, [settle(spectrum, given.initialMass, best.tau, settings)], ...widths).tau };
}
