// The Hypergraph Interchange Format, whose edges are read as simplices.
import { show } from '../../errors.ts';
import { cellOf } from '../table/grid.ts';
import { isRecord } from '../text/json.ts';
import { fileError } from '../text/source.ts';
import type { Format, InputFile } from './format.ts';

const isId = (value: unknown): boolean =>
  (typeof value === 'string' && value.trim() !== '') || typeof value === 'number';

/** A hypergraph has sets, not orientations, so each simplex runs through its labels in rising order. */
function inRisingOrder(labels: Iterable<string>): string[] {
  const list = [...labels];
  return list.every((label) => /^\d+$/.test(label)) ? list.sort((a, b) => Number(a) - Number(b)) : list.sort();
}

function read(file: InputFile): void {
  file.expectRole('a hypergraph in HIF', 'complex');
  const [{ collector }, value] = [file, file.json as Record<string, unknown>];
  const listing = collector.open(file.name, 'complex');
  const checked = (list: unknown, where: string, keys: string[]): Record<string, unknown>[] =>
    (Array.isArray(list) ? list : []).map((entry: unknown, at) => {
      if (isRecord(entry) && keys.every((key) => isId(entry[key]))) return entry;
      throw fileError(
        file.name,
        0,
        `${where}[${at}] is ${show(JSON.stringify(entry))}; expected an object with ${keys.map(show).join(' and ')}`,
      );
    });
  for (const { node, attrs } of checked(value.nodes, 'nodes', ['node'])) {
    collector.addSimplex(listing, 0, [cellOf(node)]);
    const position = isRecord(attrs) && (Array.isArray(attrs.pos) ? attrs.pos : [attrs.x, attrs.y]);
    if (position && Number.isFinite(position[0]) && Number.isFinite(position[1]))
      collector.positions.push([cellOf(node), position[0], position[1]]);
  }
  const edges = new Map<unknown, Set<string>>();
  for (const { edge, node } of checked(value.incidences, 'incidences', ['edge', 'node'])) {
    edges.set(edge, (edges.get(edge) ?? new Set<string>()).add(cellOf(node)));
  }
  for (const members of edges.values()) collector.addSimplex(listing, 0, inRisingOrder(members));
}

export const hif: Format = {
  recognises: (file) => /^\s*\{\s*"/.test(file.head) && isRecord(file.json) && Array.isArray(file.json.incidences),
  read,
};
