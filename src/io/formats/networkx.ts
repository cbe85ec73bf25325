// NetworkX's edge lists and TopoNetX's atom lists: labels, which may be tuples, and then a dictionary of attributes.
import { counted } from '../../errors.ts';
import { delimitedGrid } from '../table/delimited.ts';
import { type Entry, type Grid, recordGrid, typedGrid } from '../table/grid.ts';
import { isRecord } from '../text/json.ts';
import { parsePython } from '../text/python.ts';
import { fileError } from '../text/source.ts';
import { eachLine, rewritten } from '../text/text.ts';
import { type Format, type InputFile, readRowsAs } from './format.ts';

const DICTIONARY = /[ \t,;]\{(?:['"].*)?\} *$/m;
const TUPLES = /^\([^()\n]*,[^()\n]*\)[ \t,;]/m;
const LABEL = { ' ': /\([^()]*\)|\S+/g, '\t': /[^\t]+/g, ',': /\([^()]*\)|[^,]+/g, ';': /[^;]+/g };
const ARITIES = { table: 2, links: 2, nodes: 1, triangles: 3 } as Partial<Record<InputFile['role'], number>>;

/** A line with a dictionary is data, even if its first label starts like a comment. */
function eachEntry({ name, text, head }: InputFile, withValues: boolean, take: (entry: Required<Entry>) => void): void {
  const delimiter = (DICTIONARY.exec(head)?.[0][0] ?? TUPLES.exec(head)?.[0].at(-1)) as keyof typeof LABEL;
  eachLine(text, (whole, line) => {
    const found = DICTIONARY.exec(whole);
    if (/^\s*(?:$|#\s)/.test(whole) || (!found && whole.startsWith('#'))) return;
    const attributes = found && withValues ? parsePython(name, found[0].slice(1), line) : {};
    if (!isRecord(attributes)) throw fileError(name, line, 'expected a dictionary of attributes at the end');
    take({ vertices: whole.slice(0, found?.index).match(LABEL[delimiter]) ?? [], attributes, line });
  });
}

function gridOf(file: InputFile): Grid {
  const { name, text, role, collector } = file;
  const arity = ARITIES[role];
  let [valued, unusual] = [false, false];
  for (const piece of text.pieces()) {
    valued ||= arity !== undefined && /\{['"]/.test(piece);
    unusual ||= /^(?:\(|[#%]\S.*\} *$)/m.test(piece);
  }
  if (!valued && !unusual) {
    const bare = rewritten(text, (piece) => piece.replace(new RegExp(DICTIONARY, 'gm'), ''));
    return delimitedGrid(bare, collector.options);
  }
  const rows = typedGrid(name, (take) => eachEntry(file, false, ({ vertices, line }) => take(vertices, line)), {
    certain: true,
  });
  if (!arity || !valued || rows.sample.every(({ cells }) => cells.length > arity)) return rows;
  const entries = (take: (entry: Entry) => void): void =>
    eachEntry(file, true, (entry) => {
      if (entry.vertices.length === arity) return take(entry);
      const found = counted(entry.vertices.length, 'label');
      throw fileError(
        name,
        entry.line,
        `found ${found}; expected ${arity}. For labels with spaces, write tabs between`,
      );
    });
  return recordGrid(name, entries, arity);
}

export const networkx: Format = {
  recognises: ({ head }) => DICTIONARY.test(head) || TUPLES.test(head.slice(0, 2000)),
  read: (file) => readRowsAs(file.role, gridOf(file), file.collector),
};
