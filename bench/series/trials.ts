// The series' model on the measured sets. The benchmark prints these figures, and a test holds them to limits.
import { randomNormal } from 'd3-random';
import { denoiseSeries, fit, type SeriesOptions, type Spinor } from '../../src/index.ts';
import { seededRandom } from '../../src/random.ts';
import { range } from '../accuracy/networks.ts';
import { divergence } from '../accuracy/signals.ts';
import { deviationOf, meanOf } from './baselines.ts';
import {
  errorsOf,
  type grid,
  type Hidden,
  hide,
  type Measured,
  seriesOf,
  type Table,
  tableOf,
  turned,
} from './cases.ts';

type Grid = NonNullable<ReturnType<typeof grid>>;

const filter = (measured: Measured, table: Table, options: SeriesOptions = {}) =>
  denoiseSeries(measured.complex, seriesOf(measured, table), { period: measured.period, ...options });

export async function tryGaps(hidden: Hidden) {
  const { signals, deviations = [] } = await filter(hidden, hidden.input, { errorBars: true });
  return errorsOf(hidden, tableOf(hidden, signals), tableOf(hidden, deviations));
}

/**
 * With both ends' readings, each hidden by itself, and the injections stated. The ends disagree, so the errors are given against the
 * first end's reading, against that less the bias that was found, against the mean of both ends, and against the estimate with nothing hidden.
 */
export async function tryBothEnds(hidden: Hidden, { others }: Grid, length: number, seed: number) {
  const { complex, nodeCount, truth } = hidden;
  const readings = { links: { index: range(others.length), value: turned(hide(others, length, 100 + seed)) } };
  const result = await filter(hidden, hidden.input, { nodeValues: 'injections', readings, errorBars: true });
  const both = { links: { ...readings.links, value: turned(others) } };
  const whole = tableOf(hidden, (await filter(hidden, truth, { nodeValues: 'injections', readings: both })).signals);
  const [output, bars] = [result.signals, result.deviations ?? []].map((series) => tableOf(hidden, series));
  const first = result.sensors.filter(({ dimension, further }) => dimension === 'links' && further === undefined);
  const biases = new Map(first.map(({ index, bias = 0 }) => [nodeCount + index, bias]));
  const mean = truth.map((run, k) =>
    run.map((value, t) => (k < nodeCount ? value : (value + others[k - nodeCount][t]) / 2 || value)),
  );
  const imbalanceOf = ({ nodes, links }: Spinor): number =>
    Math.max(...divergence(complex, links).map((gained, node) => Math.abs(gained + nodes[node])));
  return {
    first: errorsOf(hidden, output).absolute,
    unhidden: errorsOf({ ...hidden, truth: whole }, output).absolute,
    unbiased: errorsOf(
      hidden,
      output.map((run, k) => run.map((value) => value + (biases.get(k) ?? 0))),
    ).absolute,
    ...errorsOf({ ...hidden, truth: mean }, output, bars),
    imbalance: Math.max(...result.signals.map(imbalanceOf)),
  };
}

/** The error over the input's, with noise of this share of each sensor's deviation. */
export async function tryNoise(
  measured: Measured,
  share: number,
  given: boolean,
  seed: number,
  outliers: SeriesOptions['outliers'],
): Promise<number> {
  const { truth, nodeCount } = measured;
  const [normal, levels] = [randomNormal.source(seededRandom(seed))(), truth.map((run) => share * deviationOf(run))];
  const input = truth.map((run, k) => run.map((value) => value + levels[k] * normal()));
  const noise = given ? { nodes: levels.slice(0, nodeCount), links: levels.slice(nodeCount) } : undefined;
  const output = tableOf(measured, (await filter(measured, input, { noise, outliers })).signals);
  const distanceOf = (table: Table): number =>
    Math.sqrt(
      truth.reduce((sum, run, k) => run.reduce((own, value, t) => own + ((table[k][t] - value) ** 2 || 0), sum), 0),
    );
  return distanceOf(output) / distanceOf(input);
}

const KINDS = ['dead', 'stuck', 'reversed'] as const;

/** Day-long faults, eight of each kind from the time `from` on, each on a tie of its own that averages 50 MW or more that day. */
function withFaults({ truth, nodeCount, period }: Measured, seed: number, from = 1) {
  const [random, input] = [seededRandom(seed), truth.map((run) => run.slice())];
  const faults: { sensor: number; begin: number; kind: (typeof KINDS)[number] }[] = [];
  while (faults.length < 8 * KINDS.length) {
    const sensor = nodeCount + Math.floor(random() * (truth.length - nodeCount));
    const begin = from + Math.floor(random() * (truth[0].length - period - from));
    const [day, kind] = [input[sensor].subarray(begin, begin + period), KINDS[faults.length % KINDS.length]];
    if (faults.some((one) => one.sensor === sensor) || day.some(Number.isNaN) || meanOf(day.map(Math.abs)) < 50)
      continue;
    day.set(day.map((value) => ({ dead: 0, stuck: day[0], reversed: -value })[kind]));
    faults.push({ sensor, begin, kind });
  }
  return { input, faults };
}

/** A fault is named if over half of its day is flagged with its kind. */
function scoreFlags(
  { truth, period }: Measured,
  faults: ReturnType<typeof withFaults>['faults'],
  flags: string[][],
  from = 0,
) {
  const named = faults.filter(
    ({ sensor, begin, kind }) =>
      flags[sensor].slice(begin, begin + period).filter((one) => one === kind).length > period / 2,
  );
  for (const { sensor, begin } of faults) flags[sensor].fill('', begin, begin + period);
  const readings = truth.reduce((sum, run) => sum + run.subarray(from).filter(Number.isFinite).length, 0);
  return {
    named: named.length / faults.length,
    others: flags.flat().filter(Boolean).length / (readings - faults.length * period),
  };
}

export async function tryFaults(measured: Measured, seed: number) {
  const { input, faults } = withFaults(measured, seed);
  const flags = input.map((run) => Array<string>(run.length).fill(''));
  for (const { dimension, index, kind, first, last } of (await filter(measured, input)).episodes)
    flags[index + (dimension === 'links' ? measured.nodeCount : 0)].fill(kind, first, last + 1);
  return scoreFlags(measured, faults, flags);
}

/** Fits on the first seven tenths, and steps through the rest. */
async function follow(measured: Measured, input: Table) {
  const [series, from] = [seriesOf(measured, input), Math.round(0.7 * input[0].length)];
  const model = await fit(measured.complex, series.slice(0, from), { period: measured.period });
  return { from, steps: series.slice(from).map((signal) => model.step(signal)) };
}

export async function tryLiveGaps(hidden: Hidden) {
  const { from, steps } = await follow(hidden, hidden.input);
  const later = {
    ...hidden,
    truth: hidden.truth.map((run) => run.subarray(from)),
    isScored: (k: number, t: number) => hidden.isScored(k, from + t),
  };
  const carried = hidden.input.map((run) =>
    run.map((_, t) => run.subarray(0, t + 1).findLast(Number.isFinite) ?? 0).subarray(from),
  );
  const [output, bars] = (['signal', 'deviation'] as const).map((key) =>
    tableOf(
      hidden,
      steps.map((step) => step[key]),
    ),
  );
  return { ...errorsOf(later, output, bars), carried: errorsOf(later, carried).absolute };
}

export async function tryLiveFaults(measured: Measured, seed: number) {
  const { input, faults } = withFaults(measured, seed, Math.round(0.7 * measured.truth[0].length));
  const { from, steps } = await follow(measured, input);
  const flags = input.map((run) => Array<string>(run.length).fill(''));
  for (const [t, { alarms }] of steps.entries())
    for (const { dimension, index, kind } of alarms)
      flags[index + (dimension === 'links' ? measured.nodeCount : 0)][from + t] = kind;
  return scoreFlags(measured, faults, flags, from);
}
