import { real } from '../basics/access';

/**
 * The pivot to divide by. A complex pivot never vanishes. A real one does where K is singular: on a row that is no hub,
 * a pivot under floor·scale is replaced by substitute·scale, with scale = max(diagonal, 1). The factor is then that
 * of K plus a few positive diagonal entries, which is positive definite.
 */
export function safePivot<T>(pivot: T, row: i32, diagonal: usize, floor: f64, substitute: f64): T {
  if (isVector<T>()) {
    return pivot;
  } else {
    const entry = real(diagonal, row);
    const scale = select(entry, 1, entry > 1);
    // Only a hub's diagonal entry is −1 or less.
    return <f64>pivot < floor * scale && entry > -0.5 ? <T>(substitute * scale) : pivot;
  }
}
