// Runs the programs in peers/ on the same arrays as ours.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { splitSpinor } from '../src/complex/spinor.ts';
import type { Spinor } from '../src/index.ts';
import type { Arrays } from './inputs.ts';

export interface Peer {
  name: string;
  command: string[];
  task: string;
}

export interface PeerRun {
  seconds: number;
  mass: number;
  signal: Spinor;
}

const source = (name: string): string => join(import.meta.dirname, 'peers', name);
const succeeds = (command: string, ...args: string[]): boolean => spawnSync(command, args).status === 0;

/** The first Python that has a module. A system's own may have it where the first on the PATH does not. */
export function pythonWith(module: string): string | undefined {
  const found = [process.env.PYTHON, 'python3', '/usr/bin/python3'].find(
    (python) => python && succeeds(python, '-c', `import ${module}`),
  );
  if (!found) console.error(`${module} is absent, so that peer is left out (Debian: apt install python3-${module}).`);
  return found;
}

function buildEigen(): string | undefined {
  const folder = join(import.meta.dirname, '..', 'build');
  mkdirSync(folder, { recursive: true });
  const program = join(folder, 'eigen_peer');
  const flags = ['-std=c++17', '-O3', '-march=native', '-DNDEBUG', `-I${process.env.EIGEN ?? '/usr/include/eigen3'}`];
  if (succeeds('g++', ...flags, source('eigen_peer.cpp'), '-o', program)) return program;
  console.error('Eigen or g++ is absent, so that peer is left out (Debian: apt install libeigen3-dev g++).');
  return undefined;
}

/** The installed peers for a job: one CG solve, the whole job, or a batch at a fixed mass. */
export function findPeers(job: 'solve' | 'whole' | 'batch'): Peer[] {
  const python = pythonWith('scipy');
  const eigen = job === 'batch' ? undefined : buildEigen();
  const tasks = job === 'whole' ? ['splu', 'cg'] : [job];
  const names: Record<string, string> = { solve: 'cg', batch: 'splu' };
  return [
    ...(python
      ? tasks.map((task) => ({
          name: `SciPy ${names[task] ?? task}`,
          command: [python, source('scipy_peer.py')],
          task,
        }))
      : []),
    ...(eigen ? [{ name: 'Eigen CG', command: [eigen], task: tasks[tasks.length - 1] }] : []),
  ];
}

/** Returns nothing if the peer is still running after `patience` seconds. */
export function runPeer(
  peer: Peer,
  arrays: Arrays,
  signal: Spinor,
  sector: 1 | 2,
  patience = 1e5,
): PeerRun | undefined {
  const folder = mkdtempSync(join(tmpdir(), 'dirac-sp-'));
  try {
    const parts = [signal.nodes, signal.links, signal.triangles];
    writeFileSync(join(folder, 'links.i32'), arrays.links);
    writeFileSync(join(folder, 'triangles.i32'), arrays.triangles);
    for (const part of parts) writeFileSync(join(folder, 'signal.f64'), part, { flag: 'a' });
    // One thread, and the BLAS kernels that suit this processor.
    const { OPENBLAS_CORETYPE: _, ...inherited } = process.env;
    const run = spawnSync(peer.command[0], [...peer.command.slice(1), folder, peer.task, String(sector)], {
      env: { ...inherited, OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1' },
      encoding: 'utf8',
      timeout: Math.ceil(1000 * patience),
    });
    if ((run.error as NodeJS.ErrnoException | undefined)?.code === 'ETIMEDOUT') return undefined;
    if (run.status !== 0) throw new Error(`${peer.name} failed: ${run.stderr}`);
    const values = new Float64Array(new Uint8Array(readFileSync(join(folder, 'out.f64'))).buffer);
    const [nodeCount, linkCount, triangleCount] = parts.map((part) => part.length);
    return { ...JSON.parse(run.stdout), signal: splitSpinor({ nodeCount, linkCount, triangleCount }, values) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
