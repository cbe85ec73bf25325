// dirac-sp generate flow

import type { Command } from 'commander';
import { vectorFlow } from '../../analysis/index.ts';
import { copySpinor } from '../../complex/spinor.ts';
import { counted, DiracError, show } from '../../errors.ts';
import { noEffect } from '../../filters/settings.ts';
import type { ReadResult } from '../../io/dataset/dataset.ts';
import { labelFinder } from '../../io/dataset/labels.ts';
import { readBorrowed } from '../../io/read.ts';
import { fileError } from '../../io/text/source.ts';
import { type InputFlags, inputFiles, loadDataset, loadSource } from '../files/inputs.ts';
import { checkOutputs, commitOutputs } from '../files/outputs.ts';
import { destinationsOf, type OutputFlags, writeSignals } from '../files/signal-sink.ts';
import { addInputFlags, addOutputFlags, names, onlyOnce, pick, withExamples } from '../flags.ts';
import { say } from '../terminal.ts';

interface Flags extends InputFlags, OutputFlags {
  vectors?: string;
  vectorColumns?: string[];
  positionColumns?: string[];
}

async function flowOfVectors(name: string, flags: Flags, dataset: ReadResult): Promise<ReadResult> {
  const { vectorColumns = [], positionColumns = [] } = flags;
  const { complex, labels } = dataset;
  const width = flags.positionColumns ? positionColumns.length : 2;
  if (!flags.positionColumns && !dataset.positions)
    throw new DiracError('invalid-option', 'the nodes have no positions; expected --position-columns, or --positions');
  if (vectorColumns.length !== width)
    throw new DiracError(
      'invalid-option',
      `--vector-columns names ${counted(vectorColumns.length, 'column')}; expected ${width}, one for each coordinate of the positions`,
    );
  const valueColumns = [...vectorColumns, ...positionColumns];
  if (new Set(valueColumns).size < valueColumns.length)
    throw new DiracError(
      'invalid-option',
      '--vector-columns and --position-columns repeat a column; expected each once',
    );
  const options = { ...pick(flags, ['delimiter', 'decimal', 'header', 'comment', 'sheet', 'missing']), valueColumns };
  const table = await readBorrowed({ nodes: await loadSource(name) }, options);
  for (const notice of table.notices) say(`note: ${notice}`);
  const rows = labels.map(labelFinder(table.labels));
  if (rows.includes(undefined))
    throw fileError(
      name,
      0,
      `it has no row for the node ${show(labels[rows.indexOf(undefined)])}; expected one for each node, with blanks if it was not observed`,
    );
  const columnsFrom = (first: number): Float64Array =>
    new Float64Array(width * rows.length).map(
      (_, at) => table.signals[first + (at % width)].signal.nodes[rows[Math.floor(at / width)] as number],
    );
  const links = vectorFlow(complex, {
    vectors: columnsFrom(0),
    positions: flags.positionColumns ? columnsFrom(width) : (dataset.positions as Float64Array),
  });
  if (dataset.signals.length > 0) say('note: the tables gave only the complex; their own values are not written.');
  return { ...dataset, signals: [{ name: 'flow', signal: copySpinor(complex, { links }) }] };
}

async function run(flags: Flags): Promise<void> {
  const { vectors, trajectories } = flags;
  if (vectors !== undefined && trajectories !== undefined) throw noEffect('--trajectories', 'beside --vectors');
  if (vectors === undefined && trajectories === undefined)
    throw new DiracError(
      'invalid-option',
      '--trajectories is missing; expected a file with one path of nodes a line, or --vectors',
    );
  if (vectors === undefined && (flags.vectorColumns ?? flags.positionColumns))
    throw noEffect('a list of columns', 'without --vectors');
  const destinations = destinationsOf(flags);
  checkOutputs(
    destinations.map(({ name }) => name),
    [...inputFiles(flags), ...(vectors === undefined ? [] : [vectors])],
  );
  const dataset = await loadDataset(flags);
  await writeSignals(destinations, vectors === undefined ? dataset : await flowOfVectors(vectors, flags, dataset));
  commitOutputs();
}

export function addGenerateFlow(generate: Command): void {
  const command = addInputFlags(
    generate.command('flow').description('link flows from --trajectories, or from a vector at each node'),
  )
    .optionsGroup('Vectors:')
    .option('--vectors <file>', 'a table of nodes, with a vector for each', onlyOnce)
    .option('--vector-columns <list>', "the vector's columns, such as u,v", names)
    .option(
      '--position-columns <list>',
      "the position's columns in that table, such as x,y (default: --positions)",
      names,
    );
  addOutputFlags(command).action((table: string | undefined, flags: Flags) => run({ ...flags, table }));
  withExamples(
    command,
    'generate flow --complex mesh.txt --vectors wind.csv --vector-columns u,v --position-columns x,y -o flow.csv',
  );
}
