// What the host allows: its cores, and its addresses.
import type * as Fs from 'node:fs';
import type * as Os from 'node:os';
import { nodeModule } from './protocol.ts';

export function coreCount(): number {
  return nodeModule<typeof Os>('node:os')?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;
}

/** The bytes that `ulimit -v` allows, on Linux. */
export function addressLimit(): number {
  try {
    const limits = nodeModule<typeof Fs>('node:fs')?.readFileSync('/proc/self/limits', 'utf8') ?? '';
    return Number(/^Max address space +(\d+)/m.exec(limits)?.[1] ?? Number.POSITIVE_INFINITY);
  } catch {
    return Number.POSITIVE_INFINITY;
  }
}

export const NO_GUARDS = '--disable-wasm-trap-handler';
export const reservesGuards = (): boolean =>
  ![...process.execArgv, process.env.NODE_OPTIONS].join().includes(NO_GUARDS);

/** Why so many threads must not be started, if so. A worker that finds no addresses ends the whole process. */
export function obstacleTo(threads: number): string | undefined {
  const limit = addressLimit();
  const fits = limit === Number.POSITIVE_INFINITY || limit > threads * (reservesGuards() ? 25e9 : 10e9);
  return fits ? undefined : 'ulimit -v leaves too few addresses for more';
}
