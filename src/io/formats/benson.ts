// Benson's pair of files: the size of each simplex, and all their vertices.
import { counted, show } from '../../errors.ts';
import type { Collector } from '../dataset/collector.ts';
import { fileError, type Source } from '../text/source.ts';
import { eachLine, openText, type Text } from '../text/text.ts';
import type { Format, InputFile } from './format.ts';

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
export function otherHalfName(name: string): string | undefined {
  const match = /^(.*)(nverts|simplices)(\.txt(?:\.gz)?)$/.exec(name);
  return match ? match[1] + (match[2] === 'nverts' ? 'simplices' : 'nverts') + match[3] : undefined;
}

function readPair(sizes: Text, members: Text, collector: Collector): void {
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

const holdsSizes = (name: string): boolean => /nverts\.txt(?:\.gz)?$/.test(name);
const otherHalfOf = (file: InputFile): Source | undefined =>
  file.siblings.find(({ name }) => name === otherHalfName(file.name));

export const benson: Format = {
  recognises: (file) =>
    file.role === 'complex' &&
    otherHalfName(file.name) !== undefined &&
    (holdsSizes(file.name) || otherHalfOf(file) !== undefined || /^[\d\n]+$/.test(file.head)),
  read(file) {
    const [{ name, collector }, otherHalf] = [file, otherHalfOf(file)];
    if (!otherHalf) throw fileError(name, 0, `this is half of a pair; expected ${otherHalfName(name)} beside it`);
    if (!holdsSizes(name)) readPair(openText(otherHalf, collector.notices), file.text, collector);
  },
};
