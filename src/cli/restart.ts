// Under `ulimit -v`, the 10 GB of addresses that Node reserves round each WebAssembly memory soon run out. A flag makes
// it check bounds instead, but only from its start, so the command starts itself again.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { addressLimit, NO_GUARDS, reservesGuards } from '../parallel/host.ts';
import { STOPS } from './files/outputs.ts';

/** Enough for a few memories on each of many threads. */
const AMPLE_BYTES = 2 ** 40;
/** What Node itself reserves. */
const NODE_BYTES = 1.2e9;

export function needsRestart(): boolean {
  const { versions, allowedNodeEnvironmentFlags } = process;
  if (versions.bun || versions.deno) return false;
  return addressLimit() < AMPLE_BYTES && reservesGuards() && allowedNodeEnvironmentFlags.has(NO_GUARDS);
}

/** Runs the same command with the flag, and ends as it does. */
export async function restart(): Promise<void> {
  // A shell's <(…) is a descriptor, which must be handed on.
  const stdio: ('inherit' | 'ignore')[] = ['inherit', 'inherit', 'inherit'];
  for (const [, descriptor] of process.argv.join(' ').matchAll(/\/(?:dev|proc\/self)\/fd\/(\d{1,4})\b/g))
    if (existsSync(`/dev/fd/${descriptor}`)) stdio[Number(descriptor)] = 'inherit';
  // A memory reserves all that it may grow to, so it is held to half of the rest, and leaves the files room.
  const pages = Math.max(1024, Math.min(65536, Math.floor((addressLimit() - NODE_BYTES) / 2 / 65536)));
  const child = spawn(
    process.execPath,
    [NO_GUARDS, `--wasm-max-mem-pages=${pages}`, ...process.execArgv, ...process.argv.slice(1)],
    {
      stdio: Array.from(stdio, (way) => way ?? 'ignore'),
    },
  );
  const pass = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of STOPS) process.on(signal, pass);
  const [code, signal] = await once(child, 'exit');
  for (const one of STOPS) process.off(one, pass);
  if (signal) process.kill(process.pid, signal);
  process.exitCode = code ?? 1;
}
