// The net, flow and node files of the Transportation Networks for Research collection.
import { counted } from '../../errors.ts';
import { delimitedGrid } from '../table/delimited.ts';
import { namedVertices } from '../table/header.ts';
import { rewritten } from '../text/text.ts';
import { type Format, readRowsAs } from './format.ts';

/** A line as plain cells between tabs. `~` starts a comment or the header, and `:` and `;` are ornaments. */
function plainLine(line: string): string {
  if (/^\s*(?:<|$)/.test(line)) return '';
  const bare = line.replace(/^[\s~]+|;\s*$/g, '');
  const cells = bare.split(/\t\s*\S/.test(bare) ? '\t' : / +/).map((cell) => cell.trim());
  const isHeader = (): boolean => [2, 1].some((arity) => namedVertices(cells, arity)?.[0] === 0);
  return /^\s*~/.test(line) && !isHeader() ? '' : cells.filter((cell) => cell !== ':' && cell !== '').join('\t');
}

export const tntp: Format = {
  // By its metadata, a header after `~`, or rows of padded cells that end in `;`.
  recognises: ({ head }) =>
    /^\s*(?:~.*\n\s*)*<(?:NUMBER OF|END OF METADATA)|^\s*~\s.*\n\s*\d|^\s*(?:from|tail|node)\b.*\t.*\n\t\d/i.test(
      head,
    ) ||
    (head
      .trimStart()
      .split('\n', 4)
      .slice(1, 3)
      .every((line) => /^\s*[^\s;,]+(?:[ \t]+[-+.\w]+){2,}[ \t]*;\s*$/.test(line)) &&
      /\n.*;/.test(head.trimStart())),
  read({ name, text, head, role, collector }) {
    const plain = rewritten(text, (piece) => piece.split('\n').map(plainLine).join('\n'));
    readRowsAs(role, delimitedGrid(plain, { delimiter: 'tab' }), collector);
    const stated = Number(/<NUMBER OF LINKS>\s*(\d+)/.exec(head)?.[1]);
    const rows = role === 'links' || role === 'complex' ? collector.listings.at(-1)?.arities.length : stated;
    if (stated >= 0 && rows !== stated)
      collector.notices.push(`${name}: its metadata promise ${counted(stated, 'link')}, and it has ${rows}.`);
  },
};
