// Each rule beside the score must earn its place: on a case of the kind that it is for, the error is larger without it.
import { expect, test } from 'vitest';
import { tryVaried } from '../../bench/accuracy/trials.ts';
import { variedCase } from '../../bench/accuracy/varied-cases.ts';
import { PRIORS } from '../../src/model/priors.ts';

async function errorOf(index, dimension, changes = {}) {
  const before = { ...PRIORS };
  Object.assign(PRIORS, changes);
  try {
    const { dimensions } = await tryVaried(await variedCase('fresh', index), [3]);
    return dimensions.find(({ key }) => key === dimension).tally.error;
  } finally {
    Object.assign(PRIORS, before);
  }
}

test.each([
  ['caution leaves a grainy field its grain', 3, 'nodes', { caution: 0 }],
  ['chance leaves alone what nothing predicts', 39, 'links', { chance: Number.NEGATIVE_INFINITY }],
  ['mostExceptions keeps exceptions from standing in for noise', 9, 'nodes', { mostExceptions: 1 }],
])('%s', async (_, index, dimension, off) => {
  const error = await errorOf(index, dimension);
  expect(error).toBeLessThan(1.001);
  expect(await errorOf(index, dimension, off)).toBeGreaterThan(1.1 * error);
});
