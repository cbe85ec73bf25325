// The passes over a whole complex that choosing a sample of it takes. A choice has one u8 a cell: 1 if it is chosen.
import { addInt, byte, int, setByte, setInt } from '../basics/access';
import { BoundaryMatrix } from '../complex/boundary';
import { Readings } from './readings';

/** Adds a hash of each reading to its cell's i32. The high word holds the sign, which turns with the cell, and so it is doubled. */
export function addKeys(r: Readings, keys: usize): void {
  for (let at = 0; at < r.count; at++) addInt(keys, int(r.cell, at), ((int(r.value, 2 * at) ^ (2 * int(r.value, 2 * at + 1))) * 0x9e3779b1) >>> 6);
}

/** Adds each cell's i32 to those of its faces. */
export function lowerKeys(b: BoundaryMatrix, keys: usize, below: usize): void {
  for (let cell = 0; cell < b.count; cell++) {
    for (let at = int(b.start, cell); at < int(b.start, cell + 1); at++) addInt(below, int(b.face, at) >> 1, int(keys, cell));
  }
}

/** Chooses each cell whose faces are all chosen. */
export function chooseCofaces(b: BoundaryMatrix, below: usize, chosen: usize): void {
  for (let cell = 0; cell < b.count; cell++) {
    let all = 1;
    for (let at = int(b.start, cell); at < int(b.start, cell + 1); at++) all &= byte(below, int(b.face, at) >> 1);
    setByte(chosen, cell, all);
  }
}

/** Sets the u8 of each face of a cell that is not chosen. */
export function markFacesLeftOut(b: BoundaryMatrix, chosen: usize, faces: usize): void {
  for (let cell = 0; cell < b.count; cell++) {
    if (byte(chosen, cell)) continue;
    for (let at = int(b.start, cell); at < int(b.start, cell + 1); at++) setByte(faces, int(b.face, at) >> 1, 1);
  }
}

/** Lists the readings on chosen cells, and returns their number. list: one i32 a reading. */
export function listChosen(r: Readings, chosen: usize, list: usize): i32 {
  let count = 0;
  for (let at = 0; at < r.count; at++) if (byte(chosen, int(r.cell, at))) setInt(list, count++, at);
  return count;
}
