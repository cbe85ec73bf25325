// A matrix by its entries that are not zero, whatever it came from.
import { PairTable } from '../../complex/pair-table.ts';
import { Growing } from '../text/growing.ts';

export class Matrix {
  readonly name: string;
  /** The numbers of rows and of columns. */
  readonly shape: [number, number];
  /** For each entry: its row, and its column. */
  readonly indices = [new Growing(Int32Array), new Growing(Int32Array)];
  readonly values = new Growing(Float64Array);
  readonly lines = new Growing(Int32Array);
  /** Of the rows and of the columns, where the file gave them. */
  labels: (string[] | undefined)[] = [];

  /** The zeros that a sparse file lists off its diagonal. */
  storedZeros = 0;

  constructor(name: string, rows: number, columns: number) {
    this.name = name;
    this.shape = [rows, columns];
  }

  add(row: number, column: number, value: number, line: number): void {
    if (value === 0) return;
    this.indices[0].push(row);
    this.indices[1].push(column);
    this.values.push(value);
    this.lines.push(line);
  }

  /** Gives the rows and the columns all labels of either. */
  makeSquare(rowLabels: string[], columnLabels: string[]): void {
    const all = [...rowLabels, ...columnLabels.filter((label) => !rowLabels.includes(label))];
    const indices = columnLabels.map((label) => all.indexOf(label));
    this.indices[1].array.set(this.indices[1].filled.map((column) => indices[column]));
    this.shape.fill(all.length);
    this.labels = [all, all];
  }

  /** The matrix of a sparse file's entries, of which those at one index add up, as they do in SciPy and MATLAB. */
  summed(): Matrix {
    const [[rows, columns], values] = [this.indices.map(({ filled }) => filled), this.values.filled.slice()];
    const [firsts, sum] = [new PairTable(values.length), new Matrix(this.name, ...this.shape)];
    for (let entry = 0; entry < values.length; entry++) {
      const first = firsts.getOrSet(rows[entry], columns[entry], entry);
      if (first >= 0) [values[first], values[entry]] = [values[first] + values[entry], 0];
    }
    for (const [entry, value] of values.entries()) sum.add(rows[entry], columns[entry], value, this.lines.array[entry]);
    sum.storedZeros = this.storedZeros;
    return sum;
  }

  get size(): string {
    return this.shape.join(' × ');
  }

  /**
   * The entries of each row (axis 0) or column (axis 1), `count` to each and end to end. Undefined unless each has exactly
   * so many.
   */
  grouped(axis: number, count: number): Int32Array | undefined {
    if (this.values.length !== count * this.shape[axis]) return undefined;
    const [entries, seen] = [new Int32Array(this.values.length), new Uint8Array(this.shape[axis])];
    for (const [entry, index] of this.indices[axis].filled.entries()) {
      if (seen[index] === count) return undefined;
      entries[count * index + seen[index]++] = entry;
    }
    return entries;
  }
}
