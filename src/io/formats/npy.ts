// NumPy's .npy format. The header is read apart from the data, so that a matrix can be streamed row by row.
import { show } from '../../errors.ts';
import { fileError, joinBytes, type Source, startsWith } from '../text/source.ts';

export interface NpyHeader {
  /** Such as <f8 or <U12. */
  type: string;
  /** Bytes an entry. */
  width: number;
  shape: number[];
  columnMajor: boolean;
  /** Where the data begins. */
  offset: number;
}

const MAGIC = [0x93, 0x4e, 0x55, 0x4d, 0x50, 0x59];
export const isNpy = (bytes: Uint8Array): boolean => startsWith(bytes, ...MAGIC);

type Getter = (view: DataView, at: number, little: boolean) => number;
const GETTERS: Record<string, Getter | undefined> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  b1: (view, at) => view.getUint8(at),
};

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** `bytes` are the first of a file of `size` bytes. */
export function readNpyHeader({ name, bytes }: Source, size: number = bytes.length): NpyHeader {
  if (!isNpy(bytes) || bytes.length < 12) throw fileError(name, 0, 'this is not a .npy file');
  const start = bytes[6] === 1 ? 10 : 12;
  const offset = start + (start === 10 ? viewOf(bytes).getUint16(8, true) : viewOf(bytes).getUint32(8, true));
  const text = new TextDecoder().decode(bytes.subarray(start, offset));
  const type = /'descr':\s*'([^']*)'/.exec(text)?.[1] ?? 'a record';
  const sizes = /'shape':\s*\(([\d\s,L]*)\)/.exec(text)?.[1];
  if (sizes === undefined) throw fileError(name, 0, 'the .npy header is damaged');
  if (!/^[<>|]/.test(type) || !(Object.hasOwn(GETTERS, type.slice(1)) || /^<U[1-9]\d*$/.test(type))) {
    throw fileError(name, 0, `the array's type is ${show(type)}; expected float64, float32 or integers`);
  }
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);
  const width = Number(type.slice(2)) * (type[1] === 'U' ? 4 : 1);
  const needed = offset + shape.reduce((product, count) => product * count, width);
  if (size !== needed)
    throw fileError(name, 0, `found ${size} bytes; expected ${needed} for the shape (${shape.join(', ')})`);
  return { type, width, shape, columnMajor: /'fortran_order':\s*True/.test(text), offset };
}

export function npyNumbers(name: string, { type, width }: NpyHeader, data: Uint8Array): Float64Array {
  if (type === '<f8')
    return new Float64Array(
      data.byteOffset % 8 ? new Uint8Array(data).buffer : data.buffer,
      data.byteOffset % 8 ? 0 : data.byteOffset,
      data.length / 8,
    );
  const get = GETTERS[type.slice(1)];
  if (!get) throw fileError(name, 0, 'the array holds text; expected numbers');
  const view = viewOf(data);
  return new Float64Array(data.length / width).map((_, k) => get(view, k * width, type[0] !== '>'));
}

/** A matrix's numbers row after row, whichever order the file has. */
export function inRowOrder({ shape, columnMajor }: NpyHeader, values: Float64Array): Float64Array {
  const [rows, columns] = shape;
  if (!columnMajor || shape.length < 2) return values;
  return values.map((_, at) => values[(at % columns) * rows + Math.floor(at / columns)]);
}

/** Reads an entry by its index in the file. A whole number that a double would round is a label, and keeps its digits. */
export function npyCells(name: string, header: NpyHeader, data: Uint8Array): (at: number) => number | string {
  const [numbers, view, [order, kind]] = [npyNumbers(name, header, data), viewOf(data), header.type];
  return (at) =>
    kind === 'f' || Number.isSafeInteger(numbers[at])
      ? numbers[at]
      : String(view[kind === 'u' ? 'getBigUint64' : 'getBigInt64'](8 * at, order !== '>'));
}

export function npyTexts(name: string, header: NpyHeader, data: Uint8Array): string[] {
  if (header.type[1] !== 'U') {
    const cellAt = npyCells(name, header, data);
    return Array.from({ length: data.length / header.width }, (_, at) => String(cellAt(at)));
  }
  const view = viewOf(data);
  return Array.from({ length: data.length / header.width }, (_, k) => {
    let text = '';
    for (let at = k * header.width; at < (k + 1) * header.width && view.getUint32(at, true) !== 0; at += 4) {
      text += String.fromCodePoint(Math.min(0x10ffff, view.getUint32(at, true)));
    }
    return text;
  });
}

/** Always 128 bytes long. */
export function npyHeader(type: string, shape: number[]): Uint8Array {
  const text = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.join(', ')}${shape.length === 1 ? ',' : ''}), }`;
  return joinBytes([Uint8Array.of(...MAGIC, 1, 0, 118, 0), new TextEncoder().encode(`${text.padEnd(117)}\n`)]);
}

export const bytesOf = (array: ArrayBufferView): Uint8Array =>
  new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

export function npyOfTexts(texts: readonly string[]): Uint8Array {
  const length = texts.reduce((longest, text) => Math.max(longest, text.length), 1);
  const codes = new Uint32Array(length * texts.length);
  for (const [k, text] of texts.entries())
    codes.set(
      Array.from(text, (character) => character.codePointAt(0) ?? 0),
      k * length,
    );
  return joinBytes([npyHeader(`<U${length}`, [texts.length]), bytesOf(codes)]);
}
