// Checks the options of denoise once on entry, and turns them into the settings that the filters read.
import { checkChoice, checkFlag, checkKeys, checkNumber, POSITIVE, type Range, refuse, wholeFrom } from '../checks.ts';
import type { Counts } from '../complex/complex.ts';
import { pluralOf } from '../complex/dimensions.ts';
import { DiracError } from '../errors.ts';
import type { SectorNumber } from '../solvers/sector/boundaries.ts';
import { SOLVER_NAMES, type SolverName } from '../solvers/solver.ts';
import type { Stored } from './measured/stored.ts';
import { type GivenNoise, readNoise } from './noise/given.ts';
import { readStated, STATEMENT_KEYS, type Stated } from './statements.ts';

export interface CommonSettings {
  normalized: boolean;
  tolerance: number;
}

export interface SectorSettings {
  tau: number | 'auto';
  /** Undefined if it is learned. */
  mass: number | undefined;
  initialMass: number | undefined;
}

/** Options that have been checked, with their defaults filled in. Plain data, so that a worker can be sent them. */
export interface Settings extends CommonSettings {
  method: (typeof METHODS)[number];
  noise: number | GivenNoise | undefined;
  errorBars?: true;
  stated?: Stated;
  model?: Stored;
  threads: number | undefined;
  /** One entry for all sectors, or one for each. */
  perSector: SectorSettings[];
  eta: number;
  delta: number;
  maxIterations: number;
  harmonic: (typeof HARMONIC_RULES)[number];
  sector: SectorNumber | undefined;
  solver: SolverName | 'auto';
}

/** What a message calls an option: the command line has its own spelling. */
export type Namer = (option: string) => string;

export const COMMON_KEYS = ['normalized', 'tolerance', 'onProgress', 'abortSignal'] as const;
export const METHODS = ['dirac', 'hodge', 'wiener', 'laws', 'auto'] as const;
export const HARMONIC_RULES = ['keep', 'drop', 'shrink'] as const;
const LEARNING_KEYS = ['initialMass', 'eta', 'delta', 'maxIterations'] as const;
/** With any of these and no method, the method is `dirac`. */
const DIRAC_KEYS = ['tau', 'mass', ...LEARNING_KEYS, 'sector', 'normalized', 'solver', 'harmonic'] as const;
export const DENOISE_KEYS = [
  'method',
  'tau',
  'mass',
  ...LEARNING_KEYS,
  'noise',
  'harmonic',
  'errorBars',
  'sector',
  'solver',
  'threads',
  'truth',
  'model',
  ...STATEMENT_KEYS,
  ...COMMON_KEYS,
] as const;

export const TAU: Range = { words: 'a number from 0 to 1e12', holds: (value) => value >= 0 && value <= 1e12 };
export const MASS: Range = { words: 'a number from -1e6 to 1e6', holds: (value) => Math.abs(value) <= 1e6 };
const ETA: Range = { words: 'a number above 0 and at most 1', holds: (value) => value > 0 && value <= 1 };
const TOLERANCE: Range = { words: 'a number from 1e-14 to 0.1', holds: (value) => value >= 1e-14 && value <= 0.1 };

export function readCommon(
  given: Partial<Record<(typeof COMMON_KEYS)[number], unknown>>,
  name: Namer = String,
): CommonSettings {
  const { onProgress, abortSignal } = given;
  if (onProgress !== undefined && typeof onProgress !== 'function') refuse('onProgress', onProgress, 'a function');
  if (abortSignal !== undefined && typeof (abortSignal as AbortSignal | null)?.throwIfAborted !== 'function') {
    refuse('abortSignal', abortSignal, 'an AbortSignal');
  }
  return {
    normalized: checkFlag(name('normalized'), given.normalized),
    tolerance: checkNumber(name('tolerance'), given.tolerance ?? 1e-8, TOLERANCE),
  };
}

export function readThreads(value: unknown, name: Namer = String): number | undefined {
  return value === undefined ? undefined : checkNumber(name('threads'), value, wholeFrom(1, 256));
}

export const settingsFor = ({ perSector }: Settings, number: SectorNumber): SectorSettings =>
  perSector[number - 1] ?? perSector[0];

/** A sector's number, which the complex must have. Sectors 1 and 2 may be empty. */
export function checkSector({ counts }: Counts, value: unknown, name = 'sector'): SectorNumber {
  return checkChoice(name, value, [...counts.keys()].slice(1));
}

/** Refuses options for sectors or dimensions that the complex lacks. */
export function checkDimensions(
  complex: Counts,
  { sector, perSector, noise, stated }: Settings,
  name: Namer = String,
): void {
  const { length } = complex.counts;
  if (sector) checkSector(complex, sector, name('sector'));
  if (perSector.length > 1 && perSector.length !== length - 1)
    throw new DiracError(
      'invalid-option',
      `${name('tau')}, ${name('mass')} or ${name('initialMass')} has ${perSector.length} values; expected one, or ${length === 3 ? 'a pair' : length - 1} with one for each sector`,
    );
  for (const [key, list] of Object.entries({ noise, ...stated, terminals: undefined })) {
    const k = Array.isArray(list) ? list.findLastIndex((one) => one !== undefined && one !== false) : 0;
    if (k >= length)
      throw new DiracError(
        'invalid-option',
        `${name(key)} has an entry for the ${pluralOf(k)}, and the complex has none`,
      );
  }
}

/** Whether a sector's filter is fitted to the data. */
export const isAdaptive = (settings: Settings, number: SectorNumber): boolean =>
  settingsFor(settings, number).tau === 'auto';

/** Whether the caller chose one of the filters that act on the spectrum. */
export const isSpectral = ({ method }: Settings): boolean => method !== 'auto' && method !== 'laws';

export function noEffect(option: string, beside: string): DiracError {
  return new DiracError('invalid-option', `${option} would have no effect ${beside}; expected one or the other`);
}

/** The contents of the models that `fit` and `loadModel` have made. */
export const MODELS = new WeakMap<object, Stored>();

/** A model's own options join the caller's, who may give another noise and another rule for outliers. */
function withModel(
  given: Partial<Record<(typeof DENOISE_KEYS)[number], unknown>>,
  name: Namer,
): [typeof given, Stored?] {
  if (given.model === undefined) return [given];
  const model =
    MODELS.get(given.model as object) ?? refuse(name('model'), given.model, 'a model from fit or loadModel');
  if (model.series)
    refuse(name('model'), given.model, 'one of single signals; that of a series takes each time by its step');
  const fixed = ([...DIRAC_KEYS, 'conserved', 'nodeValues', 'nonnegative', 'relativeNoise'] as const).find(
    (key) => given[key] !== undefined,
  );
  if (fixed) throw noEffect(name(fixed), `beside ${name('model')}, which has its own`);
  if ((given.method ?? 'laws') !== 'laws')
    refuse(name('method'), given.method, `laws, or none, beside ${name('model')}`);
  const { noise = model.options.noise, outliers = model.options.outliers } = given;
  return [{ ...given, ...model.options, noise, outliers, method: 'laws' }, model];
}

export function readSettings(options: unknown, name: Namer = String): Settings {
  const [given, model] = withModel(checkKeys(options ?? {}, DENOISE_KEYS, 'options'), name);
  const stated = readStated(given, name);
  const implied = DIRAC_KEYS.some((key) => given[key] !== undefined) ? 'dirac' : 'auto';
  const method = checkChoice(name('method'), given.method ?? implied, METHODS);
  const errorBars = checkFlag(name('errorBars'), given.errorBars) || undefined;
  const sector = given.sector === undefined ? undefined : checkNumber(name('sector'), given.sector, wholeFrom(1));
  const listed = Math.max(
    1,
    ...[given.tau, given.mass, given.initialMass].map((one) => (Array.isArray(one) ? one.length : 1)),
  );
  const pair = <Value>(
    key: 'tau' | 'mass' | 'initialMass',
    read: (label: string, value: unknown) => Value,
  ): Value[] => {
    const value = given[key];
    if (!Array.isArray(value)) return Array.from({ length: listed }, () => read(name(key), value));
    if (value.length !== Math.max(2, listed))
      refuse(name(key), value, 'one value, or a pair or list with one for each sector');
    if (sector) throw noEffect(`half of the pair in ${name(key)}`, `beside ${name('sector')}`);
    return value.map((half, k) => read(`${name(key)} for sector ${k + 1}`, half));
  };
  const taus = pair('tau', (label, value) =>
    value === undefined || value === 'auto'
      ? 'auto'
      : checkNumber(label, value, { ...TAU, words: `auto, or ${TAU.words}` }),
  );
  const masses = pair('mass', (label, value) =>
    value === undefined || value === 'learned' ? undefined : checkNumber(label, value, MASS),
  );
  const starts = pair('initialMass', (label, value) =>
    value === undefined ? undefined : checkNumber(label, value, MASS),
  );

  const unused = (keys: readonly (keyof typeof given)[], beside: string): void => {
    const key = keys.find((candidate) => given[candidate] !== undefined);
    if (key) throw noEffect(name(key), beside);
  };
  if (method === 'hodge') unused(['mass', ...LEARNING_KEYS], `beside ${name('method')} hodge, whose mass is 0`);
  if (method === 'wiener') {
    unused(['tau', 'mass', ...LEARNING_KEYS], `beside ${name('method')} wiener, which fits its own filter`);
    if (given.solver === 'cg' || given.solver === 'direct')
      unused(['solver'], `beside ${name('method')} wiener, which solves no system`);
  }
  const harmonic = checkChoice(
    name('harmonic'),
    given.harmonic ?? (method === 'auto' ? 'shrink' : 'keep'),
    HARMONIC_RULES,
  );
  if (method === 'auto' || method === 'laws') {
    const asIs = { normalized: false, solver: 'auto', harmonic: method === 'auto' ? 'shrink' : undefined };
    const changed = DIRAC_KEYS.filter((key) => given[key] !== asIs[key as keyof typeof asIs]);
    unused(changed, `beside ${name('method')} ${method}, which fits its own filter`);
  } else if (stated) unused(STATEMENT_KEYS, `beside the method ${method}, which takes no statements`);
  if (!taus.includes('auto') && !errorBars) unused(['noise'], `beside a numeric ${name('tau')}`);
  if (harmonic === 'shrink' && taus.some((tau) => tau !== 'auto'))
    refuse(name('harmonic'), harmonic, `keep or drop beside a numeric ${name('tau')}, which knows no noise level`);
  if (
    given.initialMass === undefined &&
    masses.every((mass, k) => mass !== undefined || taus[k] === 'auto') &&
    masses.includes(undefined)
  ) {
    unused(
      LEARNING_KEYS,
      `beside ${name('tau')} auto, which runs no learning loop unless ${name('initialMass')} starts one`,
    );
  }
  if (!masses.includes(undefined)) unused(LEARNING_KEYS, `beside a fixed ${name('mass')}`);

  const forSector = (k: number): SectorSettings => ({
    tau: taus[k],
    mass: method === 'hodge' ? 0 : masses[k],
    initialMass: starts[k],
  });
  return {
    ...readCommon(given, name),
    method,
    noise: readNoise(given.noise, name('noise')),
    errorBars,
    stated,
    model,
    threads: readThreads(given.threads, name),
    perSector: taus.map((_, k) => forSector(k)),
    eta: checkNumber(name('eta'), given.eta ?? 0.3, ETA),
    delta: checkNumber(name('delta'), given.delta ?? 1e-4, POSITIVE),
    maxIterations: checkNumber(name('maxIterations'), given.maxIterations ?? 10_000, wholeFrom(1)),
    harmonic,
    sector,
    solver: checkChoice(name('solver'), given.solver ?? 'auto', ['auto', ...SOLVER_NAMES] as const),
  };
}

/** Whether signals may be filtered side by side, as far as the options go. */
export function suitsBlocks({ perSector, solver, errorBars }: Settings): boolean {
  return (
    !errorBars &&
    (solver === 'auto' || solver === 'direct') &&
    perSector.every(({ tau, mass }) => tau !== 'auto' && tau > 1e-9 && mass !== undefined)
  );
}
