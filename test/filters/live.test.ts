// A model of a series, stepped through later readings.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fit, loadModel } from '../../src/index.ts';
import { ROOT } from '../support/command.ts';
import { expectFault } from '../support/faults.ts';
import { coverage } from '../support/flows.ts';
import { errorOf, largestImbalance, linksOf, measured, onLinks, traffic } from '../support/series.ts';

const { complex, truth, terminals } = traffic(288);
const input = measured(truth, 5, 0.15);
const [history, later, laterTruth] = [onLinks(input.slice(0, 240)), input.slice(240), truth.slice(240)];
const fitted = (options) => fit(complex, history, { period: 24, ...options });
const follow = (model, table = later) => table.map((links) => model.step({ links }));
const outputOf = (steps, key = 'signal') => linksOf(steps.map((step) => step[key]));

function expectToFollow(model) {
  const steps = follow(model);
  expect(errorOf(outputOf(steps), laterTruth, (t, link) => Number.isNaN(later[t][link]))).toBeLessThan(10);
  expect(errorOf(outputOf(steps), laterTruth, (t, link) => !Number.isNaN(later[t][link]))).toBeLessThan(4.6);
  expect(steps.flatMap(({ alarms }) => alarms)).toEqual([]);
  return steps;
}

test('it fills gaps and filters, with bars that hold the truth', async () => {
  const steps = expectToFollow(await fitted());
  const [output, bars] = ['signal', 'deviation'].map((key) => outputOf(steps, key).flatMap((row) => [...row]));
  expect(coverage(laterTruth.flat(), output, bars)).toBeGreaterThan(0.9);
});

test('a stored model gives the same bits, from the end of its history', async () => {
  const model = await fitted();
  const steps = follow(model);
  expect(follow(await loadModel(complex, JSON.stringify(model)))).toEqual(steps);
});

// Never rewrite this file: a later format gets a folder of its own. It was fitted on the history above, with its balance stated.
test('a model of format 1 still opens and steps', async () => {
  expectToFollow(
    await loadModel(complex, readFileSync(join(ROOT, 'test', 'fixtures', 'model-1', 'series.json'), 'utf8')),
  );
});

test('a stated balance holds at every step', async () => {
  for (const links of outputOf(follow(await fitted({ conserved: { except: terminals } }))))
    expect(largestImbalance(complex, links, terminals)).toBeLessThan(1e-8);
});

test.each([
  ['dead', () => 0],
  ['reversed', (value) => -value],
  ['shifted', (value) => value + 500],
  ['stuck', () => laterTruth[10][2]],
])('a %s sensor raises alarms until it recovers, and is inferred meanwhile', async (kind, read) => {
  const isFaulty = (t, link) => link === 2 && t >= 10 && t < 30;
  const steps = follow(
    await fitted(),
    later.map((row, t) => row.map((value, link) => (isFaulty(t, link) ? read(laterTruth[t][link]) : value))),
  );
  for (const { alarms } of steps.slice(15, 30)) expect(alarms).toEqual([{ dimension: 'links', index: 2, kind }]);
  expect([...steps.slice(0, 10), ...steps.slice(30)].flatMap(({ alarms }) => alarms)).toEqual([]);
  expect(errorOf(outputOf(steps), laterTruth, (t, link) => t >= 15 && isFaulty(t, link))).toBeLessThan(20);
});

test('with no readings it forecasts the cycle, and its bars grow', async () => {
  const model = await fitted();
  const steps = later.slice(0, 24).map(() => model.step({}));
  const day = laterTruth.slice(0, 24);
  expect(errorOf(outputOf(steps), day)).toBeLessThan(
    0.8 *
      errorOf(
        day.map(() => truth[239]),
        day,
      ),
  );
  expect(steps[12].deviation.links[2]).toBeGreaterThan(1.3 * steps[0].deviation.links[2]);
});

test('its memory stays flat', async () => {
  const model = await fitted({ conserved: { except: terminals } });
  const usedAfter = async (rounds) => {
    for (let round = 0; round < rounds; round++) follow(model);
    // Arrays' buffers are freed after the collection that finds them.
    globalThis.gc();
    await new Promise((resolve) => setTimeout(resolve, 50));
    globalThis.gc();
    return process.memoryUsage().heapUsed + process.memoryUsage().external;
  };
  const before = await usedAfter(20);
  // Keeping one signal a step would take 3 MB.
  expect((await usedAfter(60)) - before).toBeLessThan(1.5e6);
});

test('misuse is refused', async () => {
  const model = await fitted();
  await expectFault(() => model.apply({ links: truth[0] }), 'invalid-option', /by its step/);
  await expectFault(() => model.step({ nodes: Array(25).fill(1) }), 'invalid-signal', /only on links/);
  await expectFault(async () => (await fit(complex, history[0])).step({}), 'invalid-option', /series/);
  await expectFault(() => fit(complex, history.slice(0, 5), { method: 'series' }), 'invalid-signal', /at least 24/);
  await expectFault(() => fit(complex, history.slice(0, 30), { period: 24 }), 'invalid-signal', /two cycles/);
  await expectFault(
    () => loadModel(complex, JSON.stringify(model).replace('"period":24', '"period":12')),
    'invalid-file',
    /damaged/,
  );
});
