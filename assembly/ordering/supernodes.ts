// Groups the columns of a factor into supernodes. A few zeros are stored where that makes one wider.
import { int, setInt, setReal } from '../basics/access';
import { WIDEST } from './pattern';
import { Symbolic } from './symbolic';

/**
 * Writes `nodeOf` (one i32 a column) and `first`, and leaves in `counts` and `parent` those of the nodes. A node may hold
 * `zeros` zeros, and that `share` of its entries more. Returns the number of nodes. first: size + 1 i32.
 */
export function groupColumns(s: Symbolic, nodeOf: usize, first: usize, zeros: f64, share: f64): i32 {
  const counts = s.counts;
  const parent = s.parent;
  let nodes = 0;
  let entries: f64 = 0;
  for (let column = 0, width = 0; column < s.size; column++, width++) {
    const count = int(counts, column);
    const stored = <f64>(width + 1) * (<f64>count + 0.5 * <f64>width);
    entries += count;
    if (column === 0 || width === WIDEST || int(parent, column - 1) !== column || stored - entries > zeros + share * entries) {
      setInt(first, nodes++, column);
      entries = count;
      width = 0;
    }
    setInt(nodeOf, column, nodes - 1);
  }
  setInt(first, nodes, s.size);
  for (let node = 0; node < nodes; node++) {
    const last = int(first, node + 1) - 1;
    const up = int(parent, last);
    setInt(counts, node, int(counts, last));
    setInt(parent, node, up < 0 ? up : int(nodeOf, up));
  }
  return nodes;
}

/** Writes `panel`, nodes + 1 i32. sizes (out), 3 f64: the numbers to store, the rows to list, and the tallest panel's rows. */
export function placePanels(s: Symbolic, nodes: i32, first: usize, panel: usize, sizes: usize): void {
  let stored: i64 = 0;
  let rows: f64 = 0;
  let tallest = 0;
  setInt(panel, 0, 0);
  for (let node = 0; node < nodes; node++) {
    const width = int(first, node + 1) - int(first, node);
    const height = width + int(s.counts, node);
    stored += <i64>width * <i64>height;
    rows += height - width;
    tallest = max(tallest, height);
    setInt(panel, node + 1, <i32>stored);
  }
  setReal(sizes, 0, <f64>(stored + 3 * WIDEST));
  setReal(sizes, 1, rows);
  setReal(sizes, 2, tallest);
}
