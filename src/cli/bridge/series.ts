// Python's tasks on series.
import { sizeOf } from '../../complex/complex.ts';
import { joinSpinor, type Spinor } from '../../complex/spinor.ts';
import { denoiseSeries, type SeriesOptions, type SeriesResult } from '../../index.ts';
import { periodOf } from '../../io/series/axis.ts';
import { type MatchedTable, readSeriesFiles } from '../../io/series/read.ts';
import { valueAt } from '../../io/series/write.ts';
import { episodeTable, findingLines, Roster, sensorTable } from '../../view/words/series.ts';
import { datasetOf, filterOptions, type Request, sourcesOf } from './inputs.ts';
import { rowsIn, type Task } from './snapshots.ts';

/** For each of a table's values, row after row. */
function valuesFor({ values, layout, steps, targetOf }: MatchedTable, signals: Spinor[]): Float64Array {
  const width = layout.values.length;
  return values.map((_, at) =>
    valueAt(signals[steps[Math.floor(at / width)]], targetOf(Math.floor(at / width), at % width)),
  );
}

export const SERIES_TASKS: Record<string, Task> = {
  async series(request, onProgress) {
    const data = await readSeriesFiles(sourcesOf(request), request.options);
    const { complex, network, signals, readings, schedule, tables, notices } = data;
    const [roster, { textAt }, { result: known }] = [
      new Roster(network),
      schedule,
      request as Request & { result?: SeriesResult },
    ];
    const options = {
      period: periodOf(schedule.axis, signals.length),
      readings,
      errorBars: true,
      ...filterOptions<SeriesOptions>(request, network),
    };
    const result = known ?? (await denoiseSeries(complex, signals, { ...options, onProgress }));
    const sentences = findingLines(roster, result, textAt, options.outliers === 'keep');
    if (known)
      return {
        html: (await import('../../view/report/series.ts')).renderSeries(
          { ...data, textAt },
          result,
          ['tables'],
          sentences,
        ),
      };
    const [table] = tables;
    return {
      notices,
      result,
      sentences,
      columns: table.layout.values,
      output: valuesFor(table, result.signals),
      deviation: result.deviations && valuesFor(table, result.deviations).map(Math.abs),
      sensors: sensorTable(roster, result),
      episodes: episodeTable(roster, result, textAt),
    };
  },

  async seriesMatrix(request, onProgress) {
    const [dataset, matrix] = [await datasetOf(request), request.matrix as Float64Array];
    const { complex } = dataset;
    const options = { ...filterOptions<SeriesOptions>(request, dataset), onProgress };
    const { signals, deviations, ...result } = await denoiseSeries(complex, rowsIn(dataset, matrix), options);
    const [output, deviation] = [signals, deviations].map((all) => {
      if (!all) return undefined;
      const values = new Float64Array(matrix.length);
      for (const [time, signal] of all.entries()) joinSpinor(complex, signal, values.subarray(time * sizeOf(complex)));
      return values;
    });
    return { result, output, deviation };
  },
};
