import { borrow, inOwnArena, type Scope } from '../wasm/scope.ts';
import { place, reread } from '../wasm/structure.ts';
import { collapse } from './collapse.ts';
import { facesOf, type SimplicialComplex } from './complex.ts';
import { type Entries, exactRank } from './rank.ts';

const known = new WeakMap<SimplicialComplex, [number, number, number]>();

/**
 * The Betti numbers over the reals: the numbers of components, holes and cavities, which are also the dimensions of the
 * harmonic spaces on nodes, links and triangles. They are exact: no floating-point number is involved.
 */
export function bettiNumbers(complex: SimplicialComplex): [number, number, number] {
  facesOf(complex);
  const numbers = known.get(complex) ?? inOwnArena((scope) => countHoles(complex, scope));
  known.set(complex, numbers);
  return [...numbers];
}

function countHoles(complex: SimplicialComplex, scope: Scope): [number, number, number] {
  const { arena } = scope;
  const { kernels } = arena;
  const { nodeCount: nodes, linkCount: links, triangleCount: triangles } = complex;
  const [ends, faces, dead] = [scope.intsFrom(complex.links), scope.intsFrom(facesOf(complex)), scope.bytes(links)];
  const { at } = place(scope, 'Incidence', { nodes, links, triangles, ends, faces });
  const left = (): number => reread(arena, 'Incidence', at).triangles;
  const forest = borrow(arena, (work) => kernels.spanningForest(at, dead, work.ints(nodes), work.ints(nodes)));
  // B₂z is a cycle of links, so where it vanishes off a spanning forest it vanishes on the forest too.
  let rank = 0;
  for (let before = Number.POSITIVE_INFINITY; left() < 0.8 * before; rank += kernels.sweepPivots(at, dead))
    before = left();
  rank += borrow(arena, (work) =>
    kernels.chasePivots(at, dead, work.ints(links + 1), work.ints(3 * left()), work.ints(links)),
  );
  rank += kernels.sweepPivots(at, dead);
  const rest = collapse({ links, triangles: left(), faces, dead }, scope);
  rank += rest.triangles - rest.left;
  const [gone, ignored] = [arena.bytes(rest.gone, rest.triangles), arena.bytes(dead, links)];
  const entries: Entries = { row: [], column: [], value: [] };
  for (const [side, code] of arena.ints(faces, rest.left && 3 * rest.triangles).entries()) {
    const triangle = Math.floor(side / 3);
    if (gone[triangle] || ignored[code >> 1]) continue;
    entries.row.push(code >> 1);
    entries.column.push(triangle);
    entries.value.push(code & 1 ? -1 : 1);
  }
  rank += exactRank(entries);
  return [nodes - forest, links - forest - rank, triangles - rank];
}
