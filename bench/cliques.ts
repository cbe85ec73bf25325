// Clique complexes against SciPy with its matrices ready: decomposing a flow, and filtering at a fixed mass.
// Usage: cliques.ts [SHAPE:SIMPLICES ...] [fill] [NODES of a complete graph ...]
import { DIMENSIONS } from '../src/complex/dimensions.ts';
import type { SimplicialComplex, Spinor } from '../src/index.ts';
import { built } from './history.ts';
import { type Arrays, mixed, normOf, whiteNoise } from './inputs.ts';
import { duration, median, printHeader, printRow, ratio, timed } from './measure.ts';
import { findPeers, type Peer, runPeer } from './peers.ts';
import { CLIQUE_SHAPES, completeGraph, nearlyComplete } from './shapes.ts';

const FIXED = { tau: 10, mass: 1, threads: 1 };
const asked = process.argv.slice(2);
const cases =
  asked.length > 0 ? asked : [...Object.keys(CLIQUE_SHAPES).map((name) => `${name}:1e5`), '100', '200', '400'];

/** `works` are one call and the same on an engine. Each returns what the peers write. */
async function race(name: string, arrays: Arrays, signal: Spinor, peers: Peer[], works: (() => Promise<Spinor>)[]) {
  const times: number[][] = works.map(() => []);
  const theirs = new Map<string, number[]>();
  let racing = peers;
  for (let round = 0; round < 3; round++) {
    let output = signal;
    for (const [k, work] of works.entries()) {
      // The peer too reports the best of the runs that fit in 0.3 s.
      const runs: number[] = [];
      for (const start = performance.now(); performance.now() - start < 300; )
        runs.push((await timed(async () => (output = await work())))[0]);
      times[k].push(Math.min(...runs));
    }
    for (const peer of racing) {
      const run = runPeer(peer, arrays, signal, 1, 2 + 1.5 * Math.min(600, ...[...theirs.values()].flat()));
      if (!run) continue;
      const gap = normOf(mixed(1, run.signal, -1, output)) / normOf(signal);
      if (!(gap < 1e-6)) throw new Error(`${peer.name} differs by ${gap}`);
      theirs.set(peer.name, [...(theirs.get(peer.name) ?? []), run.seconds]);
    }
    const timeOf = (peer: Peer): number => median(theirs.get(peer.name) ?? [1e9]);
    racing = racing.toSorted((a, b) => timeOf(a) - timeOf(b)).slice(0, 1);
  }
  const best = median(theirs.get(racing[0]?.name) ?? [Number.NaN]);
  const cells = times.map((all) => `${duration(median(all))}, ${ratio(best / median(all))}`);
  printRow(name, ...cells, `${duration(best)}, ${racing[0]?.name}`);
}

function checked<Result extends { converged: boolean; warnings: string[] }>(result: Result): Result {
  if (!result.converged) throw new Error(result.warnings.join(' '));
  return result;
}

const shapes = cases.filter((name) => name.includes(':'));
if (shapes.length > 0) printHeader('Clique complexes', 'Work', 'One call', 'On an engine', 'The fastest peer');
for (const name of shapes) {
  const [shape, size] = name.split(':');
  const arrays = CLIQUE_SHAPES[shape](Number(size));
  const complex: SimplicialComplex = built.SimplicialComplex.from(arrays);
  const [signal, engine] = [whiteNoise(complex, 1), await built.createEngine(complex, { threads: 1 })];
  const [nodes, , triangles] = DIMENSIONS.map((key) => new Float64Array(signal[key].length));
  const flow = { links: signal.links };
  await race(`${shape}, decompose`, arrays, signal, findPeers('decompose'), [
    async () => ({ nodes, links: checked(await built.decompose(complex, flow)).sector2.links, triangles }),
    async () => ({ nodes, links: checked(engine.decompose(flow)).sector2.links, triangles }),
  ]);
  await race(`${shape}, filter`, arrays, signal, findPeers('cliques'), [
    async () => checked(await built.denoise(complex, signal, FIXED)).signal,
    async () => checked(engine.denoise(signal, FIXED)).signal,
  ]);
  engine.dispose();
}

if (asked.length === 0 || asked.includes('fill')) {
  printHeader('From the links of 110 nodes: filling the triangles, and decompose', 'Density', 'One call', 'The peer');
  for (const density of [1, 0.9, 0.7]) {
    const links = Int32Array.from(nearlyComplete(110, density));
    const fill = (): SimplicialComplex => built.SimplicialComplex.from({ links, fillTriangles: true });
    const complex = fill();
    const signal = whiteNoise(complex, 1);
    const zero = mixed(0, signal, 0, signal);
    await race(String(density), complex, signal, findPeers('fill'), [
      async () => ({ ...zero, links: checked(await built.decompose(fill(), { links: signal.links })).sector2.links }),
    ]);
  }
}

const counts = cases.filter((name) => /^\d+$/.test(name)).map(Number);
if (counts.length > 0)
  printHeader('Complete graphs', 'Nodes', 'Triangles', 'Building', 'Betti numbers', 'decompose', 'All, a triangle');
for (const count of counts) {
  const links = Int32Array.from(completeGraph(count));
  const [building, complex] = await timed(() => built.SimplicialComplex.from({ links, fillTriangles: true }));
  const [counting, betti] = await timed(() => built.bettiNumbers(complex));
  if (betti[2] !== ((count - 1) * (count - 2) * (count - 3)) / 6) throw new Error(`the Betti numbers are ${betti}`);
  const flow = { links: new Float64Array(complex.linkCount).map((_, at) => Math.sin(at * at)) };
  const [splitting] = await timed(async () => checked(await built.decompose(complex, flow)));
  const each = (1e9 * (building + counting + splitting)) / complex.triangleCount;
  printRow(count, complex.triangleCount, ...[building, counting, splitting].map(duration), `${each.toFixed(0)} ns`);
}
