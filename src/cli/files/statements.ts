// The flags that state what a user knows, and the options that they become once the labels are known.

import { existsSync, statSync } from 'node:fs';
import { type Command, InvalidArgumentError } from 'commander';
import { refuse } from '../../checks.ts';
import { dimensionCalled, pluralOf } from '../../complex/dimensions.ts';
import { DiracError, show } from '../../errors.ts';
import { NODE_VALUES, OUTLIER_RULES, type Statements } from '../../filters/statements.ts';
import type { ReadResult } from '../../io/dataset/dataset.ts';
import { labelFinder } from '../../io/dataset/labels.ts';
import { labelsIn, nodesNamed, readLabelList } from '../../io/table/label-list.ts';
import { choice, names, number, onlyOnce } from '../flags.ts';
import { say } from '../terminal.ts';
import { loadSource } from './inputs.ts';

export interface StatementFlags extends Omit<Statements, 'readings'> {
  terminals?: string;
}

/** 0.05 or 5% */
function share(text: string): number {
  const value = /%\s*$/.test(text) ? number(text.replace(/%\s*$/, '')) / 100 : number(text);
  if (value > 0 && value <= 1) return value;
  throw new InvalidArgumentError('Expected a share above 0 and at most 1, such as 0.05 or 5%.');
}

export const outliersFlag = () =>
  choice('--outliers <rule>', 'replace faulty values, or list and keep them (default: replace)', OUTLIER_RULES);

export function addStatementFlags(command: Command): Command {
  return command
    .optionsGroup('What you know (the rest is learned):')
    .option('--conserved', 'flow balances exactly at every node but the leaves')
    .option(
      '--terminals <labels>',
      'the same, except at these nodes: labels with commas, or a file of labels',
      onlyOnce,
    )
    .addOption(
      choice(
        '--node-values <kind>',
        'flow in less flow out, its negative, or what the links are differences of',
        NODE_VALUES,
      ),
    )
    .option('--nonnegative [dimensions]', 'no value is below zero, or none in a list such as nodes,links', onlyOnce)
    .option('--relative-noise <share>', 'noise that is a share of each value, such as 0.05 or 5%', share)
    .addOption(outliersFlag());
}

/** The word after --nonnegative is its list if it names dimensions, and otherwise the table. */
export function settleNonnegative(
  word: string | true | undefined,
  table: string | undefined,
): { table?: string; nonnegative?: Statements['nonnegative'] } {
  if (typeof word !== 'string') return { table, nonnegative: word };
  const dimensions = [...new Set(names(word).map(dimensionCalled))]
    .filter((k) => k >= 0)
    .sort((a, b) => a - b)
    .map((k) => pluralOf(k));
  if (dimensions.length === new Set(names(word)).size) return { table, nonnegative: dimensions };
  if (table === undefined && (word === '-' || existsSync(word))) return { table: word, nonnegative: true };
  return refuse('the word after --nonnegative', word, 'a list of nodes, links and triangles, or a table that exists');
}

/** The file that --terminals names, if it names one. */
export const terminalsFile = ({ terminals }: StatementFlags): string[] =>
  terminals !== undefined && existsSync(terminals) && !statSync(terminals).isDirectory() ? [terminals] : [];

async function findTerminals(terminals: string, { labels }: Pick<ReadResult, 'labels'>): Promise<number[]> {
  const find = labelFinder(labels);
  const fault = (text: string): DiracError => new DiracError('invalid-option', `--terminals: ${text}`);
  if (terminalsFile({ terminals }).length > 0) {
    if (find(terminals) !== undefined)
      throw fault(
        `${show(terminals)} is both a node and a file; put a comma after it for the node, or ./ before it for the file`,
      );
    const notices: string[] = [];
    const nodes = await readLabelList(await loadSource(terminals), labels, notices);
    for (const notice of notices) say(`note: ${notice}`);
    return nodes;
  }
  const given = labelsIn(terminals, find);
  if (given.length === 0) refuse('--terminals', terminals, 'labels with commas, or a file of labels');
  return nodesNamed(given, find, (text) => fault(`${text}${given.length === 1 ? ', and there is no such file' : ''}`));
}

/** The option `conserved`, with its terminals in rising order. */
export async function conservedOf(
  { conserved, terminals }: StatementFlags,
  dataset: Pick<ReadResult, 'labels'>,
): Promise<Statements['conserved']> {
  return terminals === undefined
    ? conserved
    : { except: [...new Set(await findTerminals(terminals, dataset))].sort((a, b) => a - b) };
}
