// Decides how many threads an engine gets. The code for more than one is loaded only then.
import { type CellComplex, sizeOf, structureOf } from '../complex/complex.ts';
import { LocalEngine } from '../engine.ts';
import { DiracError } from '../errors.ts';
import { Space } from '../solvers/sector/space.ts';
import { coreCount, obstacleTo } from './host.ts';

/** Below this many simplices, a worker costs more to start than it saves. */
const SIMPLICES_A_THREAD = 500_000;
const MOST_BY_DEFAULT = 8;

/** An engine with `asked` threads, or as many as suit the complex. Where workers cannot help, it has one. */
export async function openEngine(complex: CellComplex, asked: number | undefined): Promise<LocalEngine> {
  structureOf(complex);
  const count = asked ?? Math.min(coreCount(), MOST_BY_DEFAULT, Math.floor(sizeOf(complex) / SIMPLICES_A_THREAD));
  if (count <= 1) return new LocalEngine(Space.open(complex));
  const alone = async (why: string): Promise<LocalEngine> =>
    new LocalEngine(
      Space.open(complex),
      asked === undefined ? undefined : { size: asked, fallbackWarning: `One thread did the work, as ${why}.` },
    );
  if (typeof SharedArrayBuffer === 'undefined') return alone('shared memory needs a page with cross-origin isolation');
  const obstacle = obstacleTo(count);
  if (obstacle) return alone(obstacle);
  try {
    return await (await import('./shared-workers.ts')).openWithWorkers(complex, count);
  } catch (error) {
    if (!(error instanceof DiracError && error.code === 'worker')) throw error;
    return alone(error.message);
  }
}
