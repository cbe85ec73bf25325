// A refusal names all the flags that the files need, which are found by trying them.
import { DiracError } from '../errors.ts';
import type { ReadOptions } from './options.ts';
import { SettleableError } from './text/source.ts';

/** Larger inputs are not read again, so that their refusal stays quick. */
const MOST_BYTES = 2 ** 25;

/** The options as the words of a command. */
export function flagsFor(options: ReadOptions): string[] {
  return Object.entries(options).flatMap(([key, value]) => {
    const flag = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    if (typeof value === 'boolean') return value ? `--${flag}` : `--no-${flag}`;
    return (key === 'vertexColumns' ? value : [value]).flatMap((one: unknown) => [`--${flag}`, String(one)]);
  });
}

/** Words as a POSIX shell takes them, so that a user's text stays text. */
export const shellLine = (words: string[]): string =>
  words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(' ');

/** A refusal, with options under which the files were found to read. */
export class AdvisedError extends SettleableError {}

/**
 * `read` takes options to add to the `given` ones. `bytes` is the size of its files. `accept` throws for a result that
 * the caller could not use, so that no options are advised which lead to one.
 */
export async function withAdvice<Result>(
  read: (more: ReadOptions) => Promise<Result>,
  given: ReadOptions,
  bytes: number,
  accept?: (result: Result) => void,
): Promise<Result> {
  const faultOf = (error: unknown): DiracError => {
    if (error instanceof DiracError) return error;
    throw error;
  };
  try {
    return await read({});
  } catch (first) {
    if (!(first instanceof SettleableError) || bytes > MOST_BYTES) throw first;
    const [needed, causes, tried]: [ReadOptions, string[], Set<string>] = [{}, [], new Set()];
    const retry = (): Promise<DiracError | undefined> =>
      read(needed)
        .then(accept)
        .then(() => undefined, faultOf);
    for (let fault: DiracError | undefined = first; fault; fault = await retry()) {
      causes.push(fault.message);
      const fresh = Object.entries(fault instanceof SettleableError ? fault.remedy : {}).filter(
        ([key, value]) =>
          given[key as keyof ReadOptions] === undefined && tried.size < tried.add(`${key} ${value}`).size,
      );
      if (fresh.length === 0) throw new DiracError('invalid-file', [...new Set(causes)].join('. After that: '));
      Object.assign(needed, Object.fromEntries(fresh));
    }
    throw new AdvisedError(`${causes.join('. Also: ')}. It reads with ${shellLine(flagsFor(needed))}`, needed);
  }
}
