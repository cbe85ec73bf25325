// Makes games of a table's rows, which are never merged.
import { counted, show } from '../../errors.ts';
import { namesWinner, sidesOf } from '../text/names.ts';
import { fileError } from '../text/source.ts';
import { numberNodes } from './assemble.ts';
import type { Collector, Listing } from './collector.ts';
import { blankGaps } from './gaps.ts';
import { lookAlikes } from './labels.ts';
import { checkSelfLoops } from './self-loops.ts';

/** One entry a game in each array of numbers. */
export interface GameTable {
  labels: string[];
  /** The first side, and the second. */
  source: number[];
  target: number[];
  /** The second side's lead. */
  margin: number[];
  /** 1 on neutral ground, and otherwise 0. */
  neutral: number[];
  lines: number[];
  notices: string[];
}

/** Reads the second side's lead from one column, or from two that are known to be scores. */
function marginsIn(listing: Listing, { options, notices }: Collector): (row: number) => number {
  const { name, signals, vertexNames, origin } = listing;
  const columns = signals.map((_, k) => listing.column(k) as (row: number) => number);
  const sides = vertexNames?.map(show) ?? ['the first side', 'the second side'];
  if (signals.length === 1) {
    if (origin?.games) return columns[0];
    // A winner's margin is its own lead, whichever column comes first.
    const leader = namesWinner(vertexNames?.[0] ?? '') ? 0 : 1;
    notices.push(`${name}: took ${show(signals[0])} for the lead of ${sides[leader]} over ${sides[1 - leader]}.`);
    return leader ? columns[0] : (row) => -columns[0](row);
  }
  if (options.valueColumns && sidesOf(signals, vertexNames ?? []).join() === '1,0')
    throw fileError(
      name,
      0,
      `--value-columns has ${show(signals[0])} first, and the first side is ${sides[0]}; expected the scores in the order of the sides`,
    );
  if (signals.length === 2 && options.valueColumns) {
    notices.push(
      `${name}: took ${show(signals[0])} for the score of ${sides[0]}, and ${show(signals[1])} for that of ${sides[1]}.`,
    );
    return (row) => columns[1](row) - columns[0](row);
  }
  const found =
    signals.length > 0 ? `the value columns ${signals.slice(0, 8).map(show).join(', ')}` : 'no column of numbers';
  throw fileError(
    name,
    0,
    `found ${found}; expected --value-columns with the margin, or with the first side's score and the second's`,
  );
}

export function gatherGames(collector: Collector): GameTable {
  const { listings, options, notices, selfLoops } = collector;
  blankGaps(collector);
  const labels = numberNodes(collector);
  const listing = listings.find(({ role }) => role === 'table') ?? listings[0];
  const { name, vertices, lines, arities } = listing;
  if (arities.length === 0) throw fileError(name, 0, 'it has no games; expected one a row');
  const [marginOf, neutralOf] = [marginsIn(listing, collector), listing.column('neutral')];
  const games: GameTable = { labels, source: [], target: [], margin: [], neutral: [], lines: [], notices };
  const blanks: number[] = [];
  for (let row = 0; row < arities.length; row++) {
    const [source, target, line] = [vertices.array[2 * row], vertices.array[2 * row + 1], lines.array[row]];
    const [margin, neutral] = [marginOf(row), neutralOf?.(row) ?? 0];
    if (source === target) selfLoops.push({ listing, line, label: labels[source], third: false });
    else if (Number.isNaN(margin)) blanks.push(line);
    else if (neutral !== 0 && neutral !== 1 && !Number.isNaN(neutral))
      throw fileError(
        name,
        line,
        `found ${neutral} in the column ${show(options.neutralColumn)}; expected true or false, yes or no, or 1 or 0`,
      );
    else {
      games.source.push(source);
      games.target.push(target);
      games.margin.push(margin);
      games.neutral.push(neutral);
      games.lines.push(line);
    }
  }
  checkSelfLoops(collector);
  if (games.margin.length === 0) throw fileError(name, 0, 'no game has a result; expected at least one');
  const [unmarked, alike] = [games.neutral.filter(Number.isNaN).length, lookAlikes(labels)];
  if (unmarked > 0)
    notices.push(
      `${name}: took ${counted(unmarked, 'game')} with nothing in ${show(options.neutralColumn)} not to be neutral.`,
    );
  if (blanks.length > 0)
    notices.push(`${name}: left out ${counted(blanks.length, 'game')} with no result, the first on line ${blanks[0]}.`);
  if (selfLoops.length > 0) notices.push(`Skipped ${counted(selfLoops.length, 'self-loop')}.`);
  if (alike) notices.push(`The labels ${alike.map(show).join(' and ')} look alike, and were read as two sides.`);
  return { ...games, neutral: games.neutral.map((flag) => flag || 0) };
}
