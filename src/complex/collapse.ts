// Removes cells while some face lies under just one. assembly/complex/cycles.ts describes the result.
import { borrow, type Scope } from '../wasm/scope.ts';
import { newStruct, readStruct, type Struct } from '../wasm/structure.ts';

export type Collapse = Struct<'Collapse'>;

/** Of the `count` cells, only those in `among` take part, if that is given. */
export function collapse(
  given: Pick<Collapse, 'boundary' | 'faceCount' | 'dead'>,
  count: number,
  scope: Scope,
  among?: Int32Array,
): Collapse {
  const { arena } = scope;
  const { at, gone } = newStruct(scope, 'Collapse', {
    ...given,
    use: scope.ints(2 * given.faceCount),
    gone: scope.bytes(count),
  });
  const marks = arena.bytes(gone, count).fill(among ? 1 : 0);
  for (const cell of among ?? []) marks[cell] = 0;
  borrow(arena, (work) => arena.kernels.collapse(at, work.ints(given.faceCount + 1)));
  return readStruct(arena, 'Collapse', at);
}
