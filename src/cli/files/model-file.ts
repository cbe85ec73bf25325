// A model in a file. The library knows its complex by indices, so the file also gets digests of the labels.

import { createHash } from 'node:crypto';
import { structureOf } from '../../complex/complex.ts';
import { listOf } from '../../complex/dimensions.ts';
import { DiracError } from '../../errors.ts';
import type { ModelContents, Stored } from '../../filters/measured/stored.ts';
import { type FittedModel, loadModel } from '../../index.ts';
import type { ReadResult } from '../../io/dataset/dataset.ts';
import { shortLabel } from '../../io/dataset/labels.ts';
import { unpack } from '../../io/text/gzip.ts';
import { fileError } from '../../io/text/source.ts';
import { openText, wholeText } from '../../io/text/text.ts';
import { loadSource } from './inputs.ts';

/** Digests of the labelled simplices: as they are listed, and whatever their order and direction. */
interface LabelDigests {
  listed: string;
  sorted: string;
}

function digestsOf({ labels, complex }: ReadResult): LabelDigests {
  const names = labels.map((label) => shortLabel(label).normalize());
  const digest = (own: string[], lists: (Int32Array | Float64Array)[]): string =>
    lists.reduce((hash, list) => hash.update(list), createHash('sha256').update(JSON.stringify(own))).digest('hex');
  const sorted = names.toSorted();
  const ranks = new Map(sorted.map((name, rank) => [name, rank]));
  const rankOf = Int32Array.from(names, (name) => ranks.get(name) ?? 0);
  // A simplex's key is rounded on a very large complex, which can only change the wording of a refusal.
  const keysOf = (vertices: Int32Array, arity: number): Float64Array => {
    const ranked = vertices.map((node) => rankOf[node]);
    const keyOf = (at: number): number =>
      ranked
        .subarray(arity * at, arity * (at + 1))
        .sort()
        .reduce((key, rank) => key * names.length + rank);
    return new Float64Array(vertices.length / arity).map((_, at) => keyOf(at)).sort();
  };
  const cells = structureOf(complex).boundaries.map(({ vertices, faces }) => vertices ?? faces);
  const triangles = structureOf(complex).simplicial ? cells[0] : new Int32Array();
  return {
    listed: digest(names, [complex.links, ...cells]),
    sorted: digest(sorted, [keysOf(complex.links, 2), keysOf(triangles, 3)]),
  };
}

export async function modelText(model: FittedModel, dataset: ReadResult): Promise<string> {
  const { store } = await import('../../filters/measured/stored.ts');
  const { format: _, formatVersion: __, checksum: ___, ...fitted } = model.toJSON() as Stored;
  const contents: ModelContents & { labels: LabelDigests } = { ...fitted, labels: digestsOf(dataset) };
  return `${JSON.stringify(store(contents), undefined, 2)}\n`;
}

export interface ModelFile {
  name: string;
  text: string;
}

export async function loadModelFile(name: string): Promise<ModelFile> {
  const source = await unpack(await loadSource(name));
  return { name: source.name, text: wholeText(openText(source, []), 'the model') };
}

export function isOfSeries({ text }: ModelFile): boolean {
  return /"series"\s*:\s*\{/.test(text);
}

export async function readModel(
  source: ModelFile,
  dataset: ReadResult,
  note: (text: string) => void,
): Promise<FittedModel> {
  const { text } = source;
  // Only a file that is whole gets as far as the complaint about its complex, for which the labels may know a better cause.
  const model = await loadModel(dataset.complex, text, source.name).catch((error: unknown) => {
    if (error instanceof DiracError && error.code === 'invalid-option') return error;
    throw error;
  });
  const { labels, complex: sizes } = JSON.parse(text) as Stored & { labels?: LabelDigests };
  const own = labels && digestsOf(dataset);
  const sameSizes = String(dataset.complex.counts) === String(listOf(sizes));
  if (sameSizes && labels?.listed !== own?.listed) {
    // The sorted digest knows only links and triangles.
    const plain = structureOf(dataset.complex).simplicial && dataset.complex.dimension < 3;
    const cause = !plain
      ? 'a complex of the same size, whose labels, cells or order differ; expected the rows of the fit'
      : labels?.sorted === own?.sorted
        ? 'the same simplices, but the input lists them in another order or direction; expected its rows in the order and direction of the fit'
        : 'a network of the same size, whose labels or simplices differ; expected the same network';
    throw fileError(source.name, 0, `it was fitted on ${cause}`);
  }
  if (model instanceof DiracError) throw new DiracError('invalid-file', model.message);
  if (!labels) note(`${source.name} holds no labels, so its nodes were matched with the input's by their order.`);
  return model;
}
