// What a run found, in a user's words. The command, the report and the playground all tell it so.

import { DIMENSIONS, type Spinor } from '../complex/spinor.ts';
import { counted } from '../errors.ts';
import type { Decomposition, DenoiseResult, Law, Laws } from '../filters/result.ts';
import { NOUNS } from '../io/dataset/collector.ts';
import { type Dataset, verticesOf } from '../io/dataset/dataset.ts';
import { shortLabel } from '../io/dataset/labels.ts';

/** A value that was set aside. */
export interface Suspect {
  /** The labels of its vertices. */
  simplex: string[];
  /** Its place in its dimension. */
  index: number;
  input: number;
  output: number;
}

/** A result as a summary stores it. One from the first release has only the fields that are required here. */
export interface Findings
  extends Pick<DenoiseResult, 'sectors' | 'converged' | 'warnings' | 'unobserved'>,
    Partial<Pick<DenoiseResult, 'method' | 'filled' | 'noise' | 'noiseLevels' | 'outliers' | 'laws'>> {
  /** The outliers that were furthest off, worst first. */
  suspects?: Suspect[];
  /** The labels of the nodes in `laws`. */
  terminals?: { sources: string[]; sinks: string[] };
}

const MOST = { suspects: 20, told: 3 };

export const rounded = (value: number, digits = 4): string => String(Number(value.toPrecision(digits)));

/** Adds the user's labels to a result. `input` is needed only if it has outliers. */
export function labelFindings(
  { complex, labels }: Omit<Dataset, 'signals'>,
  result: DenoiseResult,
  input?: Spinor,
): Findings {
  const { signal, deviation: _, ...findings } = result;
  const labelOf = (node: number): string => shortLabel(labels?.[node] ?? String(node));
  const scored = DIMENSIONS.flatMap((key, k) => {
    const own = result.outliers[key].map((index) => ({
      k,
      index,
      input: input?.[key][index] ?? 0,
      output: signal[key][index],
    }));
    const unit = result.noiseLevels?.[key] || 1;
    return own.map((one) => ({ ...one, miss: Math.abs(one.input - one.output) / unit }));
  });
  const suspects = scored
    .sort((a, b) => b.miss - a.miss)
    .slice(0, MOST.suspects)
    .map(({ k, index, input: read, output }) => ({
      simplex: verticesOf(complex, k, index).map(labelOf),
      index,
      input: read,
      output,
    }));
  if (!result.laws) return findings;
  const [sources, sinks] = [result.laws.sources, result.laws.sinks].map((list) =>
    list.map(({ node }) => labelOf(node)),
  );
  return { ...findings, suspects, terminals: { sources, sinks } };
}

export const nameOf = ({ simplex }: Pick<Suspect, 'simplex'>): string =>
  `${NOUNS[simplex.length - 1]} ${simplex.join(simplex.length === 2 ? ' → ' : ', ')}`;

/** Whether no spectral filter ran, so that the sectors only say which would have been best. */
export const isByLaws = (method: Findings['method']): boolean => method === 'laws' || method === 'none';

const METHODS = {
  dirac: 'Filtered by the Dirac filter',
  hodge: 'Filtered by the Hodge filter',
  wiener: 'Filtered by the Wiener filter, from the bands in its spectrum',
  laws: 'Filtered by the laws that the values obey',
  none: 'Not filtered',
};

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

function lawSentences(laws: Laws, { terminals }: Findings): string[] {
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

function noiseSentence({ noiseLevels, noise, method }: Findings): string[] {
  if (method === 'none' || noise === undefined) return [];
  if (!noiseLevels) return [`The noise is about ${rounded(noise, 3)}.`];
  const found = Object.entries(noiseLevels).filter(([, level]) => level > 0);
  if (found.length === 0) return ['No noise was found, so the trusted values are unchanged.'];
  return [`The noise is about ${found.map(([key, level]) => `${rounded(level, 3)} on ${key}`).join(' and ')}.`];
}

function suspectSentence({ outliers, suspects }: Findings): string[] {
  if (!outliers || !suspects) return [];
  const count = DIMENSIONS.reduce((sum, key) => sum + outliers[key].length, 0);
  if (count === 0) return ['No value stands out as faulty.'];
  const worst = suspects
    .slice(0, MOST.told)
    .map((one) => `${nameOf(one)} (read ${rounded(one.input)}, expected ${rounded(one.output)})`);
  return [`Set aside ${counted(count, 'faulty value')}. Most suspect: ${worst.join('; ')}.`];
}

export function sentencesOf(findings: Findings): string[] {
  const { method, laws, filled } = findings;
  return [
    ...(method ? [`${METHODS[method]}.`] : []),
    ...(laws && method !== 'none' ? lawSentences(laws, findings) : []),
    ...noiseSentence(findings),
    ...(filled ? [`Filled ${counted(filled, 'gap')}.`] : []),
    ...(method === 'none' ? [] : suspectSentence(findings)),
  ];
}

function medianOf(values: Float64Array): number {
  const known = values.filter((value) => !Number.isNaN(value)).sort();
  return known[known.length >> 1] ?? Number.NaN;
}

/** A report's opening: what was found, what changed, and how far to trust it. */
export function accountOf(findings: Findings, input: Spinor, result: DenoiseResult): Record<string, string[]> {
  const { method, laws, filled } = findings;
  const { signal, deviation, converged, warnings } = result;
  const given = DIMENSIONS.filter((key) => !input[key].every(Number.isNaN));
  const moves = given.map((key) => {
    const move = medianOf(input[key].map((value, at) => Math.abs(value - signal[key][at])));
    const size = Math.sqrt(signal[key].reduce((sum, value) => sum + value ** 2, 0) / signal[key].length);
    const reading = `A typical reading on ${key}, whose values are about ${rounded(size, 2)} in size,`;
    return move > 1e-9 * size ? `${reading} moved by ${rounded(move, 2)}.` : `${reading} did not move.`;
  });
  const bars = given.flatMap((key) => {
    const [read, inferred] = [false, true].map((gap) =>
      medianOf(
        input[key].map((value, at) =>
          Number.isNaN(value) === gap ? 1.96 * (deviation?.[key][at] ?? Number.NaN) : Number.NaN,
        ),
      ),
    );
    const gaps = inferred >= 0 ? `, and ±${rounded(inferred, 2)} where it was inferred` : '';
    if (read === 0 && !gaps)
      return `The readings on ${key} were taken as exact. If you know their noise, --noise gives it.`;
    return read >= 0
      ? `On ${key}, a typical 95% interval is ±${rounded(read, 2)} where there was a reading${gaps}.`
      : [];
  });
  const found = [...(laws && method !== 'none' ? lawSentences(laws, findings) : []), ...noiseSentence(findings)];
  return {
    ...(found.length > 0 && { 'What was found': found }),
    'What changed': [
      `${METHODS[result.method]}.`,
      ...(filled ? [`Filled ${counted(filled, 'gap')}.`] : []),
      ...(laws && method !== 'none' ? suspectSentence(findings) : []),
      ...moves,
    ],
    'How far to trust it': [
      ...(converged ? [] : ['The filter did not converge, so do not rely on this result.']),
      ...(bars.length > 0
        ? bars
        : ['This run has no error bars; they come with a fitted filter, such as the default.']),
      ...(warnings.length > 0 ? [`Mind the ${warnings.length > 1 ? 'warnings' : 'warning'} above.`] : []),
    ],
  };
}

export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

export function partsSentences(
  { labels }: Pick<Dataset, 'labels'>,
  { shares, potential, blankLinks }: Decomposition,
): string[] {
  const ends = [1, -1].map((sign) =>
    potential.reduce((best, value, node) => (sign * value > sign * potential[best] ? node : best), 0),
  );
  const [top, bottom] = ends.map((node) => shortLabel(labels?.[node] ?? String(node)));
  return [
    `${percent(shares.sector1)} of the energy is gradient, which runs from low potential to high.`,
    `${percent(shares.sector2)} is curl, which circles round triangles, and ${percent(shares.harmonic)} is harmonic, which circles round holes.`,
    ...(ends[0] === ends[1] ? [] : [`The potential is highest at ${top}, and lowest at ${bottom}.`]),
    ...(ends[0] !== ends[1] && shares.sector1 < 0.5
      ? ['It explains less than half, so a ranking by it says little.']
      : []),
    ...(blankLinks > 0 ? [`${counted(blankLinks, 'blank link was', 'blank links were')} left out.`] : []),
  ];
}
