// Files that appear whole or not at all: each is written under a hidden name, and all are renamed at the end.
import { randomBytes } from 'node:crypto';
import {
  accessSync,
  constants,
  existsSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { createGzip } from 'node:zlib';
import { DiracError } from '../../errors.ts';
import { fileError } from '../../io/text/source.ts';
import { endBy, STOPS } from '../signals.ts';
import { systemFault } from './inputs.ts';

/** A file being written, or standard output. */
export interface Output {
  /** Borrows the piece until the promise settles, which a slow reader delays. The caller may then use it again. */
  write(piece: Uint8Array | string): Promise<void>;
  /** Where the finished file lies until `commitOutputs`, if it is an ordinary file. */
  close(): Promise<string | undefined>;
}

const pending: { name: string; temporary: string; target?: string }[] = [];

const isSpecial = (name: string): boolean =>
  /^\/dev\/(?:std|fd\/)/.test(name) || (existsSync(name) && !statSync(name).isFile());

/** The file that a name leads to, through symbolic links, even if it is not there yet. */
function realName(name: string): string {
  if (statSync(name, { throwIfNoEntry: false })) return realpathSync(name);
  const folder = realpathSync(dirname(name));
  return lstatSync(name, { throwIfNoEntry: false })?.isSymbolicLink()
    ? realName(resolve(folder, readlinkSync(name)))
    : join(folder, basename(name));
}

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
  endBy(signal);
}

function track(file: (typeof pending)[number]): void {
  if (pending.push(file) === 1) for (const signal of STOPS) process.on(signal, stop);
}

const standardOutput: Output = {
  // The stream queues the piece itself and not a copy, so only the callback says that it is free. main.ts meets errors.
  write: (piece) =>
    new Promise<void>((resolve) =>
      process.stdout.writable ? process.stdout.write(piece, () => resolve()) : resolve(),
    ),
  close: async () => undefined,
};

/** One gzip member, as browsers read no more. */
function zipping(plain: Output): Output {
  const zip = createGzip({ chunkSize: 2 ** 18 });
  const copying = (async () => {
    for await (const piece of zip) await plain.write(piece);
  })();
  copying.catch(() => undefined);
  return {
    write: (piece) =>
      new Promise<void>((resolve, reject) => {
        const fail = (error: Error): void => void copying.then(() => reject(error), reject);
        zip.once('error', fail).write(piece, (error) => {
          zip.off('error', fail);
          return error ? fail(error) : resolve();
        });
      }),
    async close() {
      zip.end();
      await copying;
      return plain.close();
    },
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
    track({ name, temporary, target });
    const old = statSync(target, { throwIfNoEntry: false });
    file = await open(temporary, 'wx', old?.mode).catch(fail);
    // The new file takes the old one's owner and group, as far as that is allowed, and its mode whatever the umask.
    if (old) {
      await file.chown(old.uid, old.gid).catch(() => file.chown(-1, old.gid).catch(() => undefined));
      await file.chmod(old.mode & 0o777).catch(() => undefined);
    }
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

/** Writes all the pieces, and closes the file. No two may share memory. */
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

/** A name for a file that is removed when the command ends, however it does. */
export function scratchFile(): string {
  const name = join(tmpdir(), `dirac-sp-${randomBytes(8).toString('hex')}`);
  track({ name, temporary: name });
  return name;
}

export function commitOutputs(): void {
  for (const { name, temporary, target } of pending) {
    try {
      if (target) renameSync(temporary, target);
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
