// Node's side of bench/python.py. Each line that comes in names a job, and is answered with its seconds.
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { splitSpinor } from '../../src/complex/spinor.ts';
import { denoiseMatrix, SimplicialComplex } from '../../src/index.ts';
import { timed, wholeJob } from '../measure.ts';

const bytesOf = (name: string): ArrayBuffer => new Uint8Array(readFileSync(`${process.argv[2]}/${name}`)).buffer;
const [links, triangles] = ['links', 'triangles'].map((name) => new Int32Array(bytesOf(name)));
const arrays = { nodeCount: Number(process.argv[3]), links, triangles };
const complex = SimplicialComplex.from(arrays);
const signal = splitSpinor(complex, new Float64Array(bytesOf('signal')));
const matrix = new Float64Array(bytesOf('matrix'));
const learned = matrix.subarray(0, matrix.length / 4);

const jobs: Record<string, () => Promise<[number, unknown]>> = {
  whole: () => wholeJob(arrays, signal, { sector: 1 }),
  fixed: () => timed(() => denoiseMatrix(complex, matrix, { tau: 10, mass: 1, threads: 1 })),
  learned: () => timed(() => denoiseMatrix(complex, learned, { tau: 10, threads: 1 })),
};
for await (const job of createInterface({ input: process.stdin })) console.log((await jobs[job]())[0]);
