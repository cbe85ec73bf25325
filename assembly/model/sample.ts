// The passes over a whole complex that choosing a sample or a part of it takes. A choice has one u8 a cell: 1 if it is chosen.
import { addInt, byte, fillInts, int, setByte, setInt, setReal } from '../basics/access';
import { Buckets } from '../basics/buckets';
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

/** A node's key and its number each lie under this. */
export const NODE_KEYS = 67108864;

/** Cuts the nodes' keys (i32) to their range, and writes key·NODE_KEYS + node, by which they are sorted, as one f64 each. */
export function writeRanks(keys: usize, count: i32, ranks: usize): void {
  for (let node = 0; node < count; node++) {
    setInt(keys, node, int(keys, node) & (NODE_KEYS - 1));
    setReal(ranks, node, <f64>int(keys, node) * <f64>NODE_KEYS + <f64>node);
  }
}

/** Lists the links that are not chosen, though both their nodes are. Returns their number. list: one i32 a link. */
export function listAmong(b: BoundaryMatrix, nodes: usize, links: usize, list: usize): i32 {
  let count = 0;
  for (let link = 0; link < b.count; link++)
    if (!byte(links, link) && byte(nodes, int(b.face, 2 * link) >> 1) && byte(nodes, int(b.face, 2 * link + 1) >> 1)) setInt(list, count++, link);
  return count;
}

/**
 * Shares the nodes out evenly among `parts`, each a union of balls. `halves` lists each node's half links in `face`.
 * owners (out), queue: one i32 a node.
 */
export function partitionNodes(halves: Buckets, face: usize, parts: i32, owners: usize, queue: usize): void {
  fillInts(owners, halves.count, 255);
  for (let part = 0, root = 0, taken = 0; part < parts; part++) {
    const limit = <i32>((<f64>halves.count * <f64>(part + 1)) / <f64>parts + 0.5);
    for (let at = taken; taken < limit; at++) {
      if (at === taken) {
        while (int(owners, root) >= 0) root++;
        setInt(owners, root, part);
        setInt(queue, taken++, root);
      }
      for (let k = int(halves.start, int(queue, at)), end = int(halves.start, int(queue, at) + 1); k < end && taken < limit; k++) {
        const node = int(face, int(halves.items, k) ^ 1) >> 1;
        if (int(owners, node) >= 0) continue;
        setInt(owners, node, part);
        setInt(queue, taken++, node);
      }
    }
  }
}

/** Gives each cell the owner (i32) of its first face. */
export function inheritOwners(b: BoundaryMatrix, below: usize, owners: usize): void {
  for (let cell = 0; cell < b.count; cell++) setInt(owners, cell, int(below, int(b.face, int(b.start, cell)) >> 1));
}

/** Chooses the nodes of one part, and those within `margin` links of them, which is under 255. `face` has `length` half links. */
export function chooseWithMargin(owners: usize, count: i32, part: i32, face: usize, length: i32, margin: i32, nodes: usize): void {
  // Meanwhile a node's byte is 1 more than its distance, or 0.
  for (let node = 0; node < count; node++) setByte(nodes, node, <i32>(int(owners, node) === part));
  for (let step = 1; step <= margin; step++) {
    for (let half = 0; half < length; half++)
      if (byte(nodes, int(face, half ^ 1) >> 1) === step && !byte(nodes, int(face, half) >> 1)) setByte(nodes, int(face, half) >> 1, step + 1);
  }
  for (let node = 0; node < count; node++) setByte(nodes, node, min(1, byte(nodes, node)));
}
