// Cuts every piece of a graph in two by a small set of vertices, first on a coarse level and then on each finer one.
// The whole is piece 1, and the halves of piece p are 2p and 2p + 1. Each level keeps its own pieces, so the graph is coarsened once for all cuts.
import { addInt, byte, fillInts, int, item, setByte, setInt, setItem } from '../basics/access';
import { Level } from './coarsening';

/** A vertex lies on side 0 or 1 of its piece, or else: */
const BETWEEN = 2;
const RETIRED = 3;

/** One round of cuts. */
@unmanaged
export class Cuts {
  /** The pieces are count … 2·count − 1. */
  count: i32;
  /** The most that one side may hold, in hundredths of its piece. */
  balance: i32;
  /** A pass gives up after so many moves that gain nothing. */
  patience: i32;
  /** 4 i32 for each piece from 0 on: the weights of its sides and of its separator, and the head of a list. */
  pieces: usize;
  /** Work space, for the finest level's n vertices: n i32 each; 2n i32; and an i64 for each vertex and each neighbour. */
  next: usize;
  border: usize;
  gain: usize;
  moves: usize;
  heap: usize;
}

const HEAD = 3;

function push(heap: usize, size: i32, gain: i32, vertex: i32): void {
  const key = ((<i64>gain) << 32) | <i64>vertex;
  let at = size;
  for (; at > 0 && item<i64>(heap, (at - 1) >> 1) < key; at = (at - 1) >> 1) setItem<i64>(heap, at, item<i64>(heap, (at - 1) >> 1));
  setItem<i64>(heap, at, key);
}

/** Takes out the vertex of the highest gain. `size` is the heap's afterwards. */
function pop(heap: usize, size: i32): i32 {
  const top = <i32>item<i64>(heap, 0);
  const key = item<i64>(heap, size);
  let at = 0;
  for (let child = 1; child < size; child = 2 * at + 1) {
    child += <i32>(item<i64>(heap, child + 1) > item<i64>(heap, child));
    if (item<i64>(heap, child) <= key) break;
    setItem<i64>(heap, at, item<i64>(heap, child));
    at = child;
  }
  setItem<i64>(heap, at, key);
  return top;
}

function move(level: Level, weights: usize, vertex: i32, to: i32): void {
  addInt(weights, byte(level.side, vertex), -int(level.weight, vertex));
  addInt(weights, to, int(level.weight, vertex));
  setByte(level.side, vertex, to);
}

/**
 * Moves vertices of the separator to side `to`, best first, and pulls their neighbours on the other side into it (after
 * Fiduccia and Mattheyses, 1982). Keeps the best state met, and returns the new length of `border`.
 */
function shift(level: Level, c: Cuts, weights: usize, length: i32, to: i32): i32 {
  const start = level.start;
  const neighbours = level.neighbours;
  const weight = level.weight;
  const side = level.side;
  const gain = c.gain;
  const heap = c.heap;
  const moves = c.moves;
  const border = c.border;
  const other = 1 - to;
  const most = <i32>((<i64>(int(weights, 0) + int(weights, 1) + int(weights, BETWEEN)) * c.balance) / 100);
  let size = 0;
  for (let k = 0; k < length; k++) {
    const vertex = int(border, k);
    let own = int(weight, vertex);
    for (let at = int(start, vertex), end = int(start, vertex + 1); at < end; at++) {
      own -= select(int(weight, int(neighbours, at)), 0, byte(side, int(neighbours, at)) === other);
    }
    setInt(gain, vertex, own);
    push(heap, size++, own, vertex);
  }
  let made = 0;
  let kept = 0;
  let least = int(weights, BETWEEN);
  for (let idle = 0, patience = min(c.patience, 2 * length); size > 0 && idle < patience; ) {
    const vertex = pop(heap, --size);
    if (byte(side, vertex) !== BETWEEN) continue;
    if (int(weights, to) + int(weight, vertex) > most) break;
    move(level, weights, vertex, to);
    setInt(moves, made++, vertex);
    for (let at = int(start, vertex), end = int(start, vertex + 1); at < end; at++) {
      const pulled = int(neighbours, at);
      if (byte(side, pulled) !== other) continue;
      let own = int(weight, pulled);
      for (let k = int(start, pulled), stop = int(start, pulled + 1); k < stop; k++) {
        const beside = int(neighbours, k);
        own -= select(int(weight, beside), 0, byte(side, beside) === other);
        if (byte(side, beside) === BETWEEN) push(heap, size++, addInt(gain, beside, int(weight, pulled)) + int(weight, pulled), beside);
      }
      move(level, weights, pulled, BETWEEN);
      setInt(moves, made++, ~pulled);
      setInt(gain, pulled, own);
      push(heap, size++, own, pulled);
    }
    idle++;
    if (int(weights, BETWEEN) < least + <i32>(int(weights, to) <= int(weights, other))) {
      least = int(weights, BETWEEN);
      kept = made;
      idle = 0;
    }
  }
  while (made > kept) {
    const last = int(moves, --made);
    move(level, weights, last < 0 ? ~last : last, last < 0 ? other : BETWEEN);
  }
  let left = 0;
  for (let k = 0; k < length + kept; k++) {
    const vertex = k < length ? int(border, k) : ~int(moves, k - length);
    if (vertex >= 0 && byte(side, vertex) === BETWEEN) setInt(border, left++, vertex);
  }
  return left;
}

/** Shifts the separator, which is in the piece's list, to either side in turn while that makes it lighter. */
function refine(level: Level, c: Cuts, weights: usize): void {
  let length = 0;
  for (let vertex = int(weights, HEAD); vertex >= 0; vertex = int(c.next, vertex)) {
    if (byte(level.side, vertex) === BETWEEN) setInt(c.border, length++, vertex);
  }
  for (let to = <i32>(int(weights, 1) < int(weights, 0)), idle = 0; idle < 2; to = 1 - to) {
    const before = int(weights, BETWEEN);
    length = shift(level, c, weights, length, to);
    idle = int(weights, BETWEEN) < before ? 0 : idle + 1;
  }
}

function pieceAt(c: Cuts, piece: i32): usize {
  return c.pieces + 16 * <usize>piece;
}

function clearPieces(c: Cuts): void {
  fillInts(pieceAt(c, c.count), 4 * c.count, 0);
  for (let piece = c.count; piece < 2 * c.count; piece++) setInt(pieceAt(c, piece), HEAD, -1);
}

function enlist(c: Cuts, weights: usize, vertex: i32): void {
  setInt(c.next, vertex, int(weights, HEAD));
  setInt(weights, HEAD, vertex);
}

/** Grows side 0 breadth first from `seed` over half of a piece, all of which is in its list. */
function grow(level: Level, c: Cuts, weights: usize, seed: i32): void {
  const queue = c.border;
  for (let vertex = int(weights, HEAD); vertex >= 0; vertex = int(c.next, vertex)) move(level, weights, vertex, 1);
  for (let head = 0, tail = 0, root = seed, unseen = int(weights, HEAD); int(weights, 0) < int(weights, 1); head++) {
    if (head === tail) {
      for (; byte(level.side, root) !== 1; unseen = int(c.next, unseen)) root = unseen;
      move(level, weights, root, BETWEEN);
      setInt(queue, tail++, root);
    }
    const vertex = int(queue, head);
    move(level, weights, vertex, 0);
    for (let at = int(level.start, vertex); at < int(level.start, vertex + 1); at++) {
      if (byte(level.side, int(level.neighbours, at)) !== 1) continue;
      move(level, weights, int(level.neighbours, at), BETWEEN);
      setInt(queue, tail++, int(level.neighbours, at));
    }
  }
}

/** Cuts each piece afresh, from `trials` seeds, and keeps the cut that is lightest for its balance. best: one byte a vertex, work space. */
export function cutPieces(level: Level, c: Cuts, trials: i32, best: usize): void {
  clearPieces(c);
  for (let vertex = 0; vertex < level.size; vertex++) {
    if (byte(level.side, vertex) === RETIRED) continue;
    const weights = pieceAt(c, int(level.piece, vertex));
    addInt(weights, byte(level.side, vertex), int(level.weight, vertex));
    enlist(c, weights, vertex);
  }
  for (let piece = c.count; piece < 2 * c.count; piece++) {
    const weights = pieceAt(c, piece);
    const head = int(weights, HEAD);
    let count = 0;
    for (let vertex = head; vertex >= 0; vertex = int(c.next, vertex)) count++;
    let least = Infinity;
    for (let trial = 0, seed = head; count > 0 && trial < trials; trial++) {
      grow(level, c, weights, seed);
      refine(level, c, weights);
      const cost = <f64>(int(weights, BETWEEN) + 1) / (<f64>(int(weights, 0) + 1) * <f64>(int(weights, 1) + 1));
      for (let vertex = head; cost < least && vertex >= 0; vertex = int(c.next, vertex)) setByte(best, vertex, byte(level.side, vertex));
      least = min(least, cost);
      for (let k = (count - 1) / trials; k > 0; k--) seed = int(c.next, seed);
    }
    for (let vertex = head; vertex >= 0; vertex = int(c.next, vertex)) move(level, weights, vertex, byte(best, vertex));
  }
}

/** Takes the cuts over from the next level, and refines them. A vertex starts in the separator if that level has it in another piece. */
export function refineCuts(level: Level, next: Level, c: Cuts): void {
  clearPieces(c);
  for (let vertex = 0, size = level.size; vertex < size; vertex++) {
    if (byte(level.side, vertex) === RETIRED) continue;
    const coarse = int(level.coarse, vertex);
    const piece = int(level.piece, vertex);
    const side = int(next.piece, coarse) === piece ? min(byte(next.side, coarse), BETWEEN) : BETWEEN;
    setByte(level.side, vertex, side);
    addInt(pieceAt(c, piece), side, int(level.weight, vertex));
    if (side === BETWEEN) enlist(c, pieceAt(c, piece), vertex);
  }
  for (let piece = c.count; piece < 2 * c.count; piece++) refine(level, c, pieceAt(c, piece));
}

/** Halves the pieces for which `taken`, a byte for each from `count` on, is set. Their separators and all other pieces retire. */
export function splitPieces(level: Level, c: Cuts, taken: usize): void {
  for (let vertex = 0, size = level.size; vertex < size; vertex++) {
    const side = byte(level.side, vertex);
    const piece = int(level.piece, vertex);
    if (side < BETWEEN && byte(taken, piece - c.count)) setInt(level.piece, vertex, 2 * piece + side);
    else setByte(level.side, vertex, RETIRED);
  }
}

/** Lists the vertices by falling piece, so that a separator follows both its halves. ends: one i32 for each of `pieces`, work space. */
export function listByPiece(level: Level, pieces: i32, ends: usize, list: usize): void {
  fillInts(ends, pieces, 0);
  for (let vertex = 0; vertex < level.size; vertex++) addInt(ends, int(level.piece, vertex), 1);
  for (let piece = pieces - 2; piece >= 0; piece--) addInt(ends, piece, int(ends, piece + 1));
  for (let vertex = 0; vertex < level.size; vertex++) setInt(list, addInt(ends, int(level.piece, vertex), -1) - 1, vertex);
}
