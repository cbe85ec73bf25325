// The laws fill gaps well enough to find a band, but what they get wrong looks like noise. Filling them from the band and
// fitting again takes that away, round by round.
import type { Space } from '../../solvers/sector/space.ts';
import { type Steps, within } from '../../steps.ts';
import { borrowing, type Scope } from '../../wasm/scope.ts';
import type { Job } from '../job.ts';
import { measureHarmonics } from '../wiener/harmonic.ts';
import type { Prepared } from '../wiener/prepared.ts';
import { fitSpectra, levelsOf } from '../wiener/spectra.ts';
import { writeCompleted } from './completed.ts';
import { MaskedProblem, wienerParts } from './masked-problem.ts';

const MOST_ROUNDS = 8;
/** Another round pays while the noise level falls to under this share. */
const FALLING = 0.93;

/** `added` is the noise in the gaps of `first.start`, which is overwritten. The result lives in `scope`. */
export function* refitWithGaps(
  space: Space,
  job: Job,
  first: Required<Prepared>,
  added: number[],
  scope: Scope,
): Steps<Required<Prepared>> {
  const { arena, size } = space;
  const { count = 0, scattered = 0 } = job.gaps ?? {};
  const missing = scattered / (size - count + scattered);
  const { start } = first;
  const numbers = first.sectorFits.map(({ sector }) => sector.number);
  let [{ sectorFits, harmonics }, before] = [first, added];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const levels = levelsOf(space, sectorFits);
    // The level that was found mixes the observed values' with the one that was added.
    const own = levels.map((level, k) =>
      Math.sqrt(Math.max(level ** 2 / 9, (level ** 2 - missing * before[k] ** 2) / (1 - missing))),
    );
    before = job.noise.even ?? own.map((level, k) => Math.min(level, levels[k]));
    yield* borrowing(arena, function* (work) {
      const problem = new MaskedProblem(space, job, work);
      problem.harmonics = harmonics;
      problem.takeNormFrom(sectorFits);
      arena.copy(problem.whole, start, size);
      yield* problem.fill(yield* wienerParts(sectorFits, job), 1, 1e-3, 25);
      writeCompleted(space, job, problem.whole, before, start);
    });
    sectorFits = yield* within(
      fitSpectra(space, numbers, job, start, scope),
      round / MOST_ROUNDS,
      (round + 1) / MOST_ROUNDS,
    );
    harmonics = yield* measureHarmonics(space, job, sectorFits, start);
    if (!levelsOf(space, sectorFits).some((level, k) => level < FALLING * levels[k])) break;
  }
  return { sectorFits, harmonics, start };
}
