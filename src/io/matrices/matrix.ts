// A matrix by its entries that are not zero, whatever it came from.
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
