// The command starts itself again, as a child, in two cases.
// Under `ulimit -v`, the 10 GB of addresses that Node reserves round each WebAssembly memory soon run out. A flag makes
// it check bounds instead, but only from its start.
// As process 1 of a container, it would get no signal that it had no listener for, and could not be ended by its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { addressLimit, NO_GUARDS, reservesGuards } from '../parallel/host.ts';
import { endBy, STOPS } from './signals.ts';

/** Enough for a few memories on each of many threads. */
const AMPLE_BYTES = 2 ** 40;
/** What Node itself reserves. */
const NODE_BYTES = 1.2e9;

/** The flags that Node needs under a limit on addresses, if it lacks them. */
function missingFlags(): string[] {
  if (!(addressLimit() < AMPLE_BYTES && reservesGuards() && process.allowedNodeEnvironmentFlags.has(NO_GUARDS)))
    return [];
  // A memory reserves all that it may grow to, so it is held to half of the rest, and leaves the files room.
  const pages = Math.max(1024, Math.min(65536, Math.floor((addressLimit() - NODE_BYTES) / 2 / 65536)));
  return [NO_GUARDS, `--wasm-max-mem-pages=${pages}`];
}

export function needsRestart(): boolean {
  if (process.versions.bun || process.versions.deno) return false;
  return process.pid === 1 || missingFlags().length > 0;
}

/** Runs the same command, passes signals on to it, and ends as it does. */
export async function restart(): Promise<void> {
  // A shell's <(…) is a descriptor, which must be handed on.
  const stdio: ('inherit' | 'ignore')[] = ['inherit', 'inherit', 'inherit'];
  for (const [, descriptor] of process.argv.join(' ').matchAll(/\/(?:dev|proc\/self)\/fd\/(\d{1,4})\b/g))
    if (existsSync(`/dev/fd/${descriptor}`)) stdio[Number(descriptor)] = 'inherit';
  // The listeners come first, so that no signal is lost while the child starts.
  const pass = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of STOPS) process.on(signal, pass);
  const child = spawn(process.execPath, [...missingFlags(), ...process.execArgv, ...process.argv.slice(1)], {
    stdio: Array.from(stdio, (way) => way ?? 'ignore'),
  });
  const [code, signal] = await once(child, 'exit');
  for (const one of STOPS) process.off(one, pass);
  if (signal) endBy(signal);
  process.exitCode = code ?? 1;
}
