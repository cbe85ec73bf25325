// Timing, and printing what was measured.
import { cpus } from 'node:os';
import { type DenoiseOptions, type DenoiseResult, denoise, SimplicialComplex, type Spinor } from '../src/index.ts';
import type { Arrays } from './inputs.ts';

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export async function timed<Result>(work: () => Result | Promise<Result>): Promise<[number, Result]> {
  const start = performance.now();
  const result = await work();
  return [(performance.now() - start) / 1000, result];
}

/** Typed arrays → complex → projection → learning loop → output, on one thread. Returns the seconds and the result. */
export async function wholeJob(
  arrays: Arrays,
  signal: Spinor,
  options: DenoiseOptions,
): Promise<[number, DenoiseResult]> {
  const run = await timed(() => denoise(SimplicialComplex.from(arrays), signal, { tau: 10, threads: 1, ...options }));
  if (!run[1].converged) throw new Error(run[1].warnings.join(' '));
  return run;
}

/** The slope of log y against log x, by least squares. */
export function fittedExponent(points: [number, number][]): number {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => Math.log(point[axis])));
  const centre = xs.reduce((sum, x) => sum + x) / xs.length;
  return xs.reduce((sum, x, k) => sum + (x - centre) * ys[k], 0) / xs.reduce((sum, x) => sum + (x - centre) ** 2, 0);
}

export const duration = (seconds: number): string =>
  seconds < 1 ? `${Number((1000 * seconds).toPrecision(3))} ms` : `${Number(seconds.toPrecision(3))} s`;

export const ratio = (value: number): string => `${value.toFixed(value < 2 ? 2 : value < 20 ? 1 : 0)}×`;

export const verdict = (met: boolean, target: string): string => `${target}: ${met ? 'met' : 'MISSED'}`;

export function printRow(...cells: (string | number)[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

/** Starts a Markdown table. */
export function printHeader(title: string, ...cells: string[]): void {
  console.log(`\n${title} (${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node})\n`);
  printRow(...cells);
  printRow(...cells.map(() => '---'));
}

/** For `node --import`: prints the process's peak memory in bytes. Linux's maxRSS would count the parent's too. */
export const REPORT_PEAK = `data:text/javascript,${encodeURIComponent(`import fs from 'node:fs';
import { isMainThread } from 'node:worker_threads';
const own = () => fs.existsSync('/proc/self/status') && /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1];
if (isMainThread) process.on('exit', () => console.log(1024 * (own() || process.resourceUsage().maxRSS)));`)}`;
