import type { Command } from 'commander';
import {
  addSignals,
  type BandOptions,
  type EigenvectorOptions,
  generateBand,
  generateEigenvector,
  generateNoise,
  liftSignal,
  signalError,
  signalToNoise,
} from '../../analysis/index.ts';
import { checkNumber, wholeFrom } from '../../checks.ts';
import type { Spinor } from '../../complex/spinor.ts';
import { counted, DiracError } from '../../errors.ts';
import { noEffect } from '../../filters/settings.ts';
import { generateNgf, type NgfOptions } from '../../index.ts';
import type { ReadResult } from '../../io/dataset/dataset.ts';
import { sizesOf } from '../../view/words/phrases.ts';
import {
  checkObserved,
  type InputFlags,
  inputFiles,
  loadDataset,
  onlySignal,
  requireSignals,
} from '../files/inputs.ts';
import { checkOutputs, commitOutputs } from '../files/outputs.ts';
import { destinationsOf, type OutputFlags, openSink, writeSignals } from '../files/signal-sink.ts';
import { addInputFlags, addOutputFlags, NORMALIZED, number, onlyOnce, pick, SEED, withExamples } from '../flags.ts';
import { say, showProgress } from '../terminal.ts';
import { addGenerateFlow } from './generate-flow.ts';

interface Flags extends InputFlags, OutputFlags, BandOptions, EigenvectorOptions {
  alpha?: number;
  count?: number;
  outputTruth?: string;
}

/** Makes the clean signal, or nothing for noise alone. */
type Maker = (dataset: ReadResult, flags: Flags) => Promise<Spinor | undefined>;

const SECTOR_KEYS = ['sector', 'normalized'] as const;

async function writeNgf(flags: NgfOptions & OutputFlags): Promise<void> {
  const destinations = destinationsOf(flags);
  if (destinations[0].format === 'npy')
    throw new DiracError('invalid-option', 'a .npy matrix holds no simplices; expected .csv, .tsv, .json or .npz');
  checkOutputs(
    destinations.map(({ name }) => name),
    [],
  );
  checkNumber(
    '--node-count',
    flags.nodeCount,
    wholeFrom(checkNumber('--dimension', flags.dimension ?? 2, wholeFrom(1)) + 1),
  );
  const complex = generateNgf(pick(flags, ['nodeCount', 'flavor', 'beta', 'seed', 'dimension']));
  await writeSignals(destinations, { complex, signals: [] });
  commitOutputs();
  say(sizesOf(complex));
}

async function writeDraws(flags: Flags, make: Maker): Promise<void> {
  const { alpha, seed = 0, outputTruth } = flags;
  if (alpha === undefined && flags.count !== undefined) throw noEffect('--count', 'without --alpha');
  const count = checkNumber('--count', flags.count ?? 1, wholeFrom(1));
  const destinations = destinationsOf(flags);
  checkOutputs([...destinations.map(({ name }) => name), outputTruth], inputFiles(flags));
  const dataset = await loadDataset(flags);
  const truth = await make(dataset, flags);
  const sink = await openSink(destinations, dataset, count);
  let measures = '';
  for (let draw = 0; draw < count; draw++) {
    const noise =
      alpha === undefined
        ? undefined
        : await generateNoise(dataset.complex, { ...pick(flags, SECTOR_KEYS), alpha, seed: seed + draw });
    const signal = truth && noise ? addSignals(truth, noise) : (truth ?? noise);
    if (signal) await sink.add({ name: count > 1 ? `value${draw + 1}` : 'value', signal });
    if (signal && truth && alpha && count === 1)
      measures = `, with error ${signalError(signal, truth).toPrecision(4)} and signal-to-noise ratio ${signalToNoise(signal, truth).toPrecision(4)}`;
    showProgress({ stage: draw + 1 < count ? 'filtering' : 'done', fraction: (draw + 1) / count, signals: draw + 1 });
  }
  await sink.close();
  if (truth && outputTruth !== undefined)
    await writeSignals(destinationsOf({ output: outputTruth }), {
      ...dataset,
      signals: [{ name: 'value', signal: truth }],
    });
  commitOutputs();
  say(`${sizesOf(dataset.complex)}; ${counted(count, 'signal')}${measures}`);
}

/** A subcommand that writes a signal on the complex that it reads. `addFlags` adds those of its kind. */
function addSignal(
  parent: Command,
  name: string,
  help: string,
  make: Maker,
  addFlags: (command: Command) => Command = (command) => command,
): Command {
  const command = addFlags(addInputFlags(parent.command(name).description(help)).optionsGroup('Signal:'))
    .option('--sector <number>', 'the sector that holds it (default: 1)', number)
    .option(...NORMALIZED)
    [name === 'noise' ? 'requiredOption' : 'option'](
      '--alpha <number>',
      'add noise of this expected norm, in the same sector',
      number,
    )
    .option('--count <count>', 'so many draws of the noise, with rising seeds (default: 1)', number)
    .option(...SEED);
  addOutputFlags(command).action((table: string | undefined, flags: Flags) => writeDraws({ ...flags, table }, make));
  return name === 'noise'
    ? command
    : command.option('--output-truth <file>', 'the signal before the noise was added', onlyOnce);
}

export function addGenerate(program: Command): void {
  const generate = program
    .command('generate')
    .summary('write an NGF complex or a test signal')
    .description('Writes an NGF complex, or a seeded test signal on a complex.');
  withExamples(
    generate,
    'generate ngf --node-count 1000 --flavor -1 --seed 7 -o ngf.csv',
    'generate band ngf.csv --center 1 --alpha 0.6 -o noisy.csv --output-truth truth.csv',
    'generate noise ngf.csv --alpha 1 --count 256 -o noise.npy',
  );

  const ngf = generate
    .command('ngf')
    .description('a Network Geometry with Flavor, as a spinor table with no values')
    .requiredOption('--nodes, --node-count <count>', 'the number of nodes, above the dimension', number)
    .option('--dimension <number>', 'that of the simplices which are glued together (default: 2)', number)
    .option('--flavor <-1|0|1>', 'default: -1, a manifold', number)
    .option('--beta <number>', 'the inverse temperature (default: 0)', number)
    .option(...SEED);
  withExamples(addOutputFlags(ngf).action(writeNgf), 'generate ngf --node-count 1000 --flavor -1 --seed 7 -o ngf.csv');

  addSignal(
    generate,
    'eigenvector',
    'an eigenvector of the Dirac operator',
    ({ complex }, flags) => generateEigenvector(complex, pick(flags, [...SECTOR_KEYS, 'mode', 'chirality'])),
    (command) =>
      command
        .option('--mode <number>', '1 is the smallest positive eigenvalue, -1 the largest (default: 1)', number)
        .option('--chirality <1|-1>', 'the sign of the eigenvalue (default: 1)', number),
  );
  addSignal(
    generate,
    'band',
    'a Gaussian band of eigenvectors',
    ({ complex }, flags) => generateBand(complex, pick(flags, [...SECTOR_KEYS, 'center', 'width', 'seed'])),
    (command) =>
      command
        .option('--center <number>', 'the eigenvalue at its centre (default: 1)', number)
        .option('--width <number>', 'its standard deviation (default: 0.2)', number),
  );
  addSignal(generate, 'lift', "the input's clean signal, lifted to a sector", (dataset, flags) => {
    const signal = onlySignal(requireSignals(dataset), 'lift');
    checkObserved(dataset, dataset.signals[0], true);
    return liftSignal(dataset.complex, signal, pick(flags, SECTOR_KEYS));
  });
  addSignal(generate, 'noise', "the paper's noise alone", async () => undefined);

  addGenerateFlow(generate);
}
