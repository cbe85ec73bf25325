// Gzip files of one member or many. The platform's stream is used because it checks the checksum.
import { DiracError } from '../../errors.ts';
import { checkBytes, fileError, joinBytes, LIMITS, reasonOf, type Source, startsWith } from './source.ts';

export const isGzip = (bytes: Uint8Array): boolean => startsWith(bytes, 0x1f, 0x8b);

/** The first position after `from` that looks like the start of a member, or the end. */
function nextMember(bytes: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(0x1f, from + 18); at >= 0; at = bytes.indexOf(0x1f, at + 1)) {
    if (bytes[at + 1] === 0x8b && bytes[at + 2] === 8 && bytes[at + 3] < 32 && (bytes[at + 8] & ~6) === 0) return at;
  }
  return bytes.length;
}

async function inflate(member: Uint8Array, take: (piece: Uint8Array) => void): Promise<void> {
  const stream = new Blob([member as Uint8Array<ArrayBuffer>]).stream().pipeThrough(new DecompressionStream('gzip'));
  const reader = stream.getReader();
  try {
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) take(piece.value);
  } catch (error) {
    await reader.cancel().catch(() => undefined);
    throw error;
  }
}

/** How many false starts of a member are passed before a file counts as damaged. */
const FALSE_STARTS = 8;

/**
 * The unzipped pieces, or none if they come to over `most` bytes. Most platforms take one member alone, so each is
 * given by itself; one that fails may have been cut at a false start.
 */
async function inflateAll({ name, bytes }: Source, most: number): Promise<Uint8Array[] | undefined> {
  const pieces: Uint8Array[] = [];
  // The last four bytes state the size, modulo 2³².
  const stated = bytes.slice(-4).reduceRight((sum, byte) => 256 * sum + byte, 0);
  let size = 0;
  for (let start = 0, end = 0, failures = 0; start < bytes.length; ) {
    const before = [size, pieces.length];
    end = nextMember(bytes, end);
    try {
      await inflate(bytes.subarray(start, end), (piece) => {
        size += piece.length;
        checkBytes(name, size > most ? Math.max(size, stated) : size, LIMITS.bytes, 'the unzipped file');
        if (size <= most) pieces.push(piece);
      });
      [start, failures] = [end, 0];
    } catch (error) {
      if (error instanceof DiracError) throw error;
      if (end === bytes.length || ++failures > FALSE_STARTS)
        throw fileError(name, 0, `the gzip data is damaged or cut short (${reasonOf(error)})`);
      [size, pieces.length] = before;
    }
  }
  return size <= most ? pieces : undefined;
}

/** Unzips a gzip file, and returns any other as it is. */
export async function unpack(source: Source): Promise<Source> {
  const { name, bytes } = source;
  checkBytes(name, bytes.length, LIMITS.bytes, 'the file');
  if (!isGzip(bytes)) return source;
  // A file that grows far more than tables do is only measured at first, as it may be over the limit.
  const pieces = (await inflateAll(source, 20 * bytes.length + 2 ** 26)) ?? (await inflateAll(source, LIMITS.bytes));
  return { name, bytes: joinBytes(pieces ?? []) };
}
