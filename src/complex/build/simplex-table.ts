// The distinct simplices of one dimension. assembly/complex/simplex-table.ts describes their codes.

import { counted, DiracError } from '../../errors.ts';
import type { Address } from '../../wasm/address.ts';
import { TABLE_BATCH, TABLE_FULL } from '../../wasm/generated/constants.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { newStruct, type Pointer, readStruct } from '../../wasm/structure.ts';
import { pluralOf } from '../dimensions.ts';
import { MAX_VERTICES } from '../limits.ts';

export class SimplexTable {
  private readonly scope: Scope;
  private readonly width: number;
  private readonly at: Pointer<'SimplexTable'>;

  /** For up to `most` simplices of `width` vertices. */
  constructor(scope: Scope, width: number, most: number) {
    const capacity = Math.min(most, Math.floor(MAX_VERTICES / width));
    const mask = 2 ** Math.ceil(Math.log2(1.25 * capacity + 1)) - 1;
    const [vertices, keys] = [0, 1].map(() => scope.ints(width * (capacity + 1) + 3));
    const slots = scope.ints(mask + 1);
    scope.arena.ints(slots, mask + 1).fill(-1);
    [this.scope, this.width] = [scope, width];
    this.at = newStruct(scope, 'SimplexTable', { width, capacity, vertices, keys, slots, mask }).at;
  }

  get count(): number {
    return readStruct(this.scope.arena, 'SimplexTable', this.at).count;
  }

  /** A copy of the simplices' vertices, each as it was first entered. */
  list(): Int32Array {
    const { vertices, count } = readStruct(this.scope.arena, 'SimplexTable', this.at);
    return this.scope.arena.ints(vertices, this.width * count).slice();
  }

  private refuse(): never {
    const limit = counted(Math.floor(MAX_VERTICES / this.width), 'cell');
    throw new DiracError(
      'too-large',
      `the ${pluralOf(this.width - 1)} are over the limit of ${limit} in that dimension`,
    );
  }

  /** The simplices' codes. They end at the first simplex with a repeated vertex, whose code is REPEATED_VERTEX. */
  enter(vertices: Int32Array): Int32Array {
    const { arena } = this.scope;
    const count = vertices.length / this.width;
    return borrow(arena, (work) => {
      const out = work.ints(count);
      const taken = arena.kernels.enterSimplices(
        this.at,
        work.intsFrom(vertices),
        count,
        out,
        work.ints((this.width + 1) * TABLE_BATCH),
      );
      return taken === TABLE_FULL ? this.refuse() : arena.ints(out, Math.min(count, taken + 1)).slice();
    });
  }

  /** Enters the faces of simplices that have one vertex more, and returns the `faces` of their boundary matrix. */
  enterFaces(vertices: Int32Array): Int32Array {
    const { arena } = this.scope;
    return borrow(arena, (work) => {
      const [list, faces]: Address[] = [work.intsFrom(vertices), work.ints(vertices.length)];
      const count = vertices.length / (this.width + 1);
      if (!arena.kernels.enterFaces(this.at, list, count, faces, work.ints((this.width + 1) ** 2 * (TABLE_BATCH + 1))))
        this.refuse();
      return arena.ints(faces, vertices.length).slice();
    });
  }
}
