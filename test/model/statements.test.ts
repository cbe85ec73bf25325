// What a user can state, against dense least squares and identities.
import { describe, expect, test } from 'vitest';
import { chiSquareTail } from '../../src/filters/measured/fit-test.ts';
import { ContradictionError, denoise, SimplicialComplex } from '../../src/index.ts';
import { diracMatrices, distance, dot, leastNorm, multiply } from '../support/dense.ts';
import { expectFault } from '../support/faults.ts';
import { coverage, graphOf, heads, hidden, noisy, normalFrom, streets } from '../support/flows.ts';
import { grid, path, range, ring, union } from '../support/zoo.ts';

/** The rows of B₁. */
function balanceRows(complex) {
  const { nodeCount: N, linkCount: L } = complex;
  const [D1] = diracMatrices(complex);
  return range(N).map((node) => D1[node].slice(N, N + L));
}

/** The nearest values to y, in units of their noise, for which the rows are zero. */
function constrained(rows, y, levels) {
  const scaled = rows.map((row) => row.map((entry, at) => entry * levels[at]));
  const normal = scaled.map((a) => scaled.map((b) => dot(a, b)));
  const forces = leastNorm(normal, multiply(rows, y));
  return y.map((value, at) => value - levels[at] * scaled.reduce((sum, row, r) => sum + row[at] * forces[r], 0));
}

describe('a stated balance', () => {
  const { complex, flow } = streets(5);
  const conserved = { except: [0, 5] };
  const rows = balanceRows(complex).filter((_, node) => !conserved.except.includes(node));
  const levels = flow.map((_, at) => 0.1 * (1 + (at % 3)));
  const normal = normalFrom(8);
  const links = flow.map((value, at) => value + levels[at] * normal());
  const options = { conserved, noise: { links: levels }, errorBars: true };

  test('with its noise gives constrained least squares, and its χ² test', async () => {
    const { signal, deviation, fitTest, assumptions } = await denoise(complex, { links }, options);
    const expected = constrained(rows, links, levels);
    expect(Math.max(...multiply(rows, signal.links).map(Math.abs))).toBeLessThan(1e-11);
    for (const [at, value] of expected.entries())
      expect(Math.abs(signal.links[at] - value)).toBeLessThan(0.01 * deviation.links[at]);
    const misses = expected.map((value, at) => (value - links[at]) / levels[at]);
    expect(fitTest.chiSquare).toBeCloseTo(dot(misses, misses), 1);
    expect([fitTest.freedom, assumptions.stated]).toEqual([rows.length, ['conserved']]);
  });

  test('with a terminal left out fails that test, and the node is named', async () => {
    const wrong = { ...options, conserved: { except: [0] }, outliers: 'keep' };
    const { fitTest } = await denoise(complex, { links }, wrong);
    expect([fitTest.probability < 1e-6, fitTest.imbalances[0].node]).toEqual([true, 5]);
  });

  test('that pinned values contradict is refused with the nodes', async () => {
    const noise = { links: [0, 0, 1] };
    const error = await denoise(path(4), { links: [5, 7, 7] }, { conserved: true, noise }).catch((fault) => fault);
    expect([error instanceof ContradictionError, error.nodes]).toEqual([true, [1]]);
  });

  test('fills a gap by subtraction, and calls an unmetered loop undetermined', async () => {
    const both = union(path(4), ring(4));
    const read = [71, Number.NaN, 71, ...range(4).map(() => Number.NaN)];
    const { signal, undetermined, nextReading } = await denoise(both, { links: read }, { conserved: true, noise: 1 });
    expect(signal.links[1]).toBeCloseTo(71, 2);
    expect(undetermined.links).toEqual([3, 4, 5, 6]);
    expect(undetermined.links).toContain(nextReading.index);
  });
});

test.each([
  ['demands', 1],
  ['injections', -1],
])('%s hold exactly, and fill a gap by subtraction', async (nodeValues, sign) => {
  const complex = graphOf(grid(4, 4));
  const flow = range(complex.linkCount).map(normalFrom(1));
  const nodes = multiply(balanceRows(complex), flow).map((sum) => sign * sum);
  const { signal } = await denoise(complex, { nodes, links: flow.with(9, Number.NaN) }, { nodeValues, noise: 1e-3 });
  expect(signal.links[9]).toBeCloseTo(flow[9], 4);
  const sums = multiply(balanceRows(complex), signal.links).map((sum) => sign * sum);
  expect(distance(sums, signal.nodes)).toBeLessThan(1e-10);
});

test('stated potentials bring the links nearer their truth than the links alone do', async () => {
  const { complex, nodes, links } = heads(8);
  const read = { nodes: noisy(nodes, 0.02, 5), links: noisy(links, 0.3) };
  const { signal, assumptions } = await denoise(complex, read, { nodeValues: 'potentials' });
  expect(distance(signal.links, links)).toBeLessThan(0.25 * distance(read.links, links));
  expect(assumptions.stated).toEqual(['potentials']);
});

test('values that cannot be negative are a constraint, which keeps the balance, and not a clip', async () => {
  const fork = SimplicialComplex.from({ links: [0, 1, 1, 2, 1, 3] });
  const options = { conserved: true, nonnegative: true, noise: 1, outliers: 'keep' };
  const { signal } = await denoise(fork, { links: [10, 12, -1] }, options);
  // With the third link at its bound, the other two meet halfway.
  expect(distance(signal.links, [11, 11, 0])).toBeLessThan(0.01);
  expect(Math.min(...signal.links)).toBeGreaterThanOrEqual(0);
});

describe('noise that is a share of each value', () => {
  const { complex, flow } = streets(16);
  const normal = normalFrom(6);
  const links = flow.map((value) => value * (1 + 0.05 * normal()));

  test.each([{ relativeNoise: 0.05, noise: 0.001 }, {}])('is covered by the bars with %j', async (options) => {
    const { signal, deviation } = await denoise(complex, { links }, { ...options, errorBars: true });
    expect(coverage(flow, signal.links, deviation.links)).toBeGreaterThan(0.88);
    expect(distance(signal.links, flow)).toBeLessThan(0.8 * distance(links, flow));
  });
});

describe('further readings', () => {
  const { complex, flow } = streets(8);
  const [first, second] = [3, 4].map((seed) => noisy(flow, 0.3, seed));
  const readings = { links: { index: range(flow.length), value: second } };

  test('count as their mean does at its own noise', async () => {
    const conserved = { except: [0, 8] };
    const both = await denoise(complex, { links: first }, { readings, conserved, noise: 0.3, outliers: 'keep' });
    const mean = first.map((value, at) => (value + second[at]) / 2);
    const one = await denoise(complex, { links: mean }, { conserved, noise: 0.3 * Math.SQRT1_2, outliers: 'keep' });
    expect(distance(both.signal.links, one.signal.links)).toBeLessThan(0.01);
  });

  test('are judged one by one', async () => {
    const spoiled = { links: { ...readings.links, value: second.with(60, second[60] + 9) } };
    const { outliers, readingOutliers } = await denoise(complex, { links: first }, { readings: spoiled });
    expect([outliers.links.includes(60), readingOutliers.links]).toEqual([false, [60]]);
  });

  test.each([0.03, 0.3, 3])('that mostly agree to the digit leave a bar where two differ by about %d', async (size) => {
    const [{ complex: town, flow: steady }, normal] = [streets(14), normalFrom(8)];
    const truth = noisy(steady, 1);
    const faulty = range(truth.length).filter((link) => link % 6 === 0);
    const [links, value] = [0, 6].map((own) =>
      truth.map((one, link) => one + (link % 12 === own ? size * normal() : 0)),
    );
    const options = { readings: { links: { index: range(truth.length), value } }, errorBars: true };
    const { signal, deviation } = await denoise(town, { links }, options);
    const [wanted, found, bars] = [truth, signal.links, deviation.links].map((all) => faulty.map((link) => all[link]));
    expect(coverage(wanted, found, bars)).toBeGreaterThanOrEqual(0.85);
    expect(Math.hypot(...bars)).toBeLessThan(2 * distance(wanted, found));
  });
});

test('an outlier that is kept is listed, and pulls its value', async () => {
  const { complex, flow } = streets(12);
  const links = noisy(flow, 0.1).map((value, at) => value + 6 * Number(at === 150));
  const [kept, replaced] = await Promise.all(
    ['keep', 'replace'].map((outliers) => denoise(complex, { links }, { noise: 0.1, outliers })),
  );
  expect([kept.outliers.links, replaced.outliers.links]).toEqual([[150], [150]]);
  expect([kept.signal.links[150] - flow[150] > 2, Math.abs(replaced.signal.links[150] - flow[150]) < 0.5]).toEqual([
    true,
    true,
  ]);
});

test('an infinite noise is a gap', async () => {
  const { complex, flow } = streets(6);
  const holed = hidden(noisy(flow, 0.1), 0.1);
  const levels = holed.map((value) => (Number.isNaN(value) ? Number.POSITIVE_INFINITY : 0.1));
  const [marked, gaps] = await Promise.all([
    denoise(complex, { links: holed.map((value) => value || 999) }, { noise: { links: levels } }),
    denoise(complex, { links: holed }, { noise: { links: levels.map(() => 0.1) } }),
  ]);
  expect(distance(marked.signal.links, gaps.signal.links)).toBeLessThan(1e-6);
});

test('with the noise given, a signal that breaks every law comes to no harm', async () => {
  const complex = graphOf(grid(12, 12));
  const truth = range(complex.linkCount).map((at) => (at % 7 === 0 ? 40 : 1) * Math.sin(at * at));
  const links = noisy(truth, 0.2);
  const { signal } = await denoise(complex, { links }, { noise: 0.2, outliers: 'keep' });
  expect(distance(signal.links, truth)).toBeLessThan(1.02 * distance(links, truth));
});

// The usual critical values. With two degrees of freedom the tail is exp(−x/2).
test.each([
  [3.84146, 1, 0.05],
  [4, 2, Math.exp(-2)],
  [15.0863, 5, 0.01],
  [124.342, 100, 0.05],
])('χ² exceeds %d with %d degrees of freedom by a chance of %d', (x, freedom, chance) =>
  expect(chiSquareTail(x, freedom)).toBeCloseTo(chance, 5),
);

test.each([
  [{ conserved: { except: [9] } }, 'invalid-option', /conserved.except\[0\] is 9/],
  [{ conserved: true, nodeValues: 'demands' }, 'invalid-option', /one or the other/],
  [{ nodeValues: 'demands' }, 'invalid-signal', /no value on the nodes is observed/],
  [{ relativeNoise: 5 }, 'invalid-option', /share from 0 to 1/],
  [{ readings: { links: { index: [3], value: [1] } } }, 'invalid-option', /readings.links.index\[0\] is 3/],
  [{ conserved: true, method: 'dirac' }, 'invalid-option', /conserved/],
])('%j is refused', (options, code, pattern) =>
  expectFault(() => denoise(ring(3), { links: [1, 2, 3] }, options), code, pattern),
);

test.each([
  [[100, 9900, 98, 103], [1]],
  [[100, 150, 98, 103, 101, 99], [1]],
  [
    [100, 990, 98, 103, 0, 99, 100, 102, 97, 101],
    [1, 4],
  ],
  [[100, 104, 98, 103, 101, 99], []],
])('a conserved chain %j with no given noise has the faults %j, and the mean of the rest', async (links, faults) => {
  const chain = SimplicialComplex.from({ links: links.map((_, at) => [at, at + 1]) });
  const { signal, outliers } = await denoise(chain, { links }, { conserved: true });
  const good = links.filter((_, at) => !faults.includes(at));
  expect([...outliers.links]).toEqual(faults);
  expect(signal.links[0]).toBeCloseTo(good.reduce((sum, value) => sum + value) / good.length, 0);
});

test('where any of three meters may be the faulty one, all their bars say so', async () => {
  // A second junction, far from the fault, is in balance.
  const junctions = SimplicialComplex.from({ links: Int32Array.of(0, 2, 1, 2, 2, 3, 4, 6, 5, 6, 6, 7) });
  const options = { conserved: true, noise: 1, errorBars: true };
  const { signal, deviation, outliers } = await denoise(junctions, { links: [50, 30, 100, 50, 30, 80] }, options);
  expect(outliers.links).toHaveLength(1);
  for (const truth of [
    [70, 30, 100],
    [50, 50, 100],
    [50, 30, 80],
  ])
    expect(
      coverage(
        truth,
        signal.links,
        deviation.links.map((bar) => 1.5 * bar),
      ),
    ).toBe(1);
  expect(Math.max(...deviation.links.subarray(3))).toBeLessThan(1.1);
});
