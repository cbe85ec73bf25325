// NumPy's .npz. A dataset has labels and names (text), links and triangles (node indices), and for each dimension a
// matrix of values with one signal a row. SciPy's save_npz holds one sparse matrix.
import { DIMENSIONS } from '../../complex/spinor.ts';
import { NOUNS } from '../dataset/collector.ts';
import { Matrix } from '../matrices/matrix.ts';
import { fileError, LIMITS, startsWith } from '../text/source.ts';
import { isZip, unzip } from '../text/zip.ts';
import { type Format, type InputFile, readMatrixAs } from './format.ts';
import { inRowOrder, npyNumbers, npyTexts, readNpyHeader } from './npy.ts';

class Arrays {
  readonly name: string;
  readonly entries: Map<string, Uint8Array>;

  constructor(name: string, entries: Map<string, Uint8Array>) {
    [this.name, this.entries] = [name, entries];
  }

  /** A size of −1 in `shape` may be any. An empty array, and a single row, may be flat. */
  private open(key: string, shape: number[]): Parameters<typeof npyNumbers> {
    const [name, bytes] = [`${this.name}, array ${key}`, this.entries.get(`${key}.npy`)];
    if (!bytes) throw fileError(this.name, 0, `it has no array "${key}"; expected a .npz file as dirac-sp writes it`);
    const header = readNpyHeader({ name, bytes });
    const flat = header.shape.length === 1 && shape.length === 2;
    const found = flat
      ? shape[0] === 1
        ? [1, header.shape[0]]
        : [header.shape[0] / shape[1], shape[1]]
      : header.shape;
    const fits =
      found.length === shape.length &&
      shape.every((size, k) => (size < 0 ? Number.isInteger(found[k]) : size === found[k]));
    if (!fits && !(bytes.length === header.offset && shape.some((size) => size <= 0))) {
      const expected = shape.map((size) => (size < 0 ? 'any' : size)).join(', ');
      throw fileError(name, 0, `its shape is (${header.shape.join(', ')}); expected (${expected})`);
    }
    return [name, header, bytes.subarray(header.offset)];
  }

  texts = (key: string): string[] => npyTexts(...this.open(key, [-1]));

  numbers(key: string, ...shape: number[]): Float64Array {
    const opened = this.open(key, shape);
    return inRowOrder(opened[1], npyNumbers(...opened));
  }
}

function readSparse(file: InputFile, arrays: Arrays): void {
  const layout = /c(?:sr|sc|oo)/.exec(
    new TextDecoder().decode(arrays.entries.get('format.npy')).slice(-20).replaceAll('\0', ''),
  )?.[0];
  if (!layout) throw fileError(file.name, 0, 'expected a sparse matrix in the layout csr, csc or coo');
  const [shape, values] = [arrays.numbers('shape', 2), arrays.numbers('data', -1)];
  const matrix = new Matrix(file.name, shape[0], shape[1]);
  const minor = arrays.numbers(layout === 'coo' ? 'col' : 'indices', values.length);
  const major = layout === 'coo' ? arrays.numbers('row', values.length) : new Float64Array(values.length).fill(-1);
  if (layout !== 'coo') {
    const starts = arrays.numbers('indptr', shape[Number(layout === 'csc')] + 1);
    for (let k = 1, at = 0; k < starts.length; k++)
      for (; at < Math.min(starts[k], values.length); at++) major[at] = k - 1;
  }
  for (const [at, value] of values.entries()) {
    const place = layout === 'csc' ? [minor[at], major[at]] : [major[at], minor[at]];
    if (!place.every((index, axis) => index >= 0 && index < shape[axis]))
      throw fileError(file.name, 0, `entry ${at} lies outside the matrix of ${matrix.size}`);
    matrix.add(place[0], place[1], value, 0);
  }
  readMatrixAs(file, matrix);
}

function readStored(file: InputFile, arrays: Arrays): void {
  file.expectRole('a .npz file, which holds every dimension', 'table', 'complex');
  const { name, role, collector } = file;
  const nodes = arrays.texts('labels').map((label) => collector.labels.numberOf(label));
  const listing = collector.open(name, role === 'table' ? role : 'complex');
  const names = role === 'table' ? arrays.texts('names') : [];
  const picked = names.flatMap((one, at) => (collector.options.valueColumns?.includes(one) === false ? [] : [at]));
  listing.signals = picked.map((at) => names[at]);
  for (const one of listing.signals) collector.columnsFound.add(one);
  for (const [k, dimension] of DIMENSIONS.entries()) {
    const vertices = k === 0 ? nodes : Array.from(arrays.numbers(dimension, -1, k + 1), (index) => nodes[index] ?? -1);
    const count = vertices.length / (k + 1);
    if (vertices.includes(-1))
      throw fileError(name, 0, `the array ${dimension} is damaged; expected rows of ${k + 1} indices into labels`);
    const values = names.length > 0 ? arrays.numbers(`${NOUNS[k]}_values`, names.length, count) : new Float64Array();
    if (values.some((value) => Math.abs(value) === Number.POSITIVE_INFINITY))
      throw fileError(name, 0, `found an infinite value in ${NOUNS[k]}_values; expected finite ones, or NaN`);
    for (let row = 0; row < count; row++) {
      const [a, b, c] = vertices.slice((k + 1) * row, (k + 1) * (row + 1));
      listing.add(0, a, b, c);
      for (const signal of picked) listing.values.push(values[signal * count + row]);
    }
  }
}

export const npz: Format = {
  // A zip file whose first entry is a .npy file.
  recognises: ({ bytes }) =>
    isZip(bytes) && startsWith(bytes.subarray(26 + bytes[26] + 256 * bytes[27]), 0x2e, 0x6e, 0x70, 0x79),
  async read(file) {
    const arrays = new Arrays(file.name, await unzip(file, LIMITS.bytes));
    (arrays.entries.has('format.npy') ? readSparse : readStored)(file, arrays);
  },
};
