// What an estimate tells a user: the noise, what was stated and what was learned, the test of fit, and what is left open.
import type { ByDimension } from '../../complex/dimensions.ts';
import { listOf, namedOf, pluralOf, someNamed } from '../../complex/dimensions.ts';
import { offsetsOf } from '../../complex/spinor.ts';
import { counted } from '../../errors.ts';
import { PRIORS } from '../../model/priors.ts';
import { degreesOf } from '../../model/rows/balance.ts';
import { typicalOf } from '../../model/simplicial.ts';
import type { Space } from '../../solvers/sector/space.ts';
import { type Address, past } from '../../wasm/address.ts';
import { borrow } from '../../wasm/scope.ts';
import type { Job } from '../job.ts';
import type { Assumptions, DenoiseResult, Laws, PerDimension } from '../result.ts';
import type { LawEstimate } from './laws.ts';
import { observedDimensions } from './measurements.ts';

export const byDimension = <Value>({ complex }: Space, each: (k: number) => Value): ByDimension<Value> =>
  namedOf(complex.counts.map((_, k) => each(k)));

export function noiseFindings(space: Space, job: Job, levels: number[]): Pick<DenoiseResult, 'noise' | 'noiseLevels'> {
  const observed = observedDimensions(space, job);
  const all = levels.map((level, k) => (observed.includes(k) ? job.scale * level : undefined));
  return { noise: all[1] ?? all[observed[0]] ?? 0, noiseLevels: someNamed(all) as DenoiseResult['noiseLevels'] };
}

/** A reading helps most where the variance is largest, in its dimension's units. */
export function undeterminedFindings(
  space: Space,
  estimate: LawEstimate | undefined,
): Pick<DenoiseResult, 'undetermined' | 'nextReading' | 'warnings'> {
  const { arena, complex, size } = space;
  if (!estimate) return { undetermined: byDimension(space, () => []), warnings: [] };
  const { parts, fits, variance } = estimate;
  const undetermined = byDimension(space, (k) => parts[k]?.undetermined ?? []);
  const [offsets, variances] = [offsetsOf(complex), arena.reals(variance, size)];
  let [nextReading, widest, count] = [undefined as DenoiseResult['nextReading'], -1, 0];
  for (const [k, indices] of listOf(undetermined).entries()) {
    const dimension = pluralOf(k) as keyof PerDimension<never>;
    count += indices.length;
    for (const index of indices) {
      const width = variances[offsets[k] + index] / fits[0].hypothesis.units[k].unit ** 2;
      if (width > widest) [nextReading, widest] = [{ dimension, index }, width];
    }
  }
  const warning = `The data say little about ${counted(count, 'unobserved value')}, so ${count > 1 ? 'they are' : 'it is'} undetermined: what was filled in there is a guess, with a wide error bar.`;
  return { undetermined, ...(nextReading && { nextReading }), warnings: count > 0 ? [warning] : [] };
}

/** Warns where most of the noise's variance was left in. `levels` are the noise that was filtered out, and `changed` says whether any reading was. */
export function noiseWarnings(
  space: Space,
  job: Job,
  { parts, fits }: LawEstimate,
  levels: number[],
  changed: boolean,
): string[] {
  const [observed, typical] = [observedDimensions(space, job), typicalOf(space, space.metric)];
  if (!changed)
    return [
      'No law and no band stands out from chance, so noise cannot be told from signal, and the observed values are unchanged. Give the option noise if you know it.',
    ];
  const isLeftIn = (k: number): boolean =>
    parts[k].noise >
    Math.max((Math.SQRT2 * levels[k]) / typical[k], PRIORS.noticeable * fits[0].hypothesis.units[k].unit);
  return observed
    .filter((k) => !job.noise.known[k] && isLeftIn(k))
    .map(
      (k) =>
        `The ${pluralOf(k)} may hold noise of about ${(job.scale * parts[k].noise).toPrecision(2)} that cannot be told from their signal. Most of it was left in, and the error bars allow for it. Give the option noise if you know it.`,
    );
}

/** The number of independent balances that the links' readings can be held against, or −1 if all nodes are leaves. */
function checksOfBalance({ arena }: Space, { data: [nodes, links] }: LawEstimate, gaps: Address): number {
  return borrow(arena, (work) => {
    const degrees = degreesOf(links, nodes.count, work);
    const junctions = arena.reals(degrees, nodes.count).filter((degree) => degree > 1).length;
    return junctions > 0 ? Math.max(0, junctions - (gaps ? arena.kernels.dot(gaps, gaps, 0, links.count) : 0)) : -1;
  });
}

/** `laws` are the misfits of the output. */
export function assumptionsOf(
  space: Space,
  job: Job,
  laws: Laws,
  estimate: LawEstimate | undefined,
  byLaws: boolean,
): Assumptions {
  if (!estimate) return { stated: [], learned: [], untested: [] };
  const { terminals, nodeValues, nonnegative } = job.settings.stated ?? {};
  const stated = [...(terminals ? (['conserved'] as const) : []), ...(nodeValues ? [nodeValues] : [])];
  const { relations, balanced } = estimate.fits[0].hypothesis;
  const relation = (['demands', 'injections', 'potentials'] as const).find((one) => byLaws && one === relations[1]);
  const open =
    observedDimensions(space, job).includes(1) && !balanced && relation !== 'demands' && relation !== 'injections';
  const gaps = job.gaps ? past(job.gaps.mask, 8 * space.complex.nodeCount) : 0;
  const checks = open ? checksOfBalance(space, estimate, gaps) : -1;
  const untested =
    checks >= 0 && checks < PRIORS.fewChecks && (checks === 0 || estimate.data[1].count < 10 * PRIORS.fewChecks);
  const conserved = open && !untested && (laws.balance?.typicalMisfit ?? 1) < PRIORS.noticeable;
  return {
    stated: [...stated, ...(nonnegative ? (['nonnegative'] as const) : [])],
    learned: [...(conserved ? (['conserved'] as const) : []), ...(relation && !nodeValues ? [relation] : [])],
    untested: untested ? ['conserved'] : [],
  };
}
