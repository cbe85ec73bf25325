// With the balance and the noise both stated: whether the readings agree with them, and where they agree least.
import { type Readings, weightsTo } from '../../model/data.ts';
import { PRIORS } from '../../model/priors.ts';
import { degreesOf, sumIncident } from '../../model/rows/balance.ts';
import type { Space } from '../../solvers/sector/space.ts';
import type { Address } from '../../wasm/address.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { borrow } from '../../wasm/scope.ts';
import type { Job } from '../job.ts';
import type { FitTest, Imbalance } from '../result.ts';
import { sharesIn } from '../statements.ts';
import type { LawEstimate } from './laws.ts';
import { observedDimensions } from './measurements.ts';

const MOST_IMBALANCES = 10;

/** The chance that χ² with whole degrees of freedom exceeds x, by the recurrence of the incomplete gamma function. */
export function chiSquareTail(x: number, freedom: number): number {
  if (freedom < 1 || x <= 0) return 1;
  // Q(a + 1) = Q(a) + t(a), where t(a) = (x/2)ᵃ·exp(−x/2)/Γ(a + 1). The terms from a = freedom/2 on add up to 1 − Q.
  const half = x / 2;
  let a = (freedom % 2) / 2;
  let logTerm = a * Math.log(half) - half - (a > 0 ? Math.log(Math.sqrt(Math.PI) / 2) : 0);
  const step = (): number => {
    const term = Math.exp(logTerm);
    logTerm += Math.log(half / ++a);
    return term;
  };
  while (a < freedom / 2) step();
  if (half > 2 * a + 700) return 0;
  let lower = 0;
  for (let term = 1; a < half || term > 1e-17; lower += term) term = step();
  return Math.max(0, 1 - lower);
}

/** At the nodes whose links, and whose demand if it has one, were all read. */
function imbalancesOf(space: Space, job: Job, { data: [nodes, links] }: LawEstimate): Imbalance[] {
  const { arena } = space;
  const { combine, divideEntries, multiplyEntries } = arena.kernels;
  const { terminals = [], nodeValues } = job.settings.stated ?? {};
  const relativeNoise = sharesIn(space.complex, job.settings.stated);
  const sign = nodeValues === 'demands' ? -1 : Number(nodeValues === 'injections');
  return borrow(arena, (work) => {
    const pooled = (k: number, count: number, readings: Readings): Address[] => {
      const [mean, variance] = [work.zeros(count), work.filled(count, 1e-200)];
      fitKernels(arena).poolReadings(readings.at, relativeNoise[k] ?? 0, mean, variance);
      divideEntries(variance, work.filled(count, 1), variance, 0, count);
      return [mean, variance];
    };
    const [flow, variance] = pooled(1, links.count, links.readings as Readings);
    const weights = weightsTo(links, links.flows ? 0 : 1, work);
    if (weights) combine(weights, links.typicalWeight, weights, 0, weights, 0, links.count);
    for (const array of weights ? [flow, variance, variance] : [])
      multiplyEntries(array, array, weights, 0, links.count);
    const [sums, variances] = [work.zeros(nodes.count), sumIncident(links, nodes.count, variance, true, work)];
    space.addBoundary(1, sums, flow);
    if (sign) {
      const [demand, own] = pooled(0, nodes.count, nodes.readings as Readings);
      combine(sums, 1, sums, sign, demand, 0, nodes.count);
      combine(variances, 1, variances, 1, own, 0, nodes.count);
    }
    const [flows, squares, degrees] = [sums, variances, degreesOf(links, nodes.count, work)].map((array) =>
      arena.reals(array, nodes.count),
    );
    for (const node of terminals) flows[node] = 0;
    const surprise = (node: number): number => flows[node] ** 2 / squares[node];
    return [...flows.keys()]
      .filter((node) => (sign || degrees[node] > 1) && surprise(node) > PRIORS.imbalance ** 2)
      .sort((a, b) => surprise(b) - surprise(a))
      .slice(0, MOST_IMBALANCES)
      .map((node) => ({ node, flow: job.scale * flows[node], deviation: job.scale * Math.sqrt(squares[node]) }));
  });
}

export function fitTestOf(space: Space, job: Job, estimate: LawEstimate): FitTest | undefined {
  const observed = observedDimensions(space, job);
  if (!estimate.fits[0].hypothesis.balanced || !observed.every((k) => job.noise.known[k])) return undefined;
  const [chiSquare, sum] = (['chiSquare', 'freedom'] as const).map((key) =>
    observed.reduce((all, k) => all + estimate.parts[k].residuals[key], 0),
  );
  const freedom = Math.round(sum);
  return {
    chiSquare,
    freedom,
    probability: chiSquareTail(chiSquare, freedom),
    imbalances: imbalancesOf(space, job, estimate),
  };
}
