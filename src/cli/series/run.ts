// dirac-sp denoise, on a series

import { basename } from 'node:path';
import { ContradictionError, counted, DiracError, show } from '../../errors.ts';
import { type Stored, store } from '../../filters/measured/stored.ts';
import { type Episode, SERIES_KEYS, type SeriesOptions, type SeriesResult } from '../../filters/series-options.ts';
import { readSettings } from '../../filters/settings.ts';
import { denoiseSeries, fit } from '../../index.ts';
import { stepText } from '../../io/series/axis.ts';
import type { Target } from '../../io/series/network.ts';
import { readingAt } from '../../io/series/read.ts';
import { numberTable } from '../../io/write/records.ts';
import { sizesOf } from '../../view/words/phrases.ts';
import { episodeTable, findingLines, Roster, sensorTable } from '../../view/words/series.ts';
import { inputFiles } from '../files/inputs.ts';
import { checkOutputs, commitOutputs, writeOutput } from '../files/outputs.ts';
import { conservedOf, terminalsFile } from '../files/statements.ts';
import { flagOf, pick } from '../flags.ts';
import { markNotConverged, say, showProgress } from '../terminal.ts';
import { gapOf, type SeriesFlags } from './flags.ts';
import { loadSeries, type SeriesInput } from './input.ts';
import type { StreamModel } from './stream.ts';

function* detailPieces(roster: Roster, input: SeriesInput, result: SeriesResult, gap: string): Generator<string> {
  const waiting = result.episodes.toReversed();
  let open: Episode[] = [];
  yield roster.detailsHeader(gap);
  for (const [t, signal] of result.signals.entries()) {
    while (waiting.at(-1)?.first === t) open.push(waiting.pop() as Episode);
    open = open.filter(({ last }) => last >= t);
    const inputOf = (target: Target): number => readingAt(input, t, target);
    yield roster.details(input.textAt(t), inputOf, signal, result.deviations?.[t] ?? signal, open, gap);
  }
}

/** Puts the user's labels and times in a message. */
function labelled(error: unknown, { network, textAt }: SeriesInput): never {
  if (!(error instanceof DiracError)) throw error;
  const step = /^series\[(\d+)\]/.exec(error.message)?.[1];
  const { message } =
    error instanceof ContradictionError
      ? new ContradictionError(error.nodes, (node) => show(network.labels[node]))
      : error;
  throw new DiracError(error.code, step === undefined ? message : `at ${textAt(Number(step))}: ${message}`);
}

export async function runSeries(flags: SeriesFlags): Promise<void> {
  const { details, sensors, episodes, summary, saveModel, report } = flags;
  readSettings({ ...pick(flags, SERIES_KEYS), ...(flags.terminals !== undefined && { conserved: true }) }, flagOf);
  const [detailsGap, sensorsGap, episodesGap] = (['details', 'sensors', 'episodes'] as const).map((key) =>
    gapOf(flagOf(key), flags[key]),
  );
  const outputs = [
    flags.output,
    flags.outputNodes,
    flags.outputLinks,
    flags.outputTriangles,
    details,
    sensors,
    episodes,
    summary,
    saveModel,
    report,
  ];
  checkOutputs(outputs, [...inputFiles(flags), ...(flags.series ?? []), ...terminalsFile(flags)]);
  const input = await loadSeries(flags);
  const { complex, network, signals, readings, axis, textAt } = input;
  const period = flags.period ?? input.period;
  const conserved = await conservedOf(flags, network);
  const options: SeriesOptions = { ...pick(flags, SERIES_KEYS), conserved, period, readings, onProgress: showProgress };
  const result = await denoiseSeries(complex, signals, {
    ...options,
    errorBars: (details ?? report) !== undefined,
  }).catch((error: unknown) => labelled(error, input));

  const roster = new Roster(network);
  const [sensorRows, episodeRows] = [() => sensorTable(roster, result), () => episodeTable(roster, result, textAt)];
  await input.write(result.signals);
  if (details !== undefined) await writeOutput(details, detailPieces(roster, input, result, detailsGap));
  if (sensors !== undefined)
    await writeOutput(sensors, numberTable(...sensorRows(), sensorsGap === ',' ? 'csv' : 'tsv'));
  if (episodes !== undefined)
    await writeOutput(episodes, numberTable(...episodeRows(), episodesGap === ',' ? 'csv' : 'tsv'));
  if (summary !== undefined) {
    const [faults, each] = [episodeRows(), sensorRows()].map((table) =>
      JSON.parse([...numberTable(...table, 'json')].join('')),
    );
    const facts = {
      method: 'series',
      times: signals.length,
      ...pick(result, ['period', 'filled', 'converged', 'warnings']),
    };
    await writeOutput(summary, [`${JSON.stringify({ ...facts, episodes: faults, sensors: each }, undefined, 2)}\n`]);
  }
  if (saveModel !== undefined) {
    const model = await fit(complex, signals, options).catch((error: unknown) => labelled(error, input));
    const { format: _, formatVersion: __, checksum: ___, ...fitted } = model.toJSON() as Stored;
    const contents: Omit<StreamModel, 'format' | 'formatVersion' | 'checksum'> = { ...fitted, network, axis };
    await writeOutput(saveModel, [`${JSON.stringify(store(contents))}\n`]);
  }
  const lines = findingLines(roster, result, textAt, flags.outliers === 'keep');
  if (report !== undefined) {
    const files = [...inputFiles(flags), ...(flags.series ?? [])].map((file) => basename(file));
    await writeOutput(report, [
      (await import('../../view/report/series.ts')).renderSeries(input, result, files, lines),
    ]);
  }
  commitOutputs();

  const cycle = result.period ? `in cycles of ${result.period}` : 'with no cycle (see --period)';
  const step = axis.kind === 'steps' ? '' : ` ${stepText(axis)} apart,`;
  say(
    `${sizesOf(complex)}; ${counted(signals.length, 'time')}${step} ${cycle}; ${(performance.now() / 1000).toFixed(2)} s`,
  );
  for (const line of lines) say(line);
  for (const warning of result.warnings) say(`warning: ${warning}`);
  if (!result.converged) markNotConverged();
}
