// The threads that run one kernel side by side.
import type { Address } from './address.ts';
import type { Kernels } from './loader.ts';

/** The kernels whose first two arguments are a team's block and a rank. */
export type TeamKernel = 'cgIterate' | 'chebyshevMoments' | 'chebyshevSum';
export type TeamArguments<Name extends TeamKernel> =
  Parameters<Kernels[Name]> extends [Address, number, ...infer Rest] ? Rest : never;

export interface Team {
  readonly size: number;
  /** Runs the kernel on every member, and returns the leader's result once all have finished. */
  run<Name extends TeamKernel>(name: Name, ...rest: TeamArguments<Name>): ReturnType<Kernels[Name]>;
}

/** Calls a team kernel as one member. */
export function callKernel(
  kernels: Kernels,
  name: TeamKernel,
  block: Address,
  rank: number,
  rest: Iterable<unknown>,
): unknown {
  return (kernels[name] as (...all: unknown[]) => unknown)(block, rank, ...rest);
}

export function soloTeam(kernels: Kernels): Team {
  return { size: 1, run: (name, ...rest) => callKernel(kernels, name, 0, 0, rest) as ReturnType<Kernels[typeof name]> };
}
