// The Gaussian of gaussian.ts where a factor would be too large: products for MINRES, the blocks of its preconditioner, and
// variances from belief propagation and from random draws.
import { addReal, int, pair, real, setInt, setPair, setReal, signed } from '../basics/access';
import { add, mul, second, sub } from '../basics/arithmetic';
import { hashOf } from '../basics/elementary';
import { SectorMatrix } from '../complex/matrix';
import { addPair, Gaussian, indexOf, lanesOf, writeDiagonal } from './gaussian';
import { beginOf, entryOf, Rows, varianceOf } from './rows';

/** out = K·x, for the posterior. diagonal: K's, as one f64 an unknown. */
export function multiplyPosterior(m: Rows, diagonal: usize, x: usize, out: usize): void {
  for (let i = 0; i < m.variables; i++) setReal(out, i, real(diagonal, i) * real(x, i));
  for (let row = m.singles, e = 0; row < m.count; row++) {
    const index = indexOf(m, row);
    const lambda = real(x, index);
    let sum = real(diagonal, index) * lambda;
    for (const end = beginOf(m, row + 1); e < end; e++) {
      const entry = entryOf(m, e);
      sum += entry * real(x, int(m.column, e));
      addReal(out, int(m.column, e), entry * lambda);
    }
    setReal(out, index, sum);
  }
}

/** Copies the posterior's lane of `count` pairs. */
export function takePosterior(pairs: usize, out: usize, count: i32): void {
  for (let i = 0; i < count; i++) setReal(out, i, second(pair(pairs, i)));
}

/**
 * One diagonal block of the preconditioner, on the indices from `begin`: |K|'s diagonal, and the Schur complement of the
 * indices whose `pivot` (f64) is already known. One that meets the block twice gives an edge, and any other only a diagonal,
 * so the block is a signed graph Laplacian. Writes `edges`, `value`, `ground` and its own pivots, and returns the number of
 * edges, which is at most half of the entries. met: 3 f64 an unknown, of work space.
 */
export function writeBlock(m: Rows, diagonal: usize, pivot: usize, block: SectorMatrix, begin: i32, met: usize): i32 {
  const end = begin + block.rowCount;
  const size = indexOf(m, m.count);
  memory.fill(met, 0, <usize>size * 24);
  for (let i = begin; i < end; i++) setReal(block.ground, i - begin, abs(real(diagonal, i)));
  let edgeCount = 0;
  for (let pass = 0; pass < 2; pass++) {
    for (let row = m.singles; row < m.count; row++) {
      const index = indexOf(m, row);
      for (let e = beginOf(m, row); e < beginOf(m, row + 1); e++) {
        const inside = begin < m.variables ? int(m.column, e) : index;
        const outside = index + int(m.column, e) - inside;
        if (inside < begin || inside >= end || real(pivot, outside) === 0) continue;
        if (pass === 0) {
          addReal(met, 3 * outside, 1);
          continue;
        }
        const entry = entryOf(m, e) / sqrt(real(pivot, outside));
        const other = real(met, 3 * outside + 1);
        if (real(met, 3 * outside) !== 2) addReal(block.ground, inside - begin, entry * entry);
        else if (other === 0) {
          setReal(met, 3 * outside + 1, entry);
          setReal(met, 3 * outside + 2, <f64>(inside - begin));
        } else {
          setInt(block.edges, 2 * edgeCount, <i32>real(met, 3 * outside + 2));
          setInt(block.edges, 2 * edgeCount + 1, inside - begin);
          setReal(block.value, edgeCount++, entry * other);
        }
      }
    }
  }
  for (let i = begin; i < end; i++) setReal(pivot, i, real(block.ground, i - begin));
  for (let at = 0; at < 2 * edgeCount; at++) addReal(pivot, begin + int(block.edges, at), abs(real(block.value, at >> 1)));
  return edgeCount;
}

function reciprocals(value: v128): v128 {
  return f64x2.div(f64x2.splat(1), value);
}

/** What is left of a sum of positive terms without one of them, where rounding may have left nothing. */
function without(sum: v128, term: v128): v128 {
  return f64x2.pmax(sub(sum, term), mul(sum, f64x2.splat(1e-15)));
}

/**
 * Writes K⁻¹'s diagonal as belief propagation has it, which is exact on a tree, and too low where loops are short.
 * messages: one pair an entry, the precision that its row gives its variable. With `fresh` they start as if all other
 * variables were known, so that every variance rises to its limit.
 */
export function propagateVariances(g: Gaussian, messages: usize, fresh: bool, sweeps: i32): void {
  const m = g.rows;
  const totals = g.diagonal;
  writeDiagonal(m, totals);
  for (let row = m.singles; row < m.count; row++) {
    const own = mul(lanesOf(m, row), f64x2.splat(1 / varianceOf(m, row)));
    for (let e = beginOf(m, row); e < beginOf(m, row + 1); e++) {
      if (fresh) setPair(messages, e, mul(own, f64x2.splat(entryOf(m, e) * entryOf(m, e))));
      addPair(totals, int(m.column, e), pair(messages, e));
    }
  }
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (let k = m.singles; k < m.count; k++) {
      const row = sweep & 1 ? m.count - 1 - k + m.singles : k;
      const from = beginOf(m, row);
      const to = beginOf(m, row + 1);
      let sum = f64x2.splat(varianceOf(m, row));
      for (let e = from; e < to; e++) {
        const others = without(pair(totals, int(m.column, e)), pair(messages, e));
        setPair(totals, int(m.column, e), others);
        setPair(messages, e, f64x2.div(f64x2.splat(entryOf(m, e) * entryOf(m, e)), others));
        sum = add(sum, pair(messages, e));
      }
      const held = lanesOf(m, row);
      for (let e = from; e < to; e++) {
        setPair(messages, e, f64x2.div(mul(held, f64x2.splat(entryOf(m, e) * entryOf(m, e))), without(sum, pair(messages, e))));
        addPair(totals, int(m.column, e), pair(messages, e));
      }
      setPair(totals, indexOf(m, row), f64x2.neg(sum));
    }
  }
  for (let i = 0; i < g.size; i++) setPair(totals, i, reciprocals(pair(totals, i)));
}

/** A right-hand side whose solution is a draw of the posterior's error. out: one f64 an unknown. */
export function drawErrors(m: Rows, seed: i32, out: usize): void {
  memory.fill(out, 0, (<usize>m.variables) << 3);
  for (let row = 0; row < m.count; row++) {
    const size = signed(hashOf(row, seed) >> 31, sqrt(varianceOf(m, row)));
    if (row < m.singles) addReal(out, int(m.own, row), 1 / size);
    else setReal(out, indexOf(m, row), size);
  }
}

/** x = max(x, y), entry by entry. */
export function raiseEntries(x: usize, y: usize, count: i32): void {
  for (let i = 0; i < count; i++) setReal(x, i, max(real(x, i), real(y, i)));
}
