// Which strengths the observed dimensions leave to learn, and where their search starts.
import type { Steps } from '../../steps.ts';
import { fitKernels } from '../../wasm/fit-kernels.ts';
import { type Fitted, maximizeEvidence } from './evidence.ts';
import { groupsOf, type Model, sumsOf } from './model.ts';
import type { Posterior } from './posterior.ts';
import * as at from './strengths.ts';

/** The couplings in the law's rows and in the others, for nodes and for triangles. */
const COUPLINGS = [
  { dimension: 0, law: at.CONDUCTANCE, balance: at.SOURCE },
  { dimension: 2, law: at.CIRCULATION, balance: at.VORTEX },
];
/** The steps that each start gets before the better one goes on. */
const TRIAL_STEPS = 8;

const couplingsOf = ({ seen }: Model): typeof COUPLINGS =>
  COUPLINGS.filter(({ dimension }) => seen[1] && seen[dimension]);

export function freePlaces(model: Model, { arena, laws }: Posterior): number[] {
  const { seen, dimensions, known } = model;
  const fixed = seen[1] ? [] : [at.LAW, ...(seen[0] ? [] : [at.LEVEL, at.BALANCE, at.LEAF])];
  return [
    ...groupsOf(arena, laws).flatMap(({ size }, group) => (size > 0 && !fixed.includes(group) ? [group] : [])),
    ...dimensions.filter((k) => !known[k]).map((k) => at.NOISE + k),
    ...couplingsOf(model).flatMap(({ law, balance }) => [law, balance]),
  ];
}

/** A coupling by least squares, and the one that gives both sides of its rows the same size. */
function regress({ arena, laws }: Posterior, place: number): { least: number; even: number } {
  const sums = (whole: boolean): number[] =>
    sumsOf(arena, 4, (out) => fitKernels(arena).sumCoupled(laws.at, place, whole, out));
  const complete = sums(true);
  const [uu, uv, vv] = complete[3] >= 5 ? complete : sums(false);
  return vv > 1e-12 * uu ? { least: -uv / vv, even: (uv > 0 ? -1 : 1) * Math.sqrt(uu / vv) } : { least: 0, even: 0 };
}

/** The couplings have local optima, so they start both as in a Dirac state and as in Ohm's law. */
export function* searchFromStarts(model: Model, sample: Posterior, free: number[]): Steps<Fitted> {
  const plain = at.plainStrengths();
  for (const k of model.dimensions) if (model.known[k]) plain[at.NOISE + k] = 1;
  // Unobserved links are nothing but the differences of their neighbours.
  if (!model.seen[1]) plain[at.LAW] = at.TIGHTEST;
  if (!model.seen[0] && !model.seen[1]) plain[at.LEVEL] = at.TIGHTEST;
  const couplings = couplingsOf(model);
  if (couplings.length === 0) return yield* maximizeEvidence(sample, plain, { free });
  const [dirac, ohm] = [[...plain], [...plain]];
  for (const { law, balance } of couplings) {
    const { even, least } = regress(sample, law);
    [dirac[law], dirac[balance], ohm[law]] = [even, regress(sample, balance).least, least];
  }
  const first = yield* maximizeEvidence(sample, dirac, { free, steps: TRIAL_STEPS });
  const second = yield* maximizeEvidence(sample, ohm, { free, steps: TRIAL_STEPS });
  return yield* maximizeEvidence(sample, (first.evidence >= second.evidence ? first : second).strengths, { free });
}
