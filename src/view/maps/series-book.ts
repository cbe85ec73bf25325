// Gathers what a page shows of a series.
import { DIMENSIONS } from '../../complex/dimensions.ts';
import { offsetsOf } from '../../complex/spinor.ts';
import { counted } from '../../errors.ts';
import type { SeriesResult } from '../../filters/series-options.ts';
import type { Dataset } from '../../io/dataset/dataset.ts';
import { readingAt, type SeriesData } from '../../io/series/read.ts';
import { isolated } from '../words/numbers.ts';
import { Roster } from '../words/series.ts';
import { spotAt } from './atlas.ts';
import { joined, rangesOf } from './atlases.ts';
import { groundOf } from './ground.ts';
import type { Sensor, SeriesBook } from './series-atlas.ts';

export type ShownSeries = Pick<SeriesData, 'complex' | 'network' | 'signals' | 'readings'> &
  Pick<Dataset, 'positions' | 'geographic'> & { textAt(step: number): string };

/** With more than `most` values, only every so many times are kept. Undefined if not even a few would fit. */
export function bookOf(
  series: ShownSeries,
  result: SeriesResult,
  most: number,
): { book?: SeriesBook; notes: string[] } {
  const { complex, network, signals, textAt } = series;
  const [roster, offsets] = [new Roster(network), offsetsOf(complex)];
  const each = 2 * offsets[3] + roster.sensors.length;
  if (20 * each > most) return { notes: ['The network is too large to be drawn through time.'] };
  const stride = Math.ceil((each * signals.length) / most);
  const steps = [...signals.keys()].filter((step) => step % stride === 0);
  const Numbers = 2 * each * steps.length > most ? Float32Array : Float64Array;
  const [outputs, bars] = [result.signals, result.deviations ?? []].map((all, k) => {
    const values = new Numbers(steps.length * offsets[3]);
    for (const [at, step] of steps.entries())
      values.set(
        joined(all[step]).map((value) => (k ? 1.96 * value : value)),
        at * offsets[3],
      );
    return values;
  });
  const sensors = roster.sensors.map(
    ([vertices, target]): Sensor => ({
      label: vertices.map(isolated).join(' → '),
      simplex: offsets[target.dimension] + target.index,
      sign: target.sign,
      readings: new Numbers(steps.map((step) => target.sign * readingAt(series, step, target))),
      episodes: [],
    }),
  );
  for (const { kind, first, last, ...simplex } of result.episodes) {
    const text = `${kind} ${last > first ? `from ${textAt(first)} to` : 'at'} ${textAt(last)}`;
    sensors[roster.numberOf(simplex)].episodes.push({
      kind,
      first: Math.round(first / stride),
      last: Math.round(last / stride),
      text,
    });
  }
  const [read, faulty, noise, bias, opening] = [0, 0, Number.NaN, Number.NaN, -sensors.length - 1].map((fill) =>
    new Float64Array(sensors.length).fill(fill),
  );
  for (const [rank, report] of result.sensors.entries()) {
    const at = roster.numberOf(report);
    [read[at], faulty[at], noise[at], opening[at]] = [
      report.readings,
      report.faulty,
      report.noise,
      report.faulty || -rank - 1,
    ];
    bias[at] = sensors[at].sign * (report.bias ?? Number.NaN);
  }
  const states = sensors.map(
    ({ episodes }, at) =>
      [...new Set(episodes.map(({ kind }) => kind))].join(', ') || (read[at] ? 'no fault' : 'never read'),
  );
  const names = [...new Set(states)].sort();
  const ground = groundOf({ ...series, labels: network.labels, signals: [] });
  /** Each simplex at a time of its own, which samples all times for the scale. */
  const across = (all: ArrayLike<number>): Float64Array =>
    new Float64Array(offsets[3]).map(
      (_, simplex) => all[Math.floor(((simplex * 0.618034) % 1) * steps.length) * offsets[3] + simplex],
    );
  const book: SeriesBook = {
    ground,
    dimensions: DIMENSIONS.map((_, k) => network.sensors.some(([, { dimension }]) => dimension === k)),
    times: steps.map(textAt),
    outputs,
    bars,
    ranges: {
      values: rangesOf(ground, across(outputs)),
      bars: rangesOf(ground, across(bars)).map(([, high]) => [0, high]),
    },
    sensors,
    sheet: {
      title: 'Sensors',
      caption: 'Those with most faulty readings come first. Choose one for its chart.',
      keys: Int32Array.from(sensors.keys()),
      spots: sensors.map(({ simplex: index, label }) => ({ ...spotAt(ground, index), label })),
      columns: [
        { head: 'Readings', values: read, digits: 9 },
        { head: 'Faulty', values: faulty, digits: 9 },
        { head: 'Noise', values: noise, digits: 2 },
        ...(bias.every(Number.isNaN) ? [] : [{ head: 'Bias', values: bias, digits: 2 }]),
      ],
      status: { names, codes: Uint8Array.from(states, (state) => names.indexOf(state)) },
      opening,
      printsAll: true,
    },
  };
  return {
    book,
    notes:
      stride > 1
        ? [
            `The series is long, so the map and the charts show one time in ${stride}, ${counted(steps.length, 'time')} in all.`,
          ]
        : [],
  };
}
