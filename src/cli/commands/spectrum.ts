// dirac-sp spectrum and dirac-sp sweep, which write rows of numbers for each sector.
import { type Command, Option } from 'commander';
import { type EigenOptions, eigenpairs, spectralDensity, sweep } from '../../analysis/index.ts';
import { DiracError } from '../../errors.ts';
import { noEffect } from '../../filters/settings.ts';
import type { NamedSignal, ReadResult } from '../../io/dataset/dataset.ts';
import { numberTable } from '../../io/write/records.ts';
import { sectorsOf } from '../../solvers/sector/space.ts';
import {
  checkObserved,
  type InputFlags,
  inputFiles,
  loadDataset,
  loadTruth,
  onlySignal,
  requireSignals,
} from '../files/inputs.ts';
import { checkOutputs, commitOutputs, writeOutput } from '../files/outputs.ts';
import { destinationsOf, type Format, formatOf, writeSignals } from '../files/signal-sink.ts';
import {
  addInputFlags,
  choice,
  NORMALIZED,
  number,
  numberList,
  onlyOnce,
  pick,
  TOLERANCE,
  TRUTH,
  withExamples,
} from '../flags.ts';
import { markNotConverged, say, showProgress } from '../terminal.ts';

interface Flags extends InputFlags, EigenOptions {
  output?: string;
  format?: Format;
  outputVectors?: string;
  all?: boolean;
  bins?: number;
  mass: number[];
  tau: number[];
  tolerance?: number;
}

type Table = [names: string[], rows: number[][]];
type Tabulate = (dataset: ReadResult, sectors: number[], flags: Flags) => Promise<Table>;

const EIGEN_KEYS = ['smallest', 'largest', 'near', 'count'] as const;
const wantsEigenpairs = (flags: Flags): boolean => Object.keys(pick(flags, ['all', ...EIGEN_KEYS])).length > 0;

const listEigenpairs: Tabulate = async (dataset, sectors, flags) => {
  const rows: number[][] = [];
  const signals: NamedSignal[] = [];
  for (const sector of sectors) {
    const { values, vectors, converged } = await eigenpairs(dataset.complex, {
      ...pick(flags, [...EIGEN_KEYS, 'normalized']),
      sector,
      onProgress: showProgress,
    });
    for (const [k, value] of values.entries()) {
      rows.push([sector, k + 1, value]);
      signals.push({ name: `sector${sector}_${k + 1}`, signal: vectors[k] });
    }
    const asked = flags.smallest ?? flags.largest ?? flags.count ?? 0;
    if (converged && values.length < asked) say(`note: sector ${sector} has only ${values.length} such eigenvalues.`);
    if (converged) continue;
    say(`warning: the search in sector ${sector} did not converge, so eigenvalues may be missing or inexact.`);
    markNotConverged();
  }
  if (flags.outputVectors !== undefined)
    await writeSignals(destinationsOf({ output: flags.outputVectors }), { ...dataset, signals });
  return [['sector', 'number', 'lambda'], rows];
};

const listDensity: Tabulate = async (dataset, sectors, flags) => {
  const { complex, signals } = dataset;
  for (const named of signals) checkObserved(dataset, named, true);
  const rows: number[][] = [];
  for (const sector of sectors) {
    const options = { ...pick(flags, ['bins', 'normalized']), sector, onProgress: showProgress };
    const densities = [];
    for (const signal of signals.length > 0 ? signals.map((named) => named.signal) : [undefined])
      densities.push(await spectralDensity(complex, { ...options, signal }));
    const [{ lambda, states, resolution }] = densities;
    for (const [k, at] of lambda.entries())
      rows.push([sector, at, states[k], ...densities.slice(0, signals.length).map(({ energy }) => energy[k])]);
    if (resolution > 0)
      say(
        `note: in sector ${sector} the states are estimated, and each eigenvalue is smeared over about ${resolution.toPrecision(2)}.`,
      );
  }
  return [
    ['sector', 'lambda', 'states', ...signals.map(({ name }) => (signals.length > 1 ? `${name}_energy` : 'energy'))],
    rows,
  ];
};

const listErrors: Tabulate = async (dataset, sectors, flags) => {
  const signal = onlySignal(requireSignals(dataset), 'sweep');
  checkObserved(dataset, dataset.signals[0], false);
  const truth = await loadTruth(flags.truth ?? '', dataset);
  const { mass, tau } = flags;
  const rows: number[][] = [];
  for (const sector of sectors) {
    const errors = await sweep(dataset.complex, signal, {
      ...pick(flags, ['normalized', 'tolerance']),
      truth,
      mass,
      tau,
      sector,
      onProgress: showProgress,
    });
    const own = tau.flatMap((one, i) => mass.map((at, j) => [sector, one, at, errors[i][j]]));
    const best = own.reduce((least, row) => (row[3] < least[3] ? row : least));
    say(`sector ${sector}: the least error is ${best[3].toPrecision(4)}, at tau ${best[1]} and mass ${best[2]}`);
    for (const row of own) rows.push(row);
  }
  return [['sector', 'tau', 'mass', 'error'], rows];
};

async function run(flags: Flags, tabulate: Tabulate): Promise<void> {
  const format = formatOf(flags.output, flags.format);
  if (format === 'npy' || format === 'npz' || format === 'parquet' || format === 'geojson')
    throw new DiracError(
      'invalid-option',
      `${flags.output}: this table cannot be .${format}; expected .csv, .tsv or .json`,
    );
  checkOutputs([flags.output ?? '-', flags.outputVectors], inputFiles(flags));
  const dataset = await loadDataset(flags);
  const table = await tabulate(
    dataset,
    flags.sector === undefined ? sectorsOf(dataset.complex) : [flags.sector],
    flags,
  );
  await writeOutput(flags.output, numberTable(...table, format));
  commitOutputs();
}

function addSharedFlags(command: Command): Command {
  return command
    .option('--sector <number>', 'only this sector (default: all)', number)
    .option(...NORMALIZED)
    .optionsGroup('Output:')
    .option('-o, --output <file>', 'ends in .csv, .tsv or .json (default: standard output)', onlyOnce)
    .addOption(choice('--format <format>', 'the format, where no extension gives it', ['csv', 'tsv', 'json']));
}

export function addSpectrum(program: Command): void {
  const command = program
    .command('spectrum')
    .summary("eigenvalues, the density of states, a signal's energy")
    .description(
      "Writes the density of states and each signal's energy against lambda, or else the eigenvalues asked for.",
    );
  addInputFlags(command)
    .optionsGroup('Spectrum:')
    .addOption(
      new Option('--bins <count>', 'the bins of the density (default: 101)')
        .argParser(number)
        .conflicts(['all', ...EIGEN_KEYS]),
    )
    .addOption(
      new Option('--all', 'every non-zero eigenvalue, up to 2,500 nodes or triangles').conflicts([...EIGEN_KEYS]),
    )
    .option('--smallest <count>', 'the smallest positive eigenvalues', number)
    .option('--largest <count>', 'the largest eigenvalues', number)
    .option('--near <number>', 'the eigenvalues nearest this one', number)
    .option('--count <count>', 'how many to find with --near (default: 1)', number);
  addSharedFlags(command)
    .option('--output-vectors <file>', 'the eigenvectors, as a spinor table', onlyOnce)
    .action((table: string | undefined, flags: Flags) => {
      if (flags.outputVectors !== undefined && !wantsEigenpairs(flags))
        throw noEffect('--output-vectors', 'without --all, --smallest, --largest or --near');
      return run({ ...flags, table }, wantsEigenpairs(flags) ? listEigenpairs : listDensity);
    });
  withExamples(
    command,
    'spectrum noisy.csv --bins 200 -o energy.csv',
    'spectrum --complex mesh.obj --smallest 10 --output-vectors modes.csv',
  );
}

export function addSweep(program: Command): void {
  const command = program
    .command('sweep')
    .summary('the error against a known truth, over masses and values of tau')
    .description(
      "Writes the error of each sector's filtered part against the truth's, for every pair of tau and mass.",
    );
  addInputFlags(command)
    .optionsGroup('Sweep (a list is 1,2,5 or FROM:TO:COUNT):')
    .requiredOption(...TRUTH)
    .requiredOption('--mass <list>', 'the masses', numberList)
    .requiredOption('--tau <list>', 'the values of tau', numberList)
    .option(...TOLERANCE);
  addSharedFlags(command).action((table: string | undefined, flags: Flags) => run({ ...flags, table }, listErrors));
  withExamples(command, 'sweep noisy.csv --truth truth.csv --mass -3:3:501 --tau 1,10');
}
