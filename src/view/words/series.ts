// What is said and written of a series' sensors and faults.
import { DIMENSIONS } from '../../complex/dimensions.ts';
import type { Spinor } from '../../complex/spinor.ts';
import { counted } from '../../errors.ts';
import type { Alarm, SensorPlace, SeriesResult } from '../../filters/series-options.ts';
import type { Network, Target } from '../../io/series/network.ts';
import { numberCell, textCell, valueAt } from '../../io/series/write.ts';
import { rounded } from './numbers.ts';
import { MOST_TOLD, nameOf } from './phrases.ts';

const keyOf = (dimension: number, index: number, further?: number): string => `${dimension} ${index} ${further}`;

/** The sensors as the tables name them. */
export class Roster {
  /** Those of the tables, and then the simplices of their dimensions that no table has. */
  readonly sensors: Network['sensors'];
  private readonly simplices: Map<string, number>;
  private readonly width: number;

  constructor({ sensors, labels, links, triangles }: Omit<Network, 'ids'>) {
    this.simplices = new Map(
      sensors.map(([, { dimension, index, further }], at) => [keyOf(dimension, index, further), at]),
    );
    this.sensors = [...sensors];
    const dimensions = new Set(sensors.map(([, { dimension }]) => dimension));
    for (const dimension of dimensions) {
      const [all, arity] = [[[...labels.keys()], links, triangles][dimension], dimension + 1];
      for (let index = 0; index < all.length / arity; index++) {
        if (this.simplices.has(keyOf(dimension, index))) continue;
        const simplex = all.slice(arity * index, arity * (index + 1)).map((node) => labels[node]);
        this.simplices.set(keyOf(dimension, index), this.sensors.push([simplex, { dimension, index, sign: 1 }]) - 1);
      }
    }
    this.width = Math.max(...dimensions) + 1;
  }

  numberOf({ dimension, index, further }: SensorPlace): number {
    return this.simplices.get(keyOf(DIMENSIONS.indexOf(dimension), index, further)) as number;
  }

  nameOf(simplex: SensorPlace): string {
    return nameOf({ simplex: this.sensors[this.numberOf(simplex)][0] });
  }

  get header(): string[] {
    return ['v0', 'v1', 'v2'].slice(0, this.width);
  }

  cellsOf(sensor: number): string[] {
    return this.header.map((_, k) => this.sensors[sensor][0][k] ?? '');
  }

  detailsHeader(gap: string): string {
    return `${['time', ...this.header, 'input', 'output', 'deviation', 'status'].join(gap)}\n`;
  }

  /** One time's lines of the details. `inputOf` gives a reading in its simplex's orientation. */
  details(
    time: string,
    inputOf: (target: Target) => number,
    signal: Spinor,
    deviation: Spinor,
    alarms: Alarm[],
    gap: string,
  ): string {
    const kinds = new Map(alarms.map((alarm) => [this.numberOf(alarm), alarm.kind]));
    const lines = this.sensors.map(([, target], sensor) => {
      // A sensor that the rows name in both directions is listed once.
      if (this.simplices.get(keyOf(target.dimension, target.index, target.further)) !== sensor) return '';
      const numbers = [
        target.sign * inputOf(target) + 0,
        valueAt(signal, target),
        Math.abs(valueAt(deviation, target)),
      ];
      const status = Number.isNaN(numbers[0]) ? 'filled' : (kinds.get(sensor) ?? 'observed');
      return `${[...[time, ...this.cellsOf(sensor)].map(textCell), ...numbers.map(numberCell), status].join(gap)}\n`;
    });
    return lines.join('');
  }
}

type Table = [string[], (number | string)[][]];

export function sensorTable(roster: Roster, { sensors, episodes }: SeriesResult): Table {
  const kinds = new Map<number, string[]>();
  for (const episode of episodes)
    kinds.set(roster.numberOf(episode), [...(kinds.get(roster.numberOf(episode)) ?? []), episode.kind]);
  const rows = sensors.map((report) => {
    const sensor = roster.numberOf(report);
    const [own, bias] = [
      kinds.get(sensor) ?? [],
      report.bias === undefined ? '' : roster.sensors[sensor][1].sign * report.bias,
    ];
    return [
      ...roster.cellsOf(sensor),
      report.readings,
      report.faulty,
      own.length,
      [...new Set(own)].join(' '),
      report.noise,
      bias,
    ];
  });
  return [[...roster.header, 'readings', 'faulty', 'episodes', 'kinds', 'noise', 'bias'], rows];
}

export function episodeTable(roster: Roster, { episodes }: SeriesResult, textAt: (step: number) => string): Table {
  const rows = episodes.map((one) => [
    ...roster.cellsOf(roster.numberOf(one)),
    one.kind,
    textAt(one.first),
    textAt(one.last),
    one.last - one.first + 1,
  ]);
  return [[...roster.header, 'kind', 'first', 'last', 'steps'], rows];
}

export function findingLines(
  roster: Roster,
  result: SeriesResult,
  textAt: (step: number) => string,
  keep: boolean,
): string[] {
  const { episodes, sensors, filled } = result;
  const longest = episodes.toSorted((a, b) => b.last - b.first - (a.last - a.first)).slice(0, 2 * MOST_TOLD);
  const faulty = sensors.reduce((sum, one) => sum + one.faulty, 0);
  const [biased] = sensors
    .filter(({ bias = 0, noise }) => Math.abs(bias) > noise)
    .sort((a, b) => Math.abs(b.bias ?? 0) - Math.abs(a.bias ?? 0));
  const noises = Float64Array.from(sensors, ({ noise }) => noise).sort();
  const bias = biased && roster.sensors[roster.numberOf(biased)][1].sign * (biased.bias ?? 0);
  return [
    `Filled ${counted(filled, 'gap')}. The median sensor has noise of ${rounded(noises[noises.length >> 1], 2)}; --noise 0 leaves the readings as they are.`,
    episodes.length > 0
      ? `Found ${counted(episodes.length, 'fault')}, and ${keep ? 'kept' : 'replaced'} ${counted(faulty, 'reading')}${episodes.length > longest.length ? '; --episodes lists all. The longest:' : ':'}`
      : 'Found no fault.',
    ...longest.map(
      (one) =>
        `  ${roster.nameOf(one)}: ${one.kind} ${one.last > one.first ? `from ${textAt(one.first)} to` : 'at'} ${textAt(one.last)}`,
    ),
    ...(biased
      ? [
          `The largest bias that exceeds a sensor's noise is that of the ${roster.nameOf(biased)}, which reads ${rounded(Math.abs(bias), 3)} too ${bias > 0 ? 'high' : 'low'}; --sensors lists all.`,
        ]
      : []),
  ];
}
