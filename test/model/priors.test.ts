// Each rule beside the score must earn its place: on a case of the kind that it is for, the error is larger without it.
import { expect, test } from 'vitest';
import { tryVaried } from '../../bench/accuracy/trials.ts';
import { variedCase } from '../../bench/accuracy/varied-cases.ts';
import { denoise, denoiseSeries, SimplicialComplex } from '../../src/index.ts';
import { PRIORS, SERIES } from '../../src/model/priors.ts';
import { measured, onLinks, traffic } from '../support/series.ts';
import { range } from '../support/zoo.ts';

async function under(numbers, changes, run) {
  const before = { ...numbers };
  Object.assign(numbers, changes);
  try {
    return await run();
  } finally {
    Object.assign(numbers, before);
  }
}

const tallyOf = (set, index, dimension, changes = {}) =>
  under(PRIORS, changes, async () => {
    const { dimensions } = await tryVaried(await variedCase(set, index), [0]);
    return dimensions.find(({ key }) => key === dimension).tally;
  });

test.each([
  ['caution leaves in what may be signal', 112, 'nodes', { caution: 0 }],
  ['chance leaves alone what nothing predicts', 87, 'nodes', { chance: Number.NEGATIVE_INFINITY }],
  ['mostNoise leaves alone what is mostly white', 9, 'nodes', { mostNoise: 9 }],
  ['mostExceptions keeps exceptions from standing in for noise', 33, 'nodes', { mostExceptions: 1 }],
  ['standsOut keeps a true peak', 11, 'nodes', { standsOut: 0 }],
  ['tail keeps the largest of many true peaks', 81, 'nodes', { tail: 1e9 }],
  ['ownSize lets a true step be large', 53, 'nodes', { ownSize: 0 }],
])('%s', async (_, index, dimension, off) => {
  const { error } = await tallyOf('fresh', index, dimension);
  expect(error).toBeLessThan(1.001);
  expect((await tallyOf('fresh', index, dimension, off)).error).toBeGreaterThan(1.1 * error);
});

test('mostOutliers keeps clean readings of which a third break a law', async () => {
  expect((await tallyOf('held-out', 234, 'links')).change).toBeLessThan(1e-3);
  expect((await tallyOf('held-out', 234, 'links', { mostOutliers: 1 })).change).toBeGreaterThan(0.1);
});

test('the bars of gaps allow for the detail that was left in the readings', async () => {
  expect((await tallyOf('held-out', 58, 'links')).coverage).toBeGreaterThan(0.85);
});

test('quietStart finds a fault that the noise would absorb', async () => {
  const links = [100, 9900, 98, 103];
  const chain = SimplicialComplex.from({ links: links.map((_, at) => [at, at + 1]) });
  const faults = async () => [...(await denoise(chain, { links }, { conserved: true })).outliers.links];
  expect(await faults()).toEqual([1]);
  expect(await under(PRIORS, { quietStart: 1 }, faults)).toEqual([]);
});

test('idleSize keeps an idle road from heading the worst sensors', async () => {
  const { complex, truth, terminals } = traffic(240);
  const junctions = range(complex.nodeCount).filter((node) => !terminals.includes(node));
  const town = SimplicialComplex.from({ links: Int32Array.of(...complex.links, junctions[0], junctions.at(-1)) });
  const table = measured(truth, 3).map((row) => [...row.map((value, link) => value + 80 * Number(link === 17)), 0]);
  const options = { period: 24, conserved: { except: terminals } };
  const worst = async () => (await denoiseSeries(town, onLinks(table), options)).sensors[0].index;
  expect(await worst()).toBe(17);
  expect(await under(SERIES, { idleSize: 0 }, worst)).toBe(complex.linkCount);
});
