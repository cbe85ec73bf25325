// What GraphML and node-link JSON share: nodes and links with attributes, of which the role picks the values.
import { cellOf, type Entry, recordGrid } from '../table/grid.ts';
import { isNumber } from '../text/numbers.ts';
import { fileError } from '../text/source.ts';
import { type InputFile, readRowsAs } from './format.ts';

export interface Graph {
  nodes: Required<Entry>[];
  links: Required<Entry>[];
  directed: boolean;
}

const AXES = [/^(?:x|lon|lng|long|longitude)$/i, /^(?:y|lat|latitude)$/i];

/** Takes a node's coordinates out of its attributes. */
function takePlace({ attributes }: Entry): number[] {
  const keys = AXES.flatMap((axis) => Object.keys(attributes).find((key) => axis.test(key)) ?? []);
  const place = (Array.isArray(attributes.pos) ? attributes.pos : keys.map((key) => attributes[key])).map(cellOf);
  if (place.length < 2 || !place.every(isNumber)) return [];
  for (const key of Array.isArray(attributes.pos) ? ['pos'] : keys) delete attributes[key];
  return place.map(Number);
}

export function readGraph(file: InputFile, { nodes, links, directed }: Graph): void {
  file.expectRole('a graph', 'links', 'nodes', 'table', 'complex', 'positions');
  const { name, role, collector } = file;
  const { valueColumns, weightColumn, noiseColumn, neutralColumn } = collector.options;
  const wanted = valueColumns && [...valueColumns, weightColumn, noiseColumn, neutralColumn];
  collector.geographic ||= Object.keys(nodes[0]?.attributes ?? {}).some((key) => /^lat(?:itude)?$/i.test(key));
  for (const node of nodes) {
    const [x, y] = takePlace(
      wanted?.some((key) => AXES.some((axis) => axis.test(key ?? '')))
        ? { ...node, attributes: { ...node.attributes } }
        : node,
    );
    if (y !== undefined) collector.positions.push([cellOf(node.vertices[0]), x, y]);
    else if (role === 'positions') throw fileError(name, node.line, 'this node has no x and y');
  }
  if (role === 'positions') return;
  for (const [arity, own, entries] of [
    [1, 'nodes', nodes],
    [2, 'links', links],
  ] as const) {
    const hasValues = entries.some(({ attributes }) =>
      Object.entries(attributes).some(([key, value]) => (wanted ? wanted.includes(key) : isNumber(cellOf(value)))),
    );
    if (role === own || (role === 'table' && hasValues)) {
      readRowsAs(
        own,
        recordGrid(name, (take) => entries.forEach(take), arity),
        collector,
      );
      if (arity === 2 && hasValues && !directed)
        collector.notices.push(`${name} is undirected; each value was taken to run from source to target, as written.`);
      continue;
    }
    const listing = collector.open(name, 'complex');
    for (const { vertices, line } of entries) collector.addSimplex(listing, line, vertices.map(cellOf));
  }
}
