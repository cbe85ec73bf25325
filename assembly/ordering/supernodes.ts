// Puts a factor's short columns first, and groups the others into supernodes. A few zeros are stored where that makes one wider.
import { addInt, fillInts, int, setInt, setReal } from '../basics/access';
import { WIDEST } from './pattern';
import { Symbolic } from './symbolic';

/** Short columns are sorted within runs of so many, which fit the cache, and up to this height in the tree. */
const RUN = 4096;
const HEIGHTS = 16;

/** array[to[c]] = array[c], through `spare`. */
function permute(s: Symbolic, array: usize, to: usize): void {
  for (let column = 0; column < s.size; column++) setInt(s.spare, int(to, column), int(array, column));
  memory.copy(array, s.spare, 4 * <usize>s.size);
}

/**
 * Moves to the front the columns of at most `longest` entries whose descendants are no longer, and returns their number.
 * They go by height and then by length, so that a column seldom waits for the last, and its loops are as long.
 * It uses `columnOf` as work space, and `buckets`: 17·(longest + 1) i32.
 */
export function sortShort(s: Symbolic, longest: i32, buckets: usize): i32 {
  const n = s.size;
  const parent = s.parent;
  const key = s.columnOf;
  const keys = (HEIGHTS + 1) * (longest + 1);
  fillInts(key, n, 0);
  let short = 0;
  for (let column = 0; column < n; column++) {
    const height = int(s.counts, column) > longest ? keys : int(key, column);
    const up = int(parent, column);
    if (up >= 0) setInt(key, up, max(int(key, up), height + <i32>(height < HEIGHTS)));
    setInt(key, column, height === keys ? -1 : height * (longest + 1) + select(int(s.counts, column), 0, height < HEIGHTS));
    short += <i32>(height < keys);
  }
  for (let begin = 0, used = 0, long = short; begin < n; begin += RUN) {
    const end = min(n, begin + RUN);
    fillInts(buckets, keys, 0);
    for (let column = begin; column < end; column++) if (int(key, column) >= 0) addInt(buckets, int(key, column), 1);
    for (let k = 0; k < keys; k++) used += addInt(buckets, k, used - int(buckets, k));
    for (let column = begin; column < end; column++) setInt(key, column, int(key, column) < 0 ? long++ : addInt(buckets, int(key, column), 1));
  }
  for (let column = 0; column < n; column++) if (int(parent, column) >= 0) setInt(parent, column, int(key, int(parent, column)));
  permute(s, parent, key);
  permute(s, s.counts, key);
  permute(s, s.order, key);
  return short;
}

/**
 * Writes `nodeOf` (one i32 a column) and `first`, and leaves in `counts` and `parent` those of the nodes. A node may hold
 * `zeros` zeros, and that `share` of its entries more. Returns the number of nodes. first: size + 1 i32.
 */
export function groupColumns(s: Symbolic, short: i32, nodeOf: usize, first: usize, zeros: f64, share: f64): i32 {
  const counts = s.counts;
  const parent = s.parent;
  let nodes = 0;
  let entries: f64 = 0;
  for (let column = 0, width = 0; column < s.size; column++, width++) {
    const count = int(counts, column);
    const stored = <f64>(width + 1) * (<f64>count + 0.5 * <f64>width);
    entries += count;
    if (column <= short || width === WIDEST || int(parent, column - 1) !== column || stored - entries > zeros + share * entries) {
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

/** Writes `panel`, nodes + 1 i32. sizes (out), 4 f64: the numbers to store, the rows to list, the tallest panel's rows, and the short columns' pairs. */
export function layOutPanels(s: Symbolic, short: i32, nodes: i32, first: usize, panel: usize, sizes: usize): void {
  let stored: i64 = 0;
  let rows: f64 = 0;
  let tallest = 0;
  let pairs: f64 = 0;
  for (let node = 0; node < short; node++) {
    const count = int(s.counts, node);
    setInt(panel, node, <i32>stored - 1);
    stored += count;
    rows += count;
    pairs += (count * (count - 1)) >> 1;
  }
  setInt(panel, short, <i32>stored);
  for (let node = short; node < nodes; node++) {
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
  setReal(sizes, 3, pairs);
}
