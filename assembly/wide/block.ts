// Signals side by side, so that one index serves a whole run of them. T is f64 or f32.

/** A cell holds `strips` runs of signals, and a pass takes one strip at a time. */
@unmanaged
export class Block {
  single: i32;
  /** In bytes, a multiple of 32. */
  run: i32;
  strips: i32;
  /** The bytes from one cell to the next. */
  pitch: i32;
  /** The cells that are read, and those that are written, which may be the same. */
  source: usize;
  target: usize;
  /** 1 if they are a whole spinor's, and 0 if they are one range's, in the schedule's order. */
  whole: i32;
  /** rangeBytes·run bytes. A row's slot has three runs: for the real factor, and the two parts for the complex one. */
  local: usize;
  /** For each strip, zero at first: a slot for each kept row, and a run for each group and one more. */
  kept: usize;
  /** 3 f64: the mass m, the width ε, and the share of the input that the target holds. */
  filter: usize;
}

export function splat<T>(value: f64): v128 {
  return v128.splat<T>(<T>value);
}

export function add<T>(a: v128, b: v128): v128 {
  return v128.add<T>(a, b);
}

export function mul<T>(a: v128, b: v128): v128 {
  return v128.mul<T>(a, b);
}

/** a + b·c */
export function madd<T>(a: v128, b: v128, c: v128): v128 {
  return v128.add<T>(a, v128.mul<T>(b, c));
}

/** a − b·c */
export function msub<T>(a: v128, b: v128, c: v128): v128 {
  return v128.sub<T>(a, v128.mul<T>(b, c));
}

export function addAt<T>(at: usize, value: v128, offset: usize): void {
  v128.store(at + offset, v128.add<T>(v128.load(at + offset), value));
}
