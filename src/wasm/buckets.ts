// Lists of items by their keys, as assembly/basics/buckets.ts makes them.
import type { Address } from './address.ts';
import type { Scope } from './scope.ts';
import { newStruct, type Pointer, type Struct } from './structure.ts';

/** Any module that has the kernel. */
interface Sorter {
  fillBuckets(buckets: Pointer<'Buckets'>, keys: Address, shift: number, items: Address, length: number): void;
}

/** The `length` items under `count` keys, which may be `signed` indices. Without `items`, each is its own index. */
export function bucketsOf(
  kernels: Sorter,
  count: number,
  { keys, signed = false, items = 0, length }: { keys: Address; signed?: boolean; items?: Address; length: number },
  scope: Scope,
): Struct<'Buckets'> {
  const buckets = newStruct(scope, 'Buckets', { count, start: scope.ints(count + 1), items: scope.ints(length) });
  kernels.fillBuckets(buckets.at, keys, Number(signed), items, length);
  return buckets;
}
