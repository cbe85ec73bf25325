// Signals on their way from and to files. A .npy matrix, one signal a row, is streamed; a table is held whole.
import { type FileHandle, open } from 'node:fs/promises';
import { type SimplicialComplex, sizeOf } from '../complex/complex.ts';
import { DIMENSIONS, type Spinor, viewSpinor } from '../complex/spinor.ts';
import { counted, DiracError } from '../errors.ts';
import type { Dataset, NamedSignal } from '../io/dataset.ts';
import { bytesOf, type NpyHeader, npyHeader, npyNumbers, readNpyHeader } from '../io/npy.ts';
import { fileError, LIMITS } from '../io/source.ts';
import { FORMATS, type WriteOptions, writePieces } from '../io/write.ts';
import { systemFault } from './inputs.ts';
import { openOutput, writeOutput } from './outputs.ts';

export type Format = (typeof FORMATS)[number] | 'npy';

export interface OutputFlags {
  output?: string;
  format?: Format;
  outputNodes?: string;
  outputLinks?: string;
  outputTriangles?: string;
}

/** Signals by number. Those that `read` yields may share one array, so each is used up before the next. */
export interface SignalSource {
  count: number;
  nameOf(index: number): string;
  read(from: number, to: number): AsyncIterable<Spinor> | Iterable<Spinor>;
}

export function tableSignals(signals: NamedSignal[]): SignalSource {
  return {
    count: signals.length,
    nameOf: (index) => signals[index].name,
    read: (from, to) => signals.slice(from, to).map(({ signal }) => signal),
  };
}

async function fill(name: string, file: FileHandle, bytes: Uint8Array, position: number): Promise<void> {
  for (let at = 0; at < bytes.length; ) {
    const { bytesRead } = await file.read(bytes, at, Math.min(bytes.length - at, 2 ** 30), position + at);
    if (bytesRead === 0) throw fileError(name, 0, 'the file became shorter while it was read');
    at += bytesRead;
  }
}

export async function readMatrixHeader(name: string): Promise<NpyHeader> {
  try {
    const file = await open(name);
    try {
      const { size } = await file.stat();
      const bytes = new Uint8Array(Math.min(size, 2 ** 16));
      await fill(name, file, bytes, 0);
      return readNpyHeader({ name, bytes }, size);
    } finally {
      await file.close();
    }
  } catch (error) {
    throw systemFault(name, 'read', error);
  }
}

export async function matrixSignals(name: string, complex: SimplicialComplex): Promise<SignalSource> {
  const header = await readMatrixHeader(name);
  const { shape, width, offset } = header;
  const size = sizeOf(complex);
  const count = shape.length === 1 ? 1 : shape[0];
  if (shape.length > 2 || shape.at(-1) !== size || count === 0) {
    const advice =
      shape.length === 2 && shape[0] === size ? 'Save its transpose' : 'dirac-sp info --simplices lists their order';
    throw fileError(
      name,
      0,
      `its shape is (${shape.join(', ')}); expected one signal a row, with ${counted(size, 'value')} for the nodes, links and triangles. ${advice}`,
    );
  }
  // In Fortran order a signal is spread over the whole file, so as many as fit in 64 MiB are gathered in one pass.
  const spread = header.columnMajor && count > 1;
  const block = spread ? Math.max(1, Math.min(count, Math.floor(2 ** 26 / (size * width)))) : 1;
  async function* read(from: number, to: number): AsyncGenerator<Spinor> {
    const file = await open(name);
    const bytes = new Uint8Array(block * size * width);
    try {
      for (let first = from; first < to; first += block) {
        if (!spread) {
          await fill(name, file, bytes, offset + first * size * width);
          yield viewSpinor(complex, npyNumbers(name, header, bytes));
          continue;
        }
        const taken = Math.min(block, to - first);
        const stretch = new Uint8Array(Math.ceil(2 ** 20 / (count * width)) * count * width);
        for (let place = 0, at = stretch.length; place < size; place++, at += count * width) {
          if (at === stretch.length) {
            await fill(name, file, stretch.subarray(0, (size - place) * count * width), offset + place * count * width);
            at = 0;
          }
          bytes.set(stretch.subarray(at + first * width, at + (first + taken) * width), place * block * width);
        }
        const values = npyNumbers(name, header, bytes);
        for (let k = 0; k < taken; k++)
          yield viewSpinor(
            complex,
            new Float64Array(size).map((_, place) => values[place * block + k]),
          );
      }
    } finally {
      await file.close();
    }
  }
  return { count, nameOf: (index) => `row${index}`, read };
}

export function formatOf(name: string | undefined, stated?: Format): Format {
  const extension = /\.(\w+?)(?:\.gz)?$/i.exec(name ?? '')?.[1].toLowerCase() ?? '';
  const known = [...FORMATS, 'npy' as const].find((format) => format === extension);
  if (known && stated && known !== stated)
    throw new DiracError(
      'invalid-option',
      `${name} ends in .${known}, but --format is ${stated}; expected one or the other`,
    );
  if (!/^(?:xlsx?|ods|mat|h5|hdf5|parquet|html|svg|png|pdf|zip)$/.test(extension)) return known ?? stated ?? 'csv';
  throw new DiracError(
    'invalid-option',
    `${name}: .${extension} files are not written; expected .csv, .tsv, .json, .npz or .npy`,
  );
}

interface Destination {
  name: string | undefined;
  format: Format;
  dimension?: WriteOptions['dimension'];
}

/** The files that the flags ask for. With none, the result goes to standard output. */
export function destinationsOf(flags: OutputFlags): Destination[] {
  const parts = [flags.outputNodes, flags.outputLinks, flags.outputTriangles].flatMap((name, k) =>
    name === undefined ? [] : [{ name, format: formatOf(name, flags.format), dimension: DIMENSIONS[k] }],
  );
  const binary = parts.find(({ format }) => format.startsWith('np'));
  if (binary)
    throw new DiracError(
      'invalid-option',
      `${binary.name}: a table of one dimension cannot be .${binary.format}; expected .csv, .tsv or .json`,
    );
  if (parts.length > 0 && flags.output === undefined) return parts;
  return [{ name: flags.output ?? '-', format: formatOf(flags.output, flags.format) }, ...parts];
}

export interface SignalSink {
  add(signal: NamedSignal): Promise<void>;
  /** Returns where the first file lies until it is committed. */
  close(): Promise<string | undefined>;
}

/** Takes `count` signals on the dataset's complex. */
export async function openSink(
  destinations: Destination[],
  dataset: Omit<Dataset, 'signals'>,
  count: number,
): Promise<SignalSink> {
  const size = sizeOf(dataset.complex);
  const tables = destinations.filter((one): one is Destination & WriteOptions => one.format !== 'npy');
  if (tables.length > 0 && count * size > LIMITS.values) {
    throw new DiracError(
      'too-large',
      `a table of ${counted(count, 'signal')} on ${counted(size, 'simplex', 'simplices')} is over the limit of ${counted(LIMITS.values, 'value')}; write a .npy matrix with -o`,
    );
  }
  const matrix = destinations[0].format === 'npy' ? await openOutput(destinations[0].name) : undefined;
  await matrix?.write(npyHeader('<f8', [count, size]));
  const signals: NamedSignal[] = [];
  return {
    async add(named) {
      if (tables.length > 0) signals.push(named);
      for (const dimension of DIMENSIONS) await matrix?.write(bytesOf(named.signal[dimension]));
    },
    async close() {
      const places = matrix ? [await matrix.close()] : [];
      for (const { name, format, dimension } of tables)
        places.push(await writeOutput(name, writePieces({ ...dataset, signals }, { format, dimension })));
      return places[0];
    },
  };
}

export async function writeSignals(destinations: Destination[], dataset: Dataset): Promise<void> {
  const sink = await openSink(destinations, dataset, dataset.signals.length);
  for (const signal of dataset.signals) await sink.add(signal);
  await sink.close();
}
