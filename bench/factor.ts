// Orders, factors and solves a mesh's Laplacian, against CHOLMOD. Usage: factor.ts [NODES ...]
import { SimplicialComplex, type Spinor } from '../src/index.ts';
import { requirePattern } from '../src/solvers/direct/direct.ts';
import { project } from '../src/solvers/sector/projection.ts';
import { runOnce } from '../src/solvers/sector/space.ts';
import { Scope } from '../src/wasm/scope.ts';
import { arraysOf, mixed, normOf, whiteNoise } from './inputs.ts';
import { duration, median, printHeader, printRow, ratio, timed } from './measure.ts';
import { findPeers, type PeerRun, runPeer } from './peers.ts';

/** The gradient part of the links, and the entries of L. Unlike the peer's time, this includes building the matrix. */
function gradientPart(complex: SimplicialComplex, { links }: Spinor): Promise<[Spinor, number]> {
  return runOnce(complex, function* (space) {
    const [scope, sector] = [new Scope(space.arena), yield* space.sector(1, false)];
    const { entries, size } = yield* requirePattern(sector);
    const out = scope.zeros(space.size);
    sector.add(out, yield* project(sector, space.loadWhole({ links }, scope).address, 1e-4, true, scope));
    return [space.unload(out), entries + size];
  });
}

const peers = findPeers('factor');
const millions = (entries: number): string => `${(entries / 1e6).toFixed(1)} M`;
printHeader(
  "A mesh's Laplacian: time, and entries of L",
  'Nodes',
  'dirac-sp',
  ...peers.map(({ name }) => name),
  'Time / the fastest’s',
);
for (const nodes of process.argv.length > 2 ? process.argv.slice(2) : ['1e5', '1e6']) {
  const arrays = arraysOf('mesh', Number(nodes));
  const complex = SimplicialComplex.from(arrays);
  const signal = whiteNoise(complex, 1);
  const [, entries] = await gradientPart(complex, signal);
  const [ours, theirs] = [[] as number[], peers.map((): PeerRun[] => [])];
  for (let round = 0; round < 3; round++)
    for (const [k, peer] of peers.entries()) {
      const run = runPeer(peer, arrays, signal, 1) as PeerRun;
      const [seconds, [part]] = await timed(() => gradientPart(complex, signal));
      if (!(normOf(mixed(1, part, -1, run.signal)) < 1e-8 * normOf(part))) throw new Error(`${peer.name} differs`);
      ours.push(seconds);
      theirs[k].push(run);
    }
  const times = theirs.map((runs) => median(runs.map(({ seconds }) => seconds)));
  const cells = times.map((time, k) => `${duration(time)}, ${millions(theirs[k][0].mass)}`);
  printRow(
    nodes,
    `${duration(median(ours))}, ${millions(entries)}`,
    ...cells,
    ratio(median(ours) / Math.min(...times)),
  );
}
