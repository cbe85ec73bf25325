// Finds the strengths under which the observed values are likeliest, by Newton's method on the average information.
import type { Steps } from '../../steps.ts';
import type { Posterior } from './posterior.ts';
import { isCoupling, isNoise, LEAF, LOOSEST, NO_NOISE, NOISE, type Strengths, TIGHTEST } from './strengths.ts';

export interface Fitted {
  strengths: Strengths;
  evidence: number;
}

export interface Search {
  /** The places that may change. */
  free: number[];
  /** The most that a place's variance may be, where it is less than LOOSEST. */
  caps?: Record<number, number>;
  steps?: number;
}

/** About the longest step in the logarithm of a variance, where the evidence is flat. */
const STRIDE = 2.5;
/** A gain in log-evidence that is not worth another step. */
const ENOUGH = 0.05;

/**
 * A law's variance is expected near 1, with this precision in its logarithm. It keeps a small data set from claiming an
 * exact law. A leaf that carries flow is a source, so little is needed to believe that of the others.
 */
const beliefIn = (place: number): number => (place >= NOISE ? 0 : place === LEAF ? 0.3 : 0.03);

/** Solves a small positive definite system by elimination. */
function solveSmall(matrix: number[][], right: number[]): number[] {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  for (const [k, pivot] of rows.entries()) {
    for (const row of rows) {
      const ratio = row === pivot ? 0 : row[k] / pivot[k];
      for (let j = k; j < row.length; j++) row[j] -= ratio * pivot[j];
    }
  }
  return rows.map((row, k) => row[rows.length] / row[k]);
}

/** The posterior is left in no particular state. */
export function* maximizeEvidence(
  posterior: Posterior,
  start: Strengths,
  { free, caps = {}, steps = 40 }: Search,
): Steps<Fitted> {
  const least = (place: number): number => (isNoise(place) ? NO_NOISE : TIGHTEST);
  const most = (place: number): number => Math.max(least(place), caps[place] ?? LOOSEST);
  const moved = (from: Strengths, places: number[], step: number[]): Strengths => {
    const to = [...from];
    for (const [k, place] of places.entries()) {
      const scaled = from[place] * Math.exp(Math.max(-2 * STRIDE, Math.min(2 * STRIDE, step[k])));
      to[place] = isCoupling(place) ? from[place] + step[k] : Math.max(least(place), Math.min(most(place), scaled));
    }
    return to;
  };
  const withPrior = free.filter((place) => beliefIn(place) > 0);
  function* evaluate(strengths: Strengths): Steps<number> {
    const evidence = yield* posterior.solve(strengths);
    return withPrior.reduce((sum, place) => sum - 0.5 * beliefIn(place) * Math.log(strengths[place]) ** 2, evidence);
  }
  const first = moved(start, free, Array(free.length).fill(0));
  let best = { strengths: first, evidence: yield* evaluate(first) };
  if (Number.isNaN(best.evidence)) return { ...best, evidence: Number.NEGATIVE_INFINITY };
  for (
    let round = 0, damping = free.some(isCoupling) ? 0.1 : 1e-3, idle = 0;
    round < steps && idle < 2 && damping < 1e3;
    round++
  ) {
    const { strengths, evidence } = best;
    const information = posterior.information(free);
    yield* posterior.invert();
    const slopes = posterior.slopes();
    for (const place of withPrior) {
      slopes[place] -= beliefIn(place) * Math.log(strengths[place]);
      information[free.indexOf(place)][free.indexOf(place)] += beliefIn(place);
    }
    const open = [...free.keys()].filter((k) => {
      const place = free[k];
      if (isCoupling(place)) return information[k][k] > 0;
      return slopes[place] > 0 ? strengths[place] < most(place) : strengths[place] > least(place);
    });
    const places = open.map((k) => free[k]);
    const rise = places.map((place) => slopes[place]);
    for (; damping < 1e3; damping = Math.max(0.03, 6 * damping)) {
      const brake = (k: number): number => {
        const place = free[k];
        const stride = isCoupling(place) ? 0.3 * (0.5 + Math.abs(strengths[place])) : STRIDE;
        const floor = place < NOISE ? 0.05 : 1e-6;
        return damping * Math.abs(information[k][k]) + (1 + damping) * (Math.abs(slopes[place]) / stride + floor);
      };
      const step = solveSmall(
        open.map((i) => open.map((j) => (i === j ? Math.abs(information[i][i]) + brake(i) : information[i][j]))),
        rise,
      );
      if (Math.abs(step.reduce((sum, one, k) => sum + one * rise[k], 0)) < ENOUGH / 2) return best;
      const next = moved(strengths, places, step);
      const value = yield* evaluate(next);
      if (!(value > evidence)) continue;
      best = { strengths: next, evidence: value };
      idle = value - evidence < ENOUGH ? idle + 1 : 0;
      damping /= 6;
      break;
    }
  }
  return best;
}

/** The standard error of the parameter at `place`, in its logarithm, while the others that are `free` may make up for it. */
export function* standardError(
  posterior: Posterior,
  strengths: Strengths,
  free: number[],
  place: number,
): Steps<number> {
  yield* posterior.solve(strengths);
  const index = free.indexOf(place);
  const information = posterior.information(free).map((row, i) => row.with(i, row[i] + (i === index ? 1e-30 : 0.02)));
  const variance = solveSmall(
    information,
    free.map((_, i) => Number(i === index)),
  )[index];
  return variance > 0 ? Math.sqrt(variance) : Number.POSITIVE_INFINITY;
}
