// The order in which signals that lie side by side go through one sector's factors.
//
// The rows are taken in ranges, each with the cells that are first met there. A range's numbers stay in the cache, and are
// computed again on the way back. Only the rows that earlier ranges reach, and those of the core, are kept in between.
import { accumulateInts, addInt, fillInts, int, real, setInt, setReal } from '../basics/access';
import { SectorMatrix } from '../complex/matrix';
import { CoreFactor } from '../factor/core-factor';
import { Periphery } from '../factor/periphery';

/** The rows in a range. They are a block of ordering/numbering.ts, in which few parents lie outside. */
export const RANGE = 512;

@unmanaged
export class Schedule {
  matrix: SectorMatrix;
  /** The factors of K and of K − z²M. */
  real: Periphery;
  shifted: Periphery;
  realCore: CoreFactor;
  shiftedCore: CoreFactor;
  /** The rows' own cells and the links, each as its first index in a spinor and a count. */
  ownFirst: i32;
  ownCount: i32;
  linkFirst: i32;
  linkCount: i32;
  /** 0, or as in complex/groups.ts, with one f64 a group: its measure. */
  group: usize;
  groupMeasure: usize;
  groups: i32;
  ranges: i32;
  /** The rows that are kept. The core's come first, in the order of its factor. */
  kept: i32;
  /** RECORD i32 a row. */
  records: usize;
  /** One i32 a cell, range after range: its index in a spinor. cellStart: ranges + 1 i32. */
  cells: usize;
  cellStart: usize;
  /** The links that lie on no peripheral row's edge, range after range. 3 i32 each: a link's code and the slots of its rows. */
  loose: usize;
  looseStart: usize;
  /** 0, or with weights 2 f64 for each of `cells`, by which its value is multiplied on the way in and on the way out. */
  gains: usize;
}

// A slot is a row's index among the kept ones, or ~its index in the range. A link's code is 16 times its index in `cells`,
// plus these; the lowest two bits are set where C has −1 in its first and in its second row.
export const ALONE = 4;
export const AT_HUB = 8;
/** ALONE and AT_HUB together: a link in no row. */
export const UNUSED = 12;

export const RECORD = 6;
/** The index of its own cell in `cells`, or −1 for a hub. */
export const OWN = 0;
/** Its slot if it is kept, and otherwise −1. */
export const KEPT = 1;
/** For each of a peripheral row's two edges: its parent's slot, and then the code of the link on it or −1. */
export const EDGES = 2;

export function recordOf(s: Schedule, row: i32): usize {
  return s.records + 4 * RECORD * <usize>row;
}

export function rangeCount(rows: i32): i32 {
  return (rows + RANGE - 1) / RANGE;
}

function rangeOf(coreRow: i32, row: i32): i32 {
  return row < coreRow ? <u32>row / RANGE : rangeCount(coreRow) + <u32>(row - coreRow) / RANGE;
}

/** The first row of a range, or the end of the last. */
export function rangeStart(m: SectorMatrix, range: i32): i32 {
  const before = rangeCount(m.coreRow);
  return range < before ? range * RANGE : min(m.coreRow + (range - before) * RANGE, m.rowCount);
}

function slotOf(s: Schedule, row: i32, range: i32): i32 {
  const coreRow = s.matrix.coreRow;
  return row < coreRow && rangeOf(coreRow, row) === range ? ~(row % RANGE) : int(recordOf(s, row), KEPT);
}

/** The row that meets a link first. One in no row only has to be copied, so any will do. */
function ownerOf(s: Schedule, ends: usize, link: i32): i32 {
  const first = int(ends, 2 * link);
  return first < 0 ? link % s.matrix.rowCount : <i32>(min<u32>(first, int(ends, 2 * link + 1)) >> 1);
}

function isLoose(s: Schedule, ends: usize, link: i32, owner: i32): bool {
  return int(ends, 2 * link + 1) < 0 || owner >= s.matrix.coreRow;
}

/** ends: as listLinkRows gives them. Writes `kept`, the slots in `records`, and in `cellStart` and `looseStart` each range's end. */
export function countRanges(s: Schedule, ends: usize): void {
  const m = s.matrix;
  const coreRow = m.coreRow;
  const pattern = s.realCore.pattern;
  fillInts(s.records, RECORD * m.rowCount, 0xff);
  let kept = 0;
  for (; kept < pattern.size; kept++) setInt(recordOf(s, coreRow + int(pattern.order, kept)), KEPT, kept);
  for (let e = 0, end = int(m.start, coreRow); e < end; e++) {
    const row = int(m.edges, 2 * e);
    const parent = int(m.edges, 2 * e + 1);
    const range = rangeOf(coreRow, row);
    if (rangeOf(coreRow, parent) !== range && int(recordOf(s, parent), KEPT) < 0) setInt(recordOf(s, parent), KEPT, kept++);
    setInt(recordOf(s, row), EDGES + 2 * (e - int(m.start, row)), slotOf(s, parent, range));
  }
  s.kept = kept;
  fillInts(s.cellStart, s.ranges, 0);
  fillInts(s.looseStart, s.ranges, 0);
  for (let cell = 0; cell < s.ownCount; cell++) addInt(s.cellStart, rangeOf(coreRow, int(m.rowOf, cell)), 1);
  for (let link = 0; link < s.linkCount; link++) {
    const owner = ownerOf(s, ends, link);
    addInt(s.cellStart, rangeOf(coreRow, owner), 1);
    addInt(s.looseStart, rangeOf(coreRow, owner), <i32>isLoose(s, ends, link, owner));
  }
  accumulateInts(s.cellStart, s.ranges);
  accumulateInts(s.looseStart, s.ranges);
}

function listCell(s: Schedule, cell: i32, range: i32, scaling: usize, inverted: bool, metric: usize): i32 {
  const at = addInt(s.cellStart, range, -1) - 1;
  setInt(s.cells, at, cell);
  if (!s.gains) return at;
  const gain = inverted ? 1 / real(scaling, cell) : real(scaling, cell);
  const unit = metric ? real(metric, cell) : 1;
  setReal(s.gains, 2 * at, gain * unit);
  setReal(s.gains, 2 * at + 1, gain / unit);
  return at;
}

/** Writes the rest. scaling: the sector's, and metric: 0 or the complex's, each at a cell's index in a spinor. */
export function listRanges(s: Schedule, ends: usize, scaling: usize, metric: usize): void {
  const m = s.matrix;
  for (let link = s.linkCount - 1; link >= 0; link--) {
    const owner = ownerOf(s, ends, link);
    const range = rangeOf(m.coreRow, owner);
    const first = <i32>min<u32>(int(ends, 2 * link), int(ends, 2 * link + 1));
    const second = int(ends, 2 * link) ^ int(ends, 2 * link + 1) ^ first;
    const kind = first < 0 ? UNUSED : second === -2 ? AT_HUB : second < 0 ? ALONE : 2 * (second & 1);
    const code = 16 * listCell(s, s.linkFirst + link, range, scaling, kind === AT_HUB, metric) + kind + (first & 1);
    if (isLoose(s, ends, link, owner)) {
      const at = 3 * (addInt(s.looseStart, range, -1) - 1);
      setInt(s.loose, at, code);
      setInt(s.loose, at + 1, slotOf(s, owner, range));
      setInt(s.loose, at + 2, slotOf(s, second < 0 ? owner : second >> 1, range));
    } else setInt(recordOf(s, owner), EDGES + 1 + 2 * <i32>(int(m.edges, 2 * int(m.start, owner) + 1) !== second >> 1), code);
  }
  for (let cell = s.ownCount - 1; cell >= 0; cell--) {
    const row = int(m.rowOf, cell);
    setInt(recordOf(s, row), OWN, listCell(s, s.ownFirst + cell, rangeOf(m.coreRow, row), scaling, true, metric));
  }
}

export function countOfRanges(m: SectorMatrix): i32 {
  return rangeCount(m.coreRow) + rangeCount(m.rowCount - m.coreRow);
}

/** The bytes of work space that a range takes, for runs of one byte. */
export function rangeBytes(): i32 {
  return 3 * (RANGE + 2);
}
