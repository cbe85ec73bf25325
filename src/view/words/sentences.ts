// What a run found, in a user's words. The command, the report and the playground all tell it so.
import { inDimension, listOf, pluralOf } from '../../complex/dimensions.ts';
import type { Spinor } from '../../complex/spinor.ts';
import { counted } from '../../errors.ts';
import type { DenoiseResult } from '../../filters/result.ts';
import { type Findings, isByLaws } from './findings.ts';
import { fitSentences, lawSentences } from './laws.ts';
import { estimated, precise, rounded } from './numbers.ts';
import { listed, MOST_TOLD, nameOf } from './phrases.ts';

export const METHODS = {
  dirac: 'Filtered by the Dirac filter',
  hodge: 'Filtered by the Hodge filter',
  wiener: 'Filtered by the Wiener filter, from the bands in its spectrum',
  laws: 'Filtered by the laws that the values obey',
  none: 'Not filtered',
};

/** What stands in for a level where none is above zero. */
function noiselessSentence({ noiseOrigins = {}, unchanged, warnings }: Findings): string {
  const origins = Object.values(noiseOrigins);
  if (origins.length > 0 && origins.every((origin) => origin === 'given')) return 'The noise was given as 0.';
  // A warning about the noise says that some may lie hidden in the signal.
  return unchanged === false || warnings.some((warning) => /\bnoise\b/.test(warning))
    ? 'The noise could not be told from the signal. If you know it, give it with --noise.'
    : 'No noise was found, so the trusted values are unchanged. If you know that there is some, give it with --noise.';
}

function noiseSentences(findings: Findings): string[] {
  const { noiseLevels, noiseOrigins, noise, method } = findings;
  if (method === 'none' || noise === undefined) return [];
  if (!noiseLevels) return [`The noise is about ${rounded(noise, 3)}.`];
  const found = [...listOf(noiseLevels).entries()].filter(([, level]) => level);
  if (found.length === 0) return [noiselessSentence(findings)];
  const origins = { given: ' (as given)', model: " (the model's)", estimated: '' };
  const levels = found.map(
    ([k, level = 0]) => `${rounded(level, 3)} on ${pluralOf(k)}${origins[inDimension(noiseOrigins, k) ?? 'estimated']}`,
  );
  const taken = `What the ${isByLaws(method) ? 'laws do' : 'fitted filter does'} not explain was taken for noise, true fine detail included; --noise sets another level.`;
  return [
    `The noise is about ${listed(levels)}.`,
    ...(found.some(([k]) => inDimension(noiseOrigins, k) === 'estimated') ? [taken] : []),
  ];
}

function suspectSentences({ method, outliers, suspects, outliersKept, readings }: Findings): string[] {
  if (!outliers || !suspects) return [];
  const count = listOf(outliers).reduce((sum, { length }) => sum + length, readings?.outliers ?? 0);
  const noun = readings ? 'reading' : 'value';
  const worst = suspects.slice(0, MOST_TOLD).map(({ input, output, deviation = 0, ...one }) => {
    const scale = 1.96 * deviation || Math.abs(output - input);
    return `${nameOf(one)} (read ${precise(input, scale)}, expected ${deviation ? estimated(output, scale) : precise(output, scale)})`;
  });
  const fate = outliersKept
    ? `${counted(count, `${noun} looks`, `${noun}s look`)} faulty, and ${count > 1 ? 'were' : 'was'} kept.`
    : `Set aside ${counted(count, `faulty ${noun}`)}.`;
  const apart = (readings?.disagreements ?? [])
    .slice(0, MOST_TOLD)
    .map(
      (one) =>
        `${nameOf(one)} (from ${precise(one.lowest, one.highest - one.lowest)} to ${precise(one.highest, one.highest - one.lowest)})`,
    );
  return [
    ...(count > 0
      ? [`${fate} Most suspect: ${worst.join('; ')}.`]
      : method === 'none'
        ? []
        : [`No ${noun} stands out as faulty.`]),
    ...(apart.length > 0 ? [`The readings disagree most on ${apart.join('; ')}.`] : []),
  ];
}

function undeterminedSentences({ undetermined, nextReading }: Findings): string[] {
  if (!undetermined?.count) return [];
  const { count, values } = undetermined;
  const names = values.slice(0, MOST_TOLD).map(nameOf).join('; ');
  return [
    `${counted(count, 'value is', 'values are')} undetermined${count > MOST_TOLD ? ', such as' : ':'} ${names}.`,
    ...(nextReading ? [`A meter would help most on ${nameOf(nextReading)}.`] : []),
  ];
}

export function sentencesOf(findings: Findings): string[] {
  const { method, filled } = findings;
  return [
    ...(method ? [`${METHODS[method]}.`] : []),
    ...lawSentences(findings),
    ...noiseSentences(findings),
    ...fitSentences(findings),
    ...(filled ? [`Filled ${counted(filled, 'gap')}.`] : []),
    ...undeterminedSentences(findings),
    ...suspectSentences(findings),
  ];
}

/** Of those that are not NaN, among an even sample of the indices. */
function medianOf(count: number, valueAt: (at: number) => number): number {
  const stride = Math.ceil(count / 5000);
  const sample = Float64Array.from({ length: Math.ceil(count / stride) }, (_, k) => valueAt(k * stride));
  const known = sample.filter((value) => !Number.isNaN(value)).sort();
  return known[known.length >> 1] ?? Number.NaN;
}

/** A report's opening: what was found, what changed, and how far to trust it. */
export function accountOf(findings: Findings, input: Spinor, result: DenoiseResult): Record<string, string[]> {
  const { filled } = findings;
  const { signal, deviation, converged, warnings } = result;
  const [inputs, outputs] = [listOf(input), listOf(signal)];
  const given = [...inputs.keys()].filter((k) => !inputs[k].every(Number.isNaN));
  const moves = given.map((k) => {
    const move = medianOf(inputs[k].length, (at) => Math.abs(inputs[k][at] - outputs[k][at]));
    let squares = 0;
    for (let at = 0, own = outputs[k]; at < own.length; at++) squares += own[at] * own[at];
    const size = Math.sqrt(squares / outputs[k].length);
    const reading = `A typical reading on ${pluralOf(k)}, whose values are about ${rounded(size, 2)} in size,`;
    return move > 1e-9 * size ? `${reading} moved by ${rounded(move, 2)}.` : `${reading} did not move.`;
  });
  const bars = given.flatMap((k) => {
    const [read, inferred] = [false, true].map((gap) =>
      medianOf(inputs[k].length, (at) =>
        Number.isNaN(inputs[k][at]) === gap ? 1.96 * (inDimension(deviation, k)?.[at] ?? Number.NaN) : Number.NaN,
      ),
    );
    const gaps = inferred >= 0 ? `, and ±${rounded(inferred, 2)} where it was inferred` : '';
    if (read === 0 && !gaps)
      return `The readings on ${pluralOf(k)} were taken as exact. If you know their noise, --noise gives it.`;
    return read >= 0
      ? `On ${pluralOf(k)}, a typical 95% interval is ±${rounded(read, 2)} where there was a reading${gaps}.`
      : [];
  });
  const found = [...lawSentences(findings), ...noiseSentences(findings)];
  return {
    ...(found.length > 0 && { 'What was found': found }),
    'What changed': [
      `${METHODS[result.method]}.`,
      ...(filled ? [`Filled ${counted(filled, 'gap')}.`] : []),
      ...suspectSentences(findings),
      ...moves,
    ],
    'How far to trust it': [
      ...(converged ? [] : ['The filter did not converge, so do not rely on this result.']),
      ...fitSentences(findings),
      ...undeterminedSentences(findings),
      ...(bars.length > 0
        ? bars
        : ['This run has no error bars; they come with a fitted filter, such as the default.']),
      ...(warnings.length > 0 ? [`Mind the ${warnings.length > 1 ? 'warnings' : 'warning'} above.`] : []),
    ],
  };
}
