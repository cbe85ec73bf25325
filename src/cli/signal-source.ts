// Signals on their way in. A .npy matrix, one signal a row, is streamed; a table is held whole.
import { type FileHandle, open } from 'node:fs/promises';
import { type SimplicialComplex, sizeOf } from '../complex/complex.ts';
import { type Spinor, viewSpinor } from '../complex/spinor.ts';
import { counted } from '../errors.ts';
import type { NamedSignal } from '../io/dataset/dataset.ts';
import { type NpyHeader, npyNumbers, readNpyHeader } from '../io/formats/npy.ts';
import { fileError } from '../io/text/source.ts';
import { systemFault } from './inputs.ts';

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

async function readMatrixHeader(name: string): Promise<NpyHeader> {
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
