import type { Address } from '../wasm/address.ts';
import { borrow, inOwnArena, type Scope } from '../wasm/scope.ts';
import { newStruct, readStruct } from '../wasm/structure.ts';
import { type Boundary, newBoundary, partOf, widestOf } from './boundary.ts';
import { collapse } from './collapse.ts';
import { type CellComplex, structureOf } from './complex.ts';
import { type Entries, independentColumns } from './rank.ts';

const known = new WeakMap<CellComplex, number[]>();

/**
 * The Betti numbers over the reals, one for each dimension and at least three: the numbers of components, holes, cavities and
 * so on, which are also the dimensions of the harmonic spaces. They are exact: no floating-point number is involved.
 */
export function bettiNumbers(complex: CellComplex): [number, number, number] & Record<number, number> {
  structureOf(complex);
  const numbers = known.get(complex) ?? inOwnArena((scope) => countHoles(complex, scope));
  known.set(complex, numbers);
  return [...numbers] as [number, number, number];
}

/** Marks a basis of a matrix's columns in `pivots`, one byte a cell. The rows that are `dead` may be left out. */
function findBasis(cells: Boundary, faceCount: number, dead: Address, pivots: Address, scope: Scope): void {
  const { arena } = scope;
  const { kernels } = arena;
  const { count } = cells;
  const [boundary, live] = [newBoundary(cells, scope).at, scope.ints(count)];
  const numbers = arena.ints(live, count);
  for (let cell = 0; cell < count; cell++) numbers[cell] = cell;
  arena.bytes(pivots, count).fill(0);
  const { at } = newStruct(scope, 'Pivoting', { boundary, faceCount, dead, pivots, count, cells: live });
  const left = (): number => readStruct(arena, 'Pivoting', at).count;
  for (let before = Number.POSITIVE_INFINITY; left() < 0.8 * before; kernels.sweepPivots(at)) before = left();
  const entries = Math.min(cells.faces.length, widestOf(cells) * left());
  borrow(arena, (work) => kernels.chasePivots(at, work.ints(faceCount + 1), work.ints(entries), work.ints(faceCount)));
  kernels.sweepPivots(at);
  if (left() === 0) return;
  const rest = arena.ints(live, left()).slice();
  const { gone } = collapse({ boundary, faceCount, dead }, count, scope, rest);
  const [removed, ignored, basis] = [
    arena.bytes(gone, count),
    arena.bytes(dead, faceCount),
    arena.bytes(pivots, count),
  ];
  const matrix: Entries = { row: [], column: [], value: [] };
  for (const cell of rest) {
    basis[cell] = removed[cell];
    for (const code of removed[cell] ? [] : partOf(cells, cells.faces, cell)) {
      if (ignored[code >> 1]) continue;
      matrix.row.push(code >> 1);
      matrix.column.push(cell);
      matrix.value.push(code & 1 ? -1 : 1);
    }
  }
  for (const cell of independentColumns(matrix)) basis[cell] = 1;
}

function countHoles(complex: CellComplex, scope: Scope): number[] {
  const { arena } = scope;
  const { nodeCount: nodes, linkCount: links, counts } = complex;
  const { at } = newStruct(scope, 'Incidence', { nodes, links, ends: scope.intsFrom(complex.links) });
  let basis = scope.bytes(links);
  const ranks = [
    0,
    borrow(arena, (work) => arena.kernels.spanningForest(at, basis, work.ints(nodes), work.ints(nodes))),
  ];
  // Bₖ₊₁z is a cycle, so where it vanishes off a basis of Bₖ's columns, it vanishes on that basis too.
  for (const [below, cells] of structureOf(complex).boundaries.entries()) {
    const [dead, pivots] = [basis, scope.bytes(cells.count)];
    borrow(arena, (work) => findBasis(cells, counts[below + 1], dead, pivots, work));
    ranks.push(arena.bytes(pivots, cells.count).reduce((sum, mark) => sum + mark, 0));
    basis = pivots;
  }
  return counts.map((count, k) => count - ranks[k] - (ranks[k + 1] ?? 0));
}
