// Which laws were stated, which were learned, and how well the readings fit them, in sentences.
import { counted } from '../../errors.ts';
import type { Assumption, Law, Laws } from '../../filters/result.ts';
import type { Findings } from './findings.ts';
import { isolated, rounded, withBar } from './numbers.ts';
import { listed, MOST_TOLD } from './phrases.ts';

const LAWS = {
  balance: ['flow is conserved', 'at most nodes'],
  potential: ['the links follow a potential', 'mostly'],
  curl: ['nothing circulates round triangles', 'with few exceptions'],
  smoothness: ['neighbouring nodes agree', 'except across a few steps'],
  gradient: ['the links are proportional to the differences of the nodes', 'mostly'],
} as const;

/** What can be stated: its words, its flag, and the law that it makes needless to tell. */
const ASSUMPTIONS: Record<Assumption, { words: string; flag: string; law?: keyof typeof LAWS }> = {
  conserved: { words: 'flow is conserved', flag: '--conserved', law: 'balance' },
  demands: {
    words: "each node's value is its flow in less its flow out",
    flag: '--node-values demands',
    law: 'balance',
  },
  injections: {
    words: "each node's value is its flow out less its flow in",
    flag: '--node-values injections',
    law: 'balance',
  },
  potentials: {
    words: "the links follow the differences of the nodes' values",
    flag: '--node-values potentials',
    law: 'gradient',
  },
  nonnegative: { words: 'no value is negative', flag: '--nonnegative' },
};

/** A χ² that is less likely than this speaks against what was stated. */
const UNLIKELY = 0.01;

/** Under these misfits a law holds, and holds roughly. */
const MISFIT = { close: 0.1, rough: 0.45 };

/** Where nothing balances, every node is a source, and naming a few would mislead. */
export const isConserved = (laws: Laws | undefined): boolean => (laws?.balance?.typicalMisfit ?? 1) < MISFIT.rough;

function lawWords([statement, mostly]: readonly string[], { misfit, typicalMisfit }: Law): string[] {
  if (misfit < MISFIT.close) return [statement];
  if (typicalMisfit < Math.min(2 * MISFIT.close, 0.5 * misfit)) return [`${statement} ${mostly}`];
  return typicalMisfit < MISFIT.rough ? [`${statement} roughly`] : [];
}

function learnedSentence(laws: Laws, { assumptions }: Findings): string {
  const { stated = [], learned = [], untested = [] } = assumptions ?? {};
  const relations = learned.filter((one) => one !== 'conserved');
  const told = [...stated, ...relations, ...untested].map((one) => ASSUMPTIONS[one].law);
  const held = [
    ...relations.map((one) => ASSUMPTIONS[one].words),
    ...(Object.keys(LAWS) as (keyof typeof LAWS)[]).flatMap((key) => {
      const law = laws[key];
      return law && !told.includes(key) ? lawWords(LAWS[key], law) : [];
    }),
  ];
  if (held.length > 0) return `The data show that ${held.join(', and that ')}.`;
  return `The data show no ${stated.length > 0 ? 'other' : 'simple'} law that holds closely.`;
}

function flowSentence(laws: Laws, { terminals }: Findings): string[] {
  const ends = (['sources', 'sinks'] as const).map((key) =>
    laws[key]
      .slice(0, MOST_TOLD)
      .map(({ node, flow }, k) => `${isolated(terminals?.[key][k] ?? String(node))} (${rounded(flow, 3)})`)
      .join(', '),
  );
  return isConserved(laws) && ends[0] && ends[1] ? [`Most flow enters at ${ends[0]}, and leaves at ${ends[1]}.`] : [];
}

/** Names the flag of each law that is worth stating. */
function adviceSentences({ assumptions, terminals }: Findings): string[] {
  const inner = terminals?.inner ?? [];
  const exceptions = `, and name with --terminals the nodes where flow enters or leaves, such as ${listed(inner.slice(0, MOST_TOLD).map(isolated))}`;
  return [
    ...(assumptions?.learned ?? []).map((one) => {
      const { words, flag } = ASSUMPTIONS[one];
      return `If you know that ${words}, state it with ${flag}${one === 'conserved' && inner.length > 0 ? exceptions : ''}.`;
    }),
    ...(assumptions?.untested ?? []).map(
      (one) =>
        `The data are too few to show whether ${ASSUMPTIONS[one].words}. If you know that it is so, state it with ${ASSUMPTIONS[one].flag}.`,
    ),
  ];
}

export function lawSentences(findings: Findings): string[] {
  const { laws, method, assumptions } = findings;
  const stated = (assumptions?.stated ?? []).map((one) => ASSUMPTIONS[one].words);
  return [
    ...(stated.length > 0 ? [`It was stated that ${stated.join(', and that ')}.`] : []),
    ...(laws && method !== 'none' ? [learnedSentence(laws, findings), ...flowSentence(laws, findings)] : []),
    ...adviceSentences(findings),
  ];
}

export function fitSentences({ fitTest }: Findings): string[] {
  if (!fitTest) return [];
  const { chiSquare, freedom, probability, imbalances } = fitTest;
  const chance = probability < 1e-6 ? 'p < 0.000001' : `p = ${rounded(probability, 2)}`;
  const test = `χ² is ${rounded(chiSquare, 3)} on ${counted(freedom, 'degree')} of freedom (${chance})`;
  const verdict =
    probability < UNLIKELY
      ? `The trusted readings do not fit the stated balance and noise: ${test}. The noise may be larger, or flow may enter or leave elsewhere.`
      : `The trusted readings fit the stated balance and noise: ${test}.`;
  const worst = imbalances
    .slice(0, MOST_TOLD)
    .map(({ label, flow, deviation }) => `${isolated(label)} (${withBar(flow, deviation, 3)})`);
  return [
    freedom > 0 ? verdict : 'No trusted reading can be checked against the others, so there is no χ² test of the fit.',
    ...(worst.length > 0 ? [`The readings are furthest from balance at ${listed(worst)}.`] : []),
  ];
}
