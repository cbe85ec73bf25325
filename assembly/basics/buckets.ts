// Lists of items by their keys, by counting.
import { accumulateInts, addInt, fillInts, int, setInt } from './access';

@unmanaged
export class Buckets {
  /** The number of keys. The items of the key k are those from start[k] up to start[k + 1]. */
  count: i32;
  start: usize;
  items: usize;
}

/**
 * Sorts `length` items into their buckets, the last first. keys, items: i32. `shift` drops a key's sign bit. Without `items`, each is
 * its own index.
 */
export function fillBuckets(b: Buckets, keys: usize, shift: i32, items: usize, length: i32): void {
  fillInts(b.start, b.count, 0);
  for (let at = 0; at < length; at++) addInt(b.start, int(keys, at) >> shift, 1);
  accumulateInts(b.start, b.count);
  for (let at = 0; at < length; at++) setInt(b.items, addInt(b.start, int(keys, at) >> shift, -1) - 1, items ? int(items, at) : at);
}
