// Signals on their way in. A .npy matrix, one signal a row, is streamed; a table is held whole.
import { createReadStream, createWriteStream } from 'node:fs';
import { type FileHandle, open, stat } from 'node:fs/promises';
import { PassThrough, type Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { type CellComplex, sizeOf } from '../../complex/complex.ts';
import { type Spinor, viewSpinor } from '../../complex/spinor.ts';
import { counted } from '../../errors.ts';
import type { NamedSignal } from '../../io/dataset/dataset.ts';
import { isNpy, type NpyHeader, npyNumbers, readNpyHeader } from '../../io/formats/npy.ts';
import { isGzip } from '../../io/text/gzip.ts';
import { blankMarked, gapMarks } from '../../io/text/numbers.ts';
import { fileError } from '../../io/text/source.ts';
import { pick } from '../flags.ts';
import { systemFault } from './inputs.ts';
import { scratchFile } from './outputs.ts';

/** Signals by number. Those that `read` yields may share one array, so each is used up before the next. */
export interface SignalSource {
  count: number;
  nameOf(index: number): string;
  /** The options that belong to one signal alone, if signals have any. They cannot then share a batch. */
  ownOptions?(index: number): Pick<NamedSignal, 'readings' | 'noise'>;
  read(from: number, to: number): AsyncIterable<Spinor> | Iterable<Spinor>;
}

export function tableSignals(signals: NamedSignal[]): SignalSource {
  return {
    count: signals.length,
    nameOf: (index) => signals[index].name,
    ...(signals.some(({ readings, noise }) => readings ?? noise) && {
      ownOptions: (index) => pick(signals[index], ['readings', 'noise']),
    }),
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

/** A path from which the matrix can be read in any order. A pipe, or a gzip file, is first copied to a scratch file. */
async function seekable(name: string): Promise<string> {
  try {
    const plain = name !== '-' && (await stat(name)).isFile();
    const stream: Readable = name === '-' ? process.stdin : createReadStream(name);
    const pieces: AsyncIterator<Buffer> = stream[Symbol.asyncIterator]();
    let head = Buffer.alloc(0);
    for (let piece = await pieces.next(); !piece.done; piece = await pieces.next()) {
      head = Buffer.concat([head, piece.value]);
      if (head.length >= 6) break;
    }
    if (!isGzip(head) && !isNpy(head)) throw fileError(name, 0, 'this is not a .npy file');
    if (plain && !isGzip(head)) {
      stream.destroy();
      return name;
    }
    async function* all(): AsyncGenerator<Buffer> {
      yield head;
      yield* { [Symbol.asyncIterator]: () => pieces };
    }
    const copy = scratchFile();
    const out = createWriteStream(copy, { flags: 'wx', mode: 0o600 });
    await pipeline(all, isGzip(head) ? createGunzip() : new PassThrough(), matrixOnly(name), out);
    return copy;
  } catch (error) {
    const zipped = String((error as NodeJS.ErrnoException).code).startsWith('Z_');
    throw zipped ? fileError(name, 0, 'the gzip data is damaged or cut short') : systemFault(name, 'read', error);
  }
}

/** Refuses at once what does not start as a matrix, which might otherwise fill the disk. */
const matrixOnly = (name: string) =>
  async function* (pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    let head = Buffer.alloc(0);
    for await (const piece of pieces) {
      if (head.length < 6) head = Buffer.concat([head, piece]);
      if (head.length >= 6 && !isNpy(head)) throw fileError(name, 0, 'this is not a .npy file');
      yield piece;
    }
  };

async function readMatrixHeader(name: string, path: string): Promise<NpyHeader> {
  try {
    const file = await open(path);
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

export async function matrixSignals(name: string, complex: CellComplex, missing?: string[]): Promise<SignalSource> {
  const path = await seekable(name);
  const header = await readMatrixHeader(name, path);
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
  const marks = gapMarks(missing);
  const numbersIn = (bytes: Uint8Array): Float64Array => {
    const values = npyNumbers(name, header, bytes);
    blankMarked(values, marks);
    return values;
  };
  async function* read(from: number, to: number): AsyncGenerator<Spinor> {
    const file = await open(path);
    const bytes = new Uint8Array(block * size * width);
    try {
      for (let first = from; first < to; first += block) {
        if (!spread) {
          await fill(name, file, bytes, offset + first * size * width);
          yield viewSpinor(complex, numbersIn(bytes));
          continue;
        }
        const taken = Math.min(block, to - first);
        const stretch = new Uint8Array(Math.ceil(2 ** 20 / (count * width)) * count * width);
        for (let simplex = 0, at = stretch.length; simplex < size; simplex++, at += count * width) {
          if (at === stretch.length) {
            await fill(
              name,
              file,
              stretch.subarray(0, (size - simplex) * count * width),
              offset + simplex * count * width,
            );
            at = 0;
          }
          bytes.set(stretch.subarray(at + first * width, at + (first + taken) * width), simplex * block * width);
        }
        const values = numbersIn(bytes);
        for (let k = 0; k < taken; k++)
          yield viewSpinor(
            complex,
            new Float64Array(size).map((_, simplex) => values[simplex * block + k]),
          );
      }
    } finally {
      await file.close();
    }
  }
  return { count, nameOf: (index) => `row${index}`, read };
}
