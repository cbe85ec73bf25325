// What the functions of dirac-sp/analysis share: their options, and a sector to work in.

import { checkKeys } from '../checks.ts';
import type { CellComplex } from '../complex/complex.ts';
import { structureOf } from '../complex/complex.ts';
import { pluralOf } from '../complex/dimensions.ts';
import { DiracError } from '../errors.ts';
import type { CommonOptions } from '../filters/options.ts';
import { type CommonSettings, checkSector, readCommon } from '../filters/settings.ts';
import type { SectorNumber } from '../solvers/sector/boundaries.ts';
import type { Sector } from '../solvers/sector/sector.ts';
import { runOnce, type Space, sectorsOf } from '../solvers/sector/space.ts';
import type { Steps, Watch } from '../steps.ts';

/** The options of a call that works in one sector. */
export interface SectorOptions extends Omit<CommonOptions, 'tolerance'> {
  /** Default 1, which couples nodes and links. Sector k couples the dimensions k − 1 and k. */
  sector?: number;
}

export interface Opened<Key extends string> extends CommonSettings {
  /** The caller's own object, which must not be read once the work has begun. */
  given: Partial<Record<Key, unknown>>;
  number: SectorNumber | undefined;
  watch: Watch;
}

export function readOptions<Key extends string>(
  complex: CellComplex,
  options: unknown,
  keys: readonly Key[],
): Opened<Key> {
  const given = checkKeys(options ?? {}, [...keys, 'sector', 'normalized', 'onProgress', 'abortSignal'], 'options');
  structureOf(complex);
  const number = given.sector === undefined ? undefined : checkSector(complex, given.sector);
  return { ...readCommon(given), given, number, watch: given as Watch };
}

export function inSector<Result>(
  complex: CellComplex,
  { number = 1, normalized, watch }: Opened<string>,
  work: (space: Space, sector: Sector) => Steps<Result>,
): Promise<Result> {
  return runOnce(
    complex,
    function* (space) {
      if (!sectorsOf(complex).includes(number)) {
        throw new DiracError(
          'invalid-complex',
          `sector ${number} is empty; expected a complex with ${pluralOf(number)}`,
        );
      }
      yield { stage: 'ordering', fraction: 0, sector: number };
      const result = yield* work(space, yield* space.sector(number, normalized));
      yield { stage: 'done', fraction: 1 };
      return result;
    },
    watch,
  );
}
