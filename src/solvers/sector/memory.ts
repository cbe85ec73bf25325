// The least memory that a job needs, worked out from the complex's counts before any work starts.
import { type Counts, sizeOf } from '../../complex/complex.ts';
import { counted } from '../../errors.ts';
import { MEMORY_LIMIT, tooLarge } from '../../wasm/arena.ts';
import type { SolverName } from '../solver.ts';
import { linkDimension, rowDimension, type SectorNumber } from './boundaries.ts';

/** The bytes that a sector keeps, and those that it borrows for one signal. */
function sectorBytes(
  counts: Counts,
  sector: SectorNumber,
  solver: SolverName | 'auto',
): { kept: number; lent: number } {
  const [rows, linkCount] = [rowDimension(sector), linkDimension(sector)].map((k) => counts.counts[k]);
  const edges = sector === 1 ? linkCount : Math.max(0, (sector + 1) * rows - linkCount);
  // With more than two edges a row, or above sector 1 more than one, there is a core: a mesh rather than a tree.
  const hasCore = edges > (sector === 1 ? 2 : 1) * rows;
  const matrix = 36 * rows + 16 * edges;
  const projection = hasCore ? 24 * rows + 32 * edges : 8 * rows + 8 * edges;
  if (solver === 'cg')
    return { kept: matrix + projection + 12 * (rows + linkCount), lent: 24 * rows + 36 * (rows + linkCount) };
  return { kept: matrix + projection + 16 * rows + (hasCore ? 8 : 16) * edges, lent: 64 * rows };
}

function leastBytes(counts: Counts, sectors: SectorNumber[], solver: SolverName | 'auto'): number {
  const parts = sectors.map((sector) => sectorBytes(counts, sector, solver));
  const shared = counts.counts.reduce((sum, count, k) => sum + (k && 4 * (k + 1) * count), 16 * sizeOf(counts));
  const weighted = 'weights' in counts ? 32 * sizeOf(counts) : 0;
  return (
    shared + weighted + parts.reduce((sum, part) => sum + part.kept, 0) + Math.max(0, ...parts.map((part) => part.lent))
  );
}

export function refuseIfTooLarge(counts: Counts, sectors: SectorNumber[], solver: SolverName | 'auto'): void {
  const bytes = leastBytes(counts, sectors, solver);
  if (bytes > MEMORY_LIMIT) throw tooLarge(`filtering ${counted(sizeOf(counts), 'simplex', 'simplices')}`, bytes);
}
