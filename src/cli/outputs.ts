// Files that appear whole or not at all: each is written under a hidden name, and all are renamed at the end.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { accessSync, constants, existsSync, realpathSync, renameSync, rmSync, statSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { DiracError } from '../errors.ts';
import { fileError } from '../io/text/source.ts';
import { systemFault } from './inputs.ts';

/** A file being written, or standard output. */
export interface Output {
  write(piece: Uint8Array | string): Promise<void>;
  /** Where the finished file lies until `commitOutputs`, if it is an ordinary file. */
  close(): Promise<string | undefined>;
}

const pending: { name: string; temporary: string; target: string }[] = [];
const STOPS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const GZIP_PIECE = 2 ** 22;

const isSpecial = (name: string): boolean =>
  /^\/dev\/(?:std|fd\/)/.test(name) || (existsSync(name) && !statSync(name).isFile());
const realName = (name: string): string =>
  existsSync(name) ? realpathSync(name) : join(realpathSync(dirname(name)), basename(name));

/** Refuses, before any work, outputs that cannot be written or that would replace an input or each other. */
export function checkOutputs(outputs: (string | undefined)[], inputs: string[]): void {
  const taken = new Map(
    inputs.filter((name) => existsSync(name) && !isSpecial(name)).map((name) => [realName(name), 'an input']),
  );
  for (const name of outputs.filter((one) => one !== undefined)) {
    try {
      if (name === '' || name.endsWith('/') || (existsSync(name) && statSync(name).isDirectory()))
        throw fileError(name || '""', 0, 'this is a folder; expected the name of a file to write');
      if (name !== '-' && isSpecial(name)) continue;
      const target = name === '-' ? name : realName(name);
      if (name !== '-')
        for (const path of [dirname(target), target].filter(existsSync)) accessSync(path, constants.W_OK);
      if (taken.has(target))
        throw new DiracError(
          'invalid-option',
          `${name} is also ${taken.get(target)}; expected another name to write to`,
        );
      taken.set(target, 'another output');
    } catch (error) {
      throw systemFault(name, 'write', error);
    }
  }
}

function stop(signal: NodeJS.Signals): void {
  discardOutputs();
  process.kill(process.pid, signal);
}

const standardOutput: Output = {
  async write(piece) {
    if (process.stdout.writable && !process.stdout.write(piece))
      await once(process.stdout, 'drain').catch(() => undefined);
  },
  close: async () => undefined,
};

/** A gzip file may be several gzip streams end to end, so it can be written in pieces. */
function zipping(plain: Output): Output {
  const held: Uint8Array[] = [];
  let size = 0;
  const flush = async (): Promise<void> => {
    size = 0;
    await plain.write(await promisify(gzip)(Buffer.concat(held.splice(0))));
  };
  return {
    async write(piece) {
      if (size > GZIP_PIECE) await flush();
      held.push(Buffer.from(piece));
      size += piece.length;
    },
    close: () => flush().then(plain.close),
  };
}

export async function openOutput(name = '-'): Promise<Output> {
  if (name === '-' || name === '/dev/stdout') return standardOutput;
  const fail = (error: unknown): never => {
    throw systemFault(name, 'write', error);
  };
  let temporary: string | undefined;
  let file: FileHandle;
  if (isSpecial(name)) {
    file = await open(name, 'a').catch(fail);
  } else {
    const target = realName(name);
    temporary = join(dirname(target), `.${basename(target).slice(0, 60)}.${randomBytes(4).toString('hex')}.partial`);
    if (pending.push({ name, temporary, target }) === 1) for (const signal of STOPS) process.on(signal, stop);
    file = await open(temporary, 'wx', existsSync(target) ? statSync(target).mode : undefined).catch(fail);
  }
  const output: Output = {
    async write(piece) {
      const bytes = typeof piece === 'string' ? Buffer.from(piece) : piece;
      for (let at = 0; at < bytes.length; )
        at += (await file.write(bytes, at, Math.min(bytes.length - at, 2 ** 30)).catch(fail)).bytesWritten;
    },
    close: () => file.close().then(() => temporary, fail),
  };
  return /\.gz$/i.test(name) ? zipping(output) : output;
}

/** Writes all the pieces, and closes the file. */
export async function writeOutput(
  name: string | undefined,
  pieces: Iterable<Uint8Array | string> | AsyncIterable<Uint8Array | string>,
): Promise<string | undefined> {
  const output = await openOutput(name);
  let writing = Promise.resolve();
  for await (const piece of pieces) {
    await writing;
    // The next piece is made while this one is written. A failure is met at the next await.
    writing = output.write(piece);
    writing.catch(() => undefined);
  }
  await writing;
  return output.close();
}

export function commitOutputs(): void {
  for (const { name, temporary, target } of pending) {
    try {
      renameSync(temporary, target);
    } catch (error) {
      throw systemFault(name, 'write', error);
    }
  }
  discardOutputs();
}

export function discardOutputs(): void {
  for (const { temporary } of pending.splice(0)) rmSync(temporary, { force: true });
  for (const signal of STOPS) process.off(signal, stop);
}
