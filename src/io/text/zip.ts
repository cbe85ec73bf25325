// Zip archives, with their checksums, which fflate does not check.
import { DiracError, show } from '../../errors.ts';
import { checkBytes, fileError, reasonOf, type Source, startsWith } from './source.ts';

export const isZip = (bytes: Uint8Array): boolean => startsWith(bytes, 0x50, 0x4b, 3, 4);

/** The checksums of the first `count` entries of the central directory. */
function checksumsOf(bytes: Uint8Array, count: number): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (at: number): number => view.getUint32(at, true);
  let end = bytes.length - 22;
  while (word(end) !== 0x06054b50) end--;
  let at = end >= 20 && word(end - 20) === 0x07064b50 ? word(word(end - 12) + 48) : word(end + 16);
  return Array.from({ length: count }, () => {
    const sum = view.getInt32(at + 16, true);
    at += [28, 30, 32].reduce((length, field) => length + view.getUint16(at + field, true), 46);
    return sum;
  });
}

/** The entries by name. `limit` is on their bytes together. */
export async function unzip({ name, bytes }: Source, limit: number): Promise<Map<string, Uint8Array>> {
  const [{ unzipSync }, { default: crc }] = await Promise.all([import('fflate'), import('crc-32')]);
  try {
    const names: string[] = [];
    let size = 0;
    unzipSync(bytes, {
      filter: (entry) => {
        size += entry.originalSize;
        names.push(entry.name);
        return false;
      },
    });
    checkBytes(name, size, limit, 'the unzipped file');
    const entries = new Map(Object.entries(unzipSync(bytes)));
    for (const [k, sum] of checksumsOf(bytes, names.length).entries()) {
      if (crc.buf(entries.get(names[k]) ?? []) !== sum)
        throw fileError(name, 0, `the entry ${show(names[k])} is damaged: its checksum is wrong`);
    }
    return entries;
  } catch (error) {
    throw error instanceof DiracError
      ? error
      : fileError(name, 0, `the zip data is damaged or cut short (${reasonOf(error)})`);
  }
}
