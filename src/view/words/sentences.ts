// What a run found, in a user's words. The command, the report and the playground all tell it so.
import { DIMENSIONS, type Spinor } from '../../complex/spinor.ts';
import { counted } from '../../errors.ts';
import type { DenoiseResult } from '../../filters/result.ts';
import type { Findings } from './findings.ts';
import { lawSentences } from './laws.ts';
import { nameOf, rounded } from './phrases.ts';

const MOST = { told: 3 };

const METHODS = {
  dirac: 'Filtered by the Dirac filter',
  hodge: 'Filtered by the Hodge filter',
  wiener: 'Filtered by the Wiener filter, from the bands in its spectrum',
  laws: 'Filtered by the laws that the values obey',
  none: 'Not filtered',
};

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
