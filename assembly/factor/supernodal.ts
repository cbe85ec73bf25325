// Left-looking supernodal LDLᵀ, after the short columns: real, complex symmetric, or two real matrices side by side. T is the number and K its kind,
// as in arithmetic.ts. While it runs, `work` holds D.
import { fillInts, int, item, setInt, setItem } from '../basics/access';
import { Lanewise, minus, Ordinary, plus, product, reciprocalOf, sub } from '../basics/arithmetic';
import { CoreFactor } from './core-factor';
import { safePivot } from './pivot';
import { backwardShort, eliminateShort, forwardShort } from './short-columns';
import { across, multiplyTile, packedStep, packRows, STRIP, STRIP_ROW, TRIANGLE } from './tile';

function at<T>(array: usize, i: i32): usize {
  return array + ((<usize>i) << alignof<T>());
}

/**
 * Takes from the panel of `target` what the finished `node` gives it. That node's rows from `from` on are still to come, and
 * `position` has their rows in the panel. Returns the first of them that is no column of the target.
 */
function update<T, K>(f: CoreFactor, node: i32, from: i32, target: i32, position: usize): i32 {
  const p = f.pattern;
  const rows = at<i32>(p.rows, from);
  const count = int(p.rowStart, node + 1) - from;
  const width = int(p.first, node + 1) - int(p.first, node);
  const stride = at<T>(0, width);
  const source = at<T>(f.lower, int(p.panel, node + 1)) - stride * <usize>count;
  const first = int(p.first, target);
  const next = int(p.first, target + 1);
  const targetStride = at<T>(0, next - first);
  const origin = at<T>(f.lower, int(p.panel, target) - first);
  const strip = f.tiles;
  const packed = strip + STRIP + TRIANGLE;
  let columns = 1;
  while (columns < count && int(rows, columns) < next) columns++;
  const unbroken = int(rows, columns - 1) - int(rows, 0) === columns - 1;
  const d = at<T>(f.work, int(p.first, node));
  inline.always(packRows<T, K>(packed, source, stride, columns, d, width));
  for (let i = 0; i < count; i += 4) {
    const block = source + stride * <usize>i;
    for (let out = strip, right = packed, end = at<T>(strip, min(columns, i + 4)); out < end; out += 32) {
      inline.always(multiplyTile<K>(out, block, stride, stride, right, 32));
      right += packedStep<T, K>() * <usize>width;
    }
    for (let r = i, out = strip, end = min(count, i + 4); r < end; r++, out += STRIP_ROW) {
      const row = origin + targetStride * <usize>int(position, int(rows, r));
      const reach = min(columns, r + 1);
      let j = 0;
      if (!isVector<T>() && unbroken) {
        for (let to = at<T>(row, int(rows, 0)); j + 1 < reach; j += 2, to += 16) v128.store(to, sub(v128.load(to), v128.load(at<T>(out, j))));
      }
      for (; j < reach; j++) setItem<T>(row, int(rows, j), minus<T>(item<T>(row, int(rows, j)), item<T>(out, j)));
    }
  }
  return from + columns;
}

/** Factors a panel that has had all its updates, a tile's width of columns at a time. */
function factorPanel<T, K>(f: CoreFactor, node: i32, height: i32, diagonal: usize, floor: f64, substitute: f64): void {
  const p = f.pattern;
  const first = int(p.first, node);
  const width = int(p.first, node + 1) - first;
  const stride = at<T>(0, width);
  const panel = at<T>(f.lower, int(p.panel, node));
  const strip = f.tiles;
  // The entries of LD within the tile's own rows.
  const triangle = strip + STRIP;
  const packed = triangle + TRIANGLE;
  for (let begin = 0; begin < width; begin += across<T>()) {
    const count = min(width - begin, across<T>());
    const inverse = at<T>(f.inverse, first + begin);
    packRows<T, K>(packed, panel + stride * <usize>begin, stride, count, at<T>(f.work, first), begin);
    for (let i = 0, row = at<T>(panel + stride * <usize>begin, begin); i < height - begin; i++, row += stride) {
      if (begin > 0) {
        if ((i & 3) === 0) inline.always(multiplyTile<K>(strip, at<T>(row, -begin), stride, at<T>(0, begin), packed, 32));
        const out = strip + STRIP_ROW * <usize>(i & 3);
        for (let c = 0; c < count; c++) setItem<T>(row, c, minus<T>(item<T>(row, c), item<T>(out, c)));
      }
      for (let c = 0, reach = min(count, i + 1); c < reach; c++) {
        let value = item<T>(row, c);
        for (let k = 0; k < c; k++) value = minus<T>(value, product<T, K>(item<T>(triangle + 32 * c, k), item<T>(row, k)));
        if (i < count) setItem<T>(triangle + 32 * i, c, value);
        if (i > c) setItem<T>(row, c, product<T, K>(item<T>(inverse, c), value));
        else {
          const source = int(p.order, first + begin + c);
          const own = safePivot<T>(plus<T>(value, item<T>(inverse, c)), source, diagonal, floor, substitute);
          setItem<T>(f.pivot, source, own);
          setItem<T>(f.work, first + begin + c, own);
          setItem<T>(inverse, c, reciprocalOf<T, K>(own));
        }
      }
    }
  }
}

function factor<T, K>(f: CoreFactor, begin: i32, budget: f64, diagonal: usize, floor: f64, substitute: f64): i32 {
  const p = f.pattern;
  const nodes = p.nodes;
  const rows = p.rows;
  const rowStart = p.rowStart;
  // Each finished node waits in the list of the node that holds its next row.
  const head = f.lists;
  const next = at<i32>(head, nodes);
  const cursor = at<i32>(next, nodes);
  const position = at<i32>(cursor, nodes);
  if (begin === 0) {
    eliminateShort<T, K>(f, 0, diagonal, floor, substitute);
    fillInts(at<i32>(head, p.short), nodes - p.short, 0xff);
  }
  let work: f64 = 0;
  let target = max(begin, p.short);
  for (; target < nodes && work < budget; target++) {
    let height = 0;
    if (int(head, target) >= 0) {
      for (let column = int(p.first, target); column < int(p.first, target + 1); column++) setInt(position, column, height++);
      for (let k = int(rowStart, target); k < int(rowStart, target + 1); k++) setInt(position, int(rows, k), height++);
    }
    // The target itself comes last.
    for (let node = int(head, target), done = false; !done; ) {
      done = node < 0;
      if (done) node = target;
      const following = int(next, node);
      const end = int(rowStart, node + 1);
      const width = int(p.first, node + 1) - int(p.first, node);
      let from = int(rowStart, node);
      if (done) factorPanel<T, K>(f, node, width + end - from, diagonal, floor, substitute);
      else from = update<T, K>(f, node, int(cursor, node), target, position);
      work += <f64>width * <f64>(end - from + 1) * <f64>(done ? width : from - int(cursor, node));
      if (from < end) {
        const waitsAt = int(p.nodeOf, int(rows, from));
        setInt(cursor, node, from);
        setInt(next, node, int(head, waitsAt));
        setInt(head, waitsAt, node);
      }
      node = following;
    }
  }
  return target;
}

/**
 * Factors nodes from `begin` until about `budget` multiplications are spent, and returns the next node.
 * `diagonal` is the core's part of K's. It, `floor` and `substitute` are as in pivot.ts.
 */
export function factorSupernodes(
  f: CoreFactor, shifted: bool, begin: i32, budget: f64, diagonal: usize, floor: f64, substitute: f64,
): i32 {
  return shifted
    ? factor<v128, Ordinary>(f, begin, budget, 0, 0, 0)
    : factor<f64, Ordinary>(f, begin, budget, diagonal, floor, substitute);
}

/** The same for two real matrices with one pattern, one in each lane. */
export function factorPairs(f: CoreFactor, begin: i32, budget: f64): i32 {
  return factor<v128, Lanewise>(f, begin, budget, 0, 0, 0);
}

function subtractDot<T, K>(to: usize, row: usize, x: usize, length: i32): void {
  let value = load<T>(to);
  for (let k = 0; k < length; k++) value = minus<T>(value, product<T, K>(item<T>(x, k), item<T>(row, k)));
  store<T>(to, value);
}

function subtractRow<T, K>(x: usize, row: usize, scale: T, length: i32): void {
  for (let k = 0; k < length; k++) setItem<T>(x, k, minus<T>(item<T>(x, k), product<T, K>(scale, item<T>(row, k))));
}

/** Leaves L⁻¹x in `work`, in the factor's order. */
function forward<T, K>(f: CoreFactor, x: usize): void {
  const p = f.pattern;
  const work = f.work;
  const rows = p.rows;
  forwardShort<T, K>(f, x);
  for (let node = p.short, row = at<T>(f.lower, int(p.panel, node)), k = int(p.rowStart, node); node < p.nodes; node++) {
    const own = at<T>(work, int(p.first, node));
    const width = int(p.first, node + 1) - int(p.first, node);
    for (let i = 0; i < width; i++, row = at<T>(row, width)) inline.always(subtractDot<T, K>(at<T>(own, i), row, own, i));
    for (const end = int(p.rowStart, node + 1); k < end; k++, row = at<T>(row, width)) {
      inline.always(subtractDot<T, K>(at<T>(work, int(rows, k)), row, own, width));
    }
  }
}

function solve<T, K>(f: CoreFactor, x: usize): void {
  const p = f.pattern;
  const work = f.work;
  const rows = p.rows;
  forward<T, K>(f, x);
  for (let node = p.nodes - 1, row = at<T>(f.lower, int(p.panel, p.nodes)), k = int(p.rowStart, p.nodes); node >= p.short; node--) {
    const first = int(p.first, node);
    const own = at<T>(work, first);
    const width = int(p.first, node + 1) - first;
    for (let i = 0; i < width; i++) setItem<T>(own, i, product<T, K>(item<T>(f.inverse, first + i), item<T>(own, i)));
    for (const end = int(p.rowStart, node); k > end; ) {
      row = at<T>(row, -width);
      inline.always(subtractRow<T, K>(own, row, item<T>(work, int(rows, --k)), width));
    }
    for (let i = width - 1; i >= 0; i--) {
      row = at<T>(row, -width);
      setItem<T>(x, int(p.order, first + i), item<T>(own, i));
      inline.always(subtractRow<T, K>(own, row, item<T>(own, i), i));
    }
  }
  backwardShort<T, K>(f, x);
}

/** x ← (LDLᵀ)⁻¹x. x: one number a row. */
export function solveSupernodes(f: CoreFactor, shifted: bool, x: usize): void {
  if (shifted) solve<v128, Ordinary>(f, x);
  else solve<f64, Ordinary>(f, x);
}

/** The same for one pair a row. */
export function solvePairs(f: CoreFactor, x: usize): void {
  solve<v128, Lanewise>(f, x);
}

/** x ← L⁻¹x, in the factor's order, for one pair a row. Then xᵀ(LDLᵀ)⁻¹y is a sum of products over D. */
export function forwardPairs(f: CoreFactor, x: usize): void {
  forward<v128, Lanewise>(f, x);
  memory.copy(x, f.work, (<usize>f.pattern.size) << 4);
}
