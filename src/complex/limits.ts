import { counted, DiracError } from '../errors.ts';

/** The most cells that a complex may have together. No larger one could be filtered in 4 GiB. */
export const MAX_SIMPLICES = 100_000_000;

/** The most vertices that the simplices of one dimension above triangles may have together. */
export const MAX_VERTICES = 100_000_000;

export function checkSize(simplices: number, what: string): void {
  if (simplices <= MAX_SIMPLICES) return;
  throw new DiracError(
    'too-large',
    `${what} makes at least ${counted(simplices, 'simplex', 'simplices')}; the limit is ${counted(MAX_SIMPLICES, 'simplex', 'simplices')}`,
  );
}
