// A series in the worker.
import { counted } from '../errors.ts';
import type { SeriesResult } from '../filters/series-options.ts';
import { denoiseSeries } from '../index.ts';
import { periodOf } from '../io/series/axis.ts';
import type { SeriesData } from '../io/series/read.ts';
import { tablePieces } from '../io/series/write.ts';
import { numberTable } from '../io/write/records.ts';
import type { Progress } from '../steps.ts';
import { bookOf } from '../view/maps/series-book.ts';
import { sizesOf } from '../view/words/phrases.ts';
import { episodeTable, findingLines, Roster, sensorTable } from '../view/words/series.ts';
import { csvFile, stemOf } from './datasets.ts';
import { type Download, LIMITS, type Loaded, type Tasks } from './messages.ts';
import { statementsOf } from './statements.ts';

export class SeriesJob {
  private readonly data: SeriesData;
  private readonly onProgress: (progress: Progress) => void;
  private result?: SeriesResult;

  constructor(data: SeriesData, onProgress: (progress: Progress) => void) {
    [this.data, this.onProgress] = [data, onProgress];
  }

  describe(): Loaded {
    const { complex, signals, tables, notices } = this.data;
    const sizes = `${sizesOf(complex)}, ${counted(signals.length, 'time')}`;
    return {
      kind: 'series',
      sizes,
      hasTriangles: false,
      columns: [],
      files: tables.map(({ layout }) => layout.name),
      notices,
    };
  }

  run: Tasks['series'] = async ({ noise, period, ...known }) => {
    const [{ complex, network, signals, readings, schedule }, { onProgress }] = [this.data, this];
    const cycle = periodOf(schedule.axis, signals.length);
    const options = {
      ...statementsOf(known, network.labels),
      noise,
      period: period ?? cycle,
      readings,
      errorBars: true,
      onProgress,
    };
    const result = await denoiseSeries(complex, signals, options);
    this.result = result;
    const { book, notes } = bookOf({ ...this.data, textAt: schedule.textAt }, result, LIMITS.shown);
    const lines = findingLines(new Roster(network), result, schedule.textAt, known.outliers === 'keep');
    return { book, lines: [...lines, ...notes], warnings: result.warnings };
  };

  download({ what }: Download): ReturnType<typeof csvFile> {
    const [{ network, schedule, tables }, result] = [this.data, this.result as SeriesResult];
    if (typeof what === 'number')
      return csvFile(`${stemOf(tables[what].layout.name)}-filtered`, tablePieces(tables[what], result.signals, ','));
    const roster = new Roster(network);
    const table = what === 'sensors' ? sensorTable(roster, result) : episodeTable(roster, result, schedule.textAt);
    return csvFile(what, numberTable(...table, 'csv'));
  }
}
