// dirac-sp info

import { type Command, Option } from 'commander';
import { boundaryMatrix } from '../../analysis/index.ts';
import { listOf, namedOf, pluralOf } from '../../complex/dimensions.ts';
import type { Spinor } from '../../complex/spinor.ts';
import { counted } from '../../errors.ts';
import { checkSector, noEffect } from '../../filters/settings.ts';
import { bettiNumbers } from '../../index.ts';
import type { ReadResult } from '../../io/dataset/dataset.ts';
import { matrixMarket } from '../../io/write/records.ts';
import { sizesOf } from '../../view/words/phrases.ts';
import { type InputFlags, inputFiles, loadDataset } from '../files/inputs.ts';
import { checkOutputs, commitOutputs, writeOutput } from '../files/outputs.ts';
import { destinationsOf, writeSignals } from '../files/signal-sink.ts';
import { addInputFlags, NORMALIZED, number, onlyOnce, withExamples } from '../flags.ts';
import { printable } from '../terminal.ts';

interface Flags extends InputFlags {
  json?: boolean;
  simplices?: boolean;
  boundary?: number;
  normalized?: boolean;
  output?: string;
}

const unobservedIn = (values: Float64Array): number =>
  values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);

const gapsOf = (signal: Spinor): string =>
  listOf(signal)
    .flatMap((values, k) =>
      unobservedIn(values) > 0 ? `${unobservedIn(values)} of ${values.length} ${pluralOf(k)}` : [],
    )
    .join(', ');

function describe({ complex, signals: given, merged, skipped, notices }: ReadResult, json: boolean): string {
  const betti = bettiNumbers(complex);
  const signals = given.map(({ name, signal }) => ({
    name,
    unobserved: listOf(signal).reduce((sum, values) => sum + unobservedIn(values), 0),
  }));
  const sizes = namedOf(complex.counts);
  if (json) return JSON.stringify({ ...sizes, betti, signals, merged, skipped, notices }, undefined, 2);
  return [
    sizesOf(complex),
    `Betti numbers ${betti.join(', ')}: ${counted(betti[0], 'component')}, ${counted(betti[1], 'hole')}, ${counted(betti[2], 'cavity', 'cavities')}`,
    counted(signals.length, 'signal'),
    ...signals
      .slice(0, 20)
      .map(
        ({ name, unobserved }, k) =>
          `  ${printable(name)}${unobserved > 0 ? ` (${gapsOf(given[k].signal)} unobserved)` : ''}`,
      ),
    ...(signals.length > 20 ? ['  …'] : []),
  ].join('\n');
}

async function run(flags: Flags): Promise<void> {
  const { output, boundary, normalized } = flags;
  if (normalized && !boundary) throw noEffect('--normalized', 'without --boundary');
  checkOutputs([output], inputFiles(flags));
  const dataset = await loadDataset(flags);
  const { complex, labels } = dataset;
  if (flags.simplices) await writeSignals(destinationsOf({ output }), { complex, labels, signals: [] });
  else if (boundary !== undefined)
    await writeOutput(
      output,
      matrixMarket(await boundaryMatrix(complex, checkSector(complex, boundary, '--boundary'), { normalized })),
    );
  else await writeOutput(output, [`${describe(dataset, flags.json ?? false)}\n`]);
  commitOutputs();
}

export function addInfo(program: Command): void {
  const command = program
    .command('info')
    .summary('sizes, Betti numbers, the order of simplices, boundary matrices')
    .description('Says what was read: the sizes, the Betti numbers and the signals.');
  addInputFlags(command)
    .optionsGroup('Output:')
    .addOption(new Option('--json', 'the same as JSON').conflicts(['simplices', 'boundary']))
    .addOption(
      new Option('--simplices', 'list the simplices in the order of .npy columns and boundary matrices').conflicts(
        'boundary',
      ),
    )
    .option('--boundary <sector>', 'write B1, B2 or a later one in Matrix Market format', number)
    .option(...NORMALIZED)
    .option('-o, --output <file>', 'default: standard output', onlyOnce)
    .action((table: string | undefined, flags: Flags) => run({ ...flags, table }));
  withExamples(
    command,
    'info --links roads.csv --fill-triangles --json',
    'info --complex mesh.off --boundary 2 -o B2.mtx',
  );
}
