// Hypergraph formats, whose edges are read as simplices: HIF, and Benson's pair of files.
import { counted, show } from '../../errors.ts';
import type { Collector } from '../dataset/collector.ts';
import { cellOf, isRecord } from '../table/grid.ts';
import { fileError } from '../text/source.ts';
import { eachLine, parseJson, type Text } from '../text/text.ts';

const isId = (value: unknown): boolean =>
  (typeof value === 'string' && value.trim() !== '') || typeof value === 'number';

/** A hypergraph has sets, not orientations, so each simplex runs through its labels in rising order. */
function inRisingOrder(labels: Iterable<string>): string[] {
  const list = [...labels];
  return list.every((label) => /^\d+$/.test(label)) ? list.sort((a, b) => Number(a) - Number(b)) : list.sort();
}

export function readHif(text: Text, collector: Collector): void {
  const { value } = parseJson(text);
  if (!isRecord(value) || !Array.isArray(value.incidences)) {
    throw fileError(
      text.name,
      0,
      'the JSON has no array "incidences"; expected the Hypergraph Interchange Format, or an array of simplices',
    );
  }
  const listing = collector.open(text.name, 'complex');
  const checked = (list: unknown, where: string, keys: string[]): Record<string, unknown>[] =>
    (Array.isArray(list) ? list : []).map((entry: unknown, at) => {
      if (isRecord(entry) && keys.every((key) => isId(entry[key]))) return entry;
      throw fileError(
        text.name,
        0,
        `${where}[${at}] is ${show(JSON.stringify(entry))}; expected an object with ${keys.map(show).join(' and ')}`,
      );
    });
  for (const { node, attrs } of checked(value.nodes, 'nodes', ['node'])) {
    collector.addSimplex(listing, 0, [cellOf(node)]);
    const place = isRecord(attrs) && (Array.isArray(attrs.pos) ? attrs.pos : [attrs.x, attrs.y]);
    if (place && Number.isFinite(place[0]) && Number.isFinite(place[1]))
      collector.positions.push([cellOf(node), place[0], place[1]]);
  }
  const edges = new Map<unknown, Set<string>>();
  for (const { edge, node } of checked(value.incidences, 'incidences', ['edge', 'node'])) {
    edges.set(edge, (edges.get(edge) ?? new Set<string>()).add(cellOf(node)));
  }
  for (const members of edges.values()) collector.addSimplex(listing, 0, inRisingOrder(members));
}

function wholeNumbers(text: Text): { words: string[]; lines: number[] } {
  const words: string[] = [];
  const lines: number[] = [];
  eachLine(text, (whole, line) => {
    for (const word of whole
      .replace(/#.*/, '')
      .split(/[\s,]+/)
      .filter(Boolean)) {
      if (!/^\d+$/.test(word)) throw fileError(text.name, line, `found ${show(word)}; expected a whole number`);
      words.push(word);
      lines.push(line);
    }
  });
  return { words, lines };
}

/** The name of the other file of a pair such as x-nverts.txt and x-simplices.txt. */
export function bensonPartner(name: string): string | undefined {
  const match = /^(.*)(nverts|simplices)(\.txt(?:\.gz)?)$/.exec(name);
  return match ? match[1] + (match[2] === 'nverts' ? 'simplices' : 'nverts') + match[3] : undefined;
}

export function readBenson(sizes: Text, members: Text, collector: Collector): void {
  const counts = wholeNumbers(sizes).words.map(Number);
  const { words, lines } = wholeNumbers(members);
  const total = counts.reduce((sum, count) => sum + count, 0);
  if (total !== words.length) {
    throw fileError(
      members.name,
      0,
      `found ${counted(words.length, 'vertex', 'vertices')}; expected ${total}, the sum of ${sizes.name}`,
    );
  }
  const listing = collector.open(members.name, 'complex');
  let at = 0;
  for (const count of counts) {
    collector.addSimplex(listing, lines[at], words.slice(at, at + count));
    at += count;
  }
}
