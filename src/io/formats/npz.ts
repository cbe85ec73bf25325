// A dataset as NumPy's .npz: labels and names (text), links and triangles (node indices), and for each dimension a
// matrix of values with one signal a row.
import { DIMENSIONS } from '../../complex/spinor.ts';
import { counted } from '../../errors.ts';
import { type Collector, NOUNS } from '../dataset/collector.ts';
import type { Dataset } from '../dataset/dataset.ts';
import { fileError, joinBytes, LIMITS, type Source, startsWith, unzip } from '../text/source.ts';
import { bytesOf, npyHeader, npyNumbers, npyOfTexts, npyTexts, readNpyHeader } from './npy.ts';

/** A zip file whose first entry is a .npy file. */
export function isNpz(bytes: Uint8Array): boolean {
  const end = 30 + bytes[26] + 256 * bytes[27];
  return startsWith(bytes, 0x50, 0x4b, 3, 4) && startsWith(bytes.subarray(end - 4), 0x2e, 0x6e, 0x70, 0x79);
}

export async function writeNpz({ complex, signals }: Dataset, labels: readonly string[]): Promise<Uint8Array> {
  const { zipSync } = await import('fflate');
  const counts = [complex.nodeCount, complex.linkCount, complex.triangleCount];
  const files: Record<string, Uint8Array> = {
    'labels.npy': npyOfTexts(labels),
    'names.npy': npyOfTexts(signals.map(({ name }) => name)),
    'links.npy': joinBytes([npyHeader('<i4', [counts[1], 2]), bytesOf(complex.links)]),
    'triangles.npy': joinBytes([npyHeader('<i4', [counts[2], 3]), bytesOf(complex.triangles)]),
  };
  for (const [k, dimension] of DIMENSIONS.entries()) {
    const rows = signals.map(({ signal }) => bytesOf(signal[dimension]));
    files[`${NOUNS[k]}_values.npy`] = joinBytes([npyHeader('<f8', [signals.length, counts[k]]), ...rows]);
  }
  // A fixed date, so that the same result gives the same bytes.
  return zipSync(files, { level: 0, mtime: new Date(2000, 0, 1) });
}

export async function readNpz(source: Source, collector: Collector, role: 'table' | 'complex'): Promise<void> {
  const entries = await unzip(source, () => true, LIMITS.bytes);
  const open = (key: string): Parameters<typeof npyNumbers> => {
    const [name, bytes] = [`${source.name}, array ${key}`, entries.get(`${key}.npy`)];
    if (!bytes) throw fileError(source.name, 0, `it has no array "${key}"; expected a .npz file as dirac-sp writes it`);
    const header = readNpyHeader({ name, bytes });
    if (header.columnMajor) throw fileError(name, 0, 'it is in Fortran order; save numpy.ascontiguousarray of it');
    return [name, header, bytes.subarray(header.offset)];
  };
  const nodes = npyTexts(...open('labels')).map((label) => collector.labels.numberOf(label));
  const listing = collector.open(source.name, role);
  const names = role === 'table' ? npyTexts(...open('names')) : [];
  const picked = names.flatMap((name, at) => (collector.options.valueColumns?.includes(name) === false ? [] : [at]));
  listing.signals = picked.map((at) => names[at]);
  for (const name of listing.signals) collector.columnsFound.add(name);
  for (const [k, dimension] of DIMENSIONS.entries()) {
    const vertices = k === 0 ? nodes : Array.from(npyNumbers(...open(dimension)), (index) => nodes[index] ?? -1);
    const count = vertices.length / (k + 1);
    if (vertices.includes(-1) || !Number.isInteger(count)) {
      throw fileError(
        source.name,
        0,
        `the array ${dimension} is damaged; expected rows of ${k + 1} indices into labels`,
      );
    }
    const values = names.length > 0 ? npyNumbers(...open(`${NOUNS[k]}_values`)) : new Float64Array();
    if (
      values.length !== names.length * count ||
      values.some((value) => Math.abs(value) === Number.POSITIVE_INFINITY)
    ) {
      throw fileError(
        source.name,
        0,
        `expected ${counted(names.length, 'row')} of ${count} finite values in ${NOUNS[k]}_values`,
      );
    }
    for (let row = 0; row < count; row++) {
      const [a, b, c] = vertices.slice((k + 1) * row, (k + 1) * (row + 1));
      listing.add(0, a, b, c);
      for (const signal of picked) listing.values.push(values[signal * count + row]);
    }
  }
}
