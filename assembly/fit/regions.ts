// Parts of a large model that are small enough to factor: a core of variables, a margin round it, and the rows that
// lie wholly among them.
import { byte, int, real, setByte, setInt, setReal } from '../basics/access';
import { beginOf, Laws, variableOf } from './laws';

@unmanaged
export class Region {
  whole: Laws;
  /** From listByVariable. */
  start: usize;
  list: usize;
  /** One u8 a variable: whether it has been in a core. */
  claimed: usize;
  /** One i32 an index each: the region's indices in order; an index's place among them; the last walk to meet a row. */
  members: usize;
  place: usize;
  met: usize;
  /** Rows with more entries, and variables in more rows, are not walked through. */
  longest: i32;
  walk: i32;
}

function holds(region: Region, count: i32, index: i32): bool {
  const place = int(region.place, index);
  return <u32>place < <u32>count && int(region.members, place) === index;
}

function enter(region: Region, count: i32, index: i32): i32 {
  setInt(region.members, count, index);
  setInt(region.place, index, count);
  return count + 1;
}

/** The row of a variable's entry, if this walk has not met it and it is short enough; otherwise −1. */
function newRow(region: Region, at: i32): i32 {
  const row = int(region.whole.edges, 2 * int(region.list, at) + 1);
  if (int(region.met, row) === region.walk) return -1;
  setInt(region.met, row, region.walk);
  return beginOf(region.whole, row + 1) - beginOf(region.whole, row) > region.longest ? -1 : row;
}

function endOf(region: Region, variable: i32): i32 {
  const end = int(region.start, variable + 1);
  return end - int(region.start, variable) > region.longest ? 0 : end;
}

/** Enters a variable's neighbours until the region has `limit`, and returns the new count. */
function spread(region: Region, before: i32, variable: i32, claiming: bool, limit: i32): i32 {
  const laws = region.whole;
  let count = before;
  for (let at = int(region.start, variable), end = endOf(region, variable); at < end && count < limit; at++) {
    const row = newRow(region, at);
    if (row < 0) continue;
    for (let e = beginOf(laws, row); e < beginOf(laws, row + 1); e++) {
      const other = variableOf(laws, e);
      if (claiming ? byte(region.claimed, other) !== 0 : holds(region, count, other)) continue;
      if (claiming) setByte(region.claimed, other, 1);
      count = enter(region, count, other);
    }
  }
  return count;
}

/** Adds the unclaimed variables nearest to `seed`, until there are about `limit`. Returns the new count. */
export function claimAround(region: Region, before: i32, seed: i32, limit: i32): i32 {
  if (byte(region.claimed, seed)) return before;
  region.walk++;
  setByte(region.claimed, seed, 1);
  let count = enter(region, before, seed);
  for (let next = before; next < count && count < limit; next++) count = spread(region, count, int(region.members, next), true, limit);
  return count;
}

/** Adds up to `layers` of neighbours, until there are about `limit` variables. Returns the new count. */
export function addMargin(region: Region, before: i32, layers: i32, limit: i32): i32 {
  region.walk++;
  let count = before;
  for (let layer = 0, next = 0; layer < layers; layer++) {
    for (const end = count; next < end && count < limit; next++) count = spread(region, count, int(region.members, next), false, limit);
  }
  return count;
}

/** Appends the rows that lie wholly on the region's variables, and sets the counts of `part`. */
export function closeRegion(region: Region, variables: i32, part: Laws): void {
  const laws = region.whole;
  region.walk++;
  part.variables = variables;
  part.size = variables;
  part.entries = 0;
  for (let k = 0; k < variables; k++) {
    const variable = int(region.members, k);
    for (let at = int(region.start, variable), end = endOf(region, variable); at < end; at++) {
      const row = newRow(region, at);
      if (row < 0) continue;
      let e = beginOf(laws, row);
      const stop = beginOf(laws, row + 1);
      while (e < stop && holds(region, variables, variableOf(laws, e))) e++;
      if (e < stop) continue;
      part.size = enter(region, part.size, row);
      part.entries += stop - beginOf(laws, row);
    }
  }
}

/** Fills the arrays of `part`, whose counts are closeRegion's. */
export function copyRegion(region: Region, part: Laws): void {
  const laws = region.whole;
  let entry = 0;
  setInt(part.rowStart, 0, 0);
  for (let k = 0; k < part.size; k++) {
    const index = int(region.members, k);
    setByte(part.group, k, byte(laws.group, index));
    setReal(part.spread, k, real(laws.spread, index));
    if (k < part.variables) {
      setReal(part.value, k, real(laws.value, index));
      setReal(part.noise, k, real(laws.noise, index));
      continue;
    }
    for (let e = beginOf(laws, index); e < beginOf(laws, index + 1); e++, entry++) {
      setInt(part.edges, 2 * entry, int(region.place, variableOf(laws, e)));
      setInt(part.edges, 2 * entry + 1, k);
      setReal(part.coefficient, entry, real(laws.coefficient, e));
      setByte(part.coupling, entry, byte(laws.coupling, e));
    }
    setInt(part.rowStart, k + 1 - part.variables, entry);
  }
}

/** Tells the whole model which of the first `core` variables were set aside. */
export function returnVerdicts(region: Region, part: Laws, core: i32): void {
  for (let k = 0; k < core; k++) setReal(region.whole.noise, int(region.members, k), real(part.noise, k));
}

/** The first place from `from` in `seeds` (one i32 a variable; 0 for their own order) whose variable is unclaimed. */
export function nextSeed(region: Region, seeds: usize, from: i32): i32 {
  let at = from;
  while (at < region.whole.variables && byte(region.claimed, seeds ? int(seeds, at) : at)) at++;
  return at;
}
