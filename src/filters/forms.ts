// A result has the form of its signal: named dimensions for named ones, and lists by dimension for a list.
import type { DimensionName } from '../complex/dimensions.ts';
import type { Form } from '../complex/spinor.ts';
import { inForm } from '../complex/spinor.ts';
import type { Decomposition, DenoiseResult, SectorResult } from './result.ts';

const BY_DIMENSION = ['signal', 'deviation', 'outliers', 'undetermined', 'readingOutliers', 'noiseLevels'] as const;

/** The result for a signal that was a list by dimension. What has one entry a dimension is then a list too. */
export interface ListResult extends Omit<DenoiseResult, (typeof BY_DIMENSION)[number] | 'sectors' | 'nextReading'> {
  signal: Float64Array[];
  deviation?: Float64Array[];
  outliers: number[][];
  undetermined?: number[][];
  readingOutliers?: number[][];
  noiseLevels?: (number | undefined)[];
  sectors: (Omit<SectorResult, 'sector'> & { sector: number })[];
  nextReading?: { dimension: DimensionName; index: number };
}

/** The parts of a signal that was a list by dimension. Each is such a list. */
export interface ListDecomposition extends Omit<Decomposition, 'sector1' | 'sector2' | 'higher' | 'harmonic'> {
  sector1: Float64Array[];
  sector2: Float64Array[];
  higher?: Float64Array[][];
  harmonic: Float64Array[];
}

export function resultIn<Result extends Partial<DenoiseResult>>(form: Form, result: Result): Result {
  const reshaped = BY_DIMENSION.flatMap((key) => (result[key] ? [[key, inForm(form, result[key])]] : []));
  return { ...result, ...Object.fromEntries(reshaped) };
}

export function decompositionIn(form: Form, parts: Decomposition): Decomposition {
  const [sector1, sector2, harmonic, ...higher] = [
    parts.sector1,
    parts.sector2,
    parts.harmonic,
    ...(parts.higher ?? []),
  ].map((part) => inForm(form, part));
  return { ...parts, sector1, sector2, harmonic, ...(parts.higher && { higher }) };
}
