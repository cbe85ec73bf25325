// A fitted model as plain data, which is also its stored form.

import { type CellComplex, sizeOf, structureOf } from '../../complex/complex.ts';
import type { ByDimension, DimensionName } from '../../complex/dimensions.ts';
import { dimensionCalled, listOf, namedOf, nounOf, pluralOf } from '../../complex/dimensions.ts';
import { counted, DiracError, show } from '../../errors.ts';
import type { Fitted } from '../../model/fit/fitted.ts';
import type { SeriesLaws } from '../../model/series/laws.ts';
import type { OnlineModel } from '../../model/series/online-model.ts';
import type { Space } from '../../solvers/sector/space.ts';
import type { Job } from '../job.ts';
import type { Statements } from '../statements.ts';
import { observedDimensions } from './measurements.ts';

const FORMAT = 'dirac-sp model';
const VERSION = 1;

export interface ModelContents {
  complex: ByDimension<number> & { fingerprint: string };
  observed: DimensionName[];
  /** The options of the fit that hold for every signal. A noise that was given for each value is not kept. */
  options: Omit<Statements, 'readings'> & { noise?: Partial<ByDimension<number>> };
  /** The dimensions whose noise was given. */
  noiseGiven: DimensionName[];
  /** In the user's units. */
  fits: Fitted[];
  /** Present in the model of a series, which has no `fits`. */
  series?: StoredSeries;
}

export interface StoredSeries {
  period: number;
  /** For each dimension, the simplices of its further sensors, or null if it was not observed. */
  further: (number[] | null)[];
  /** Each sensor's noise level, or null if it was not given. */
  noise: (number | null)[];
  memory: OnlineModel;
  laws: SeriesLaws;
}

export interface Stored extends ModelContents {
  format: typeof FORMAT;
  formatVersion: number;
  checksum: string;
}

/** Two lanes of FNV-1a over 32-bit words. It finds accidents, and is no defence against design. */
function hashOf(lists: ArrayLike<number>[]): string {
  let [a, b] = [0x811c9dc5, 0x050c5d1f];
  for (const list of lists)
    for (let at = 0; at < list.length; at++) {
      a = Math.imul(a ^ list[at], 0x01000193);
      b = Math.imul(b ^ (a >>> 15), 0x01000193);
    }
  return [a, b].map((lane) => (lane >>> 0).toString(16).padStart(8, '0')).join('');
}

const fingerprints = new WeakMap<CellComplex, ModelContents['complex']>();

export function describeComplex(complex: CellComplex): ModelContents['complex'] {
  const { links, boundaries, weights } = structureOf(complex);
  const describe = (): ModelContents['complex'] => {
    const weighed = weights ? listOf(weights).map((list) => new Int32Array(list.slice().buffer)) : [];
    const cells = boundaries.flatMap(({ sorted, vertices = [], faces, start = [] }) =>
      sorted ? [vertices] : [faces, start],
    );
    const lists = [[sizeOf(complex), Number(weights?.linkValues === 'flows')], links, ...cells, ...weighed];
    return { ...namedOf(complex.counts), fingerprint: hashOf(lists) };
  };
  fingerprints.set(complex, fingerprints.get(complex) ?? describe());
  return fingerprints.get(complex) as ModelContents['complex'];
}

/** It does not depend on the order of keys or on spacing, which other programs' JSON may change. */
function checksumOf(contents: object): string {
  const sorted = (_: string, value: unknown): unknown =>
    value && typeof value === 'object' && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return hashOf([new TextEncoder().encode(JSON.stringify(contents, sorted))]);
}

export function store(contents: ModelContents): Stored {
  const plain = JSON.parse(JSON.stringify(contents)) as ModelContents;
  return { format: FORMAT, formatVersion: VERSION, ...plain, checksum: checksumOf(plain) };
}

function checkComplex({ complex: fitted }: ModelContents, complex: CellComplex, name: string): void {
  const own = describeComplex(complex);
  if (own.fingerprint === fitted.fingerprint) return;
  const [theirs, ours] = [fitted, own].map((sizes) =>
    listOf(sizes)
      .map((count, k) => counted(count, nounOf(k)))
      .join(', '),
  );
  const how =
    theirs === ours
      ? 'with the same sizes but other simplices, order or weights'
      : `of ${theirs}, and this one has ${ours}`;
  throw new DiracError('invalid-option', `${name} was fitted on another complex, ${how}; expected the same complex`);
}

export function readStored(text: string, complex: CellComplex, name: string): Stored {
  const stored = readStoredText(text, name);
  checkComplex(stored, complex, name);
  return stored;
}

export function readStoredText(text: string, name: string): Stored {
  const fault = (cause: string): DiracError => new DiracError('invalid-file', `${name} ${cause}`);
  let parsed: Partial<Stored> | null;
  try {
    parsed = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    throw fault('is not JSON, or is cut short; expected a stored model');
  }
  const { format, formatVersion, checksum, ...contents } = parsed ?? {};
  if (format !== FORMAT) throw fault(`is not a stored model; expected JSON whose format is ${show(FORMAT)}`);
  if (formatVersion !== VERSION)
    throw fault(
      `has the format version ${show(formatVersion)}; expected ${VERSION}. A later release may have written it`,
    );
  if (checksum !== checksumOf(contents)) throw fault('is damaged, as its checksum does not match; fit the model again');
  return parsed as Stored;
}

/** Refuses a signal that the model was not made for. */
export function checkSuits(model: Stored, space: Space, job: Job): void {
  checkComplex(model, space.complex, 'the model');
  const observed = observedDimensions(space, job).map((k) => pluralOf(k));
  if (String(observed) !== String(model.observed))
    throw new DiracError(
      'invalid-signal',
      `the signal has values on ${observed.join(' and ')}; expected them on ${model.observed.join(' and ')}, as the model was fitted on`,
    );
  const lacking = model.noiseGiven.find((key) => !job.noise.known[dimensionCalled(key)]);
  if (lacking)
    throw new DiracError(
      'invalid-option',
      `the model was fitted with a noise level for each of the ${lacking}; expected those levels again`,
    );
}
