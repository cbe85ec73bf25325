// The flags of a series, and those that it has no use for.
import type { Command } from 'commander';
import { refuse } from '../../checks.ts';
import { DiracError } from '../../errors.ts';
import { SERIES_KEYS, type SeriesOptions } from '../../filters/series-options.ts';
import type { SeriesReadOptions } from '../../io/series/layout.ts';
import type { InputFlags } from '../files/inputs.ts';
import { formatOf, type OutputFlags } from '../files/signal-sink.ts';
import { choice, flagOf, number, onlyOnce } from '../flags.ts';

export interface SeriesFlags extends InputFlags, OutputFlags, SeriesReadOptions, Omit<SeriesOptions, 'readings'> {
  series?: string[];
  terminals?: string;
  saveModel?: string;
  details?: string;
  sensors?: string;
  episodes?: string;
  summary?: string;
  report?: string;
}

export const OWN_KEYS = ['timeColumn', 'series', 'dateOrder', 'period', 'sensors', 'episodes'] as const;

export function addSeriesFlags(command: Command): Command {
  return command
    .optionsGroup('Series (--method series takes the value columns for times; the first two flags imply it):')
    .option('--time-column <name>', 'the times of a long table, which has a row for each simplex and time')
    .option(
      '--series <file>',
      'a wide table: a row a time, and a column for each node label or link id; may be repeated',
      (file, all: string[] = []) => [...all, file],
    )
    .addOption(choice('--date-order <order>', 'for dates such as 03/04/2024', ['day-first', 'month-first']))
    .option('--period <steps>', 'the steps in a day or another cycle, or 0 (default: from the dates)', number)
    .option('--sensors <file>', "each sensor's noise, bias and faults, the worst first", onlyOnce)
    .option('--episodes <file>', 'each fault with its sensor, kind, first time and last time', onlyOnce);
}

export const CELL_KEYS = ['delimiter', 'decimal', 'comment', 'vertexColumns', 'valueColumns', 'missing'] as const;
export const FILE_KEYS = ['table', 'nodes', 'links', 'triangles'] as const;

const TAKEN = [
  ...[
    ...OWN_KEYS,
    ...SERIES_KEYS,
    ...CELL_KEYS,
    ...FILE_KEYS,
    'method',
    'terminals',
    'saveModel',
    'details',
    'summary',
  ],
  ...[
    'complex',
    'fillTriangles',
    'readAs',
    'sheet',
    'duplicates',
    'skipSelfLoops',
    'idColumn',
    'skipUnmatched',
    'positions',
    'report',
  ],
  ...['output', 'format', 'outputNodes', 'outputLinks', 'outputTriangles'],
];

/** Refuses each flag that is neither of a series nor among the `others`; or with `only`, not among those. */
export function checkTaken(flags: object, beside: string, others: readonly string[], only = false): void {
  const idle = Object.entries(flags).find(
    ([key, value]) => value !== undefined && !others.includes(key) && (only || !TAKEN.includes(key)),
  );
  if (idle)
    throw new DiracError(
      'invalid-option',
      `${flagOf(idle[0])} would have no effect ${beside}; expected one or the other`,
    );
}

/** What parts the cells of a table that is written. */
export function gapOf(flag: string, name: string | undefined, stated?: OutputFlags['format']): string {
  const format = formatOf(name, stated);
  if (format !== 'csv' && format !== 'tsv') refuse(flag, name ?? stated, 'a .csv or .tsv file for a series');
  return format === 'tsv' ? '\t' : ',';
}
