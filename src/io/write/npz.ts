// Writes a dataset as NumPy's .npz.
import { DIMENSIONS } from '../../complex/spinor.ts';
import { NOUNS } from '../dataset/collector.ts';
import type { Dataset } from '../dataset/dataset.ts';
import { bytesOf, npyHeader, npyOfTexts } from '../formats/npy.ts';
import { joinBytes } from '../text/source.ts';

export async function writeNpz({ complex, signals }: Dataset, labels: readonly string[]): Promise<Uint8Array> {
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
  // The dataset has been copied by now, so the caller may change it.
  const { zipSync } = await import('fflate');
  // A fixed date, so that the same result gives the same bytes.
  return zipSync(files, { level: 0, mtime: new Date(2000, 0, 1) });
}
