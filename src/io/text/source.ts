// A file's bytes, the limits on them, and the errors that point into them.
import { counted, DiracError, type ErrorCode } from '../../errors.ts';

/** A file, or anything else with a name for messages. */
export interface Source {
  /** What messages call it. The format is told from the bytes. */
  name: string;
  bytes: Uint8Array;
}

export const LIMITS = {
  /** Bytes in a file, after unzipping. */
  bytes: 2 ** 31 - 1,
  /** Bytes of JSON or of a workbook's XML, which are parsed whole. */
  wholeBytes: 2 ** 28,
  /** Characters in a line. */
  line: 2 ** 24,
  /** Labels other than small whole numbers. */
  textLabels: 2 ** 24 - 1,
  /** Triangles listed as the faces of larger simplices. */
  faces: 30_000_000,
  /** Simplices times signals. */
  values: 2 ** 28,
} as const;

/** `line` counts from 1; 0 stands for the file as a whole. */
export function fileError(name: string, line: number, text: string, code: ErrorCode = 'invalid-file'): DiracError {
  return new DiracError(code, `${name}${line > 0 ? `, line ${line}` : ''}: ${text}`);
}

export function checkBytes(name: string, bytes: number, limit: number, what: string): void {
  if (bytes <= limit) return;
  const text = `${what} is over the limit of ${counted(Math.round(limit / 2 ** 20), 'MiB', 'MiB')}`;
  throw fileError(name, 0, text, 'too-large');
}

export const startsWith = (bytes: Uint8Array, ...mark: number[]): boolean =>
  mark.every((byte, at) => bytes[at] === byte);

export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export function joinBytes(parts: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Hands each unzipped piece to `take`. The platform's stream is used because it checks the checksum. */
async function inflate({ name, bytes }: Source, take: (piece: Uint8Array) => void): Promise<void> {
  const stream = new Blob([bytes as Uint8Array<ArrayBuffer>]).stream().pipeThrough(new DecompressionStream('gzip'));
  const reader = stream.getReader();
  try {
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) take(piece.value);
  } catch (error) {
    await reader.cancel().catch(() => undefined);
    throw error instanceof DiracError
      ? error
      : fileError(name, 0, `the gzip data is damaged or cut short (${reasonOf(error)})`);
  }
}

/** Unzips a gzip file, and returns any other as it is. */
export async function unpack(source: Source): Promise<Source> {
  const { name, bytes } = source;
  checkBytes(name, bytes.length, LIMITS.bytes, 'the file');
  if (!startsWith(bytes, 0x1f, 0x8b)) return source;
  // Deflate shrinks by 1,032 times at most. A file that could be over the limit, and has already grown far more than
  // tables do, is only measured at first.
  const pieces: Uint8Array[] = [];
  const ordinary = 20 * bytes.length + 2 ** 26;
  // The last four bytes state the size, modulo 2³².
  const stated = bytes.slice(-4).reduceRight((sum, byte) => 256 * sum + byte, 0);
  let size = 0;
  await inflate(source, (piece) => {
    size += piece.length;
    checkBytes(name, size > ordinary ? Math.max(size, stated) : size, LIMITS.bytes, 'the unzipped file');
    if (size <= ordinary) pieces.push(piece);
  });
  if (size > ordinary) {
    pieces.length = 0;
    await inflate(source, (piece) => pieces.push(piece));
  }
  return { name, bytes: joinBytes(pieces) };
}

/** The entries of a zip file by name, each unzipped only if `wanted`. */
export async function unzip(
  { name, bytes }: Source,
  wanted: (entry: string) => boolean,
  limit: number,
): Promise<Map<string, Uint8Array>> {
  const { unzipSync } = await import('fflate');
  try {
    let size = 0;
    unzipSync(bytes, {
      filter: (entry) => {
        size += entry.originalSize;
        return false;
      },
    });
    checkBytes(name, size, limit, 'the unzipped file');
    return new Map(Object.entries(unzipSync(bytes, { filter: (entry) => wanted(entry.name) })));
  } catch (error) {
    throw error instanceof DiracError
      ? error
      : fileError(name, 0, `the zip data is damaged or cut short (${reasonOf(error)})`);
  }
}
