// Moves ranges of cells between a caller's matrix of columns and the arena.
import type { Cells } from '../../solvers/direct/wide.ts';
import type { Scope } from '../../wasm/scope.ts';
import type { Reals } from '../result.ts';

/** The bytes of the widest run, at which a range's numbers still fit the second-level cache. */
const WIDEST_RUN = 256;
/** From this many numbers on, a call to `set` is quicker than a loop. */
const LONG_COPY = 32;

/** Some columns of a matrix, and a buffer that holds a range of their cells. */
export class Window {
  readonly cells: Cells;
  readonly lanes: number;
  /** The columns that are not plain. They are put back as they were. */
  spared: number[] = [];
  /** It only keeps the compiler from dropping the reads of `touch`. */
  touched = 0;
  private readonly stride: number;
  private readonly pitch: number;
  private readonly first: number;
  private readonly width: number;
  private readonly capacity: number;
  private buffer?: Reals;
  private slots: Reals[] = [];
  private readonly scope: Scope;

  constructor(count: number, first: number, width: number, capacity: number, single: boolean, scope: Scope) {
    const bytes = single ? 4 : 8;
    const strips = Math.ceil((width * bytes) / WIDEST_RUN);
    const run = 32 * Math.ceil((width * bytes) / strips / 32);
    // With a pitch of a large power of two, all cells would fall in the same few sets of the cache.
    const pitch = run * strips + (strips > 1 ? 64 : 0);
    const source = scope.zeros((capacity * pitch) / 8);
    this.cells = { single: Number(single), run, strips, pitch, source, target: source, whole: 0 };
    [this.stride, this.first, this.width, this.capacity, this.scope] = [count, first, width, capacity, scope];
    [this.lanes, this.pitch] = [(run * strips) / bytes, pitch / bytes];
  }

  /** A view dies when the memory grows. */
  private view(): Reals {
    const { scope, cells, pitch, width, capacity } = this;
    if (this.buffer?.buffer === scope.arena.memory.buffer) return this.buffer;
    const buffer = cells.single
      ? scope.arena.floats(cells.source, capacity * pitch)
      : scope.arena.reals(cells.source, capacity * pitch);
    this.slots = Array.from({ length: width < LONG_COPY ? 0 : capacity }, (_, at) =>
      buffer.subarray(at * pitch, at * pitch + width),
    );
    this.buffer = buffer;
    return buffer;
  }

  /** Reads a value at each end of each cell. The processor then looks their pages up together, and not one for each copy. */
  private touch(matrix: Reals, indices: Int32Array): void {
    const { stride, first, width } = this;
    let sum = 0;
    for (let at = 0; at < indices.length; at++)
      sum += matrix[indices[at] * stride + first] + matrix[indices[at] * stride + first + width - 1];
    this.touched = sum;
  }

  read(matrix: Reals, indices: Int32Array): void {
    const [buffer, { stride, first, width, pitch }] = [this.view(), this];
    this.touch(matrix, indices);
    for (let at = 0; at < indices.length; at++) {
      const from = indices[at] * stride + first;
      if (width >= LONG_COPY) buffer.set(matrix.subarray(from, from + width), at * pitch);
      else for (let k = 0, to = at * pitch; k < width; k++) buffer[to + k] = matrix[from + k];
    }
  }

  write(matrix: Reals, indices: Int32Array): void {
    const [buffer, { stride, first, width, pitch, spared }] = [this.view(), this];
    this.touch(matrix, indices);
    for (let at = 0; at < indices.length; at++) {
      const to = indices[at] * stride + first;
      for (let k = 0; k < spared.length; k++) buffer[at * pitch + spared[k]] = matrix[to + spared[k]];
      if (width >= LONG_COPY) matrix.set(this.slots[at], to);
      else for (let k = 0, from = at * pitch; k < width; k++) matrix[to + k] = buffer[from + k];
    }
  }
}
