// One WebAssembly memory with its kernels, and the list of which bytes are in use.
import { DiracError } from '../errors.ts';
import type { Address } from './address.ts';
import { instantiateKernels, type Kernels } from './loader.ts';
import { soloTeam, type Team } from './team.ts';

const PAGE = 65536;
const MAX_PAGES = 65536;
const LINE = 64;
const GIBIBYTE = 2 ** 30;

/** All that a 32-bit WebAssembly memory can address, less a page so that no end address wraps to 0. */
export const MEMORY_LIMIT: number = (MAX_PAGES - 1) * PAGE;

export function tooLarge(what: string, bytes: number, advice = ''): DiracError {
  const size = (Math.ceil((10 * bytes) / GIBIBYTE) / 10).toFixed(1);
  return new DiracError(
    'too-large',
    `${what} needs at least ${size} GiB of WebAssembly memory; the limit is 4 GiB${advice}`,
  );
}

interface FreeBlock {
  begin: number;
  end: number;
}

// Fresh pages cost more than the first pass over them, so the last closed arena is kept for a moment, in case another
// job follows. A shared one is not, as a worker that is being stopped may still write to it.
const SPARE_MILLISECONDS = 1000;
let spare: Arena | undefined;
let spareTimer: ReturnType<typeof setTimeout> | undefined;

function dropSpare(): void {
  spare = undefined;
}

function reserveMemory(shared: boolean): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: 1, maximum: MAX_PAGES, shared });
  } catch {
    throw new DiracError(
      'too-large',
      'the host refused the 10 GB of addresses that a WebAssembly memory reserves. Under ulimit -v, raise that, or run node with --disable-wasm-trap-handler',
    );
  }
}

export class Arena {
  readonly kernels: Kernels;
  readonly memory: WebAssembly.Memory;
  readonly shared: boolean;
  /** Who runs the kernels that threads can share. */
  team: Team;
  /** The end of the highest block handed out since the arena was opened. */
  peak = 0;
  /** The bytes in use. */
  used = 0;
  /** Orders of elimination that the model has found, by their graphs. They last until the arena is closed. */
  readonly orders = new Map<string, Int32Array>();
  private freeBlocks: FreeBlock[] = [];

  /** Asked by a kernel that waits for its team. */
  isMemberLost = (): boolean => false;

  private constructor(shared: boolean) {
    this.memory = reserveMemory(shared);
    this.kernels = instantiateKernels(this.memory, shared, undefined, () => this.isMemberLost());
    this.shared = shared;
    this.team = soloTeam(this.kernels);
  }

  static open(shared = false): Arena {
    const kept = shared ? undefined : spare;
    spare = undefined;
    const arena = kept ?? new Arena(shared);
    arena.freeBlocks = [{ begin: LINE, end: MEMORY_LIMIT }];
    arena.peak = 0;
    arena.used = 0;
    return arena;
  }

  /** Gives the memory up. No address from it may be used again. */
  close(): void {
    this.orders.clear();
    if (this.shared) return;
    if (!spare || spare.memory.buffer.byteLength < this.memory.buffer.byteLength) spare = this;
    clearTimeout(spareTimer);
    spareTimer = setTimeout(dropSpare, SPARE_MILLISECONDS);
    spareTimer.unref?.();
  }

  /** A block that starts on a cache line. Its contents are left over from earlier use. */
  take(bytes: number): Address {
    const size = blockSize(bytes);
    const at = this.freeBlocks.findIndex((block) => block.end - block.begin >= size);
    if (at < 0) throw tooLarge('this job', Math.max(this.used + size, MEMORY_LIMIT + PAGE + 1));
    const address = this.freeBlocks[at].begin;
    this.reach(address + size);
    this.freeBlocks[at].begin += size;
    if (this.freeBlocks[at].begin === this.freeBlocks[at].end) this.freeBlocks.splice(at, 1);
    this.used += size;
    return address as Address;
  }

  give(address: Address, bytes: number): void {
    const block = { begin: address, end: address + blockSize(bytes) };
    this.used -= block.end - block.begin;
    let at = this.freeBlocks.findIndex((other) => other.begin >= block.end);
    if (at < 0) at = this.freeBlocks.length;
    if (this.freeBlocks[at]?.begin === block.end) block.end = this.freeBlocks.splice(at, 1)[0].end;
    if (this.freeBlocks[at - 1]?.end === block.begin) this.freeBlocks[at - 1].end = block.end;
    else this.freeBlocks.splice(at, 0, block);
  }

  /** Returns a function that gives back all that has been taken since. Nothing older may be given back in between. */
  mark(): () => void {
    const [freeBlocks, used] = [this.freeBlocks.map((block) => ({ ...block })), this.used];
    return () => {
      [this.freeBlocks, this.used] = [freeBlocks, used];
    };
  }

  private reach(end: number): void {
    if (end <= this.peak) return;
    const pages = this.memory.buffer.byteLength / PAGE;
    if (end > pages * PAGE) {
      // Each growth may start a garbage collection, so grow seldom. Pages that are never touched cost nothing.
      const wanted = Math.min(MAX_PAGES, Math.max(Math.ceil(end / PAGE), pages + (pages >> 3) + 4));
      try {
        this.memory.grow(wanted - pages);
      } catch {
        throw new DiracError(
          'too-large',
          `this job needs ${Math.ceil(end / 2 ** 20)} MiB, which the host refused; see ulimit -v`,
        );
      }
    }
    this.peak = end;
  }

  /** A view for reading or writing at once: it dies when the memory grows. */
  ints(address: Address, count: number): Int32Array {
    return new Int32Array(this.memory.buffer, address, count);
  }

  /** A view for reading or writing at once: it dies when the memory grows. */
  reals(address: Address, count: number): Float64Array {
    return new Float64Array(this.memory.buffer, address, count);
  }

  /** A view for reading or writing at once: it dies when the memory grows. */
  floats(address: Address, count: number): Float32Array {
    return new Float32Array(this.memory.buffer, address, count);
  }

  /** A view for reading or writing at once: it dies when the memory grows. */
  bytes(address: Address, count: number): Uint8Array {
    return new Uint8Array(this.memory.buffer, address, count);
  }

  /** Copies `count` reals. */
  copy(to: Address, from: Address, count: number): void {
    this.reals(to, count).set(this.reals(from, count));
  }

  /** Sets `count` reals to zero. */
  clear(address: Address, count: number): void {
    this.reals(address, count).fill(0);
  }
}

function blockSize(bytes: number): number {
  return Math.max(1, Math.ceil(bytes / LINE)) * LINE;
}
