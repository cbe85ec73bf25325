// The whole job against the fastest peer. Usage: job.ts [FAMILY:NODES[:DIMENSION] ...]
import { SimplicialComplex } from '../src/index.ts';
import { arraysOf, type Family, mixed, noisyBand, normOf } from './inputs.ts';
import { duration, median, printHeader, printRow, ratio, wholeJob } from './measure.ts';
import { findPeers, type Peer, runPeer } from './peers.ts';

const FLAVORS = ['ngf-1', 'ngf0', 'ngf1'];
const CASES = [...['1e5', '1e6', '1e5:3'].flatMap((size) => FLAVORS.map((flavor) => `${flavor}:${size}`)), 'mesh:1e5'];
const OURS_A_TURN = 3;

const peers = findPeers('whole');
/** A factor at each step is many times slower on a mesh. ALL_PEERS=1 shows it. */
const suits = ({ task }: Peer, family: string): boolean =>
  family !== 'mesh' || task === 'lanczos' || Boolean(process.env.ALL_PEERS);
printHeader(
  'The whole job',
  'Complex',
  'Nodes',
  'Sector',
  'dirac-sp',
  ...peers.map((peer) => peer.name),
  'Gain',
  'dirac-sp, back to back',
);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : CASES) {
  const [family, nodes, dimension = 2] = name.split(':');
  const arrays = arraysOf(family as Family, Number(nodes), Number(dimension));
  const complex = SimplicialComplex.from(arrays);
  for (let sector = 1; sector <= complex.dimension; sector++) {
    // The signal lies in one sector, so the peers' filtered sector is the whole answer.
    const signal = await noisyBand(complex, [sector]);
    const [, result] = await wholeJob(arrays, signal, { sector });
    const ours: number[] = [];
    const turn = async (): Promise<void> => {
      for (let run = 0; run < OURS_A_TURN; run++) ours.push((await wholeJob(arrays, signal, { sector }))[0]);
    };
    let best = Number.POSITIVE_INFINITY;
    const cells: string[] = [];
    for (const peer of peers) {
      // Only the native peers take a third dimension.
      const takes = complex.dimension === 2 || peer.command.length === 1;
      if (!takes || !suits(peer, family)) {
        cells.push(takes ? 'slower' : '');
        continue;
      }
      await turn();
      // A peer that has fallen behind another cannot be the fastest, and is stopped. On a mesh, SciPy's is wanted too.
      const run = runPeer(peer, arrays, signal, sector, Math.min(1e4, (family === 'mesh' ? 8 : 1.1) * best + 1));
      cells.push(run ? duration(run.seconds) : 'slower');
      if (!run) continue;
      const gap = normOf(mixed(1, run.signal, -1, result.signal)) / normOf(signal);
      if (!(Math.abs(run.mass - result.sectors[0].mass) < 1e-6 && gap < 1e-6)) {
        throw new Error(
          `${peer.name} reached m = ${run.mass}, not ${result.sectors[0].mass}; the signals differ by ${gap}`,
        );
      }
      best = Math.min(best, run.seconds);
    }
    await turn();
    // After a peer has run, memory must be fetched from the system again. Runs back to back reuse it.
    const warm: number[] = [];
    for (let run = 0; run < 9; run++) warm.push((await wholeJob(arrays, signal, { sector }))[0]);
    const outcome = peers.length > 0 ? ratio(best / median(ours)) : 'no peer';
    printRow(
      complex.dimension > 2 ? `${family}, dimension ${dimension}` : family,
      nodes,
      sector,
      `${duration(median(ours))}, ${result.sectors[0].solver}`,
      ...cells,
      outcome,
      duration(median(warm.slice(4))),
    );
  }
}
