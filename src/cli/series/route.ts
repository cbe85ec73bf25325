// Whether the flags of denoise ask for a series.
import { DiracError } from '../../errors.ts';
import { noEffect } from '../../filters/settings.ts';
import { isOfSeries, loadModelFile, type ModelFile } from '../files/model-file.ts';
import { flagOf, pick } from '../flags.ts';
import { checkTaken, OWN_KEYS, type SeriesFlags } from './flags.ts';

/** Hands a series to its own code, which is loaded on demand, and anything else to `run`, with the model if one was read. */
export async function route(flags: SeriesFlags, run: (stored?: ModelFile) => Promise<void>): Promise<void> {
  const implied = (['timeColumn', 'series'] as const).find((key) => flags[key] !== undefined);
  if (implied && (flags.method ?? 'series') !== 'series')
    throw noEffect(flagOf(implied), `beside the method ${flags.method}`);
  // A file that cannot be read is refused later, after any flags that do not go together.
  const stored = flags.model === undefined ? undefined : await loadModelFile(flags.model).catch(() => undefined);
  if (stored && isOfSeries(stored)) return (await import('./live.ts')).runStream(flags, stored.text);
  if (implied || flags.method === 'series') {
    if (flags.model === undefined) return (await import('./run.ts')).runSeries(flags);
    const { name } = stored ?? (await loadModelFile(flags.model));
    throw new DiracError(
      'invalid-file',
      `${name} is not the model of a series; expected one from --save-model on a series`,
    );
  }
  checkTaken(pick(flags, OWN_KEYS), 'without --method series', [], true);
  return run(stored);
}

/** Whether the columns bear the names of times: dates, clock times, years, or t0, t1, … */
export const lookLikeTimes = (names: string[]): boolean =>
  names.length > 2 &&
  names.every((name) =>
    /^(?:\d{4}-\d\d|\d{1,2}[/.]\d{1,2}[/.]\d\d|\d{1,2}:\d\d|(?:19|20)\d\d$|(?:t|h|time|hour|day|week|step)[ _]?\d+$)/i.test(
      name,
    ),
  );
