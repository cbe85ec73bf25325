// Projects a signal, measures its spectrum and fits the band model, sector by sector.

import { bettiNumbers } from '../../complex/betti.ts';
import { offsetsOf } from '../../complex/spinor.ts';
import type { SectorNumber } from '../../solvers/sector/boundaries.ts';
import { linkDimension, rowDimension } from '../../solvers/sector/boundaries.ts';
import { type Projected, project } from '../../solvers/sector/projection.ts';
import type { Sector } from '../../solvers/sector/sector.ts';
import { type Space, sectorsOf } from '../../solvers/sector/space.ts';
import { type Grade, histogramOf } from '../../spectrum/histogram.ts';
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrow, type Scope } from '../../wasm/scope.ts';
import { isEmpty, type Job } from '../job.ts';
import { type Bound, findBounds } from '../noise/bounds.ts';
import { isAdaptive } from '../settings.ts';
import type { Bump } from './band-model.ts';
import { modesUnder } from './band-search.ts';
import { type Fit, fitSectors, type Levels, type SectorData, type Sides } from './fit.ts';

/** A sector with its part of a signal. An empty part, or one whose τ is given, has no fit. */
export interface SectorFit {
  sector: Sector;
  signal: Projected;
  fit?: Fit;
}

const ROUGH_TOLERANCE = 1e-3;
/** A finer histogram adds nothing to a band this many resolutions wide, over this many modes, and no higher above the noise. */
const RESOLVED = { width: 2.5, modes: 20, height: 100 };
/** With more rows, a fine histogram costs little more than a fair one. */
const ROWS_TO_TRY_FAIR = 60_000;
/** The residuals that a bound needs to cap a fit. */
const ROWS_TO_CAP = 50;

/** `absent` says, for each dimension, whether it is wholly unobserved. */
export function sidesOf(number: SectorNumber, absent: boolean[] = []): Sides {
  return absent[linkDimension(number)] ? 'rows' : absent[rowDimension(number)] ? 'links' : 'both';
}

/** Of one value for each dimension, those of a sector's two sides. */
function onSides(values: number[], number: SectorNumber, sides: Sides): Levels {
  const [rows, links] = [values[rowDimension(number)], values[linkDimension(number)]];
  return [sides === 'links' ? links : rows, sides === 'rows' ? rows : links];
}

type Cap = Pick<Bound, 'dimension' | 'sector' | 'level' | 'count'>;

/** The laws' bounds on the observed values, and that of the links' harmonic part where it can be measured. */
function boundsOf(space: Space, job: Job, sectorFits: SectorFit[]): Cap[] {
  const { arena, size, complex } = space;
  const { gaps, input } = job;
  const dimensions = sectorFits
    .flatMap(({ sector: { number } }) => [number - 1, number])
    .filter((k) => !gaps?.absent[k]);
  const bounds = borrow(arena, (work) => {
    const observed = gaps ? work.reals(size) : 0;
    if (gaps) arena.kernels.combine(observed, -1, gaps.mask, 1, work.filled(size, 1), 0, size);
    return findBounds(space, input, observed, dimensions);
  });
  // The one dimension that was observed, if it is the links' side of every sector that it is in.
  const [k, other] = [...complex.counts.keys()].filter((one) => complex.counts[one] > 0 && !gaps?.absent[one]);
  const own = sectorFits.filter(({ sector }) => sector.number === k || sector.number === k + 1);
  const alone = other === undefined && own.every(({ sector }) => linkDimension(sector.number) === k);
  if (!alone || gaps?.scattered || sectorFits.length < sectorsOf(complex).length) return bounds;
  const [begin, end] = offsetsOf(complex).slice(k);
  const total = arena.kernels.dot(input, input, begin, end);
  const squares = own.reduce((rest, { signal }) => rest - signal.linkSquares, total);
  const count = bettiNumbers(complex)[k];
  return [...bounds, { dimension: k, sector: 0, level: Math.sqrt(Math.max(0, squares) / count), count }];
}

/** Noise may lie in one sector alone, as the paper's does. So where both sides can tell it, only their own bounds count. */
function capsOf(bounds: Cap[], number: SectorNumber, sides: Sides): Levels {
  const usable = bounds.filter(({ sector, count }) => count >= ROWS_TO_CAP && (sides !== 'both' || sector === number));
  const caps = Array.from({ length: number + 1 }, (_, k) =>
    Math.min(
      ...usable.flatMap(({ dimension, level, count }) => (dimension === k ? level * (1 + 3 / Math.sqrt(count)) : [])),
    ),
  );
  return onSides(caps, number, sides);
}

/** A narrow band is smeared by the histogram, and a faint one may be missed altogether. */
function needsFinerHistogram({ histogram: { resolution, bins }, model: { bumps, logNoise } }: Fit): boolean {
  const isResolved = (bump: Bump): boolean =>
    Math.exp(bump.logWidth) > RESOLVED.width * resolution &&
    modesUnder(bump, bins) > RESOLVED.modes &&
    Math.exp(bump.logHeight - Math.min(...logNoise)) < RESOLVED.height;
  return resolution > 0 && !(bumps.length > 0 && bumps.every(isResolved));
}

/** `input` is the job's own, or that with its gaps filled. A `rough` histogram is enough for a broad signal. */
export function* fitSpectra(
  space: Space,
  numbers: SectorNumber[],
  job: Job,
  input: Address,
  scope: Scope,
  rough = false,
): Steps<SectorFit[]> {
  const { settings, gaps, noise } = job;
  const sectorFits: SectorFit[] = [];
  for (const [k, number] of numbers.entries()) {
    yield { stage: 'projecting', fraction: (0.3 * k) / numbers.length, sector: number };
    const sector = yield* space.sector(number, settings.normalized);
    sectorFits.push({
      sector,
      signal: yield* project(
        sector,
        input,
        rough ? Math.max(settings.tolerance, ROUGH_TOLERANCE) : settings.tolerance,
        false,
        scope,
      ),
    });
  }
  const fitted = sectorFits.filter(
    ({ sector, signal }) => isAdaptive(settings, sector.number) && !isEmpty(signal.norm, job),
  );
  const bounds = fitted.length === 0 || noise.even || settings.normalized ? [] : boundsOf(space, job, sectorFits);
  function* fitAll(grade: Grade, from: number): Steps<Fit[]> {
    const data: SectorData[] = [];
    for (const [k, { sector, signal }] of fitted.entries()) {
      const { number } = sector;
      yield { stage: 'fitting', fraction: from + (0.3 * k) / fitted.length, sector: number };
      const bySeries = settings.solver === 'chebyshev' && settings.method === 'wiener';
      const histogram = yield* histogramOf(sector, signal, { bySeries, grade });
      const sides = sidesOf(number, gaps?.absent);
      const given = noise.even && onSides(noise.even, number, sides);
      const anyUnits = settings.method === 'auto' && sides === 'both' && !given;
      const ratio = (given && given[0] / given[1]) || 1;
      data.push({ arena: space.arena, histogram, sides, ratio, anyUnits, given, caps: capsOf(bounds, number, sides) });
    }
    return yield* fitSectors(data, Boolean(gaps?.scattered));
  }
  const fair = settings.method === 'auto' && fitted.every(({ sector }) => sector.span.ownCount <= ROWS_TO_TRY_FAIR);
  const grade = rough ? 'rough' : fair ? 'fair' : 'fine';
  let fits = yield* fitAll(grade, 0.3);
  if (grade === 'fair' && fits.some(needsFinerHistogram)) fits = yield* fitAll('fine', 0.6);
  for (const [k, one] of fitted.entries()) one.fit = fits[k];
  return sectorFits;
}

/** For each dimension, the noise that the fits found; with `trusted`, only as much as is filtered out. */
export function levelsOf({ complex }: Space, sectorFits: SectorFit[], trusted = false): number[] {
  const [squares, weights] = [0, 1].map(() => complex.counts.map(() => 0));
  for (const { sector, fit } of sectorFits) {
    for (const [side, k] of fit ? [rowDimension(sector.number), linkDimension(sector.number)].entries() : []) {
      const weight = Math.min(sector.span.ownCount, sector.span.linkCount);
      squares[k] += weight * (fit as Fit).noise[side] ** 2 * (trusted ? (fit as Fit).trust : 1);
      weights[k] += weight;
    }
  }
  return squares.map((sum, k) => Math.sqrt(sum / weights[k]) || 0);
}
