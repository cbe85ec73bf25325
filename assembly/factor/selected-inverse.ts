// The entries of a matrix's inverse Z that lie in its factor's pattern, by Takahashi's recurrences:
//   Zᵢⱼ = −Σₖ Lₖⱼ·Zᵢₖ for i > j,   Zⱼⱼ = 1/Dⱼ − Σₖ Lₖⱼ·Zₖⱼ,   with i and k among the rows of column j.
// A supernode's part of Z is laid out as a dense symmetric matrix, its front, so that the sums are block products.
import { int, pair, setPair } from '../basics/access';
import { add, Lanewise, mul, sub } from '../basics/arithmetic';
import { findRow } from '../ordering/pattern';
import { CoreFactor } from './core-factor';
import { multiplyTile, STRIP_ROW } from './tile';

function setBoth(front: usize, height: i32, i: i32, j: i32, value: v128): void {
  setPair(front, i * height + j, value);
  setPair(front, j * height + i, value);
}

/** Copies Z on `count` rows, whose nodes are done, into a front whose rows hold `height` numbers. */
function gather(f: CoreFactor, rows: usize, count: i32, front: usize, height: i32): void {
  const p = f.pattern;
  const all = p.rows;
  for (let begin = 0, end = 0; begin < count; begin = end) {
    const node = int(p.nodeOf, int(rows, begin));
    const first = int(p.first, node);
    const width = int(p.first, node + 1) - first;
    const from = int(p.rowStart, node);
    const to = int(p.rowStart, node + 1);
    for (let i = begin, at = from; i < count; i++) {
      let position = int(rows, i) - first;
      if (position < width) end++;
      else {
        at = inline.always(findRow(all, int(rows, i), at, to)) + 1;
        position = width + at - 1 - from;
      }
      const row = int(p.panel, node) + position * width - first;
      for (let j = begin; j < end; j++) setBoth(front, height, i, j, pair(f.lower, row + int(rows, j)));
    }
  }
}

/** Extends the front from the rows after column j to j, with one product for each entry. */
function invertColumn(panel: usize, width: i32, front: usize, height: i32, j: i32, inverse: v128): void {
  let diagonal = inverse;
  for (let i = j + 1; i < height; i++) {
    let sum = f64x2.splat(0);
    for (let k = j + 1; k < height; k++) sum = sub(sum, mul(pair(front, i * height + k), pair(panel, k * width + j)));
    setBoth(front, height, i, j, sum);
    diagonal = sub(diagonal, mul(sum, pair(panel, i * width + j)));
  }
  setPair(front, j * height + j, diagonal);
}

/** The same for j + 1 and j together, by tiles. inverse: their two 1/D. */
function invertTwo(panel: usize, width: i32, front: usize, height: i32, j: i32, inverse: usize, strip: usize): void {
  const between = pair(panel, (j + 1) * width + j);
  const right = panel + 16 * <usize>((j + 2) * width + j);
  let early = pair(inverse, 0);
  let late = pair(inverse, 1);
  let mixed = f64x2.splat(0);
  for (let i = j + 2; i < height; i++) {
    const within = (i - j - 2) & 3;
    if (within === 0) {
      const block = front + 16 * <usize>(i * height + j + 2);
      inline.always(multiplyTile<Lanewise>(strip, block, 16 * height, 16 * (height - j - 2), right, 16 * width));
    }
    const second = f64x2.neg(pair(strip + STRIP_ROW * within, 1));
    const first = f64x2.neg(add(pair(strip + STRIP_ROW * within, 0), mul(second, between)));
    setBoth(front, height, i, j, first);
    setBoth(front, height, i, j + 1, second);
    early = sub(early, mul(first, pair(panel, i * width + j)));
    mixed = sub(mixed, mul(second, pair(panel, i * width + j)));
    late = sub(late, mul(second, pair(panel, i * width + j + 1)));
  }
  mixed = sub(mixed, mul(late, between));
  setPair(front, (j + 1) * (height + 1), late);
  setBoth(front, height, j + 1, j, mixed);
  setPair(front, j * (height + 1), sub(early, mul(mixed, between)));
}

function setDiagonal(f: CoreFactor, column: i32, value: v128): void {
  setPair(f.inverse, column, value);
  setPair(f.pivot, int(f.pattern.order, column), value);
}

/** The short columns find each Zᵢₖ where their products went. */
function invertShort(f: CoreFactor): void {
  const p = f.pattern;
  const rows = p.rows;
  const lower = f.lower;
  const inverse = f.inverse;
  const sums = f.work;
  for (let column = p.short - 1, targets = p.targets + 4 * <usize>p.pairs; column >= 0; column--) {
    const from = int(p.rowStart, column);
    const count = int(p.rowStart, column + 1) - from;
    const own = lower + 16 * <usize>from;
    let diagonal = pair(inverse, column);
    targets -= 2 * count * (count - 1);
    for (let i = 0; i < count; i++) setPair(sums, i, mul(pair(own, i), pair(inverse, int(rows, from + i))));
    for (let i = 0, target = targets; i < count; i++) {
      const weight = pair(own, i);
      let sum = pair(sums, i);
      for (let j = i + 1; j < count; j++, target += 4) {
        const z = pair(lower, load<i32>(target));
        sum = add(sum, mul(pair(own, j), z));
        setPair(sums, j, add(pair(sums, j), mul(weight, z)));
      }
      diagonal = add(diagonal, mul(weight, sum));
      setPair(own, i, f64x2.neg(sum));
    }
    setDiagonal(f, column, diagonal);
  }
}

/**
 * Overwrites `lower` with Z's entries and `pivot` with its diagonal, from the node before `end` downwards until about
 * `budget` multiplications are spent. Returns the last node done. front: h·(h + 3) pairs, for the tallest panel's h rows.
 */
export function invertPairs(f: CoreFactor, end: i32, budget: f64, front: usize): i32 {
  const p = f.pattern;
  let work: f64 = 0;
  let node = end;
  while (node > p.short && work < budget) {
    node--;
    const first = int(p.first, node);
    const width = int(p.first, node + 1) - first;
    const from = int(p.rowStart, node);
    const height = width + int(p.rowStart, node + 1) - from;
    const panel = f.lower + 16 * <usize>int(p.panel, node);
    gather(f, p.rows + 4 * <usize>from, height - width, front + 16 * <usize>(width * (height + 1)), height);
    if (width & 1) invertColumn(panel, width, front, height, width - 1, pair(f.inverse, first + width - 1));
    for (let j = (width & ~1) - 2; j >= 0; j -= 2) invertTwo(panel, width, front, height, j, f.inverse + 16 * <usize>(first + j), f.tiles);
    for (let i = 0; i < height; i++) {
      for (let j = 0; j < width; j++) setPair(panel, i * width + j, pair(front, i * height + j));
      if (i < width) setDiagonal(f, first + i, pair(front, i * height + i));
    }
    work += <f64>width * <f64>height * <f64>height;
  }
  if (node > p.short) return node;
  invertShort(f);
  return 0;
}
