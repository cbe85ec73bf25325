// The paper's loop: m ← (1 − η)m + η·xᵀDx / xᵀx, until a step is at most δ.
import type { Steps } from '../steps.ts';
import type { Settings } from './options.ts';

export interface Learning {
  /** m(0) … m(t) */
  masses: number[];
  /** The mass of the last solve. */
  mass: number;
  /** Why the loop stopped early, if it did. */
  failure?: string;
}

export function* learnMass(
  quotientAt: (mass: number) => Steps<number>,
  start: number,
  { eta, delta, maxIterations }: Settings,
): Steps<Learning> {
  const masses = [start];
  let largestStep = 0;
  let fraction = 0;
  for (let iteration = 1; ; iteration++) {
    const mass = masses[iteration - 1];
    const quotient = yield* quotientAt(mass);
    if (!Number.isFinite(quotient))
      return { masses, mass, failure: `the solve in learning step ${iteration} ran out of steps` };
    const next = (1 - eta) * mass + eta * quotient;
    const step = Math.abs(next - mass);
    masses.push(next);
    // Steps shrink by a steady factor, so their logarithm tells how far the loop has come.
    largestStep = Math.max(largestStep, step);
    fraction =
      step <= delta
        ? 1
        : Math.max(fraction, iteration / maxIterations, Math.log(largestStep / step) / Math.log(largestStep / delta));
    yield { stage: 'learning', fraction, iteration, mass: next };
    if (step <= delta) return { masses, mass };
    if (iteration === maxIterations) {
      return {
        masses,
        mass,
        failure: `learning stopped at its limit of ${maxIterations} steps, with a last step of ${step.toPrecision(3)} above delta = ${delta}`,
      };
    }
  }
}
