// The mean of a quantity over the cells near each cell. Sums are passed from cell to cell through their faces, and never back the
// way they came, so a cell's own value does not count in its mean.
import { int, pair, real, setPair, setReal } from '../basics/access';
import { add, first, lanes, mul, second, sub } from '../basics/arithmetic';
import { BoundaryMatrix } from '../complex/boundary';
import { addPair } from './gaussian';

@unmanaged
export class Nearby {
  cells: BoundaryMatrix;
  faceCount: i32;
  /** One f64 a face: its number of cells. */
  degree: usize;
  /** One f64 a cell: the quantity, and afterwards its mean nearby. */
  onCells: usize;
  /** (out) One f64 a face. */
  onFaces: usize;
  /** Work space: one pair (sum, weight) an entry of the matrix, and two a face. */
  messages: usize;
  totals: usize;
}

/** What a face passes to one of its cells: the mean of what the others sent. */
function fromFace(n: Nearby, totals: usize, at: i32): v128 {
  const face = int(n.cells.face, at) >> 1;
  const others = real(n.degree, face) - 1;
  return others > 0 ? mul(sub(pair(totals, face), pair(n.messages, at)), f64x2.splat(1 / others)) : f64x2.splat(0);
}

/** Over `steps` cells in each direction. A cell with no neighbour gets 1. */
export function averageNearby(n: Nearby, steps: i32): void {
  const b = n.cells;
  const bytes = (<usize>n.faceCount) << 4;
  const before = n.totals;
  const after = before + bytes;
  memory.fill(n.messages, 0, (<usize>int(b.start, b.count)) << 4);
  memory.fill(after, 0, bytes);
  for (let step = 0; step <= steps; step++) {
    memory.copy(before, after, bytes);
    memory.fill(after, 0, bytes);
    for (let cell = 0; cell < b.count; cell++) {
      let sum = f64x2.splat(0);
      for (let at = int(b.start, cell); at < int(b.start, cell + 1); at++) sum = add(sum, fromFace(n, before, at));
      if (step === steps) {
        setReal(n.onCells, cell, second(sum) > 0 ? max<f64>(0, first(sum)) / second(sum) : 1);
        continue;
      }
      for (let at = int(b.start, cell); at < int(b.start, cell + 1); at++) {
        setPair(n.messages, at, add(lanes(real(n.onCells, cell), 1), sub(sum, fromFace(n, before, at))));
        addPair(after, int(b.face, at) >> 1, pair(n.messages, at));
      }
    }
  }
  for (let face = 0; face < n.faceCount; face++) {
    const sum = pair(before, face);
    setReal(n.onFaces, face, second(sum) > 0 ? first(sum) / second(sum) : 1);
  }
}
