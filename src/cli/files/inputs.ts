// From file names to a dataset.

import { existsSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { getSystemErrorMap } from 'node:util';
import { refuse } from '../../checks.ts';
import { structureOf } from '../../complex/complex.ts';
import { listOf, nounOf } from '../../complex/dimensions.ts';
import type { Spinor } from '../../complex/spinor.ts';
import { counted, DiracError, show } from '../../errors.ts';
import { alignSignal } from '../../io/dataset/align.ts';
import type { NamedSignal, ReadResult } from '../../io/dataset/dataset.ts';
import { otherHalfName } from '../../io/formats/benson.ts';
import { READ_KEYS, type ReadOptions } from '../../io/options.ts';
import { type Accept, readBorrowed, SOURCE_KEYS, type Sources } from '../../io/read.ts';
import {
  checkBytes,
  fileError,
  joinBytes,
  LIMITS,
  reasonOf,
  SettleableError,
  type Source,
} from '../../io/text/source.ts';
import { pick } from '../flags.ts';
import { say } from '../terminal.ts';

export interface InputFlags extends ReadOptions, Partial<Record<Exclude<keyof Sources, 'complex'>, string>> {
  complex?: string[];
  truth?: string;
  signals?: string;
  model?: string;
}

/** The system's complaint about a file, without its code and call. */
export function systemFault(name: string, action: string, error: unknown): DiracError {
  if (error instanceof DiracError) return error;
  const cause = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? reasonOf(error);
  return fileError(name, 0, `cannot ${action} it: ${cause}`);
}

async function readStandardInput(): Promise<Source> {
  const name = 'standard input';
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of process.stdin) {
    size += piece.length;
    checkBytes(name, size, LIMITS.bytes, 'the file');
    pieces.push(piece);
  }
  return { name, bytes: joinBytes(pieces) };
}

export async function loadSource(name: string): Promise<Source> {
  if (name === '-') return readStandardInput();
  try {
    const status = await stat(name);
    if (status.isDirectory()) throw fileError(name, 0, 'this is a folder; expected a file');
    checkBytes(name, status.size, LIMITS.bytes, 'the file');
    return { name, bytes: await readFile(name) };
  } catch (error) {
    throw systemFault(name, 'read', error);
  }
}

/** Every file that the flags name for reading. */
export const inputFiles = (flags: InputFlags): string[] =>
  [...SOURCE_KEYS, ...(['truth', 'signals', 'model'] as const)].flatMap((key) => flags[key] ?? []);

/** For a command that takes one value a simplex. */
export async function loadDataset(flags: InputFlags, accept?: Accept): Promise<ReadResult> {
  if (flags.duplicates === 'readings')
    refuse('--duplicates', 'readings', 'sum or mean, as only denoise can weigh several readings of one value');
  return loadReadings(flags, { accept });
}

/** With no file named, the table comes from standard input, unless that is a terminal. `onBytes` sees each file. */
export async function loadReadings(
  flags: InputFlags,
  { onBytes, accept }: { onBytes?: (bytes: Uint8Array) => void; accept?: Accept } = {},
): Promise<ReadResult> {
  const { complex = [], ...files } = pick(flags, SOURCE_KEYS);
  if (complex.length === 0 && !flags.connect && Object.keys(files).every((key) => key === 'positions')) {
    if (process.stdin.isTTY) throw noInput();
    files.table = '-';
  }
  if (inputFiles({ ...flags, ...files }).filter((name) => name === '-').length > 1)
    throw new DiracError('invalid-option', 'two inputs are -; expected standard input to be read only once');
  const otherHalves = complex
    .map(otherHalfName)
    .filter((name): name is string => name !== undefined && existsSync(name));
  const sources: Sources = {};
  const load = async (name: string): Promise<Source> => {
    const source = await loadSource(name);
    if (source.bytes.length === 0 && name === '-' && inputFiles(flags).length === 0) throw noInput();
    onBytes?.(source.bytes);
    return source;
  };
  for (const key of SOURCE_KEYS)
    if (key !== 'complex' && files[key] !== undefined) sources[key] = await load(files[key]);
  sources.complex = [];
  for (const name of new Set([...complex, ...otherHalves])) sources.complex.push(await load(name));
  const dataset = await readBorrowed(sources, pick(flags, READ_KEYS), { accept });
  for (const notice of dataset.notices) say(`note: ${notice}`);
  return dataset;
}

function noInput(): DiracError {
  return new DiracError(
    'invalid-option',
    'no input was given; expected a table, or --nodes, --links, --triangles or --complex. See --help',
  );
}

export function requireSignals({ complex, signals }: ReadResult): NamedSignal[] {
  if (complex.nodeCount === 0) throw new DiracError('invalid-file', 'the input has no rows; expected at least one');
  if (signals.length > 0) return signals;
  throw new DiracError(
    'invalid-file',
    'the input has simplices but no values; expected a column of numbers after the vertices (see --value-columns)',
  );
}

export function onlySignal(signals: NamedSignal[], purpose: string): Spinor {
  if (signals.length === 1) return signals[0].signal;
  throw new DiracError(
    'invalid-option',
    `${purpose} takes one signal, and the input has ${signals.length}; pick one with --value-columns`,
  );
}

/** The true signal in a spinor table, on the dataset's own simplices. */
export async function loadTruth(name: string, dataset: ReadResult): Promise<Spinor> {
  const options: ReadOptions = structureOf(dataset.complex).simplicial ? {} : { duplicates: 'separate' };
  const own = await readBorrowed({ table: await loadSource(name) }, options).catch((error: unknown) => {
    if (!(error instanceof SettleableError)) throw error;
    throw new DiracError(
      'invalid-file',
      `${error.message}. Those flags do not reach --truth, so convert the file first`,
    );
  });
  if (own.signals.length !== 1)
    throw fileError(name, 0, `found ${counted(own.signals.length, 'value column')}; expected 1, the true signal`);
  return alignSignal(name, own, dataset);
}

/** Refuses an unobserved value by its simplex's labels. With `byDimension`, a dimension may be unobserved as a whole. */
export function checkObserved(
  { complex, labels }: ReadResult,
  { name, signal }: NamedSignal,
  byDimension: boolean,
): void {
  for (const [k, values] of listOf(signal).entries()) {
    const index = values.findIndex(Number.isNaN);
    if (index < 0 || (byDimension && values.every(Number.isNaN))) continue;
    const simplex = complex.verticesOf(k, index).map((node) => show(labels[node]));
    throw new DiracError(
      'invalid-signal',
      `the signal ${show(name)} has no value on the ${nounOf(k)} ${simplex.join(', ')}; expected one, as only denoise infers unobserved values`,
    );
  }
}
