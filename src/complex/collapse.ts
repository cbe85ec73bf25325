// Removes triangles while some link lies under just one. assembly/complex/cycles.ts describes the result.
import { borrow, type Scope } from '../wasm/scope.ts';
import { type Placed, place, reread } from '../wasm/structure.ts';

export type Collapse = Placed<'Collapse'>;

export function collapse(given: Pick<Collapse, 'links' | 'triangles' | 'faces' | 'dead'>, scope: Scope): Collapse {
  const { arena } = scope;
  const { at } = place(scope, 'Collapse', {
    ...given,
    use: scope.ints(2 * given.links),
    gone: scope.bytes(given.triangles),
  });
  borrow(arena, (work) => arena.kernels.collapse(at, work.ints(given.links + 1)));
  return reread(arena, 'Collapse', at);
}
