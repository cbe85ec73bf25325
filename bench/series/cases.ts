// The measured series, and the seeded ways in which their values are hidden. A table has one run of times a simplex.
import { mersenne } from 'pure-rand/generator/mersenne';
import { SimplicialComplex, type SpinorLike } from '../../src/index.ts';
import { seededRandom } from '../../src/random.ts';
import { range } from '../accuracy/networks.ts';
import { danubeFloods, gridHours } from '../accuracy/snapshots.ts';
import { tableRows } from '../data.ts';

export type Table = Float64Array[];

export interface Measured {
  complex: SimplicialComplex;
  /** The nodes' runs, if they were measured, and then the links'. */
  truth: Table;
  nodeCount: number;
  period: number;
}

export interface Hidden extends Measured {
  name: string;
  input: Table;
  /** Whether a value counts in the error. */
  isScored: (simplex: number, time: number) => boolean;
}

export const turned = (table: ArrayLike<number>[]): Table =>
  range(table[0].length).map((column) => Float64Array.from(table, (row) => row[column]));

export function seriesOf({ nodeCount }: Measured, table: Table): SpinorLike[] {
  return turned(table).map((all) => ({
    ...(nodeCount > 0 && { nodes: all.subarray(0, nodeCount) }),
    ...(nodeCount < all.length && { links: all.subarray(nodeCount) }),
  }));
}

export function tableOf({ nodeCount, truth }: Measured, series: { nodes: Float64Array; links: Float64Array }[]): Table {
  const table = turned(series.map(({ nodes, links }) => [...nodes.subarray(0, nodeCount), ...links]));
  return table.slice(0, truth.length);
}

/** The injections, and each tie as the end that comes first in the alphabet reports it. `others` are the other ends' reports. */
export function grid(): (Measured & { others: Table }) | undefined {
  const hours = gridHours();
  if (hours.length === 0) return undefined;
  const [{ complex, names }] = hours;
  const sides = [0, 1].map((side) => turned(hours.map(({ reports }) => reports[side])));
  const first = range(complex.linkCount).map((link) => {
    const side = Number(names[complex.links[2 * link]] > names[complex.links[2 * link + 1]]);
    return sides[side][link].some(Number.isFinite) ? side : 1 - side;
  });
  const truth = [...turned(hours.map(({ injections }) => injections)), ...first.map((side, link) => sides[side][link])];
  return {
    complex,
    truth,
    nodeCount: complex.nodeCount,
    period: 24,
    others: first.map((side, link) => sides[1 - side][link]),
  };
}

export function danube(): Measured | undefined {
  const river = danubeFloods();
  return river && { complex: river.complex, truth: turned(river.floods), nodeCount: 0, period: 0 };
}

export function hangzhou(): Measured | undefined {
  const [links, counts] = [tableRows('hangzhou', 'links.csv'), tableRows('hangzhou', 'passengers.csv')];
  if (!links || !counts) return undefined;
  const complex = SimplicialComplex.from({ links: links.slice(1).map((row) => row.map(Number)) });
  const truth = turned(counts.slice(1).map((row) => row.slice(1).map(Number)));
  return { complex, truth, nodeCount: complex.nodeCount, period: 108 };
}

/** A fifth of the values, in runs of this length. */
export function hide(table: Table, length: number, seed: number): Table {
  const random = seededRandom(seed);
  return table.map((run) => {
    const gone = range(Math.ceil(run.length / length)).map(() => random() < 0.2);
    return run.map((value, t) => (gone[Math.floor(t / length)] ? Number.NaN : value));
  });
}

/** Where there are links, only they are scored. */
export function withGaps(name: string, measured: Measured, length: number, seed: number): Hidden {
  const { truth, nodeCount } = measured;
  const input = hide(truth, length, seed);
  const isScored = (k: number, t: number): boolean =>
    k >= nodeCount && Number.isNaN(input[k][t]) && !Number.isNaN(truth[k][t]);
  return { ...measured, name, input, isScored };
}

/** The masks of Chen, Yang and Sun (2020), from NumPy's RandomState(1000). They take a count of zero for a gap. */
export function withPublishedGaps(name: string, measured: Measured, wholeDays: boolean): Hidden {
  const { truth, period } = measured;
  const [generator, days, phases] = [mersenne(1000), truth[0].length / period, wholeDays ? 1 : period];
  const uniform = (): number => ((generator.next() >>> 5) * 2 ** 26 + (generator.next() >>> 6)) / 2 ** 53;
  const kept = range(truth.length * phases * days).map(() => uniform() > 0.3);
  const isKept = (k: number, t: number): boolean => kept[(k * phases + (t % phases)) * days + Math.floor(t / period)];
  const input = truth.map((run, k) => run.map((value, t) => (isKept(k, t) && value > 0 ? value : Number.NaN)));
  return { ...measured, name, input, isScored: (k, t) => !isKept(k, t) && truth[k][t] > 0 };
}

export function errorsOf({ truth, isScored }: Hidden, output: Table, deviation?: Table) {
  let [count, sizes, squares, covered] = [0, 0, 0, 0];
  for (const [k, run] of truth.entries())
    for (const [t, value] of run.entries()) {
      if (!isScored(k, t)) continue;
      const miss = Math.abs(output[k][t] - value);
      [count, sizes, squares] = [count + 1, sizes + miss, squares + miss ** 2];
      covered += Number(miss <= 1.96 * (deviation?.[k][t] ?? 0));
    }
  return { absolute: sizes / count, rootMeanSquare: Math.sqrt(squares / count), coverage: covered / count };
}
