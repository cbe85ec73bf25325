// A result with the user's labels, as a summary stores it.
import { DIMENSIONS, type Spinor } from '../../complex/spinor.ts';
import type { DenoiseResult } from '../../filters/result.ts';
import { type Dataset, verticesOf } from '../../io/dataset/dataset.ts';
import { shortLabel } from '../../io/dataset/labels.ts';

/** A value that was set aside. */
export interface Suspect {
  /** The labels of its vertices. */
  simplex: string[];
  /** Its place in its dimension. */
  index: number;
  input: number;
  output: number;
}

/** A result as a summary stores it. One from the first release has only the fields that are required here. */
export interface Findings
  extends Pick<DenoiseResult, 'sectors' | 'converged' | 'warnings' | 'unobserved'>,
    Partial<Pick<DenoiseResult, 'method' | 'filled' | 'noise' | 'noiseLevels' | 'outliers' | 'laws'>> {
  /** The outliers that were furthest off, worst first. */
  suspects?: Suspect[];
  /** The labels of the nodes in `laws`. */
  terminals?: { sources: string[]; sinks: string[] };
}

const MOST = { suspects: 20 };

/** Adds the user's labels to a result. `input` is needed only if it has outliers. */
export function labelFindings(
  { complex, labels }: Omit<Dataset, 'signals'>,
  result: DenoiseResult,
  input?: Spinor,
): Findings {
  const { signal, deviation: _, ...findings } = result;
  const labelOf = (node: number): string => shortLabel(labels?.[node] ?? String(node));
  const scored = DIMENSIONS.flatMap((key, k) => {
    const own = result.outliers[key].map((index) => ({
      k,
      index,
      input: input?.[key][index] ?? 0,
      output: signal[key][index],
    }));
    const unit = result.noiseLevels?.[key] || 1;
    return own.map((one) => ({ ...one, miss: Math.abs(one.input - one.output) / unit }));
  });
  const suspects = scored
    .sort((a, b) => b.miss - a.miss)
    .slice(0, MOST.suspects)
    .map(({ k, index, input: read, output }) => ({
      simplex: verticesOf(complex, k, index).map(labelOf),
      index,
      input: read,
      output,
    }));
  if (!result.laws) return findings;
  const [sources, sinks] = [result.laws.sources, result.laws.sinks].map((list) =>
    list.map(({ node }) => labelOf(node)),
  );
  return { ...findings, suspects, terminals: { sources, sinks } };
}

/** Whether no spectral filter ran, so that the sectors only say which would have been best. */
export const isByLaws = (method: Findings['method']): boolean => method === 'laws' || method === 'none';
