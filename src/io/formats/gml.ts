// GML (Himsolt, 1997), as NetworkX, igraph, yEd and the Topology Zoo write it: keys with numbers, texts or lists in brackets.
import { show } from '../../errors.ts';
import { cellOf } from '../table/grid.ts';
import { fileError, LIMITS, tooDeep } from '../text/source.ts';
import { countLines, wholeText } from '../text/text.ts';
import type { Format, InputFile } from './format.ts';
import { readGraph } from './graph.ts';

interface Pair {
  key: string;
  value: number | string | Pair[];
  line: number;
}

const ENTITIES: Record<string, string> = { amp: '&', quot: '"', lt: '<', gt: '>', apos: "'" };

const unescaped = (text: string): string =>
  text.replace(/&(?:#(\d{1,7})|#x([\da-f]{1,6})|(amp|quot|lt|gt|apos));/gi, (whole, decimal, hexadecimal, named) => {
    const code = decimal ? Number(decimal) : Number.parseInt(hexadecimal, 16);
    return named ? ENTITIES[named.toLowerCase()] : code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });

/** A long whole number is an id, and keeps its digits. */
function plainValue(word: string): number | string {
  if (word.startsWith('"')) return unescaped(word.slice(1, -1));
  return /^[-+]?[\d.]/.test(word) && Number.isFinite(Number(word)) && !/^-?\d{16,}$/.test(word) ? Number(word) : word;
}

function parse(name: string, text: string): Pair[] {
  const open: Pair[] = [{ key: '', value: [], line: 0 }];
  let [line, key]: [number, string?] = [1];
  for (const [word] of text.matchAll(/\n|#.*|"[^"]*"?|[[\]]|[^\s[\]"]+/g)) {
    const refuse = (expected: string): never => {
      throw fileError(name, line, `found ${show(word)}; expected ${expected}`);
    };
    if (word === '\n') line++;
    else if (word.startsWith('#')) continue;
    else if (key === undefined && word === ']' && open.length > 1) open.pop();
    else if (key === undefined)
      key = /^[\p{L}_][\p{L}\w.:-]*$/u.test(word) ? word : refuse('a key, such as node or label');
    else {
      if (word === ']') refuse(`a value for ${show(key)}`);
      if (word.startsWith('"') && !/.".?$/s.test(word))
        throw fileError(name, line, 'a quote opens a text and is never closed');
      const pair = { key, value: word === '[' ? [] : plainValue(word), line };
      (open[open.length - 1].value as Pair[]).push(pair);
      if (word === '[' && open.push(pair) > LIMITS.depth) throw tooDeep(name, line);
      [line, key] = [line + countLines(word), undefined];
    }
  }
  const last = open[open.length - 1];
  if (open.length > 1)
    throw fileError(name, last.line, `the list of ${show(last.key)} is never closed; the file may be cut short`);
  if (key !== undefined) throw fileError(name, line, `the file ends before the value of ${show(key)}`);
  return last.value as Pair[];
}

const listsIn = (pairs: Pair[], wanted: string): (Pair & { value: Pair[] })[] =>
  pairs.filter(
    (pair): pair is Pair & { value: Pair[] } => pair.key.toLowerCase() === wanted && Array.isArray(pair.value),
  );

/** A key that is repeated holds a list, as NetworkX writes one. */
function attributesOf(pairs: Pair[]): Record<string, unknown> {
  const all: Record<string, unknown[]> = Object.create(null);
  for (const { key, value } of pairs) {
    if (Array.isArray(value)) continue;
    all[key] ??= [];
    all[key].push(value);
  }
  return Object.fromEntries(Object.entries(all).map(([key, values]) => [key, values.length > 1 ? values : values[0]]));
}

function read(file: InputFile): void {
  const { name, collector } = file;
  const [graph, second] = listsIn(parse(name, wholeText(file.text, 'the GML file')), 'graph');
  if (!graph || second)
    throw fileError(name, second?.line ?? 0, `found ${second ? 'a second' : 'no'} graph; expected one in a file`);
  const given = listsIn(graph.value, 'node').map(({ value, line }) => {
    const [{ id, label, ...attributes }, { x, y }] = [value, listsIn(value, 'graphics')[0]?.value ?? []].map(
      attributesOf,
    );
    if (cellOf(id) === '') throw fileError(name, line, 'this node has no id');
    return {
      id: cellOf(id),
      label: cellOf(label),
      attributes: y === undefined ? attributes : { ...attributes, pos: [x, y] },
      line,
    };
  });
  const labelled = new Set(given.map(({ label }) => label).filter(Boolean)).size === given.length;
  if (!labelled && given.some(({ label }) => label))
    collector.notices.push(`${name}: some labels are missing or repeated, so the nodes go by their ids.`);
  const labels = new Map<string, string>();
  const nodes = given.map(({ id, label, attributes, line }) => {
    if (labels.has(id)) throw fileError(name, line, `the id ${show(id)} is repeated; expected one for each node`);
    labels.set(id, labelled ? label : id);
    return { vertices: [labels.get(id)], attributes, line };
  });
  const links = listsIn(graph.value, 'edge').map(({ value, line }) => {
    const { source, target, ...attributes } = attributesOf(value);
    const vertices = [source, target].map(cellOf).map((id) => {
      if (labels.has(id)) return labels.get(id);
      throw fileError(
        name,
        line,
        id ? `this edge ends at ${show(id)}, which is no node's id` : 'this edge lacks its source or its target',
      );
    });
    return { vertices, attributes, line };
  });
  readGraph(file, { nodes, links, directed: attributesOf(graph.value).directed === 1 });
}

export const gml: Format = {
  recognises: ({ head }) =>
    /^(?:\s|#.*\n|(?:Creator|Version|comment)\s+(?:"[^"]*"|[\d.]+\s))*graph\s*\[/.test(head.slice(0, 20_000)),
  read,
};
