// Each rule beside the score must earn its place: on a case of the kind that it is for, the error is larger without it.
import { expect, test } from 'vitest';
import { tryVaried } from '../../bench/accuracy/trials.ts';
import { variedCase } from '../../bench/accuracy/varied-cases.ts';
import { PRIORS } from '../../src/model/priors.ts';

async function tallyOf(set, index, dimension, changes = {}) {
  const before = { ...PRIORS };
  Object.assign(PRIORS, changes);
  try {
    const { dimensions } = await tryVaried(await variedCase(set, index), [0]);
    return dimensions.find(({ key }) => key === dimension).tally;
  } finally {
    Object.assign(PRIORS, before);
  }
}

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
