// Runs the programs in peers/ on the same arrays as ours.

import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { listOf } from '../src/complex/dimensions.ts';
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
  /** Of a peer that only factors: the entries of L. */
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

/** Where SuiteSparse is installed. conda-forge's is newer than Debian's, and so is its OpenBLAS. */
const PREFIX = process.env.SUITESPARSE ?? '/usr';

const LIBRARIES = {
  eigen: { flags: [], packages: 'libeigen3-dev' },
  suitesparse: {
    flags: [`-I${PREFIX}/include/suitesparse`, `-L${PREFIX}/lib`, `-Wl,-rpath,${PREFIX}/lib`, '-lklu', '-lcholmod'],
    packages: 'libeigen3-dev libsuitesparse-dev libopenblas0-pthread',
  },
};

/** Compiles a native peer, unless that is done. */
function build(library: keyof typeof LIBRARIES): string[] | undefined {
  const folder = join(import.meta.dirname, '..', 'build');
  mkdirSync(folder, { recursive: true });
  const [program, code] = [join(folder, `${library}_peer${PREFIX.replace(/\W/g, '_')}`), source(`${library}_peer.cpp`)];
  const changed = (name: string): number => statSync(name, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changed(program) > Math.max(changed(code), changed(source('job.hpp')))) return [program];
  const { flags, packages } = LIBRARIES[library];
  const common = ['-std=c++17', '-O3', '-march=native', '-fcx-limited-range', '-DNDEBUG'];
  if (succeeds('g++', ...common, `-I${process.env.EIGEN ?? '/usr/include/eigen3'}`, code, '-o', program, ...flags))
    return [program];
  console.error(`${library} or g++ is absent, so that peer is left out (Debian: apt install ${packages} g++).`);
  return undefined;
}

function inPython(script: string): string[] | undefined {
  const python = pythonWith('scipy');
  return python ? [python, source(script)] : undefined;
}

const PROGRAMS = {
  scipy: () => inPython('scipy_peer.py'),
  cliques: () => inPython('scipy_cliques.py'),
  eigen: () => build('eigen'),
  suitesparse: () => build('suitesparse'),
};

/** Each job's peers as [name, program, task], those that tend to be fastest first. */
const JOBS = {
  solve: [
    ['SciPy cg', 'scipy', 'solve'],
    ['Eigen CG', 'eigen', 'solve'],
  ],
  whole: [
    ['KLU', 'suitesparse', 'klu'],
    ['CHOLMOD and Lanczos', 'suitesparse', 'lanczos'],
    ['SciPy Lanczos', 'scipy', 'lanczos'],
    ['SciPy splu', 'scipy', 'splu'],
  ],
  factor: [
    ['CHOLMOD, AMD', 'suitesparse', 'amd'],
    ['CHOLMOD, METIS', 'suitesparse', 'metis'],
  ],
  batch: [
    ['SciPy splu', 'scipy', 'batch'],
    ['SciPy splu, keeping', 'scipy', 'kept'],
  ],
  decompose: [['SciPy lsqr', 'cliques', 'lsqr']],
  fill: [['SciPy lsqr', 'cliques', 'fill']],
  cliques: [
    ['lsqr and complex CG', 'cliques', 'cocg'],
    ['lsqr and cg', 'cliques', 'cg'],
    ['lsqr and splu', 'cliques', 'splu'],
  ],
} as const;

/** The installed peers for a job. */
export function findPeers(job: keyof typeof JOBS): Peer[] {
  return JOBS[job].flatMap(([name, program, task]) => {
    const command = PROGRAMS[program]();
    return command ? [{ name, command, task }] : [];
  });
}

/** Returns nothing if the peer is still running after `patience` seconds. */
export function runPeer(
  peer: Peer,
  arrays: Arrays,
  signal: Spinor,
  sector: number,
  patience = 1e5,
): PeerRun | undefined {
  const folder = mkdtempSync(join(tmpdir(), 'dirac-sp-'));
  try {
    const parts = listOf(signal);
    writeFileSync(join(folder, 'links.i32'), arrays.links);
    writeFileSync(join(folder, 'triangles.i32'), arrays.triangles);
    writeFileSync(join(folder, 'tetrahedra.i32'), arrays.higher?.[0] ?? '');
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
    return { ...JSON.parse(run.stdout), signal: splitSpinor({ counts: parts.map((part) => part.length) }, values) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
