// denoiseSeries, on made-up traffic whose truth is known.
import { describe, expect, onTestFinished, test } from 'vitest';
import { ContradictionError, denoise, denoiseSeries, SimplicialComplex } from '../../src/index.ts';
import { SERIES } from '../../src/model/priors.ts';
import { flat, mapped } from '../support/dense.ts';
import { expectFault } from '../support/faults.ts';
import { coverage, normalFrom } from '../support/flows.ts';
import { errorOf, largestImbalance, linksOf, measured, onLinks, traffic } from '../support/series.ts';
import { randomFrom, randomSignal, range, ZOO } from '../support/zoo.ts';

const { complex, truth, terminals } = traffic(240);
const conserved = { except: terminals };
const filter = (table, options) => denoiseSeries(complex, onLinks(table), { period: 24, ...options });
const changed = (table, change) => table.map((row, t) => row.map((value, link) => change(value, t, link) ?? value));
const isGapIn = (table) => (t, link) => Number.isNaN(table[t][link]);

describe('a series with noise and gaps', () => {
  const input = measured(truth, 10, 0.2);

  test('has its gaps filled to within the noise, and most of the noise removed', async () => {
    const result = await filter(input, { errorBars: true });
    const output = linksOf(result.signals);
    expect(errorOf(output, truth, isGapIn(input))).toBeLessThan(10);
    expect(errorOf(output, truth, (t, link) => !isGapIn(input)(t, link))).toBeLessThan(8);
    expect(
      coverage(
        truth.flat(),
        output.flatMap((row) => [...row]),
        linksOf(result.deviations).flatMap((row) => [...row]),
      ),
    ).toBeGreaterThan(0.9);
    expect([result.filled, result.period, result.episodes, result.warnings]).toEqual([
      input.flat().filter(Number.isNaN).length,
      24,
      [],
      [],
    ]);
    expect(result.signals[0].nodes.every(Number.isNaN)).toBe(true);
    expect((await filter(input)).signals).toEqual(result.signals);
  });

  test('loses more noise if that is given, and with noise 0 keeps its readings to the bit', async () => {
    const isRead = (t, link) => !isGapIn(input)(t, link);
    expect(errorOf(linksOf((await filter(input, { noise: 10 })).signals), truth, isRead)).toBeLessThan(7);
    expect(errorOf(linksOf((await filter(input, { noise: 0 })).signals), input, isRead)).toBe(0);
  });

  test('does not depend on its units', async () => {
    const [plain, small] = await Promise.all(
      [1, 2 ** -40].map((unit) => filter(changed(input, (value) => unit * value))),
    );
    expect(
      errorOf(
        linksOf(small.signals).map((row) => row.map((value) => value * 2 ** 40)),
        linksOf(plain.signals).map((row) => [...row]),
      ),
    ).toBeLessThan(1e-3);
  });

  test('obeys a stated balance at every time, and gains by it', async () => {
    const [free, bound] = await Promise.all([filter(input), filter(input, { conserved })]);
    expect(
      Math.max(...linksOf(bound.signals).map((links) => largestImbalance(complex, links, terminals))),
    ).toBeLessThan(1e-8);
    expect(errorOf(linksOf(bound.signals), truth)).toBeLessThan(errorOf(linksOf(free.signals), truth));
    expect(bound.converged).toBe(true);
  });

  test('is estimated as well in windows, with a fault across their edge as one episode', async () => {
    const faulty = changed(input, (_, t, link) => (link === 7 && t >= 110 && t < 130 ? 0 : undefined));
    const whole = await filter(faulty);
    const { mostWindow, leastWindow } = SERIES;
    onTestFinished(() => Object.assign(SERIES, { mostWindow, leastWindow }));
    Object.assign(SERIES, { mostWindow: 120, leastWindow: 120 });
    const parts = await filter(faulty);
    expect(parts.signals).not.toEqual(whole.signals);
    expect([parts.episodes, parts.filled]).toEqual([
      [{ dimension: 'links', index: 7, kind: 'dead', first: 110, last: 129 }],
      whole.filled,
    ]);
    expect(errorOf(linksOf(parts.signals), truth)).toBeLessThan(1.15 * errorOf(linksOf(whole.signals), truth));
  });
});

test('the first time keeps its readings, and has its gaps filled from them', async () => {
  const input = changed(measured(truth, 1), (_, t, link) => (t === 0 && link % 4 === 0 ? Number.NaN : undefined));
  const output = linksOf((await filter(input)).signals);
  expect(errorOf(output, input, (t, link) => t === 0 && link % 4 > 0)).toBeLessThan(1e-3);
  expect(errorOf(output, truth, isGapIn(input))).toBeLessThan(2.5);
});

test('a time with no reading is filled from those round it', async () => {
  const input = changed(measured(truth, 1), (_, t) => (t === 100 ? Number.NaN : undefined));
  const output = linksOf((await filter(input)).signals);
  expect(errorOf(output, truth, (t) => t === 100)).toBeLessThan(0.8 * errorOf(truth.slice(1), truth.slice(0, -1)));
});

test.each([
  ['three days', (t) => t >= 100 && t < 172],
  ['the first and the last day', (t) => t < 24 || t >= 216],
])('with nothing read for %s, the cycle goes on, and the bars hold', async (_, isOut) => {
  const { signals, deviations } = await filter(
    changed(measured(truth, 5), (__, t) => (isOut(t) ? Number.NaN : undefined)),
    { errorBars: true },
  );
  const means = truth[0].map((__, link) => truth.reduce((sum, row) => sum + row[link], 0) / truth.length);
  expect(errorOf(linksOf(signals), truth, isOut)).toBeLessThan(
    0.85 *
      errorOf(
        truth.map(() => means),
        truth,
        isOut,
      ),
  );
  const out = [truth, linksOf(signals), linksOf(deviations)].map((table) =>
    table.flatMap((row, t) => (isOut(t) ? [...row] : [])),
  );
  expect(coverage(...out)).toBeGreaterThan(0.8);
});

test('hours that were never read get a warning', async () => {
  const { warnings } = await filter(changed(truth, (_, t) => (t % 24 >= 18 ? Number.NaN : undefined)));
  expect(warnings.join()).toMatch(/Nothing was ever read at 6 of the cycle's 24 steps/);
});

test('filled counts add up to about what was hidden', async () => {
  const random = randomFrom(4);
  const counts = changed(truth, () => Number(random() < 0.15) + Number(random() < 0.15));
  const input = measured(counts, 0, 0.2);
  const sumOf = (table) =>
    counts
      .flatMap((row, t) => row.map((_, link) => (isGapIn(input)(t, link) ? table[t][link] : 0)))
      .reduce((a, b) => a + b);
  const { signals, episodes } = await filter(input);
  expect([sumOf(linksOf(signals)) / sumOf(counts), episodes]).toEqual([expect.closeTo(1, 0.7), []]);
});

test('a sensor that never read anything but zero gives way to a stated balance', async () => {
  const { signals, sensors, warnings } = await filter(
    changed(measured(truth, 3), (_, __, link) => (link === 17 ? 0 : undefined)),
    { conserved },
  );
  expect(errorOf(linksOf(signals), truth)).toBeLessThan(4);
  expect([sensors[0].index, warnings.join()]).toEqual([17, expect.stringMatching(/1 sensor never changed/)]);
});

test.each([{}, { conserved }])('a link with no history is inferred from the others, with %j', async (options) => {
  const input = changed(measured(truth, 2), (_, __, link) => (link === 17 ? Number.NaN : undefined));
  const { signals, deviations, warnings } = await filter(input, { ...options, errorBars: true });
  expect(errorOf(linksOf(signals), truth, (_, link) => link === 17)).toBeLessThan(5);
  expect(
    coverage(...[truth, linksOf(signals), linksOf(deviations)].map((table) => table.map((row) => row[17]))),
  ).toBeGreaterThan(0.85);
  expect(warnings.join()).toMatch(/1 simplex has no history/);
});

describe('faults that last', () => {
  const input = measured(truth, 5, 0.05);
  const FAULTS = { dead: () => 0, stuck: () => 321.5, reversed: (value) => -value, shifted: (value) => value + 900 };

  test.each(Object.keys(FAULTS))('%s is named with its sensor and times, and mended', async (kind) => {
    const isFaulty = (t, link) => link === 2 && t >= 60 && t < 84;
    const faulty = changed(input, (_, t, link) => (isFaulty(t, link) ? FAULTS[kind](truth[t][link]) : undefined));
    const { episodes, sensors, signals } = await filter(faulty);
    expect(episodes).toEqual([{ dimension: 'links', index: 2, kind, first: 60, last: 83 }]);
    expect(sensors[0]).toMatchObject({ dimension: 'links', index: 2, faulty: 24 });
    expect(errorOf(linksOf(signals), truth, isFaulty)).toBeLessThan(15);
  });

  test.each([
    ['reversed', 230, 239],
    ['dead', 90, 239],
  ])('%s from %i to %i, at the end of the series, is found', async (kind, first, last) => {
    const faulty = changed(input, (_, t, link) =>
      link === 2 && t >= first && t <= last ? FAULTS[kind](truth[t][link]) : undefined,
    );
    expect((await filter(faulty)).episodes).toEqual([{ dimension: 'links', index: 2, kind, first, last }]);
  });

  test('a series that starts on a slope has no spike there, and one that starts with a spike has', async () => {
    const path = SimplicialComplex.from({ links: Int32Array.of(0, 1, 1, 2) });
    const episodesOf = async (first) =>
      (
        await denoiseSeries(
          path,
          range(60).map((t) => ({ links: [t ? 50 * Math.sin(t / 3) : first, 50 * Math.sin(t / 3)] })),
        )
      ).episodes;
    expect(await episodesOf(0)).toEqual([]);
    expect(await episodesOf(900)).toEqual([{ dimension: 'links', index: 0, kind: 'spiking', first: 0, last: 0 }]);
  });

  test('many spikes do not hide each other', async () => {
    const faulty = changed(input, (_, t, link) => (link === 9 && t % 23 === 7 ? truth[t][link] + 2000 : undefined));
    expect((await filter(faulty)).episodes.map(({ index, first }) => [index, first])).toEqual(
      range(11).map((k) => [9, 7 + 23 * k]),
    );
  });

  test('a spike is named, and with outliers keep it stays', async () => {
    const faulty = changed(input, (_, t, link) => (link === 9 && t === 50 ? truth[t][link] + 2000 : undefined));
    const [replaced, kept] = await Promise.all([filter(faulty), filter(faulty, { outliers: 'keep', noise: 5 })]);
    for (const { episodes } of [replaced, kept])
      expect(episodes).toEqual([{ dimension: 'links', index: 9, kind: 'spiking', first: 50, last: 50 }]);
    expect(Math.abs(replaced.signals[50].links[9] - truth[50][9])).toBeLessThan(20);
    expect(Math.abs(kept.signals[50].links[9] - faulty[50][9])).toBeLessThan(20);
  });

  test('a closure that all sensors show is no fault, and nor is a count that is zero every night', async () => {
    const closed = measured(
      changed(truth, (value, t) => (t >= 100 && t < 120 ? value / 10 : undefined)),
      5,
    );
    expect((await filter(closed)).episodes).toEqual([]);
    expect((await filter(changed(input, (_, t) => (t % 24 < 6 ? 0 : undefined)))).episodes).toEqual([]);
  });
});

test("each sensor's noise is its own", async () => {
  const normal = normalFrom(9);
  const { sensors } = await filter(changed(truth, (value, _, link) => value + (link === 11 ? 30 : 3) * normal()));
  const noiseOf = (link) => sensors.find(({ index }) => index === link).noise;
  // Half of the variance that may be noise is taken for it.
  expect(noiseOf(11) / 30).toBeCloseTo(Math.SQRT1_2, 0.6);
  expect(noiseOf(12)).toBeLessThan(4);
});

test("a stated law shows a sensor's bias, and so does a second reading", async () => {
  const input = changed(measured(truth, 3), (value, _, link) => (link === 17 ? value + 80 : undefined));
  const stated = await filter(input, { conserved });
  const biasOf = ({ sensors }, further) => sensors.find((one) => one.index === 17 && one.further === further).bias;
  expect(biasOf(stated)).toBeCloseTo(80, -0.7);
  expect(errorOf(linksOf(stated.signals), truth)).toBeLessThan(3);
  expect(biasOf(await filter(input))).toBeUndefined();
  const twice = await filter(input, {
    readings: { links: { index: [17], value: measured(truth, 3, 0, 5).map((row) => [row[17]]) } },
  });
  expect(biasOf(twice) - biasOf(twice, 0)).toBeCloseTo(80, -0.7);
  expect(twice.sensors.find(({ index }) => index === 5).bias).toBeUndefined();
});

test('stated demands and bounds hold at every time', async () => {
  const fork = SimplicialComplex.from({
    links: [
      [0, 1],
      [1, 2],
      [1, 3],
    ],
  });
  const normal = normalFrom(3);
  const series = range(60).map((t) => {
    const [left, right] = [10 + 5 * Math.sin(t / 4), Math.max(0, 3 * Math.cos(t / 3))];
    const noisy = (values) => values.map((value) => value + 0.5 * normal());
    return { nodes: noisy([-left - right, 0, left, right]), links: noisy([left + right, left, right]) };
  });
  for (const { nodes, links } of (await denoiseSeries(fork, series, { nodeValues: 'demands', nonnegative: ['links'] }))
    .signals) {
    expect([...nodes]).toEqual(
      [-links[0], links[0] - links[1] - links[2], links[1], links[2]].map((value) => expect.closeTo(value, 6)),
    );
    expect(Math.min(...links)).toBeGreaterThanOrEqual(0);
  }
});

test('a short series falls back on the snapshot model, and gains as it grows', async () => {
  const input = measured(truth, 5, 0.2);
  const [alone, one] = [await denoise(complex, { links: input[0] }), await filter(input.slice(0, 1), { period: 0 })];
  expect(one.signals[0].links).toEqual(alone.signal.links);
  const errors = [];
  for (const length of [2, 4, 7, 8, 16, 48]) {
    const { signals } = await filter(input.slice(0, length), { period: 0 });
    errors.push(errorOf(linksOf(signals), truth.slice(0, 2), isGapIn(input)));
  }
  for (const error of errors) expect(error).toBeLessThan(1.1 * errors[0]);
  expect(errors.at(-1)).toBeLessThan(errors[0] / 2);
});

test.each(ZOO)('any complex gets finite values and bars: $name', async ({ complex: own }) => {
  const first = randomSignal(own);
  const series = range(26).map((t) =>
    mapped(first, (value, at) => ((at + t) % 5 === 1 ? Number.NaN : at % 7 === 3 ? 4 : value * Math.cos(t + at))),
  );
  if (flat(first).length === 0)
    return expectFault(() => denoiseSeries(own, series), 'invalid-signal', /nothing in the series/);
  const { signals, deviations } = await denoiseSeries(own, series, { errorBars: true, period: 5 });
  expect([...signals, ...deviations].flatMap((signal) => [...flat(signal)]).every(Number.isFinite)).toBe(true);
});

test('the series is copied at the call, its progress rises, and it can be stopped', async () => {
  const [input, fractions] = [measured(truth, 5, 0.1), []];
  const expected = await filter(input, { errorBars: true });
  const running = filter(input, { errorBars: true, onProgress: ({ fraction }) => fractions.push(fraction) });
  input[3].fill(1e6);
  expect(await running).toEqual(expected);
  expect([fractions.length > 10, fractions.at(-1), fractions]).toEqual([true, 1, fractions.toSorted((a, b) => a - b)]);
  const stop = new AbortController();
  await expect(
    filter(input, { abortSignal: stop.signal, onProgress: () => stop.abort(new Error('enough')) }),
  ).rejects.toThrow('enough');
});

test('pinned values that break a stated balance are refused with their time', async () => {
  const broken = changed(truth, (value, t, link) => (t === 30 && link === 17 ? value + 50 : undefined));
  const error = await filter(broken, { conserved, noise: 0 }).catch((thrown) => thrown);
  expect([error instanceof ContradictionError, error.message]).toEqual([true, expect.stringMatching(/^series\[30\]/)]);
});

test.each([
  [[], {}, 'invalid-option', /one signal for each time/],
  [[{ links: [1] }], {}, 'invalid-signal', /series\[0\].links has 1 value/],
  [[{}, {}], {}, 'invalid-signal', /nothing in the series is observed/],
  [
    onLinks(changed(truth, (_, t, link) => (t === 4 && link === 2 ? 1 / 0 : undefined))),
    {},
    'invalid-signal',
    /series\[4\].links\[2\] is Infinity/,
  ],
  [onLinks(truth), { period: 2.5 }, 'invalid-option', /period is 2.5/],
  [onLinks(truth), { tau: 1 }, 'invalid-option', /unknown key "tau"/],
  [onLinks(truth), { noise: { links: [1] } }, 'invalid-option', /40 levels/],
  [onLinks(truth), { nodeValues: 'demands' }, 'invalid-signal', /no value on the nodes/],
  [
    onLinks(truth),
    { readings: { links: { index: [40], value: truth.map(() => [1]) } } },
    'invalid-option',
    /from 0 to 39/,
  ],
  [onLinks(truth), { readings: { links: { index: [1], value: [[1]] } } }, 'invalid-option', /240 arrays/],
  [Array(1e6).fill({}), {}, 'too-large', /65 simplices at 1,000,000 times are over the limit/],
])('bad input %# is refused', (series, options, code, pattern) =>
  expectFault(() => denoiseSeries(complex, series, options), code, pattern),
);

test('an idle road that the balance confirms is not listed as the worst', async () => {
  const junctions = range(complex.nodeCount).filter((node) => !terminals.includes(node));
  const town = SimplicialComplex.from({ links: Int32Array.of(...complex.links, junctions[0], junctions.at(-1)) });
  const biased = changed(measured(truth, 3), (value, _, link) => (link === 17 ? value + 80 : undefined));
  const { sensors } = await denoiseSeries(town, onLinks(biased.map((row) => [...row, 0])), { period: 24, conserved });
  expect(sensors[0].index).toBe(17);
});
