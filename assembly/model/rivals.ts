// Readings that could be the faulty one in place of an outlier. Were the outlier trusted, with z its miss in deviations, the solution
// would move by `shift`. A reading with the residual r and the residual variance ρ would then have r + h and ρ + h²/z², where h is its
// value's shift. The odds that it is the faulty one are exp(½((r + h)²/(ρ + h²/z²) − z²)).
import { addReal, float, int, real } from '../basics/access';
import { exp } from '../basics/elementary';
import { isOff, isReading, Rows, varianceOf } from './rows';

/** For a single row: its odds, or with `squared` those times its squared miss. They are 0 unless the outlier is its main check. */
function oddsOf(m: Rows, row: i32, misses: usize, shift: usize, z2: f64, squared: bool): f64 {
  if (!isReading(m, row) || isOff(m, row) || float(m.relative, row) === 0 || float(m.extra, row) > 0) return 0;
  const s = varianceOf(m, row);
  const h = real(shift, int(m.own, row));
  const freedom = s / real(misses, 2 * row + 1);
  if (!(h * h > s * freedom * z2)) return 0;
  const r = real(misses, 2 * row) * freedom;
  const spread = s * freedom + (h * h) / z2;
  const miss = ((r + h) * s) / spread;
  return exp(min<f64>(100, (0.5 * (r * r + 2 * r * h - s * freedom * z2)) / spread)) * (squared ? miss * miss : 1);
}

/**
 * Adds to each variable's `doubt` the squared error that setting aside the single row `outlier` risks there. misses: those of
 * writeMisses for all single rows. shift, doubt: one f64 a variable.
 */
export function addRivalDoubt(m: Rows, outlier: i32, misses: usize, shift: usize, doubt: usize): void {
  const square = real(misses, 2 * outlier) * real(misses, 2 * outlier);
  const z2 = square / real(misses, 2 * outlier + 1);
  let total: f64 = 0;
  for (let row = 0; row < m.singles; row++) total += oddsOf(m, row, misses, shift, z2, false);
  if (total === 0) return;
  addReal(doubt, int(m.own, outlier), (square * total) / (1 + total));
  for (let row = 0; row < m.singles; row++)
    if (int(m.own, row) !== int(m.own, outlier)) addReal(doubt, int(m.own, row), oddsOf(m, row, misses, shift, z2, true) / (1 + total));
}
