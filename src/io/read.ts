// Reads files, each by the format that recognises it, into one dataset.
import { checkKeys, isTyped, refuse } from '../checks.ts';
import { DiracError, show } from '../errors.ts';
import { withAdvice } from './advice.ts';
import { assemble } from './dataset/assemble.ts';
import { listPlacedNodes, positionsOf } from './dataset/cells/geometry.ts';
import { ATTRIBUTES, type Attribute, Collector, type Rows } from './dataset/collector.ts';
import type { Dataset, ReadResult } from './dataset/dataset.ts';
import { type GameTable, gatherGames } from './dataset/games.ts';
import { InputFile, type Role } from './formats/format.ts';
import { FORMATS } from './formats/index.ts';
import { checkReadOptions, type ReadOptions, type TableOptions } from './options.ts';
import { readNetworkWeights } from './table/table.ts';
import { unpack } from './text/gzip.ts';
import { checkBytes, LIMITS, type Source } from './text/source.ts';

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
  /** One ring of nodes a line; a table with the columns v0, v1, v2, … and then values; or a mesh whose polygons are kept. */
  polygons?: Source;
  /** One path of nodes a line, summed into link flows. */
  trajectories?: Source;
  /** Structure without values: simplex lists, graphs, adjacency or incidence matrices, or meshes. */
  complex?: Source | Source[];
  /** A table of labels and two coordinates. */
  positions?: Source;
}

export const SOURCE_KEYS = [
  'table',
  'nodes',
  'links',
  'triangles',
  'polygons',
  'trajectories',
  'complex',
  'positions',
] as const;

/** A file may need what an earlier one says: the order of a matrix, or the labels that links use. */
const READING_ORDER = [
  'complex',
  'table',
  'links',
  'triangles',
  'polygons',
  'nodes',
  'trajectories',
  'positions',
] as const;
/** The simplices are numbered in this order of their files. */
const LISTING_ORDER: Role[] = [
  'table',
  'nodes',
  'links',
  'triangles',
  'polygons',
  'complex',
  'trajectories',
  'positions',
];

function checkSource(key: string, value: unknown): Source {
  const { name, bytes } = (value ?? {}) as Partial<Source>;
  if (typeof name !== 'string' || !isTyped(bytes, 'Uint8Array'))
    refuse(key, value, '{ name, bytes }, with a Uint8Array of bytes');
  checkBytes(name, bytes.length, LIMITS.bytes, 'the file');
  return { name, bytes };
}

/** Reads the files of one role. */
export async function readInto(collector: Collector, role: Role, sources: Source[]): Promise<void> {
  for (const source of sources) {
    const file = new InputFile(source, role, collector, sources);
    collector.begin(LISTING_ORDER.indexOf(role));
    await FORMATS.find((format) => format.recognises(file))?.read(file);
  }
  for (const step of collector.later.splice(0)) step();
}

async function readFiles(files: Map<Role, Source[]>, options: TableOptions): Promise<Collector> {
  const collector = new Collector(options);
  for (const [role, sources] of files) await readInto(collector, role, sources);
  readNetworkWeights(collector);
  collector.sortListings();
  if (options.connect) listPlacedNodes(collector);
  if (collector.listings.length === 0)
    refuse('sources', undefined, 'a table, or nodes, links, triangles, trajectories or a complex');
  const unknown = collector.options.valueColumns?.find((name) => !collector.columnsFound.has(name));
  if (unknown !== undefined)
    throw new DiracError('invalid-file', `--value-columns asks for ${show(unknown)}, which no table has`);
  if (options.scoreColumns && !collector.listings.some(({ origin }) => origin?.games))
    refuse('--score-columns', options.scoreColumns.join(), 'it only beside a table of links');
  if (options.idColumn !== undefined && !collector.joined)
    refuse('--id-column', options.idColumn, 'it only beside --links with the values, and --complex with the ends');
  for (const [attribute, key] of Object.entries(ATTRIBUTES)) {
    const name = collector.options[key];
    if (name !== undefined && !collector.listings.some(({ attributes }) => attributes.includes(attribute as Attribute)))
      throw new DiracError('invalid-file', `--${attribute}-column asks for ${show(name)}, which no table has`);
  }
  return collector;
}

/** Throws for a dataset that the caller could not use. Options that lead to one are not advised. */
export type Accept = (dataset: ReadResult) => void;

interface ReadHooks {
  accept?: Accept;
  /** For `tablesOf`. */
  keepTables?: boolean;
}

/** `take` is given each source before anything is awaited. */
async function readTaken(
  sources: Sources,
  options: unknown,
  take: (source: Source) => Source,
  { accept, keepTables }: ReadHooks = {},
): Promise<ReadResult> {
  const [given, checked] = [checkKeys(sources, SOURCE_KEYS, 'sources'), checkReadOptions(options)];
  const files = new Map<Role, Source[]>();
  for (const role of READING_ORDER) {
    const list = given[role] === undefined ? [] : role === 'complex' ? [given[role]].flat() : [given[role]];
    files.set(
      role,
      list.map((source) => take(checkSource(role, source))),
    );
  }
  for (const [role, list] of files) files.set(role, await Promise.all(list.map(unpack)));
  const size = [...files.values()].flat().reduce((sum, { bytes }) => sum + bytes.length, 0);
  return withAdvice(
    async (more) => assemble(await readFiles(files, checkReadOptions({ ...checked, ...more })), keepTables),
    checked,
    size,
    accept,
  );
}

/**
 * Reads files into one complex with its labels and signals. Their bytes are copied at the call. A fault names the file,
 * the line and the cause, and all the options that would settle it.
 */
export async function readDataset(sources: Sources, options?: ReadOptions): Promise<ReadResult> {
  return readTaken(sources, options, ({ name, bytes }) => ({ name, bytes: new Uint8Array(bytes) }));
}

/** The same without the copy, for bytes that nothing will change. */
export function readBorrowed(sources: Sources, options?: ReadOptions, wishes?: ReadHooks): Promise<ReadResult> {
  return readTaken(sources, options, (source) => source, wishes);
}

/** The tables of links among some files of a complex. Their bytes are borrowed. */
export async function readNetworks(complex: Source[], options: ReadOptions): Promise<Rows[]> {
  const { networks } = await readFiles(new Map([['complex', await Promise.all(complex.map(unpack))]]), options);
  return networks.map((make) => make());
}

/** The positions that some files give to the nodes of a network that was built apart from them. */
export async function readNodePositions(
  sources: Sources,
  labels: string[],
  links: Int32Array,
  notices: string[],
): Promise<Pick<Dataset, 'positions' | 'geographic'>> {
  const collector = new Collector({});
  for (const label of labels) collector.labels.numberOf(label);
  const complex = await Promise.all([sources.complex ?? []].flat().map(unpack));
  // Faults in the network's files have been met by now.
  await readInto(collector, 'complex', complex).catch(() => undefined);
  collector.notices.length = 0;
  if (sources.positions) await readInto(collector, 'positions', [await unpack(sources.positions)]);
  const { positions } = positionsOf(collector, labels, links);
  notices.push(...collector.notices);
  return { positions, geographic: collector.geographic };
}

/** Reads a table with one row a game. Its bytes are borrowed. */
export async function readGameTable(source: Source, { neutralColumn, ...options }: TableOptions): Promise<GameTable> {
  const [checked, file] = [checkReadOptions(options), await unpack(source)];
  const read = async (more: ReadOptions): Promise<GameTable> =>
    gatherGames(await readFiles(new Map([['links', [file]]]), { ...checked, ...more, readAs: 'rows', neutralColumn }));
  return withAdvice(read, checked, file.bytes.length);
}
