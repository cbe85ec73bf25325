// Node-link JSON, as NetworkX and D3 write it. In messages, an entry's index in its array stands for the line.
import { show } from '../../errors.ts';
import { cellOf } from '../table/grid.ts';
import { isRecord } from '../text/json.ts';
import { fileError } from '../text/source.ts';
import type { Format, InputFile } from './format.ts';
import { readGraph } from './graph.ts';

function read(file: InputFile): void {
  const data = file.json as Record<string, unknown>;
  const recordsOf = (key: string): Record<string, unknown>[] =>
    (data[key] as unknown[]).map((entry, at) => {
      if (isRecord(entry) && (key === 'nodes' || (cellOf(entry.source) && cellOf(entry.target)))) return entry;
      const expected = `an object${key === 'nodes' ? '' : ' with "source" and "target"'}`;
      throw fileError(file.name, 0, `${key}[${at}] is ${show(JSON.stringify(entry))}; expected ${expected}`);
    });
  const nodes = recordsOf('nodes').map(({ id, ...attributes }, at) => ({
    vertices: [cellOf(id ?? attributes.name) || at],
    attributes,
    line: at + 1,
  }));
  const links = recordsOf(Array.isArray(data.links) ? 'links' : 'edges').map(
    ({ source, target, ...attributes }, at) => ({
      vertices: [source, target],
      attributes,
      line: at + 1,
    }),
  );
  const ids = new Map(nodes.map(({ vertices }, at) => [cellOf(vertices[0]), at]));
  const ends = links.flatMap(({ vertices }) => vertices);
  const stranger = ends.find((end) => !ids.has(cellOf(end)));
  const areIndices = ends.every((end) => typeof end === 'number' && nodes[end]);
  if (stranger !== undefined && nodes.length > 0 && !areIndices)
    throw fileError(file.name, 0, `a link ends at ${show(cellOf(stranger))}, which is not among the nodes`);
  // D3, and NetworkX before version 2, name a node by its index. NetworkX lists the links in the order of their sources.
  const differ = areIndices && ends.some((end) => ids.get(cellOf(end)) !== end);
  const isListedBy = (indexOf: (end: unknown) => number): boolean =>
    'multigraph' in data &&
    links.every(({ vertices }, at) => at === 0 || indexOf(vertices[0]) >= indexOf(links[at - 1].vertices[0]));
  const [byPlace, byId] = [isListedBy(Number), isListedBy((end) => ids.get(cellOf(end)) ?? Number.NaN)];
  if (differ && (stranger !== undefined || (byPlace && !byId))) {
    for (const link of links) link.vertices = link.vertices.map((end) => nodes[end as number].vertices[0]);
    file.collector.notices.push(`${file.name}: its links name the nodes by their indices.`);
  } else if (differ && byPlace === byId)
    file.collector.notices.push(
      `${file.name}: its links could name the nodes by their ids or by their indices, and were read by ids. NetworkX 1 and early D3 use indices.`,
    );
  readGraph(file, { nodes, links, directed: data.directed !== false });
}

export const nodeLink: Format = {
  recognises: (file) =>
    /^\s*\{\s*"/.test(file.head) &&
    isRecord(file.json) &&
    Array.isArray(file.json.nodes) &&
    (Array.isArray(file.json.links) || Array.isArray(file.json.edges)),
  read,
};
