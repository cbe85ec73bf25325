// Shares of a batch, for a scheduler to run. Each leaves a receipt beside its output: its summary, with a stamp.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { InvalidArgumentError } from 'commander';
import { systemFault } from './inputs.ts';

export interface Shard {
  /** From 1 to `count`. */
  index: number;
  count: number;
}

export function parseShard(text: string): Shard {
  const [index, count] = (/^(\d{1,6})\/(\d{1,6})$/.exec(text) ?? []).slice(1).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError('Expected i/n with i from 1 to n, such as 3/8.');
}

/** The signals [from, to) of a shard. */
export function rangeOf(shard: Shard | undefined, signals: number): [number, number] {
  const { index, count } = shard ?? { index: 1, count: 1 };
  return [Math.ceil(((index - 1) * signals) / count), Math.ceil((index * signals) / count)];
}

export const RECEIPT_ENDING = '.shard';
export const receiptName = (output: string): string => output + RECEIPT_ENDING;

export async function digestOf(name: string): Promise<string> {
  const hash = createHash('sha256');
  try {
    for await (const piece of createReadStream(name, { highWaterMark: 2 ** 20 })) hash.update(piece);
  } catch (error) {
    throw systemFault(name, 'read', error);
  }
  return hash.digest('hex');
}
