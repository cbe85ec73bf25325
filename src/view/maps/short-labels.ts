// Long labels, cut so that they still differ.

const LONGEST = 24;

/** Each label that is too long keeps its start, and the part in which it first differs from the one most like it. */
export function shortened(labels: string[]): Map<string, string> {
  const sorted = [...new Set(labels)].sort().map((label) => [...label]);
  const sharedWith = (own: string[], other: string[] = []): number =>
    own.findIndex((letter, at) => letter !== other[at]);
  const cut = sorted.map((own, k) => {
    if (own.length <= LONGEST) return own.join('');
    const differs = Math.max(
      ...[sorted[k - 1], sorted[k + 1]].map((other) => (sharedWith(own, other) + 1 || own.length) - 1),
    );
    if (differs < LONGEST - 3) return `${own.slice(0, LONGEST - 1).join('')}…`;
    const from = Math.min(differs - 4, own.length - 14);
    return `${own.slice(0, 9).join('')}…${own.slice(from, from + 14).join('')}${from + 14 < own.length ? '…' : ''}`;
  });
  // Two that still look alike stay whole.
  return new Map(
    sorted.map((own, k) => [own.join(''), cut.indexOf(cut[k]) === cut.lastIndexOf(cut[k]) ? cut[k] : own.join('')]),
  );
}

/** A text in lines of at most so many characters. */
export function wrapped(text: string, most: number): string[] {
  return text.match(new RegExp(`\\S.{0,${most - 1}}(?=\\s|$)|\\S{1,${most}}`, 'gu')) ?? [];
}
