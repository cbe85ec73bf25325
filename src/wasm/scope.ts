// Blocks of an arena that live and die together.
import type { Steps } from '../steps.ts';
import type { Address } from './address.ts';
import { Arena } from './arena.ts';

export class Scope {
  readonly arena: Arena;
  private readonly blocks: [Address, number][] = [];

  constructor(arena: Arena) {
    this.arena = arena;
  }

  bytes(count: number): Address {
    const address = this.arena.take(count);
    this.blocks.push([address, count]);
    return address;
  }

  ints(count: number): Address {
    return this.bytes(4 * count);
  }

  reals(count: number): Address {
    return this.bytes(8 * count);
  }

  zeros(count: number): Address {
    const address = this.reals(count);
    this.arena.clear(address, count);
    return address;
  }

  filled(count: number, value: number): Address {
    const address = this.reals(count);
    this.arena.reals(address, count).fill(value);
    return address;
  }

  bytesFrom(values: Uint8Array): Address {
    const address = this.bytes(values.length);
    this.arena.bytes(address, values.length).set(values);
    return address;
  }

  intsFrom(values: ArrayLike<number>): Address {
    const address = this.ints(values.length);
    this.arena.ints(address, values.length).set(values);
    return address;
  }

  realsFrom(values: ArrayLike<number>): Address {
    const address = this.reals(values.length);
    this.arena.reals(address, values.length).set(values);
    return address;
  }

  copyOf(source: Address, count: number): Address {
    const address = this.reals(count);
    this.arena.copy(address, source, count);
    return address;
  }

  /** Moves one of this scope's blocks into a larger one. */
  enlarge(address: Address, count: number): Address {
    const larger = this.bytes(count);
    const [[, bytes]] = this.blocks.splice(
      this.blocks.findIndex((block) => block[0] === address),
      1,
    );
    this.arena.copy(larger, address, Math.ceil(bytes / 8));
    this.arena.give(address, bytes);
    return larger;
  }

  release(): void {
    for (const [address, bytes] of this.blocks.splice(0)) this.arena.give(address, bytes);
  }
}

/** Lends `body` a scope for its work space. */
export function borrow<Result>(arena: Arena, body: (work: Scope) => Result): Result {
  const work = new Scope(arena);
  try {
    return body(work);
  } finally {
    work.release();
  }
}

/** Lends `body` a scope in an arena of its own. The job that follows finds its pages warm. */
export function inOwnArena<Result>(body: (work: Scope) => Result): Result {
  const arena = Arena.open();
  try {
    return body(new Scope(arena));
  } finally {
    arena.close();
  }
}

/** As `borrow`, for work that pauses. */
export function* borrowing<Result>(arena: Arena, body: (work: Scope) => Steps<Result>): Steps<Result> {
  const work = new Scope(arena);
  try {
    return yield* body(work);
  } finally {
    work.release();
  }
}

/** Gives `body` a scope that lasts as long as the arena, unless the work fails, is stopped or returns nothing. */
export function* building<Result>(arena: Arena, body: (keep: Scope) => Steps<Result>): Steps<Result> {
  const keep = new Scope(arena);
  let result: Result | undefined;
  try {
    result = yield* body(keep);
    return result;
  } finally {
    if (result === undefined) keep.release();
  }
}

/** Lends `body` a scope, and afterwards frees even what it built to last. */
export function* forgetting<Result>(arena: Arena, body: (work: Scope) => Steps<Result>): Steps<Result> {
  const rewind = arena.mark();
  try {
    return yield* body(new Scope(arena));
  } finally {
    rewind();
  }
}
