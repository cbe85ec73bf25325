// dirac-sp rank
import type { Command } from 'commander';
import { checkNumber, POSITIVE, refuse } from '../../checks.ts';
import { counted, show } from '../../errors.ts';
import { noEffect } from '../../filters/settings.ts';
import { type Ranking, type RankOptions, rank } from '../../index.ts';
import type { GameTable } from '../../io/dataset/games.ts';
import { READ_KEYS, type TableOptions } from '../../io/options.ts';
import { readGameTable } from '../../io/read.ts';
import { writeParquet } from '../../io/write/parquet.ts';
import { numberTable } from '../../io/write/records.ts';
import { rounded } from '../../view/words/numbers.ts';
import { listed, MOST_TOLD } from '../../view/words/phrases.ts';
import { type Standing, standingsOf, topLines } from '../../view/words/standings.ts';
import { loadSource } from '../files/inputs.ts';
import { checkOutputs, commitOutputs, writeOutput } from '../files/outputs.ts';
import { formatOf } from '../files/signal-sink.ts';
import { outliersFlag } from '../files/statements.ts';
import { addCellFlags, choice, number, onlyOnce, pick, withExamples } from '../flags.ts';
import { markNotConverged, say, showProgress } from '../terminal.ts';

const FORMATS = ['csv', 'tsv', 'json', 'parquet'] as const;

interface Flags extends TableOptions, Pick<RankOptions, 'noise' | 'outliers'> {
  advantage?: boolean;
  output?: string;
  format?: (typeof FORMATS)[number];
}

function checkFlags({ vertexColumns = [], valueColumns = [], noise }: Flags): void {
  if (vertexColumns.length > 1 || vertexColumns.some((list) => list.length !== 2))
    refuse('--vertex-columns', vertexColumns.join(), 'the two sides, such as home,away');
  if (valueColumns.length > 2 || new Set(valueColumns).size < valueColumns.length)
    refuse('--value-columns', valueColumns.join(), 'a margin, or two scores');
  if (noise !== undefined) checkNumber('--noise', noise, POSITIVE);
}

function tableOf(
  { labels }: GameTable,
  { scores, deviation, played }: Ranking,
  standings: Standing[],
): [string[], (number | string)[][]] {
  const apart = standings.some(({ group }) => group > 1);
  return [
    ['rank', 'label', 'score', 'standard_error', 'games', ...(apart ? ['group'] : [])],
    standings.map(({ node, rank: position, group }) => [
      position,
      labels[node],
      scores[node],
      deviation[node],
      played[node],
      ...(apart ? [group] : []),
    ]),
  ];
}

function findingLines(
  { labels, source, target, lines }: GameTable,
  { constant, noise, outliers }: Ranking,
  flags: Flags,
): string[] {
  const odd = outliers
    .slice(0, MOST_TOLD)
    .map((game) => `${labels[source[game]]} against ${labels[target[game]]} (line ${lines[game]})`);
  const fate = flags.outliers === 'keep' ? 'Kept' : 'Set aside';
  return [
    ...(constant
      ? [`The first side's advantage is ${rounded(constant.value, 3)} ± ${rounded(constant.deviation, 2)}.`]
      : []),
    `One game's margin differs from what the scores predict by about ${rounded(noise, 3)}.`,
    ...(odd.length > 0
      ? [
          `${fate} ${counted(outliers.length, 'unlikely result')}${outliers.length > odd.length ? ', such as' : ':'} ${listed(odd)}.`,
        ]
      : []),
  ];
}

async function run(name: string, flags: Flags): Promise<void> {
  const { output, neutralColumn } = flags;
  checkFlags(flags);
  const format = formatOf(output, flags.format);
  if (format === 'npy' || format === 'npz' || format === 'geojson')
    refuse('--output', output, 'a .csv, .tsv, .json or .parquet file');
  checkOutputs([output], [name]);
  const games = await readGameTable(await loadSource(name), pick(flags, [...READ_KEYS, 'neutralColumn']));
  const { labels, source, target, margin, neutral, notices } = games;
  for (const notice of notices) say(`note: ${notice}`);
  if (!neutral.includes(0))
    throw noEffect('an advantage', `beside ${show(neutralColumn)}, which marks every game as neutral`);
  // A margin is the second side's lead, so the first side's advantage lowers it.
  const constant = flags.advantage || neutralColumn !== undefined ? neutral.map((flag) => flag - 1) : undefined;
  const ranking = await rank(
    { source, target, margin, constant, nodeCount: labels.length },
    { ...pick(flags, ['noise', 'outliers']), onProgress: showProgress },
  );
  const standings = standingsOf(ranking.scores, ranking.group);
  const table = tableOf(games, ranking, standings);
  await writeOutput(output, format === 'parquet' ? [await writeParquet(...table)] : numberTable(...table, format));
  commitOutputs();
  say(`${counted(labels.length, 'side')}, ${counted(margin.length, 'game')}`);
  for (const line of [
    ...topLines(standings, labels, ranking.scores, ranking.deviation),
    ...findingLines(games, ranking, flags),
  ])
    say(line);
  for (const warning of ranking.warnings) say(`warning: ${warning}`);
  if (!ranking.converged) markNotConverged();
}

export function addRank(program: Command): void {
  const command = program
    .command('rank')
    .summary('rank the sides in a table of games')
    .description(
      "Gives each side a score and its standard error. A row has two sides, and their scores or the second one's lead.",
    )
    .argument('<games>', 'a table with one row a game, or - for standard input')
    .optionsGroup('Model:')
    .option('--advantage', 'fit a constant advantage for the first side, such as that of playing at home')
    .option('--neutral-column <name>', 'the same, except in the games that this column marks with true, yes or 1')
    .option('--noise <number>', "the standard deviation of one game's margin (default: estimated)", number)
    .addOption(outliersFlag())
    .optionsGroup('Reading the table (detected unless given):');
  addCellFlags(command)
    .option('--skip-self-loops', 'skip rows that name one side twice')
    .optionsGroup('Output:')
    .option(
      '-o, --output <file>',
      'ends in .csv, .tsv, .json or .parquet, and maybe .gz (default: standard output)',
      onlyOnce,
    )
    .addOption(choice('--format <format>', 'the format, where no extension gives it', FORMATS))
    .action(run);
  withExamples(
    command,
    'rank margins.csv -o ranking.csv',
    'rank results.csv --score-columns HG,AG --neutral-column neutral',
  );
}
