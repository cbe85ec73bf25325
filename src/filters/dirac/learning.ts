// The paper's loop: m ← (1 − η)m + η·xᵀDx / xᵀx, until a step is at most δ.
import type { Report } from '../../steps.ts';
import type { Settings } from '../settings.ts';

export class Learner {
  /** m(0) … m(t) */
  readonly masses: number[];
  /** The mass to solve for next; once done, that of the last solve. */
  mass: number;
  done = false;
  /** Why the loop stopped early, if it did. */
  failure?: string;
  progress: Report = { stage: 'learning', fraction: 0 };
  private readonly settings: Settings;
  private largestStep = 0;

  constructor(start: number, settings: Settings) {
    this.masses = [start];
    this.mass = start;
    this.settings = settings;
  }

  /** Takes one step, given the Rayleigh quotient at `mass`. */
  step(quotient: number): void {
    const { eta, delta, maxIterations } = this.settings;
    const iteration = this.masses.length;
    if (!Number.isFinite(quotient)) {
      this.failure = `the solve in learning step ${iteration} ran out of steps`;
      this.done = true;
      return;
    }
    const next = (1 - eta) * this.mass + eta * quotient;
    const step = Math.abs(next - this.mass);
    this.masses.push(next);
    this.done = step <= delta || iteration === maxIterations;
    if (!this.done) this.mass = next;
    else if (step > delta)
      this.failure = `learning stopped at its limit of ${maxIterations} steps, with a last step of ${step.toPrecision(3)} above delta = ${delta}`;
    // Steps shrink by a steady factor, so their logarithm tells how far the loop has come.
    this.largestStep = Math.max(this.largestStep, step);
    const shrunk = Math.log(this.largestStep / step) / Math.log(this.largestStep / delta);
    const fraction = this.done ? 1 : Math.max(this.progress.fraction, iteration / maxIterations, shrunk);
    this.progress = { stage: 'learning', fraction, iteration, mass: next };
  }
}
