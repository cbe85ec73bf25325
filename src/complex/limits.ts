import { counted, DiracError } from '../errors.ts';

/** The most nodes, links and triangles that a complex may have together. No larger one could be filtered in 4 GiB. */
export const MAX_SIMPLICES = 100_000_000;

export function checkSize(simplices: number, what: string): void {
  if (simplices <= MAX_SIMPLICES) return;
  throw new DiracError(
    'too-large',
    `${what} makes at least ${counted(simplices, 'simplex', 'simplices')}; the limit is ${counted(MAX_SIMPLICES, 'simplex', 'simplices')}`,
  );
}
