// Writes a dataset as NumPy's .npz. formats/npz.ts describes its arrays.
import { firstFace } from '../../complex/boundary.ts';
import { structureOf } from '../../complex/complex.ts';
import { listOf } from '../../complex/dimensions.ts';
import type { Dataset } from '../dataset/dataset.ts';
import { bytesOf, npyHeader, npyOfTexts } from '../formats/npy.ts';
import { cellsKey, valuesKey } from '../formats/npz.ts';
import { joinBytes } from '../text/source.ts';

const npyOfInts = (list: Int32Array, ...shape: number[]): Uint8Array =>
  joinBytes([npyHeader('<i4', shape.length > 0 ? shape : [list.length]), bytesOf(list)]);

export async function writeNpz({ complex, signals }: Dataset, labels: readonly string[]): Promise<Uint8Array> {
  const [{ counts }, { links, boundaries, simplicial }] = [complex, structureOf(complex)];
  const arrays: Record<string, Uint8Array> = {
    labels: npyOfTexts(labels),
    names: npyOfTexts(signals.map(({ name }) => name)),
    links: npyOfInts(links, counts[1], 2),
  };
  for (const [below, cells] of boundaries.entries()) {
    const [k, { count, faces, vertices }] = [below + 2, cells];
    if (vertices)
      arrays[cellsKey(k, simplicial)] = simplicial ? npyOfInts(vertices, count, k + 1) : npyOfInts(vertices);
    if (simplicial) continue;
    arrays[`b${k}_indptr`] = npyOfInts(new Int32Array(count + 1).map((_, cell) => firstFace(cells, cell)));
    arrays[`b${k}_indices`] = npyOfInts(faces.map((code) => code >> 1));
    arrays[`b${k}_data`] = npyOfInts(faces.map((code) => (code & 1 ? -1 : 1)));
  }
  for (const [k, count] of counts.entries()) {
    const rows = signals.map(({ signal }) => bytesOf(listOf(signal)[k]));
    arrays[valuesKey(k)] = joinBytes([npyHeader('<f8', [signals.length, count]), ...rows]);
  }
  const files = Object.fromEntries(Object.entries(arrays).map(([name, bytes]) => [`${name}.npy`, bytes]));
  // The dataset has been copied by now, so the caller may change it.
  const { zipSync } = await import('fflate');
  // A fixed date, so that the same result gives the same bytes.
  return zipSync(files, { level: 0, mtime: new Date(2000, 0, 1) });
}
