// What the formats of graphs and networks share: nodes and links with attributes, of which the role picks the values.
import type { Listing, Rows } from '../dataset/collector.ts';
import { cellOf, type Entry, type Grid, recordGrid } from '../table/grid.ts';
import { findHeading } from '../table/header.ts';
import { rowsOf } from '../table/table.ts';
import { findAxes, plainName } from '../text/names.ts';
import { isNumber } from '../text/numbers.ts';
import { fileError } from '../text/source.ts';
import { type InputFile, readRowsAs } from './format.ts';

export interface Graph {
  nodes: Required<Entry>[];
  links: Required<Entry>[];
  directed: boolean;
  /** For a format with fixed attributes: those of the nodes and of the links that are signals unless others are asked for. */
  usual?: [string[], string[]];
  /** Whether the format says that links with the same ends are distinct. */
  parallel?: boolean;
}

/** Notes the nodes' coordinates, and takes them out of the attributes unless they are `wanted` as values. */
function takePositions({ name, role, collector }: InputFile, nodes: Graph['nodes'], wanted: string[]): void {
  const keys = [...new Set(nodes.flatMap(({ attributes }) => Object.keys(attributes)))];
  const axes = findAxes(keys);
  const [named, before] = [axes?.columns.map((at) => keys[at]) ?? [], collector.positions.length];
  for (const { vertices, attributes } of nodes) {
    const listed = Array.isArray(attributes.pos) ? attributes.pos : undefined;
    const position = (listed ?? named.map((key) => attributes[key])).map(cellOf);
    if (position.length < 2 || !position.every(isNumber)) continue;
    collector.positions.push([cellOf(vertices[0]), Number(position[0]), Number(position[1])]);
    collector.geographic ||= !listed && Boolean(axes?.geographic);
    for (const key of listed ? ['pos'] : named) if (!wanted.includes(plainName(key))) delete attributes[key];
  }
  if (role === 'positions' && collector.positions.length === before)
    throw fileError(name, 0, 'no node has an x and a y');
}

const hasTwins = (links: Graph['links']): boolean =>
  new Set(links.map(({ vertices }) => JSON.stringify(vertices.map(cellOf).sort()))).size < links.length;

/** Returns the listings of the nodes and of the links, each with a row for each entry. */
export function readGraph(file: InputFile, { nodes, links, directed, usual, parallel }: Graph): Listing[] {
  file.expectRole('a graph', 'links', 'nodes', 'table', 'complex', 'positions');
  const { name, role, collector } = file;
  const { options, listings, notices } = collector;
  const { valueColumns, weightColumn, noiseColumn, neutralColumn } = options;
  const wanted = [...(valueColumns ?? []), weightColumn, noiseColumn, neutralColumn].flatMap((key) =>
    key ? plainName(key) : [],
  );
  takePositions(file, nodes, wanted);
  if (role === 'positions') return [];
  const own = [nodes, links].map((entries, k) => {
    const grid = (): Grid => ({ ...recordGrid(name, (take) => entries.forEach(take), k + 1), usual: usual?.[k] });
    const isValue = ([key, value]: [string, unknown]): boolean =>
      valueColumns ? wanted.includes(plainName(key)) : usual ? usual[k].includes(key) : isNumber(cellOf(value));
    const hasValues = entries.some(({ attributes }) => Object.entries(attributes).some(isValue));
    if (role === ['nodes', 'links'][k] || (role === 'table' && hasValues)) {
      readRowsAs(k ? 'links' : 'nodes', grid(), collector);
      if (k && hasValues && !directed)
        notices.push(`${name} is undirected; each value was taken to run from source to target, as written.`);
      return listings[listings.length - 1];
    }
    const listing = collector.open(name, 'complex');
    for (const { vertices, line } of entries) collector.addSimplex(listing, line, vertices.map(cellOf));
    const rows = (made: Grid): Rows => rowsOf(made, findHeading(made, options, []), [0, 1], options);
    if (k && entries.length > 0) collector.networks.push(() => rows(grid()));
    return listing;
  });
  if (parallel && !options.duplicates && hasTwins(links)) {
    own[1].separate = true;
    notices.push(`${name}: its parallel links were kept apart; --duplicates sum merges them.`);
  }
  return own;
}
