// The signals that stop the command, and how it then ends.
import { constants } from 'node:os';

/**
 * Those that end a process by default, and that a terminal, a scheduler or a limit sends. SIGUSR1, SIGPROF and SIGPWR are
 * left alone, as runtimes use them for debugging, profiling and garbage collection.
 */
export const STOPS: NodeJS.Signals[] = (
  ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGXCPU', 'SIGUSR2', 'SIGALRM', 'SIGVTALRM', 'SIGABRT'] as const
).filter((signal) => signal in constants.signals);

/** Ends the process as the signal would have. Its listeners must have been removed. */
export function endBy(signal: NodeJS.Signals): never {
  process.kill(process.pid, signal);
  // Process 1 of a container survives that, and gives the code by which a shell reports a signal.
  process.exit(128 + constants.signals[signal]);
}
