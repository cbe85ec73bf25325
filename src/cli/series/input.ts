// The series that the flags name: long and wide tables, or the value columns of an ordinary one. Each is written back in its own shape.

import { refuse } from '../../checks.ts';
import { sizeOf } from '../../complex/complex.ts';
import { DIMENSIONS } from '../../complex/dimensions.ts';
import { copySpinor, type Spinor } from '../../complex/spinor.ts';
import { DiracError } from '../../errors.ts';
import { checkSeriesSize } from '../../filters/series-options.ts';
import { checkDirections } from '../../io/dataset/dataset.ts';
import { type Axis, periodOf } from '../../io/series/axis.ts';
import { checkPlain, type Network } from '../../io/series/network.ts';
import { readSeriesFiles, type SeriesData, type SeriesSources } from '../../io/series/read.ts';
import { tableAsParquet, tablePieces } from '../../io/series/write.ts';
import { fileError } from '../../io/text/source.ts';
import { loadReadings, loadSource, requireSignals } from '../files/inputs.ts';
import { writeOutput } from '../files/outputs.ts';
import { destinationsOf, formatOf, openSink } from '../files/signal-sink.ts';
import { matrixSignals, tableSignals } from '../files/signal-source.ts';
import { say } from '../terminal.ts';
import { checkTaken, FILE_KEYS, gapOf, type SeriesFlags } from './flags.ts';

export interface SeriesInput
  extends Pick<SeriesData, 'complex' | 'signals' | 'readings' | 'positions' | 'geographic' | 'notices'> {
  network: Network;
  /** The axis, from the last time on. */
  axis: Axis;
  period: number;
  textAt(step: number): string;
  write(signals: Spinor[]): Promise<void>;
}

const OUTPUTS = ['outputNodes', 'outputLinks', 'outputTriangles'] as const;

const isBounded = ({ nonnegative }: SeriesFlags, k: number): boolean =>
  nonnegative === true || (Array.isArray(nonnegative) && nonnegative.includes(DIMENSIONS[k]));

async function fromTables(flags: SeriesFlags): Promise<SeriesInput> {
  checkTaken(flags, 'on a series', []);
  if ((flags.duplicates ?? 'readings') !== 'readings')
    refuse('--duplicates', flags.duplicates, 'readings, as each row of a series is a sensor of its own');
  const names = [...FILE_KEYS, 'complex', 'series'] as const;
  if (names.every((key) => flags[key] === undefined)) flags.table = '-';
  if (names.flatMap((key) => flags[key] ?? []).filter((name) => name === '-').length > 1)
    throw new DiracError('invalid-option', 'two inputs are -; expected standard input to be read only once');
  const sources: SeriesSources = {};
  for (const key of [...FILE_KEYS, 'positions'] as const)
    if (flags[key] !== undefined) sources[key] = await loadSource(flags[key]);
  for (const key of ['complex', 'series'] as const) sources[key] = await Promise.all(flags[key]?.map(loadSource) ?? []);
  const { tables, schedule, notices, ...data } = await readSeriesFiles(sources, flags);
  for (const notice of notices) say(`note: ${notice}`);
  const turned = data.network.sensors.find(([, { sign, dimension }]) => sign < 0 && isBounded(flags, dimension));
  if (turned)
    throw fileError(
      tables[0].layout.name,
      0,
      `${turned[0].join(', ')} runs against an earlier row, so its values count as negative; expected one direction each beside --nonnegative`,
    );

  // A table goes to the output of its dimension, and the first that has none to the main one.
  const free = new Set(OUTPUTS.filter((key) => flags[key] !== undefined));
  const outputs = tables.map((table) => {
    const key = OUTPUTS[table.targetOf(0, 0).dimension];
    return { table, key, name: free.delete(key) ? flags[key] : undefined };
  });
  const [main, ...unwritten] = outputs.filter(({ name }) => name === undefined);
  const idle = [...free, ...(main || flags.output === undefined ? [] : ['output'])];
  checkTaken(Object.fromEntries(idle.map((key) => [key, true])), 'with these tables, as none is left for it', [], true);
  if (main && (flags.output !== undefined || flags.details !== '-')) main.name = flags.output ?? '-';
  for (const { table, key } of unwritten)
    say(
      `note: the estimates for ${table.layout.name} are not written; give --output-${DIMENSIONS[OUTPUTS.indexOf(key)]}.`,
    );
  const planned = outputs.flatMap(({ table, name }) =>
    name
      ? [
          {
            table,
            name,
            gap: formatOf(name, flags.format) === 'parquet' ? undefined : gapOf('the output', name, flags.format),
          },
        ]
      : [],
  );
  const write = async (signals: Spinor[]): Promise<void> => {
    for (const { table, name, gap } of planned)
      await writeOutput(name, gap ? tablePieces(table, signals, gap) : [await tableAsParquet(table, signals)]);
  };
  return {
    ...data,
    notices,
    axis: { ...schedule.axis, start: schedule.last },
    period: periodOf(schedule.axis, data.signals.length),
    textAt: schedule.textAt,
    write,
  };
}

async function fromColumns(flags: SeriesFlags): Promise<SeriesInput> {
  checkTaken(flags, 'on a series', ['signals', 'header', 'connect']);
  checkTaken({ dateOrder: flags.dateOrder }, 'without --series or --time-column', [], true);
  if (flags.duplicates === 'readings')
    refuse('--duplicates', 'readings', 'sum or mean, or a long table with --time-column');
  const [destinations, dataset] = [
    destinationsOf(flags),
    await loadReadings(flags, { accept: ({ complex }) => checkPlain(complex) }),
  ];
  const { complex, labels } = dataset;
  checkPlain(complex);
  checkDirections(
    DIMENSIONS.map((_, k) => isBounded(flags, k)),
    dataset,
  );
  const source =
    flags.signals === undefined
      ? tableSignals(requireSignals(dataset))
      : await matrixSignals(flags.signals, complex, flags.missing);
  checkSeriesSize(sizeOf(complex), source.count);
  const signals: Spinor[] = [];
  for await (const signal of source.read(0, source.count)) signals.push(copySpinor(complex, signal));
  const sensors = DIMENSIONS.flatMap((key, dimension): Network['sensors'] =>
    signals.some((signal) => signal[key].some((value) => !Number.isNaN(value)))
      ? Array.from(signals[0][key], (_, index) => [
          complex.verticesOf(dimension, index).map((node) => labels[node]),
          { dimension, index, sign: 1 },
        ])
      : [],
  );
  const write = async (filtered: Spinor[]): Promise<void> => {
    const sink = await openSink(destinations, dataset, filtered.length);
    for (const [at, signal] of filtered.entries()) await sink.add({ name: source.nameOf(at), signal });
    await sink.close();
  };
  const network = { labels, links: [...complex.links], triangles: [...complex.triangles], ids: [], sensors };
  const axis: Axis = { kind: 'steps', start: signals.length - 1, step: 1 };
  const { positions, geographic, notices } = dataset;
  return {
    complex,
    positions,
    geographic,
    notices,
    signals,
    readings: {},
    network,
    axis,
    period: 0,
    textAt: (step) => source.nameOf(step),
    write,
  };
}

export const loadSeries = (flags: SeriesFlags): Promise<SeriesInput> =>
  flags.timeColumn === undefined && flags.series === undefined ? fromColumns(flags) : fromTables(flags);
