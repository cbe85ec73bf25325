// Signs that rows of labels are something else: another format's words, or a first line that counts the others.
import { show } from '../../errors.ts';
import type { Collector, Listing } from '../dataset/collector.ts';
import { isNumber, isWhole } from '../text/numbers.ts';
import { fileError } from '../text/source.ts';
import { filledWidth, type Grid, type Row } from './grid.ts';

function isMarkup(label: string): boolean {
  const count = (mark: string): number => label.split(mark).length;
  return (
    /^<[\w/?!]|^(?:->|--|<-|=+|:|;)$|^\d+[:;]$|^[\w.]+=./.test(label) ||
    ['()', '[]', '{}'].some(([open, close]) => count(open) !== count(close))
  );
}

/** Refuses labels that belong to another format. In a `list`, fractions among whole numbers do too. */
export function checkLabels(grid: Grid, rows: Row[], { options }: Collector, list: boolean): void {
  if (options.readAs || grid.certain) return;
  const all = rows.flatMap(({ cells }) => cells).filter(Boolean);
  const numeric = list && all.every(isNumber) && (all.some(isWhole) || new Set(all).size === all.length);
  for (const { cells, line } of rows) {
    const odd = cells.find((cell) => isMarkup(cell) || (numeric && isNumber(cell) && !isWhole(cell)));
    if (odd === undefined) continue;
    const what = isMarkup(odd) ? 'markup, as in a format that is not read' : 'a value or a coordinate';
    throw fileError(grid.name, line, `${show(odd)} looks like ${what}; if it is a label, use --read-as rows`);
  }
}

/** Refuses a first row that has the numbers of the nodes and of the rows after it. */
export function checkCountLine(
  grid: Grid,
  first: Row | undefined,
  listing: Listing,
  { options, labels }: Collector,
): void {
  const counts = first?.cells.slice(0, filledWidth(first.cells)) ?? [];
  const rest = listing.arities.length + listing.larger.length - 1;
  if (options.header !== undefined || options.readAs || grid.certain || rest < 3 || counts.length > 3) return;
  // Three are the rows, the columns and the entries of a square matrix.
  if (!counts.every(isWhole) || Number(counts.at(-1)) !== rest || (counts.length === 3 && counts[0] !== counts[1]))
    return;
  const others = new Set(listing.vertices.filled.subarray(listing.arities.array[0]));
  const largest = [...others].reduce((most, label) => Math.max(most, Number(labels.list[label])), 0);
  const nodes = Number(counts[0]);
  if (counts.length === 1 ? largest >= nodes : ![others.size, largest, largest + 1].includes(nodes)) return;
  const text = `${counts.join(' ')} could count the rows after it, or be one of them; say which with --header or --no-header`;
  throw fileError(grid.name, first?.line ?? 0, text, { header: true });
}

/** A last row that is named like a sum is read, as any label may be a node's, but not silently. */
export function noteTotal({ name, arities, vertices, lines }: Listing, { labels, notices }: Collector): void {
  const last = arities.length - 1;
  const label = labels.list[vertices.array[vertices.length - arities.array[last]]];
  if (last > 0 && /^(?:(?:grand |sub)?totals?|sum|summe|gesamt|mean|average):?$/i.test(label))
    notices.push(
      `${name}, line ${lines.array[last]}: read ${show(label)} as a node. If the row sums up the others, delete it.`,
    );
}
