// Finds the variances and couplings under which the readings are likeliest, by Newton's method on the average information.
import type { Steps } from '../../steps.ts';
import type { FactoredGaussian } from '../gaussian/factored.ts';
import { EFFORT, PRIORS } from '../priors.ts';

/** A parameter that is learned. Variances are searched in their logarithms. */
export interface Hyperparameter {
  parameter: number;
  kind: 'law' | 'noise' | 'proportional' | 'coupling';
  least?: number;
}

/** The log prior, its slope and minus its curvature. It is flat in the noise's deviation, which keeps that off zero. */
export function logPrior({ kind }: Hyperparameter, value: number): [number, number, number] {
  if (kind === 'noise') return [0.5 * Math.log(value), 0.5, 0];
  if (kind !== 'law' || value <= 1) return [0, 0, 0];
  const slope = -PRIORS.looseness * Math.log(value);
  return [0.5 * slope * Math.log(value), slope, PRIORS.looseness];
}

/** Gauss–Jordan elimination on a small positive definite system. Returns the solution and the pivots. */
export function solveSmall(matrix: number[][], right: number[]): { solution: number[]; pivots: number[] } {
  const rows = matrix.map((row, i) => [...row, right[i]]);
  for (const [k, pivot] of rows.entries()) {
    for (const row of rows) {
      const ratio = row === pivot ? 0 : row[k] / pivot[k];
      for (let j = k; j < row.length; j++) row[j] -= ratio * pivot[j];
    }
  }
  return { solution: rows.map((row, k) => row[rows.length] / row[k]), pivots: rows.map((row, k) => row[k]) };
}

const leastOf = ({ least }: Hyperparameter): number => least || PRIORS.exact;
const mostOf = ({ kind }: Hyperparameter): number =>
  kind === 'proportional' ? PRIORS.mostProportional : PRIORS.loosest;

export interface Optimum {
  /** The log evidence with the log prior. It is −∞ if rounding ruined the factor. */
  score: number;
  /** Its curvature among the free parameters, before the last step. */
  information: number[][];
}

/** Leaves the best parameters in the model, and the Gaussian inverted at them. */
export function* maximizeEvidence(gaussian: FactoredGaussian, free: Hyperparameter[], steps: number): Steps<Optimum> {
  const indices = free.map(({ parameter }) => parameter);
  const priors = (): [number, number, number][] => free.map((one) => logPrior(one, gaussian.parameters[one.parameter]));
  function* evaluate(): Steps<number> {
    const evidence = yield* gaussian.solve();
    return priors().reduce((sum, [value]) => sum + value, Number.isNaN(evidence) ? Number.NEGATIVE_INFINITY : evidence);
  }
  const { first, retry, factor, most } = EFFORT.levenberg;
  let score = yield* evaluate();
  let information: number[][] = [];
  for (let round = 0, damping = first; ; round++) {
    if (round === 0 || round < steps) information = gaussian.information(indices);
    yield* gaussian.invert();
    if (round >= steps || !Number.isFinite(score)) return { score, information };
    const [from, all, prior] = [[...gaussian.parameters], gaussian.slopes(), priors()];
    const slopes = indices.map((parameter, k) => all[parameter] + prior[k][1]);
    const open = [...free.keys()].filter((k) => {
      if (free[k].kind === 'coupling') return information[k][k] > 0;
      return slopes[k] > 0 ? from[indices[k]] < mostOf(free[k]) : from[indices[k]] > leastOf(free[k]);
    });
    const rise = open.map((k) => slopes[k]);
    for (let tries = 0; ; tries++, damping = Math.max(retry, factor * damping)) {
      // Levenberg's damping, and a brake that keeps a step within its stride where the evidence is flat.
      const diagonal = (k: number): number => {
        const stride = free[k].kind === 'coupling' ? Math.abs(from[indices[k]]) + EFFORT.flat : EFFORT.stride;
        return (1 + damping) * (Math.abs(information[k][k]) + prior[k][2] + Math.abs(slopes[k]) / stride + EFFORT.flat);
      };
      const system = open.map((i) => open.map((j) => (i === j ? diagonal(i) : information[i][j])));
      const step = solveSmall(system, rise).solution;
      if (!(Math.abs(step.reduce((sum, one, k) => sum + one * rise[k], 0)) > EFFORT.enough) || damping > most) {
        gaussian.parameters.set(from);
        if (tries > 0) yield* gaussian.settle();
        return { score, information };
      }
      for (const [at, k] of open.entries()) {
        const scaled = from[indices[k]] * Math.exp(Math.max(-2 * EFFORT.stride, Math.min(2 * EFFORT.stride, step[at])));
        gaussian.parameters[indices[k]] =
          free[k].kind === 'coupling'
            ? from[indices[k]] + step[at]
            : Math.max(leastOf(free[k]), Math.min(mostOf(free[k]), scaled));
      }
      const value = yield* evaluate();
      if (!(value > score)) continue;
      [score, damping] = [value, damping / factor];
      break;
    }
  }
}
