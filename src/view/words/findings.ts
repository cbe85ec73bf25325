// A result with the user's labels, as a summary stores it. Each list that is made here has a bounded length.
import type { ByDimension } from '../../complex/dimensions.ts';
import { dimensionCalled, inDimension, listOf, someNamed } from '../../complex/dimensions.ts';
import type { Spinor } from '../../complex/spinor.ts';
import type { DenoiseResult, FitTest, Imbalance } from '../../filters/result.ts';
import type { Settings } from '../../filters/settings.ts';
import type { Dataset } from '../../io/dataset/dataset.ts';
import { shortLabel } from '../../io/dataset/labels.ts';

export interface Labelled {
  /** The labels of its vertices. */
  simplex: string[];
  /** Present if the cell is no simplex. */
  cellDimension?: number;
  /** Its index in its dimension. */
  index: number;
}

/** A reading that was distrusted. */
export interface Suspect extends Labelled {
  input: number;
  output: number;
  /** Present if there are error bars. */
  deviation?: number;
}

/** A simplex whose readings differ, with the extremes among them in its orientation. */
export interface Disagreement extends Labelled {
  lowest: number;
  highest: number;
}

/** A result as a summary stores it. One from the first release has only the fields that are required here. */
export interface Findings
  extends Pick<DenoiseResult, 'sectors' | 'converged' | 'warnings' | 'unobserved'>,
    Partial<Pick<DenoiseResult, 'method' | 'filled' | 'noise' | 'noiseLevels' | 'outliers' | 'laws' | 'assumptions'>> {
  /** The outliers that were furthest off, worst first. */
  suspects?: Suspect[];
  /** Whether the outliers were treated as ordinary readings. */
  outliersKept?: true;
  /** The labels of the nodes in `laws`. `inner` has those that are no leaves, and so would have to be stated as terminals. */
  terminals?: { sources: string[]; sinks: string[]; inner?: string[] };
  /** For each dimension in `noiseLevels`, where its level came from. */
  noiseOrigins?: Partial<ByDimension<'given' | 'estimated' | 'model'>>;
  /** Where no noise is reported: whether every trusted reading came out as it went in. */
  unchanged?: boolean;
  fitTest?: Omit<FitTest, 'imbalances'> & { imbalances: (Imbalance & { label: string })[] };
  /** How many values are undetermined, and the first of them. */
  undetermined?: { count: number; values: Labelled[] };
  nextReading?: DenoiseResult['nextReading'] & Labelled;
  /** How many further readings there were, how many of those are outliers, and where readings disagree most. */
  readings?: { count: number; outliers: number; disagreements: Disagreement[] };
}

/** What the run was told. */
export type GivenSettings = Partial<Pick<Settings, 'noise' | 'stated' | 'model'>>;
type Namer = (k: number, index: number) => Labelled;

const MOST_LISTED = 20;

/** Whether no spectral filter ran, so that the sectors only say which would have been best. */
export const isByLaws = (method: Findings['method']): boolean => method === 'laws' || method === 'none';

const isNoiseless = ({ noiseLevels }: DenoiseResult): boolean =>
  noiseLevels !== undefined && listOf(noiseLevels).every((level) => !level);

/** Whether `labelFindings` needs the input. */
export const needsInput = (result: DenoiseResult): boolean =>
  isNoiseless(result) ||
  result.readingOutliers !== undefined ||
  listOf(result.outliers).some(({ length }) => length > 0);

function suspectsOf(
  result: DenoiseResult,
  input: Spinor | undefined,
  { stated }: GivenSettings,
  named: Namer,
): Suspect[] {
  const scored = listOf(result.signal).flatMap((outputs, k) => {
    const further = stated?.readings?.[k];
    const readings = [
      ...listOf(result.outliers)[k].map((index) => [index, inDimension(input, k)?.[index] ?? 0]),
      ...(further
        ? (inDimension(result.readingOutliers, k) ?? []).map((at) => [further.index[at], further.value[at]])
        : []),
    ];
    return readings.map(([index, read]) => {
      const output = outputs[index];
      return { k, index, read, output, miss: Math.abs(read - output) / (inDimension(result.noiseLevels, k) || 1) };
    });
  });
  return scored
    .sort((a, b) => b.miss - a.miss)
    .slice(0, MOST_LISTED)
    .map(({ k, index, read, output }) => ({
      ...named(k, index),
      input: read,
      output,
      ...(result.deviation && { deviation: listOf(result.deviation)[k][index] }),
    }));
}

function readingsOf(
  result: DenoiseResult,
  input: Spinor,
  { stated }: GivenSettings,
  named: Namer,
): Findings['readings'] {
  let [count, outliers] = [0, 0];
  const spreads = listOf(input).flatMap((own, k) => {
    const further = stated?.readings?.[k];
    if (!further) return [];
    count += further.index.length;
    outliers += inDimension(result.readingOutliers, k)?.length ?? 0;
    const [lowest, highest] = [own.slice(), own.slice()];
    for (const [at, index] of further.index.entries()) {
      lowest[index] = Math.min(lowest[index], further.value[at]);
      highest[index] = Math.max(highest[index], further.value[at]);
    }
    return [...new Set(further.index)]
      .filter((index) => highest[index] > lowest[index])
      .map((index) => ({
        k,
        index,
        lowest: lowest[index],
        highest: highest[index],
        spread: (highest[index] - lowest[index]) / (inDimension(result.noiseLevels, k) || 1),
      }));
  });
  const worst = spreads.sort((a, b) => b.spread - a.spread).slice(0, MOST_LISTED);
  return {
    count,
    outliers,
    disagreements: worst.map(({ k, index, lowest, highest }) => ({ ...named(k, index), lowest, highest })),
  };
}

function undeterminedOf(lists: NonNullable<DenoiseResult['undetermined']>, named: Namer): Findings['undetermined'] {
  const values = listOf(lists).flatMap((list, k) => list.slice(0, MOST_LISTED).map((index) => named(k, index)));
  return { count: listOf(lists).flat().length, values: values.slice(0, MOST_LISTED) };
}

function noiseFindings(
  result: DenoiseResult,
  input: Spinor | undefined,
  { noise, model }: GivenSettings,
): Pick<Findings, 'noiseOrigins' | 'unchanged'> {
  const { noiseLevels, signal, outliers } = result;
  if (!noiseLevels) return {};
  const origins = listOf(noiseLevels).map((level, k) => {
    const given = (typeof noise === 'object' ? noise[k] : noise) !== undefined;
    return level === undefined ? undefined : given ? 'given' : model ? 'model' : 'estimated';
  });
  const isKept = (read: Float64Array, k: number): boolean => {
    const [distrusted, output] = [new Set(listOf(outliers)[k]), listOf(signal)[k]];
    const rounding = 1e-6 * output.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    return read.every((value, at) => !(Math.abs(value - output[at]) > rounding) || distrusted.has(at));
  };
  const unchanged = input && isNoiseless(result) && { unchanged: listOf(input).every(isKept) };
  return { noiseOrigins: someNamed(origins), ...unchanged };
}

/** Those of some nodes that have more than one neighbour. */
function innerAmong(nodes: number[], links: Int32Array): number[] {
  const neighbours = new Map(nodes.map((node) => [node, new Set<number>()]));
  for (let at = 0; at < links.length; at++) neighbours.get(links[at])?.add(links[at ^ 1]);
  return nodes.filter((node) => (neighbours.get(node)?.size ?? 0) > 1);
}

/** Adds the user's labels to a result. */
export function labelFindings(
  { complex, labels }: Omit<Dataset, 'signals'>,
  result: DenoiseResult,
  input?: Spinor,
  premises: GivenSettings = {},
): Findings {
  const { signal: _, deviation: __, readingOutliers, undetermined, nextReading, fitTest, ...plain } = result;
  const findings = { ...plain, ...noiseFindings(result, input, premises) };
  if (!result.laws) return findings;
  const labelOf = (node: number): string => shortLabel(labels?.[node] ?? String(node));
  const named: Namer = (k, index) => {
    const simplex = complex.verticesOf(k, index).map(labelOf);
    return { simplex, ...(simplex.length !== k + 1 && { cellDimension: k }), index };
  };
  const [sources, sinks] = [result.laws.sources, result.laws.sinks].map((list) => list.map(({ node }) => node));
  const inner = result.assumptions?.learned.includes('conserved') && innerAmong([...sources, ...sinks], complex.links);
  return {
    ...findings,
    suspects: suspectsOf(result, input, premises, named),
    ...(premises.stated?.keep && { outliersKept: true }),
    terminals: {
      sources: sources.map(labelOf),
      sinks: sinks.map(labelOf),
      ...(inner && { inner: inner.map(labelOf) }),
    },
    ...(fitTest && {
      fitTest: { ...fitTest, imbalances: fitTest.imbalances.map((one) => ({ ...one, label: labelOf(one.node) })) },
    }),
    ...(undetermined && { undetermined: undeterminedOf(undetermined, named) }),
    ...(nextReading && {
      nextReading: { ...nextReading, ...named(dimensionCalled(nextReading.dimension), nextReading.index) },
    }),
    ...(readingOutliers && input && { readings: readingsOf(result, input, premises, named) }),
  };
}
