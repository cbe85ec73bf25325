// Series: errors on measured data beside the usual fills, and time against size. Usage: [DRAWS=5] main.ts [errors] [time]
import { denoiseSeries, generateNgf, SimplicialComplex } from '../../src/index.ts';
import { seededRandom } from '../../src/random.ts';
import { range } from '../accuracy/networks.ts';
import { atMost, between, mean, printScores } from '../accuracy/scores.ts';
import { duration, fittedExponent, median, printHeader, printRow, timed } from '../measure.ts';
import { dailyProfile, interpolation, lowRank } from './baselines.ts';
import { danube, errorsOf, grid, type Hidden, hangzhou, seriesOf, withGaps, withPublishedGaps } from './cases.ts';
import { tryBothEnds, tryFaults, tryGaps, tryLiveFaults, tryLiveGaps, tryNoise } from './trials.ts';

const seeds = range(Number(process.env.DRAWS ?? 5)).map((draw) => draw + 1);
const [ties, river, metro] = [grid(), danube(), hangzhou()];
const isAsked = (part: string): boolean => process.argv.length < 3 || process.argv.includes(part);
const digits = (value: number): string => value.toPrecision(3);

/** The mean of each figure over some cases. */
async function means<Case, Key extends string>(cases: Case[], run: (one: Case) => Promise<Record<Key, number>>) {
  const all: Record<Key, number>[] = [];
  for (const one of cases) all.push(await run(one));
  const keys = Object.keys(all[0]) as Key[];
  return Object.fromEntries(keys.map((key) => [key, mean(all.map((one) => one[key]))])) as Record<Key, number>;
}

/** Each with its draws, its measure and its target. */
const GAPS: [Hidden[], 'absolute' | 'rootMeanSquare', number][] =
  ties && river && metro
    ? [
        [seeds.map((seed) => withGaps('grid, a fifth of the hours', ties, 1, seed)), 'absolute', 14],
        [seeds.map((seed) => withGaps('grid, a fifth of the days', ties, 24, seed)), 'absolute', 60],
        [seeds.map((seed) => withGaps('Danube, a fifth', river, 1, seed)), 'absolute', 17],
        [[withPublishedGaps('Hangzhou, 30% of the readings', metro, false)], 'rootMeanSquare', 24.9],
        [[withPublishedGaps('Hangzhou, 30% of the days', metro, true)], 'rootMeanSquare', 47.6],
      ]
    : [];

if (ties && isAsked('errors')) {
  const columns = ['Interpolation', 'Daily profile', 'Low rank', 'Series', 'Coverage'];
  printHeader(`Hidden values, in ${seeds.length} draws`, 'Case', 'Error', ...columns);
  for (const [cases, measure, target] of GAPS) {
    const fills = [interpolation, (table: Hidden['input']) => dailyProfile(table, cases[0].period), lowRank];
    const others = fills.map((fill) => mean(cases.map((one) => errorsOf(one, fill(one.input))[measure])));
    const own = await means(cases, tryGaps);
    printRow(cases[0].name, measure, ...[...others, own[measure], own.coverage].map(digits));
    atMost(`${cases[0].name}: error`, own[measure], target);
    between(`${cases[0].name}: coverage`, [own.coverage], 0.88, 0.98);
  }

  const against = [
    "The first end's reading",
    'The same, less its bias',
    'The estimate with nothing hidden',
    'The mean of both ends',
    'Its coverage',
  ];
  printHeader("Both ends' readings and the injections: mean absolute error against", 'Hidden', ...against);
  for (const [k, length] of [1, 24].entries()) {
    const own = await means(seeds, (seed) => tryBothEnds(GAPS[k][0][seed - 1], ties, length, seed));
    printRow(GAPS[k][0][0].name, ...[own.first, own.unbiased, own.unhidden, own.absolute, own.coverage].map(digits));
    atMost(`${GAPS[k][0][0].name}, both ends: the largest imbalance in MW`, own.imbalance, 1e-6);
  }

  printHeader(
    'The grid with noise of 0.3 of each deviation: the share that is left',
    'Noise',
    'Default',
    'Faults kept',
  );
  for (const given of [true, false]) {
    const own = await means(seeds, async (seed) => ({
      replace: await tryNoise(ties, 0.3, given, seed, 'replace'),
      keep: await tryNoise(ties, 0.3, given, seed, 'keep'),
    }));
    printRow(given ? 'given' : 'not given', digits(own.replace), digits(own.keep));
    atMost(`Noise ${given ? '' : 'not '}given: the share left`, own.replace, given ? 0.63 : 0.75);
  }

  printHeader('Day-long faults in the grid', 'Use', 'Named', 'Other readings set aside');
  for (const [use, run] of Object.entries({ whole: tryFaults, live: tryLiveFaults })) {
    const { named, others } = await means(seeds, (seed) => run(ties, seed));
    printRow(use, digits(named), digits(others));
    between(`Faults, ${use}: the share named`, [named], 0.8, 1);
    atMost(`Faults, ${use}: the share of other readings set aside`, others, 0.01);
  }

  printHeader('Live, on the last 30%: mean absolute error', 'Case', 'The last reading', 'Series', 'Coverage');
  for (const [cases] of GAPS) {
    const own = await means(cases, tryLiveGaps);
    printRow(cases[0].name, ...[own.carried, own.absolute, own.coverage].map(digits));
  }
}

/** Three daily waves and a drift, spread over the links of an NGF, with noise and a tenth missing. */
function madeUp(linkCount: number, length: number) {
  const [complex, random] = [
    SimplicialComplex.from({ links: generateNgf({ nodeCount: (linkCount + 3) >> 1, seed: 1 }).links }),
    seededRandom(1),
  ];
  const loads = range(3).map(() => Float64Array.from({ length: complex.linkCount }, () => random() - 0.5));
  let drift = 0;
  const series = range(length).map((t) => {
    drift = 0.9 * drift + random() - 0.5;
    const [first, second, third] = range(3).map((k) => Math.sin((2 * Math.PI * t) / 24 + k) + drift * Math.cos(k * t));
    const valueAt = (load: number, link: number): number =>
      first * load + second * loads[1][link] + third * loads[2][link];
    return {
      links: loads[0].map((load, link) => (random() < 0.1 ? Number.NaN : valueAt(load, link) + 0.2 * random())),
    };
  });
  return { complex, series };
}

if (isAsked('time')) {
  printHeader('Time, without and with error bars', 'Case', 'Values', 'Without', 'With');
  for (const [[one]] of GAPS) {
    const [series, times] = [seriesOf(one, one.input), [[], []] as number[][]];
    for (const round of range(10))
      times[round & 1].push(
        (await timed(() => denoiseSeries(one.complex, series, { period: one.period, errorBars: round % 2 > 0 })))[0],
      );
    printRow(one.name, one.input.length * series.length, ...times.map(median).map(duration));
  }
  printHeader('Time against size', 'Links', 'Times', 'Time', 'A value');
  const SIZES = {
    links: [100, 1000, 10_000].map((links) => [links, 1000]),
    times: [10_000, 100_000].map((times) => [100, times]),
  };
  for (const [grown, sizes] of Object.entries(SIZES)) {
    const points: [number, number][] = [];
    for (const [links, length] of sizes) {
      const { complex, series } = madeUp(links, length);
      const [seconds] = await timed(() => denoiseSeries(complex, series, { period: 24 }));
      points.push([links * length, seconds]);
      printRow(links, length, duration(seconds), `${digits((1e6 * seconds) / (links * length))} µs`);
    }
    atMost(`The exponent of time against ${grown}`, fittedExponent(points), 1.15);
  }
}
printScores();
