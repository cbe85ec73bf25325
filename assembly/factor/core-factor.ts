// The factor LDLᵀ of a matrix's core, without pivoting. short-columns.ts or supernodal.ts computes it, as its pattern suits.
import { int, item, setItem } from '../basics/access';
import { plus } from '../basics/arithmetic';
import { Pattern } from '../ordering/pattern';

@unmanaged
export class CoreFactor {
  pattern: Pattern;
  /** pattern.stored numbers: the matrix, and then L. */
  lower: usize;
  /** One number a row, in the matrix's own numbering: the diagonal. Supernodes leave D there. */
  pivot: usize;
  /** One number a column: 1/D. */
  inverse: usize;
  /** Work space that lasts between calls: one number a column. */
  work: usize;
  /** More, for supernodes: 3·nodes + size i32, and the tileBytes of tile.ts, zero at first. */
  lists: usize;
  tiles: usize;
}

function assemble<T>(lower: usize, entry: usize, slot: usize, edgeCount: i32): void {
  for (let e = 0; e < edgeCount; e++) {
    setItem<T>(lower, int(slot, e), plus<T>(item<T>(lower, int(slot, e)), item<T>(entry, e)));
  }
}

/** Adds the core's edgeCount entries into `lower`, which must be zero. `shifted` is as in periphery.ts. */
export function assembleCore(f: CoreFactor, shifted: bool, entry: usize, edgeCount: i32): void {
  if (shifted) assemble<v128>(f.lower, entry, f.pattern.slot, edgeCount);
  else assemble<f64>(f.lower, entry, f.pattern.slot, edgeCount);
}
