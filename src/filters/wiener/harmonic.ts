// The harmonic part h of a signal holds noise too. James and Stein's rule keeps the share max(0, 1 − (d − 2)ν²/‖h‖²) of
// it, where d is its dimension. The nodes' part is their mean, which has no reason to be near 0, and always stays.
import { bettiNumbers } from '../../complex/betti.ts';
import { offsetsOf } from '../../complex/spinor.ts';
import { type Space, sectorsOf } from '../../solvers/sector/space.ts';
import type { Steps } from '../../steps.ts';
import type { Address } from '../../wasm/address.ts';
import { borrowing } from '../../wasm/scope.ts';
import type { Job } from '../job.ts';
import { addProjection } from '../parts/decompose.ts';
import { levelsOf, type SectorFit } from './spectra.ts';

/** One dimension's harmonic part: d, ‖h‖², and the share to keep. */
export interface Harmonic {
  count: number;
  squares: number;
  share: number;
}

/** Writes the harmonic part of `input`, whose parts in some of the sectors are `known`. */
export function* writeHarmonicPart(
  space: Space,
  job: Job,
  known: SectorFit[],
  input: Address,
  out: Address,
): Steps<void> {
  const { arena, size, complex } = space;
  arena.clear(out, size);
  for (const number of sectorsOf(complex)) {
    const one = known.find(({ sector }) => sector.number === number);
    if (one) one.sector.add(out, one.signal);
    else yield* addProjection(space, number, { input, output: out, norm: job.norm }, job.settings);
  }
  arena.kernels.combine(out, 1, input, -1, out, 0, size);
}

/** `input` is what was fitted. */
export function* measureHarmonics(space: Space, job: Job, sectorFits: SectorFit[], input: Address): Steps<Harmonic[]> {
  const { arena, size, complex } = space;
  const [offsets, levels] = [offsetsOf(complex), job.noise.even ?? levelsOf(space, sectorFits, true)];
  return yield* borrowing(arena, function* (work) {
    const part = work.reals(size);
    yield* writeHarmonicPart(space, job, sectorFits, input, part);
    return bettiNumbers(complex).map((count, k) => {
      const squares = arena.kernels.dot(part, part, offsets[k], offsets[k + 1]);
      const noise = k === 0 ? 0 : Math.max(0, count - 2) * levels[k] ** 2;
      // Left to itself, the filter keeps nothing of an excess that chance explains, in this part or in the noise level.
      const chance = job.settings.method === 'auto' ? 2.5 * Math.sqrt(2 / count + 2 / (size - count)) : 0;
      if (squares < (1 + chance) * noise) return { count, squares, share: 0 };
      return { count, squares, share: noise > 0 ? 1 - noise / squares : 1 };
    });
  });
}

/** Takes from `out` what is not kept of the harmonic part of `input`. */
export function* shrinkHarmonicPart(
  space: Space,
  job: Job,
  known: SectorFit[],
  harmonics: Harmonic[],
  [out, input]: Address[],
): Steps<void> {
  if (harmonics.every(({ share }) => share === 1)) return;
  const offsets = offsetsOf(space.complex);
  yield* borrowing(space.arena, function* (work) {
    const part = work.reals(space.size);
    yield* writeHarmonicPart(space, job, known, input, part);
    for (const [k, { share }] of harmonics.entries())
      space.arena.kernels.combine(out, 1, out, share - 1, part, offsets[k], offsets[k + 1]);
  });
}
