// K by rows, for the Chebyshev pass. Rows are sorted by length within blocks and stored four at a time, so that the
// inner loops' lengths seldom change. Hubs come after the other rows; padding points at one last, zero slot.
//   shape:   3 i32 a slice of four slots: where its entries begin, and its numbers of negative and of positive entries
//   columns: byte offsets (16·slot), four to a step, negative entries first
//   weights: 0, or |entry| for each of `columns`
import { accumulateInts, addInt, fillInts, int, real, setInt, setReal } from '../basics/access';
import { SectorMatrix } from '../complex/matrix';

const BLOCK = 2048;
const KEYS = 256;

function keyOf(counts: usize, row: i32): i32 {
  const negative = int(counts, 2 * row);
  const positive = int(counts, 2 * row + 1);
  return negative < 4 && positive < 4 ? 4 * negative + positive : min(12 + negative + positive, KEYS - 1);
}

/** Gives slots to the hubs, or to the other rows, from `first` on. Returns the next free slot, a multiple of 4. */
function assignSlots(hubs: bool, first: i32, rowCount: i32, measure: usize, counts: usize, slotOf: usize, keys: usize): i32 {
  let next = first;
  for (let begin = 0; begin < rowCount; begin += BLOCK) {
    const end = min(begin + BLOCK, rowCount);
    fillInts(keys, KEYS, 0);
    for (let row = begin; row < end; row++) if ((real(measure, row) === 0) === hubs) addInt(keys, keyOf(counts, row), 1);
    accumulateInts(keys, KEYS);
    for (let row = end - 1; row >= begin; row--) {
      if ((real(measure, row) === 0) === hubs) setInt(slotOf, row, next + addInt(keys, keyOf(counts, row), -1) - 1);
    }
    next += int(keys, KEYS);
  }
  return (next + 3) & ~3;
}

/**
 * Sorts the rows and measures the slices.
 * counts (out): 2 i32 a row; placeOf (out): one i32 a row; shape (out): room for rowCount/4 + 3 slices;
 * keys: 257 i32 of work space. sizes (out): 3 i32: the slices of ordinary rows, all slices, and the steps of four entries.
 */
export function measureSlices(
  m: SectorMatrix, counts: usize, slotOf: usize, shape: usize, keys: usize, sizes: usize,
): void {
  fillInts(counts, 2 * m.rowCount, 0);
  for (let at = 0; at < 2 * m.edgeCount; at++) addInt(counts, 2 * int(m.edges, at) + <i32>(real(m.value, at >> 1) > 0), 1);
  const ordinary = assignSlots(false, 0, m.rowCount, m.measure, counts, slotOf, keys);
  const slices = assignSlots(true, ordinary, m.rowCount, m.measure, counts, slotOf, keys) >> 2;
  fillInts(shape, 3 * slices + 3, 0);
  for (let row = 0; row < m.rowCount; row++) {
    const at = 3 * (int(slotOf, row) >> 2);
    setInt(shape, at + 1, max(int(shape, at + 1), int(counts, 2 * row)));
    setInt(shape, at + 2, max(int(shape, at + 2), int(counts, 2 * row + 1)));
  }
  let steps = 0;
  for (let slice = 0; slice <= slices; slice++) {
    setInt(shape, 3 * slice, steps);
    steps += int(shape, 3 * slice + 1) + int(shape, 3 * slice + 2);
  }
  setInt(sizes, 0, ordinary >> 2);
  setInt(sizes, 1, slices);
  setInt(sizes, 2, steps);
}

/**
 * Writes the entries; `counts` is destroyed. columns (out): 4·steps i32; weights (out): 0, or 4·steps f64, zero at first,
 * which get |entry|/measure, or on a hub |entry|/|diagonal|.
 */
export function fillSlices(
  m: SectorMatrix, counts: usize, slotOf: usize, shape: usize, slices: i32, columns: usize, weights: usize,
): void {
  for (let at = 0; at < 4 * int(shape, 3 * slices); at++) setInt(columns, at, (4 * slices) << 4);
  for (let at = 0; at < 2 * m.edgeCount; at++) {
    const row = int(m.edges, at);
    const slot = int(slotOf, row);
    const entry = real(m.value, at >> 1);
    const slice = 3 * (slot >> 2);
    const step = int(shape, slice) + (entry > 0 ? int(shape, slice + 1) : 0) + addInt(counts, 2 * row + <i32>(entry > 0), -1) - 1;
    setInt(columns, 4 * step + (slot & 3), int(slotOf, int(m.edges, at ^ 1)) << 4);
    if (weights) {
      setReal(weights, 4 * step + (slot & 3), abs(entry / (real(m.measure, row) === 0 ? real(m.diagonal, row) : real(m.measure, row))));
    }
  }
}
