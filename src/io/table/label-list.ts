// Finds the nodes that a user lists by their labels.
import { counted, show } from '../../errors.ts';
import { labelFinder, unguard } from '../dataset/labels.ts';
import { unpack } from '../text/gzip.ts';
import { isIndexName } from '../text/names.ts';
import { fileError, type Source } from '../text/source.ts';
import { eachLine, openText } from '../text/text.ts';
import { namedVertices } from './header.ts';

const MOST_NAMED = 10;

const unquoted = (cell: string): string =>
  unguard(cell.trim().replace(/^"(.*)"$/, (_, inner: string) => inner.replaceAll('""', '"')));

/** A line is one label, or else several between commas, semicolons or tabs. */
export function labelsIn(line: string, find: (label: string) => number | undefined): string[] {
  const cells = find(unquoted(line)) === undefined ? (line.match(/\s*"(?:[^"]|"")*"|[^,;\t]+/g) ?? []) : [line];
  return cells.map(unquoted).filter(Boolean);
}

/** Says that the network lacks these labels. */
function unknownLabels(labels: string[]): string {
  const named = labels.slice(0, MOST_NAMED).map(show).join(', ');
  return `the input has no ${labels.length > 1 ? 'nodes' : 'node'} ${named}${labels.length > MOST_NAMED ? `, nor ${counted(labels.length - MOST_NAMED, 'other')}` : ''}`;
}

/** The distinct nodes that have these labels. `fault` makes the error, from a text that names the labels which no node has. */
export function nodesNamed(
  given: string[],
  find: (label: string) => number | undefined,
  fault: (text: string) => Error,
): number[] {
  const unknown = given.filter((label) => find(label) === undefined);
  if (unknown.length > 0) throw fault(unknownLabels(unknown));
  return [...new Set(given.map((label) => find(label) as number))];
}

const isHeader = (cells: string[]): boolean =>
  /^(?:terminal|label|name)s?$/i.test(cells[0]) || isIndexName(cells[0]) || namedVertices([cells[0]], 1) !== undefined;

/** The nodes in a file of labels, which may have comments. Under a header such as `node`, only the first column counts. */
export async function readLabelList(source: Source, labels: readonly string[], notices: string[]): Promise<number[]> {
  const find = labelFinder(labels);
  const [nodes, unknown]: [number[], { label: string; line: number }[]] = [[], []];
  let [opening, headed] = [true, false];
  eachLine(openText(await unpack(source), notices), (text, line) => {
    const cells = labelsIn(text, find);
    const known = cells.length > 0 && find(cells[0]) !== undefined;
    if (cells.length === 0 || (!known && /^\s*(?:#|%|\/\/|sep=)/.test(text))) return;
    headed ||= opening && !known && isHeader(cells) && cells.every((cell) => find(cell) === undefined);
    for (const label of headed ? cells.slice(0, Number(!opening)) : cells) {
      const node = find(label);
      if (node === undefined) unknown.push({ label, line });
      else nodes.push(node);
    }
    opening = false;
  });
  if (unknown.length > 0)
    throw fileError(
      source.name,
      unknown[0].line,
      `${unknownLabels(unknown.map(({ label }) => label))}; expected only labels of its nodes`,
    );
  if (nodes.length === 0) throw fileError(source.name, 0, 'the file has no labels; expected one a line');
  return nodes;
}
