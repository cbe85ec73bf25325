// GraphML. The parser expands no entity that a file declares, and fetches nothing.
import { show } from '../../errors.ts';
import type { Entry } from '../table/grid.ts';
import { fileError, LIMITS, tooDeep } from '../text/source.ts';
import { checkWhole } from '../text/text.ts';
import type { Format, InputFile } from './format.ts';
import { type Graph, readGraph } from './graph.ts';

interface Key {
  /** Absent for what only draws, such as yEd's shapes. */
  name?: string;
  domain: string;
  numeric: boolean;
  fallback?: unknown;
}

const typedAs = ({ numeric }: Key, text: string): unknown =>
  numeric && text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text;

async function parse({ name, text }: InputFile): Promise<Graph> {
  checkWhole(text, 'the XML file');
  const parser = new (await import('saxes')).SaxesParser();
  const refuse = (cause: string): never => {
    throw fileError(name, parser.line, cause);
  };
  const graph: Graph = { nodes: [], links: [], directed: true };
  const keys = new Map<string, Key>();
  const open: { tag: string; key?: Key; entry?: Entry }[] = [];
  let [content, graphs] = ['', 0];
  parser.on('error', (error) => refuse(`the XML is damaged (${error.message.replace(/^[\d:]+ |\.$/g, '')})`));
  const gather = (piece: string): void => {
    content += piece;
  };
  parser.on('text', gather);
  parser.on('cdata', gather);
  parser.on('opentag', (element) => {
    const { attributes: given } = element;
    const tag = element.name.replace(/^.*:/, '');
    const required = (key: string): string => given[key]?.trim() || refuse(`this ${tag} has no ${key}`);
    const level: (typeof open)[number] = { tag };
    const parent = open.at(-1)?.tag;
    if (open.push(level) > LIMITS.depth) throw tooDeep(name, parser.line);
    content = '';
    if (open.length === 1 && tag !== 'graphml') refuse(`this is XML with the root ${show(tag)}; expected GraphML`);
    if (tag === 'hyperedge') refuse('hyperedges are not read from GraphML; save the file as HIF');
    if (tag === 'graph' && parent === 'graphml') {
      if (++graphs > 1) refuse('this is a second graph; expected one in a file');
      graph.directed = given.edgedefault !== 'undirected';
    } else if (tag === 'key') {
      const numeric = /^(?:int|long|float|double)$/.test(given['attr.type']);
      level.key = { name: given['attr.name'], domain: given.for ?? 'all', numeric };
      keys.set(required('id'), level.key);
    } else if (tag === 'data') level.key = keys.get(required('key')) ?? { name: given.key, domain: '', numeric: false };
    else if (parent === 'graph' && (tag === 'node' || tag === 'edge')) {
      const vertices = (tag === 'node' ? ['id'] : ['source', 'target']).map(required);
      const entry = { vertices, attributes: Object.create(null), line: parser.line };
      for (const { name: key, domain, fallback } of keys.values())
        if (key && fallback !== undefined && (domain === tag || domain === 'all')) entry.attributes[key] = fallback;
      graph[tag === 'node' ? 'nodes' : 'links'].push(entry);
      level.entry = entry;
    }
  });
  parser.on('closetag', () => {
    const [{ tag, key }, parent] = [open.pop() as (typeof open)[number], open.at(-1)];
    if (tag === 'default' && parent?.key) parent.key.fallback = typedAs(parent.key, content);
    if (tag === 'data' && key?.name && parent?.entry) parent.entry.attributes[key.name] = typedAs(key, content);
  });
  // XML allows nothing before its declaration, where files often have a blank line.
  for (const piece of text.pieces()) parser.write(piece.replace(/<\?xml\s[^>\n]*>/, ''));
  parser.close();
  return graph;
}

export const graphml: Format = {
  recognises: ({ head }) => /^\s*<(?:\?xml|!DOCTYPE|!--|(?:\w+:)?graphml|\w+ xmlns)/.test(head),
  read: async (file) => void readGraph(file, await parse(file)),
};
