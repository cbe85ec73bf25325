// Typed access to flat arrays in linear memory. An "int" is an i32, a "real" an f64 and a "pair" an f64x2.

export function int(array: usize, i: i32): i32 {
  return load<i32>(array + ((<usize>i) << 2));
}

export function setInt(array: usize, i: i32, value: i32): void {
  store<i32>(array + ((<usize>i) << 2), value);
}

/** Adds to an int and returns what it held before. */
export function addInt(array: usize, i: i32, value: i32): i32 {
  const address = array + ((<usize>i) << 2);
  const before = load<i32>(address);
  store<i32>(address, before + value);
  return before;
}

export function fillInts(array: usize, count: i32, byte: u8): void {
  memory.fill(array, byte, (<usize>count) << 2);
}

/** Turns `count` bucket sizes into the buckets' ends, and stores the total after them. */
export function accumulateInts(array: usize, count: i32): void {
  let total = 0;
  for (let i = 0; i < count; i++) {
    total += int(array, i);
    setInt(array, i, total);
  }
  setInt(array, count, total);
}

export function real(array: usize, i: i32): f64 {
  return load<f64>(array + ((<usize>i) << 3));
}

export function setReal(array: usize, i: i32, value: f64): void {
  store<f64>(array + ((<usize>i) << 3), value);
}

export function addReal(array: usize, i: i32, value: f64): void {
  const address = array + ((<usize>i) << 3);
  store<f64>(address, load<f64>(address) + value);
}

export function pair(array: usize, i: i32): v128 {
  return v128.load(array + ((<usize>i) << 4));
}

export function setPair(array: usize, i: i32, value: v128): void {
  v128.store(array + ((<usize>i) << 4), value);
}

/** One real of an array, in both lanes. */
export function splatReal(array: usize, i: i32): v128 {
  return v128.load64_splat(array + ((<usize>i) << 3));
}

export function item<T>(array: usize, i: i32): T {
  return load<T>(array + ((<usize>i) << alignof<T>()));
}

export function setItem<T>(array: usize, i: i32, value: T): void {
  store<T>(array + ((<usize>i) << alignof<T>()), value);
}

/** `value`, negated if the lowest bit of `code` is set. A signed index is 2·index + (1 if negative). */
export function signed(code: i32, value: f64): f64 {
  return reinterpret<f64>(reinterpret<u64>(value) ^ ((<u64>code) << 63));
}

/**
 * The row to fetch while eliminating `row`. Parents lie ahead in no order, which the processor cannot foresee, so a
 * pass reads its arrays in order two of numbering.ts's blocks in advance.
 */
export function rowAhead(row: i32, rowCount: i32): i32 {
  return min(row + 1024, rowCount - 1);
}

/** Brings an item, which must exist, into the cache. WebAssembly has no prefetch, but keeps a load that might trap. */
export function fetchItem<T>(array: usize, i: i32): void {
  load<i32>(array + ((<usize>i) << alignof<T>()));
}

export function byte(array: usize, i: i32): i32 {
  return load<u8>(array + <usize>i);
}

export function setByte(array: usize, i: i32, value: i32): void {
  store<u8>(array + <usize>i, value);
}

/** An f32 of an array, widened. */
export function float(array: usize, i: i32): f64 {
  return <f64>load<f32>(array + ((<usize>i) << 2));
}

export function setFloat(array: usize, i: i32, value: f64): void {
  store<f32>(array + ((<usize>i) << 2), <f32>value);
}
