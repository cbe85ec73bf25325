// The kernel of K is spanned by groups of rows: the components of a graph, or the patches of a closed surface.
// group: one signed index a row, or −1 for a row in no group.
import { addReal, int, real, setInt, setReal, signed } from '../basics/access';

export function findRoot(parent: usize, row: i32): i32 {
  let at = row;
  for (let up = int(parent, at); up !== at; up = int(parent, at)) {
    const next = int(parent, up);
    setInt(parent, at, next);
    at = next;
  }
  return at;
}

/** Groups the rows by connected component and returns the number of components. edges: as in matrix.ts. */
export function labelComponents(rowCount: i32, edgeCount: i32, edges: usize, group: usize): i32 {
  for (let row = 0; row < rowCount; row++) setInt(group, row, row);
  for (let e = edgeCount - 1; e >= 0; e--) {
    const a = findRoot(group, int(edges, 2 * e));
    const b = findRoot(group, int(edges, 2 * e + 1));
    setInt(group, min(a, b), max(a, b));
  }
  let count = 0;
  for (let row = rowCount - 1; row >= 0; row--) {
    const up = int(group, row);
    setInt(group, row, up === row ? count++ << 1 : int(group, up));
  }
  return count;
}

/** sums[g] += Σ ±measure·x over group g. Without x (address 0), the sum of the measures. */
export function sumGroups(sums: usize, x: usize, group: usize, measure: usize, rowCount: i32): void {
  let current = -1;
  let sum: f64 = 0;
  for (let row = 0; row < rowCount; row++) {
    const code = int(group, row);
    if (code >> 1 !== current) {
      if (current >= 0) addReal(sums, current, sum);
      current = code >> 1;
      sum = 0;
    }
    sum += x ? signed(code, real(measure, row) * real(x, row)) : real(measure, row);
  }
  if (current >= 0) addReal(sums, current, sum);
}

/** x −= ±level[g] on each group g. */
export function subtractGroups(x: usize, level: usize, group: usize, rowCount: i32): void {
  for (let row = 0; row < rowCount; row++) {
    const code = int(group, row);
    if (code >= 0) setReal(x, row, real(x, row) - signed(code, real(level, code >> 1)));
  }
}
