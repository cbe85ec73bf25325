// What passes between the caller's thread and a worker.

import type { Structure } from '../complex/build/description.ts';
import { listOf } from '../complex/dimensions.ts';
import type { Spinor } from '../complex/spinor.ts';
import { DiracError, type ErrorCode } from '../errors.ts';
import type { Item } from '../filters/batch/batch.ts';
import type { Job } from '../filters/job.ts';
import type { DenoiseResult } from '../filters/result.ts';
import type { Settings } from '../filters/settings.ts';
import type { SectorNumber } from '../solvers/sector/boundaries.ts';
import type { Address } from '../wasm/address.ts';
import type { TeamKernel } from '../wasm/team.ts';

export type Request =
  | { kind: 'open'; parts: Structure }
  | { kind: 'join'; memory: WebAssembly.Memory; control: Int32Array }
  | { kind: 'batch'; items: Item[]; settings: Settings; signals: number }
  | { kind: 'kernel'; name: TeamKernel; block: Address; rank: number; rest: unknown[] }
  | { kind: 'sector'; number: SectorNumber; job: Job; memory: WebAssembly.Memory; mailbox: Uint8Array };

export interface Fault {
  code: ErrorCode;
  message: string;
}

export type Entry = (DenoiseResult & { index: number }) | { index: number; fault: Fault };

/** `open`, `join` and `batch` are answered by a message, in order. The others are answered through shared memory. */
export type Reply = { entries: Entry[] } | { fault: Fault };

/** The ints of the control block that shared workers watch. */
export const CONTROL = {
  /** 1 while the sector worker works on a sector. */
  busy: 0,
  /** Rises at each of the sector worker's pauses. */
  pulse: 1,
  cancel: 2,
  /** Set when a worker exits. */
  lost: 3,
  /** The bytes of JSON in the mailbox. */
  length: 4,
} as const;

export function faultOf(error: unknown): Fault {
  return error instanceof DiracError
    ? { code: error.code, message: error.message }
    : { code: 'worker', message: `a worker failed: ${error}` };
}

export const errorOf = ({ code, message }: Fault): DiracError => new DiracError(code, message);

/** One of Node's modules, or nothing in a browser. No bundler sees an import. */
export function nodeModule<Module>(name: string): Module | undefined {
  return globalThis.process?.getBuiltinModule?.(name) as Module | undefined;
}

export const buffersOf = (spinor: Spinor): ArrayBuffer[] =>
  listOf(spinor).map((values) => values.buffer as ArrayBuffer);
