// NumPy's .npz. A dataset has labels and names (text), links, triangles, cells3 and so on (node indices), and for each dimension
// a matrix of values with one signal a row. One that is not simplicial has each Bₖ above B₁ in SciPy's layout csc, and its
// vertices, if they describe it, laid out as those entries are. SciPy's save_npz holds one sparse matrix, and
// np.savez may hold one dense array.

import { CellComplex } from '../../complex/complex.ts';
import { DIMENSIONS, namedOf, nounOf } from '../../complex/dimensions.ts';
import { DiracError } from '../../errors.ts';
import { Matrix } from '../matrices/matrix.ts';
import { fileError, LIMITS, startsWith } from '../text/source.ts';
import { isZip, unzip } from '../text/zip.ts';
import { type Format, type InputFile, readMatrixAs } from './format.ts';
import { inRowOrder, npyNumbers, npyTexts, readNpyHeader } from './npy.ts';
import { readArray } from './npy-matrix.ts';

export const cellsKey = (k: number, simplicial: boolean): string =>
  k > 1 && !simplicial ? `b${k}_vertices` : (DIMENSIONS[k] ?? `cells${k}`);
export const valuesKey = (k: number): string => `${k < 3 ? nounOf(k) : `cell${k}`}_values`;

class Arrays {
  readonly name: string;
  readonly entries: Map<string, Uint8Array>;

  constructor(name: string, entries: Map<string, Uint8Array>) {
    [this.name, this.entries] = [name, entries];
  }

  /** A size of −1 in `shape` may be any. An empty array, and a single row, may be flat. */
  private open(key: string, shape: number[]): Parameters<typeof npyNumbers> {
    const [name, bytes] = [`${this.name}, array ${key}`, this.entries.get(`${key}.npy`)];
    if (!bytes)
      throw fileError(
        this.name,
        0,
        `it has no array "${key}"; expected a .npz file as dirac-sp writes it, one of SciPy's sparse matrices, or a single array`,
      );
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

  has = (key: string): boolean => this.entries.has(`${key}.npy`);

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
    const entry = layout === 'csc' ? [minor[at], major[at]] : [major[at], minor[at]];
    if (!entry.every((index, axis) => index >= 0 && index < shape[axis]))
      throw fileError(file.name, 0, `entry ${at} lies outside the matrix of ${matrix.size}`);
    matrix.storedZeros += Number(value === 0 && entry[0] !== entry[1]);
    matrix.add(entry[0], entry[1], value, 0);
  }
  readMatrixAs(file, matrix.summed());
}

/** The complex of the stored boundary matrices. */
function complexIn(arrays: Arrays, nodeCount: number, top: number): CellComplex {
  const ends = arrays.numbers('links', -1, 2);
  const [columns, values] = [ends.map((_, at) => at >> 1), ends.map((_, at) => (at & 1 ? 1 : -1))];
  const matrices: (Record<'rows' | 'columns' | 'values', Float64Array> & Record<'rowCount' | 'columnCount', number>)[] =
    [{ rowCount: nodeCount, columnCount: ends.length / 2, rows: ends, columns, values }];
  for (let k = 2; k <= top; k++) {
    const [start, rows] = [arrays.numbers(`b${k}_indptr`, -1), arrays.numbers(`b${k}_indices`, -1)];
    const own = rows.map(() => -1);
    for (let cell = 1; cell < start.length; cell++) own.fill(cell - 1, start[cell - 1], start[cell]);
    const sizes = { rowCount: matrices[k - 2].columnCount, columnCount: start.length - 1 };
    matrices.push({ ...sizes, rows, columns: own, values: arrays.numbers(`b${k}_data`, rows.length) });
  }
  try {
    return CellComplex.fromBoundaries(matrices);
  } catch (error) {
    throw error instanceof DiracError ? fileError(arrays.name, 0, error.message) : error;
  }
}

function readStored(file: InputFile, arrays: Arrays): void {
  file.expectRole('a .npz file, which holds every dimension', 'table', 'complex');
  const { name, role, collector } = file;
  const nodes = arrays.texts('labels').map((label) => collector.labels.numberOf(label));
  const listing = collector.open(name, role === 'table' ? role : 'complex');
  const names = role === 'table' ? arrays.texts('names') : [];
  const picked = names.flatMap((one, at) => (collector.options.valueColumns?.includes(one) === false ? [] : [at]));
  for (const at of picked) collector.columnsFound.add(names[at]);
  const valuesIn = (k: number, count: number): Float64Array[] => {
    const values = names.length > 0 ? arrays.numbers(valuesKey(k), names.length, count) : new Float64Array();
    if (values.some((value) => Math.abs(value) === Number.POSITIVE_INFINITY))
      throw fileError(name, 0, `found an infinite value in ${valuesKey(k)}; expected finite ones, or NaN`);
    return picked.map((signal) => values.subarray(signal * count, (signal + 1) * count));
  };
  const simplicial = !arrays.has('b2_indptr');
  let top = 2;
  while (arrays.has(simplicial ? cellsKey(top + 1, true) : `b${top + 1}_indptr`)) top++;
  if (!simplicial && !arrays.has(cellsKey(top, false))) {
    const complex = complexIn(arrays, nodes.length, top);
    const values = complex.counts.map((count, k) => valuesIn(k, count));
    const signals = picked.map((at, own) => ({ name: names[at], signal: namedOf(values.map((each) => each[own])) }));
    collector.whole = { name, complex, signals };
    for (const node of nodes) listing.add(0, node);
    return;
  }
  [listing.signals, listing.separate] = [picked.map((at) => names[at]), !simplicial];
  for (let k = 0; k <= top; k++) {
    const [key, start] = [cellsKey(k, simplicial), k > 1 && !simplicial && arrays.numbers(`b${k}_indptr`, -1)];
    const vertices =
      k === 0
        ? nodes
        : Array.from(
            arrays.numbers(key, ...(start ? [start.at(-1) ?? 0] : [-1, k + 1])),
            (index) => nodes[index] ?? -1,
          );
    const count = start ? start.length - 1 : vertices.length / (k + 1);
    const values = valuesIn(k, count);
    for (let row = 0; row < count; row++) {
      const own = start
        ? vertices.slice(start[row], start[row + 1])
        : vertices.slice((k + 1) * row, (k + 1) * (row + 1));
      if (own.includes(-1) || own.length < k + 1 || (k > 2 && own.length > k + 1))
        throw fileError(name, 0, `the array ${key} is damaged; expected rows of ${k + 1} indices into labels`);
      listing.addCell(0, own, k === 2);
      for (const signal of values) listing.values.push(signal[row]);
    }
  }
}

export const npz: Format = {
  // A zip file whose first entry is a .npy file.
  recognises: ({ bytes }) =>
    isZip(bytes) && startsWith(bytes.subarray(26 + bytes[26] + 256 * bytes[27]), 0x2e, 0x6e, 0x70, 0x79),
  async read(file) {
    const arrays = new Arrays(file.name, await unzip(file, LIMITS.bytes));
    const [only, another] = arrays.entries.values();
    if (another) (arrays.has('format') ? readSparse : readStored)(file, arrays);
    else readArray(file, only);
  },
};
