// dirac-sp denoise

import { createHash } from 'node:crypto';
import type { Command } from 'commander';
import { refuse } from '../../checks.ts';
import { sizeOf } from '../../complex/complex.ts';
import { listOf, namedOf } from '../../complex/dimensions.ts';
import { viewSpinor } from '../../complex/spinor.ts';
import { counted, DiracError, show } from '../../errors.ts';
import { readFitFirst } from '../../filters/batch/shared-filter.ts';
import type { DenoiseOptions } from '../../filters/options.ts';
import {
  checkDimensions,
  DENOISE_KEYS,
  isSpectral,
  type Namer,
  noEffect,
  readSettings,
  type Settings,
} from '../../filters/settings.ts';
import { STATEMENT_KEYS } from '../../filters/statements.ts';
import { checkDirections, type ReadResult } from '../../io/dataset/dataset.ts';
import { READ_KEYS } from '../../io/options.ts';
import { sizesOf } from '../../view/words/phrases.ts';
import { planDetails } from '../accounts/details.ts';
import { openReport } from '../accounts/report.ts';
import { Account, openSummary } from '../accounts/summary.ts';
import { type InputFlags, inputFiles, loadReadings, loadTruth, requireSignals } from '../files/inputs.ts';
import { loadModelFile, type ModelFile, modelText, readModel } from '../files/model-file.ts';
import { checkOutputs, commitOutputs, writeOutput } from '../files/outputs.ts';
import { digestOf, parseShard, rangeOf, receiptName, type Shard } from '../files/shards.ts';
import { destinationsOf, type OutputFlags, openSink } from '../files/signal-sink.ts';
import { matrixSignals, type SignalSource, tableSignals } from '../files/signal-source.ts';
import {
  addStatementFlags,
  conservedOf,
  type StatementFlags,
  settleNonnegative,
  terminalsFile,
} from '../files/statements.ts';
import {
  addFilterFlags,
  addInputFlags,
  addOutputFlags,
  flagOf,
  number,
  onlyOnce,
  pick,
  TRUTH,
  withExamples,
} from '../flags.ts';
import { RELEASE } from '../generated/release.ts';
import { addSeriesFlags, type SeriesFlags } from '../series/flags.ts';
import { lookLikeTimes, route } from '../series/route.ts';
import { say } from '../terminal.ts';
import { entryOf, filterRange, fitAll, inputAt, type Run } from './denoise-run.ts';

interface Flags extends InputFlags, OutputFlags, StatementFlags, Omit<DenoiseOptions, 'truth' | 'model' | 'readings'> {
  saveModel?: string;
  summary?: string;
  report?: string;
  details?: string;
  shard?: Shard;
  fitFirst?: number;
}

const LATER_KEYS = ['missing', 'maxDimension', 'fillFaces', 'connect', 'scoreColumns', 'idColumn', 'skipUnmatched'];

/** The options that the flags imply besides their own. A report has error bars where they cost no fit of their own. */
function impliedOptions(flags: Flags, noise: ReadResult['noise']): DenoiseOptions {
  const fitted = [flags.tau ?? 'auto'].flat().includes('auto');
  const errorBars = flags.details !== undefined || (flags.report !== undefined && fitted);
  return { ...(noise && { noise }), ...(errorBars && { errorBars }) };
}

async function openSignals(flags: Flags, dataset: ReadResult): Promise<SignalSource> {
  if (flags.signals === undefined) return tableSignals(requireSignals(dataset));
  if (dataset.signals.length > 0)
    say(`note: the tables gave only the complex; the signals are those of ${flags.signals}.`);
  return matrixSignals(flags.signals, dataset.complex, flags.missing);
}

/** Spells an option as the flag that gave it. */
function namerOf({ terminals, saveModel }: Flags): Namer {
  const own: Record<string, string | undefined> = {
    readings: '--duplicates readings',
    conserved: terminals === undefined ? undefined : '--terminals',
    model: saveModel === undefined ? undefined : '--save-model',
  };
  return (option) => own[option] ?? flagOf(option);
}

/** Refuses flags that do not go together, before any file is read. `options` are those that need no file. */
function checkFlags(flags: Flags, options: DenoiseOptions): Settings {
  const { model, saveModel, shard, fitFirst, duplicates, signals } = flags;
  if (flags.noiseColumn !== undefined && flags.noise !== undefined) throw noEffect('--noise', 'beside --noise-column');
  const implied = {
    ...impliedOptions(flags, undefined),
    ...(flags.terminals !== undefined && { conserved: true }),
    ...(duplicates === 'readings' && { readings: {} }),
  };
  const name = namerOf(flags);
  const early = readSettings({ ...options, ...implied }, name);
  if (flags.noiseColumn !== undefined && isSpectral(early))
    throw noEffect('--noise-column', `beside the method ${early.method}, which takes one --noise for all values`);
  if (flags.outliers && isSpectral(early))
    throw noEffect('--outliers', `beside the method ${early.method}, which looks for none`);
  if (signals !== undefined && flags.valueColumns) throw noEffect('--value-columns', 'beside --signals');
  if (signals !== undefined && duplicates === 'readings') throw noEffect(name('readings'), 'beside --signals');
  if (fitFirst !== undefined && early.stated) readFitFirst(fitFirst, early, name);
  if ((model ?? saveModel) === undefined) return early;
  if (model !== undefined && saveModel !== undefined)
    throw noEffect('--save-model', 'beside --model, which is fitted already');
  if (isSpectral(early) || flags.method === 'auto')
    throw noEffect(name('model'), `beside the method ${early.method}, as a model filters by the laws`);
  if (fitFirst !== undefined) throw noEffect('--fit-first', `beside ${name('model')}`);
  if (shard && saveModel !== undefined)
    refuse(
      '--save-model',
      saveModel,
      'none beside --shard; fit the model once, and give it to each shard with --model',
    );
  return early;
}

/** The options with all that the files add: terminals, noise levels, and a model that is read, or fitted and written. */
async function wholeOptions(
  flags: Flags,
  options: DenoiseOptions,
  dataset: ReadResult,
  source: SignalSource,
  stored?: ModelFile,
): Promise<DenoiseOptions> {
  const whole = { ...options, conserved: await conservedOf(flags, dataset), ...impliedOptions(flags, dataset.noise) };
  checkDirections(readSettings(whole, namerOf(flags)).stated?.nonnegative, dataset);
  if (stored) return { ...whole, model: await readModel(stored, dataset, (text) => say(`note: ${text}`)) };
  if (flags.saveModel === undefined) return whole;
  const model = await fitAll(dataset, source, pick(whole, [...STATEMENT_KEYS, 'noise']));
  await writeOutput(flags.saveModel, [await modelText(model, dataset)]);
  return { ...pick(whole, ['noise', 'errorBars', 'threads', 'tolerance']), model };
}

async function run(flags: Flags, stored?: ModelFile): Promise<void> {
  const { shard } = flags;
  const options: DenoiseOptions = pick({ ...flags, truth: undefined, model: undefined }, DENOISE_KEYS);
  const early = checkFlags(flags, options);
  // A summary and a report name the terminals and the model as they were typed.
  const given = { ...options, ...pick(flags, ['terminals', 'model', 'saveModel']) };
  const details = flags.details === undefined ? undefined : planDetails(flags.details);
  const destinations = destinationsOf(flags);
  const receipt = shard && flags.output !== undefined && flags.output !== '-' ? receiptName(flags.output) : undefined;
  if (shard && !receipt) say('note: dirac-sp join takes only shards that were written with -o.');
  checkOutputs(
    [...destinations.map(({ name }) => name), flags.summary, flags.report, flags.details, flags.saveModel, receipt],
    [...inputFiles(flags), ...terminalsFile(flags)],
  );

  // A flag that earlier releases lack counts only when it is given, so that their shards still join today's.
  const reading = READ_KEYS.filter((key) => !LATER_KEYS.includes(key) || flags[key]).map((key) => flags[key]);
  const perSector = early.perSector.length > 1 ? early.perSector : [early.perSector[0], early.perSector[0]];
  const fingerprint = createHash('sha256').update(
    JSON.stringify([{ ...early, threads: undefined, perSector, fitFirst: flags.fitFirst }, reading]),
  );
  const dataset = await loadReadings(flags, {
    onBytes: receipt ? (bytes) => fingerprint.update(bytes) : undefined,
    accept(tried) {
      if (flags.signals === undefined) requireSignals(tried);
      checkDirections(early.stated?.nonnegative, tried);
    },
  });
  const { complex, merged, skipped, notices } = dataset;
  const paired = Object.entries(options).find(([, value]) => Array.isArray(value));
  if (paired && complex.triangleCount === 0)
    say(
      `note: ${flagOf(paired[0])} is a pair, and with no triangles only its first value counts. A fraction takes a point, as in 1.5.`,
    );
  if (lookLikeTimes(dataset.signals.map(({ name }) => name)))
    say('note: the value columns look like times, and are filtered one by one. --method series uses their history.');
  const source = await openSignals(flags, dataset);
  const truth = flags.truth === undefined ? undefined : await loadTruth(flags.truth, dataset);
  const whole = await wholeOptions(
    flags,
    options,
    dataset,
    source,
    flags.model === undefined ? undefined : (stored ?? (await loadModelFile(flags.model))),
  );
  const settings = readSettings(whole, namerOf(flags));
  checkDimensions(complex, settings, flagOf);
  if (settings.model) checkDirections(settings.stated?.nonnegative, dataset);
  fingerprint.update(`${settings.stated?.terminals ?? ''}${settings.model?.checksum ?? ''}`);
  const fitFirst = readFitFirst(flags.fitFirst, settings, flagOf);
  if (fitFirst && truth) throw noEffect('--fit-first', 'beside --truth');
  const streamed = destinations.every(({ format }) => format === 'npy') && !details && flags.report === undefined;
  const job: Run = { dataset, source, options: whole, settings, truth, fitFirst, streamed };
  const [from, to] = rangeOf(shard, source.count);

  details?.expect(dataset, to - from);
  const sink = await openSink(destinations, dataset, to - from);
  const summaries = [
    flags.summary === undefined ? undefined : await openSummary(flags.summary),
    receipt === undefined ? undefined : await openSummary(receipt),
  ];
  const report = flags.report === undefined ? undefined : await openReport(flags.report, dataset, source);
  const account = new Account();
  for await (const result of filterRange(job, from, to)) {
    const entry = await entryOf(job, from + result.index, result);
    if (result.error && source.count === 1)
      throw new DiracError(result.error.code, `the signal ${show(entry.name)}: ${entry.error}`);
    account.add(entry);
    await sink.add({
      name: entry.name,
      signal: result.signal ?? viewSpinor(complex, new Float64Array(sizeOf(complex)).fill(Number.NaN)),
    });
    for (const summary of summaries) await summary?.add(entry);
    details?.add({
      name: entry.name,
      index: from + result.index,
      input: await inputAt(job, from + result.index),
      result,
    });
    report?.add(from + result.index, entry, result);
  }
  if (account.failed === source.count)
    throw new DiracError('invalid-signal', 'every signal failed, so nothing was written');
  const written = await sink.close();
  await details?.write(dataset);
  await report?.close(inputFiles(flags), given);

  const sizes = namedOf(complex.counts);
  const facts = {
    ...sizes,
    options: given,
    merged,
    skipped,
    notices,
    converged: account.converged,
    seconds: Math.round(performance.now()) / 1000,
  };
  await summaries[0]?.close(facts);
  if (shard && summaries[1]) {
    // The first and last signal stand for a matrix that is too large for every shard to read.
    for (const at of flags.signals === undefined ? [] : [0, source.count - 1])
      for await (const signal of source.read(at, at + 1))
        for (const values of listOf(signal)) fingerprint.update(values);
    const stamp = {
      ...shard,
      signals: source.count,
      format: destinations[0].format,
      release: RELEASE,
      run: fingerprint.digest('hex'),
      sha256: written && (await digestOf(written)),
    };
    await summaries[1].close({ ...facts, ...{ shard: stamp } });
  }
  commitOutputs();
  say(
    `${sizesOf(complex)}; ${counted(to - from, 'signal')}${shard ? ` of ${source.count} (shard ${shard.index}/${shard.count})` : ''} in ${facts.seconds.toFixed(2)} s`,
  );
  account.tell();
}

export function addDenoise(program: Command): void {
  const command = program
    .command('denoise')
    .summary('filter the signals of a table')
    .description('Filters each value column as one signal, and writes the result as a spinor table.');
  addFilterFlags(addInputFlags(command)).option(
    '--noise-column <name>',
    "the column with each value's own noise level; 0 pins the value, and inf makes it a gap",
  );
  addStatementFlags(command)
    .option(
      '--save-model <file>',
      'fit one model on all the signals, filter them by it, and store it as JSON',
      onlyOnce,
    )
    .option(
      '--model <file>',
      'filter by a stored model of the same network; that of a series takes its input line by line',
      onlyOnce,
    );
  addOutputFlags(addSeriesFlags(command))
    .option(
      '--details <file>',
      'each simplex with its input, output, error bar and status, as .csv, .tsv, .parquet or .geojson',
      onlyOnce,
    )
    .option('--summary <file>', 'the parameters and warnings of each signal, as JSON', onlyOnce)
    .option('--report <file>', 'one HTML page that shows the result', onlyOnce)
    .option(...TRUTH)
    .optionsGroup('Many signals:')
    .option('--signals <file>', 'a .npy matrix with one signal a row, in the order of info --simplices', onlyOnce)
    .option('--fit-first <count>', 'fit only so many signals, and give the others the same Dirac filter', number)
    .option('--shard <i/n>', 'filter only the i-th of n equal shares of the signals, from 1/n to n/n', parseShard)
    .action(
      (
        table: string | undefined,
        { nonnegative, ...flags }: Omit<Flags, 'nonnegative'> & { nonnegative?: string | true },
      ) => {
        const all = { ...flags, ...settleNonnegative(nonnegative, table) };
        return route(all as SeriesFlags, (stored) => run(all, stored));
      },
    );
  withExamples(
    command,
    'denoise noisy.csv -o filtered.csv --report report.html',
    'denoise --links flows.csv --duplicates sum --details details.csv',
    'denoise --links pipes.csv --terminals Well,Tower --noise 0.5 --save-model pipes.json',
    'denoise --links roads.csv --id-column id --series counts.csv -o clean.csv --sensors sensors.csv',
    'denoise noisy.csv --tau 10 --initial-mass 1.1,1.6 --summary run.json',
    'denoise --complex mesh.obj --signals in.npy --tau 10 --mass 1 -o out.npy',
  );
}
