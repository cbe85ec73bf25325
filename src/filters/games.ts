// The arguments and the result of a ranking.
import { checkChoice, checkKeys, checkNumber, FINITE, isList, POSITIVE, type Range, wholeFrom } from '../checks.ts';
import { counted, DiracError, show } from '../errors.ts';
import type { Watch } from '../steps.ts';
import { readCommon } from './settings.ts';
import { OUTLIER_RULES, type Statements } from './statements.ts';

/** Comparisons of pairs, one entry a game in each array. A pair may meet any number of times. */
export interface Games {
  /** The two sides, as node indices from 0. */
  source: ArrayLike<number>;
  target: ArrayLike<number>;
  /** The target's lead over the source. */
  margin: ArrayLike<number>;
  /**
   * Adds a constant term to each margin, such as the advantage of playing at home: once with `true`, or so many times for
   * each game, such as 0 on neutral ground.
   */
  constant?: boolean | ArrayLike<number>;
  /** Default: one more than the highest index. */
  nodeCount?: number;
}

/** The options of `rank`. */
export interface RankOptions extends Watch, Pick<Statements, 'outliers'> {
  /** The standard deviation of one margin's noise. Default: estimated. */
  noise?: number;
}

/** Scores in the margins' units. Each array has one entry a node. */
export interface Ranking {
  /** The expected lead over an average side of the same group. One with few games stays near 0. */
  scores: Float64Array;
  /** Each score's standard error. */
  deviation: Float64Array;
  /** Sides that are joined by no chain of games are in different groups, whose scores do not compare. Group 0 is the largest. */
  group: Int32Array;
  /** How many games each side played. */
  played: Int32Array;
  /** With `constant`: that term, and its standard error. */
  constant?: { value: number; deviation: number };
  /** The standard deviation of one margin about what the scores predict. */
  noise: number;
  /** The games whose margins were distrusted. */
  outliers: number[];
  converged: boolean;
  /** What the caller should know before trusting the result, in plain sentences. */
  warnings: string[];
}

export interface CheckedGames {
  nodeCount: number;
  /** Two nodes a game. */
  ends: Int32Array;
  margin: Float64Array;
  constant?: Float64Array;
  noise?: number;
  keep: boolean;
}

const MOST_NODES = 2 ** 26;

export function readGames(games: unknown, options: unknown): CheckedGames {
  const given = checkKeys(games, ['source', 'target', 'margin', 'constant', 'nodeCount'], 'games', 'invalid-signal');
  const { noise, outliers, ...watch } = checkKeys(
    options,
    ['noise', 'outliers', 'onProgress', 'abortSignal'],
    'options',
  );
  readCommon(watch);
  const fault = (text: string): DiracError => new DiracError('invalid-signal', text);
  const count = isList(given.margin) ? given.margin.length : 0;
  if (count === 0) throw fault(`games.margin is ${show(given.margin)}; expected an array with at least one margin`);
  const numbers = (key: keyof typeof given, range: Range): Float64Array => {
    const list = given[key];
    if (!isList(list) || list.length !== count)
      throw fault(`games.${key} is ${show(list)}; expected ${counted(count, 'number')}, one a game`);
    return Float64Array.from(list, (one, at) => {
      if (Number.isFinite(one) && range.holds(one as number)) return one as number;
      throw fault(`games.${key}[${at}] is ${show(one)}; expected ${range.words}`);
    });
  };
  const limit =
    given.nodeCount === undefined
      ? MOST_NODES
      : checkNumber('games.nodeCount', given.nodeCount, wholeFrom(2, MOST_NODES));
  const [source, target] = [numbers('source', wholeFrom(0, limit - 1)), numbers('target', wholeFrom(0, limit - 1))];
  const alone = source.findIndex((node, at) => node === target[at]);
  if (alone >= 0) throw fault(`game ${alone} has the node ${source[alone]} on both sides; expected two nodes`);
  const ends = Int32Array.from({ length: 2 * count }, (_, at) => (at & 1 ? target : source)[at >> 1]);
  const margin = numbers('margin', FINITE);
  return {
    nodeCount: given.nodeCount === undefined ? ends.reduce((most, node) => Math.max(most, node + 1), 0) : limit,
    ends,
    margin,
    constant: given.constant === true ? margin.map(() => 1) : given.constant ? numbers('constant', FINITE) : undefined,
    noise: noise === undefined ? undefined : checkNumber('noise', noise, POSITIVE),
    keep: checkChoice('outliers', outliers ?? 'replace', OUTLIER_RULES) === 'keep',
  };
}
