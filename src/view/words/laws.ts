// Which laws a result obeys, in sentences.
import type { Law, Laws } from '../../filters/result.ts';
import type { Findings } from './findings.ts';
import { rounded } from './phrases.ts';

const MOST = { told: 3 };

const LAWS = {
  balance: ['flow is conserved', 'at most nodes'],
  potential: ['the links follow a potential', 'mostly'],
  curl: ['nothing circulates round triangles', 'with few exceptions'],
  smoothness: ['neighbouring nodes agree', 'except across a few steps'],
  gradient: ['the links are proportional to the differences of the nodes', 'mostly'],
} as const;

/** Under these misfits a law holds, and holds roughly. */
const MISFIT = { close: 0.1, rough: 0.45 };

/** Where nothing balances, every node is a source, and naming a few would mislead. */
export const isConserved = (laws: Laws | undefined): boolean => (laws?.balance?.typicalMisfit ?? 1) < MISFIT.rough;

function lawWords([statement, mostly]: readonly string[], { misfit, typicalMisfit }: Law): string[] {
  if (misfit < MISFIT.close) return [statement];
  if (typicalMisfit < Math.min(2 * MISFIT.close, 0.5 * misfit)) return [`${statement} ${mostly}`];
  return typicalMisfit < MISFIT.rough ? [`${statement} roughly`] : [];
}

export function lawSentences(laws: Laws, { terminals }: Findings): string[] {
  const held = Object.entries(LAWS).flatMap(([key, words]) => {
    const law = laws[key as keyof typeof LAWS];
    return law ? lawWords(words, law) : [];
  });
  const ends = (['sources', 'sinks'] as const).map((key) =>
    laws[key]
      .slice(0, MOST.told)
      .map(({ node, flow }, k) => `${terminals?.[key][k] ?? node} (${rounded(flow, 3)})`)
      .join(', '),
  );
  const conserved = isConserved(laws) && ends[0] && ends[1];
  return [
    held.length > 0 ? `Laws that hold: ${held.join('; ')}.` : 'No simple law holds closely.',
    ...(conserved ? [`Most flow enters at ${ends[0]}, and leaves at ${ends[1]}.`] : []),
  ];
}
