// Tells each file's format from its bytes, and reads them all into one dataset.
import { checkKeys, refuse } from '../checks.ts';
import { DiracError, show } from '../errors.ts';
import { assemble } from './dataset/assemble.ts';
import { ATTRIBUTES, type Attribute, Collector } from './dataset/collector.ts';
import type { ReadResult } from './dataset/dataset.ts';
import { delimitedGrid } from './formats/delimited.ts';
import { bensonPartner, readBenson, readHif } from './formats/hypergraphs.ts';
import { readSimplexList, readTrajectories, withoutAttributes } from './formats/lists.ts';
import { isObj, isOff, readObj, readOff } from './formats/meshes.ts';
import { isNpy } from './formats/npy.ts';
import { isNpz, readNpz } from './formats/npz.ts';
import { checkReadOptions, type ReadOptions } from './options.ts';
import { type Grid, jsonGrid, workbookGrid } from './table/grid.ts';
import { readPositions, readTable } from './table/table.ts';
import { fileError, type Source, startsWith, unpack } from './text/source.ts';
import { headOf, openText, type Text } from './text/text.ts';

/** The files of one dataset, by their roles. Give any of them. */
export interface Sources {
  /** A spinor table, or the JSON or .npz that this package writes. */
  table?: Source;
  /** A table with one vertex column, then values. */
  nodes?: Source;
  /** A table with two vertex columns, then values. */
  links?: Source;
  /** A table with three vertex columns, then values. */
  triangles?: Source;
  /** One path of nodes a line, summed into link flows. */
  trajectories?: Source;
  /** Structure without values: simplex lists, HIF, Benson's pair of files, OBJ or OFF. */
  complex?: Source | Source[];
  /** A table of labels and two coordinates. */
  positions?: Source;
}

export const SOURCE_KEYS = ['table', 'nodes', 'links', 'triangles', 'trajectories', 'complex', 'positions'] as const;

const isZip = ({ bytes }: Source): boolean => startsWith(bytes, 0x50, 0x4b, 3, 4);

function textGrid(text: Text, options: ReadOptions): Grid {
  return /^\s*(?:\[\s*[[{\]]|\{\s*")/.test(headOf(text))
    ? jsonGrid(text)
    : delimitedGrid(withoutAttributes(text), options);
}

async function gridOf(source: Source, { options, notices }: Collector): Promise<Grid> {
  if (isNpy(source.bytes))
    throw fileError(source.name, 0, 'a .npy matrix holds no simplices; give it to --signals, beside the complex');
  if (isNpz(source.bytes)) throw fileError(source.name, 0, 'a .npz file holds every dimension; give it as TABLE');
  return isZip(source) ? workbookGrid(source, options) : textGrid(openText(source, notices), options);
}

async function readComplex(source: Source, all: Source[], collector: Collector): Promise<void> {
  if (isNpz(source.bytes)) return readNpz(source, collector, 'complex');
  if (isZip(source) || isNpy(source.bytes)) return readSimplexList(await gridOf(source, collector), collector);
  const partner = all.find(({ name }) => name === bensonPartner(source.name));
  const holdsSizes = /nverts\.txt(?:\.gz)?$/.test(source.name);
  if (partner && holdsSizes) return;
  const text = openText(source, collector.notices);
  if (partner) return readBenson(openText(partner, collector.notices), text, collector);
  const head = headOf(text);
  if (holdsSizes || (bensonPartner(source.name) && /^[\d\n]+$/.test(head))) {
    throw fileError(source.name, 0, `this is half of a pair; expected ${bensonPartner(source.name)} beside it`);
  }
  if (/^\s*\{/.test(head)) return readHif(text, collector);
  if (isOff(head)) return readOff(text, collector);
  if (isObj(head)) return readObj(text, collector);
  return readSimplexList(textGrid(text, collector.options), collector);
}

function checkSource(key: string, value: unknown): Promise<Source> {
  const { name, bytes } = (value ?? {}) as Partial<Source>;
  if (typeof name !== 'string' || !(bytes instanceof Uint8Array))
    refuse(key, value, '{ name, bytes }, with a Uint8Array of bytes');
  return unpack({ name, bytes });
}

/** Reads files into one complex with its labels and signals. A fault names the file, the line and the cause. */
export async function readDataset(sources: Sources, options?: ReadOptions): Promise<ReadResult> {
  const given = checkKeys(sources, SOURCE_KEYS, 'sources');
  const collector = new Collector(checkReadOptions(options));
  for (const [key, kind] of [
    ['table', 'spinor'],
    ['nodes', 1],
    ['links', 2],
    ['triangles', 3],
  ] as const) {
    if (given[key] === undefined) continue;
    const source = await checkSource(key, given[key]);
    if (kind === 'spinor' && isNpz(source.bytes)) await readNpz(source, collector, 'table');
    else readTable(await gridOf(source, collector), kind, collector);
  }
  const structures = await Promise.all([given.complex ?? []].flat().map((source) => checkSource('complex', source)));
  for (const source of structures) await readComplex(source, structures, collector);
  for (const [key, read] of [
    ['trajectories', readTrajectories],
    ['positions', readPositions],
  ] as const) {
    if (given[key] !== undefined) read(await gridOf(await checkSource(key, given[key]), collector), collector);
  }
  if (collector.listings.length === 0)
    refuse('sources', undefined, 'a table, or nodes, links, triangles, trajectories or a complex');
  const unknown = collector.options.valueColumns?.find((name) => !collector.columnsFound.has(name));
  if (unknown !== undefined)
    throw new DiracError('invalid-file', `--value-columns asks for ${show(unknown)}, which no table has`);
  for (const [attribute, key] of Object.entries(ATTRIBUTES)) {
    const name = collector.options[key];
    if (name !== undefined && !collector.listings.some(({ attributes }) => attributes.includes(attribute as Attribute)))
      throw new DiracError('invalid-file', `--${attribute}-column asks for ${show(name)}, which no table has`);
  }
  return assemble(collector);
}
